"""Every sentence of Why?, against the definitions."""

from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

import solvers
from solvers.jobs.blocking import Stability
from solvers.jobs.explain import explain_job, explain_machine
from tests.jobs.brute_force import Definitions, drawn_workload
from tests.support import dataset_of
from tests.support.sentences import Wordings, numbers

says = Wordings()
AMOUNT = r"\d+(?:\.\d+)?"


@dataclass
class Case:
    truth: Definitions
    amounts: dict
    job: int = None
    machine: int = None

    def on(self, side, agent):
        return {pair[1 - side]: x for pair, x in self.amounts.items() if pair[side] == agent}

    @property
    def spare(self):
        return self.truth.quotas[1][self.machine] - sum(self.on(1, self.machine).values())

    @property
    def blocking(self):
        return self.truth.blocking(self.amounts)

    def wants_more(self, job, machine):
        rank = self.truth.ranks[0][job][machine]
        return self.truth.load(self.amounts, 0, job, rank) < self.truth.quotas[0][job]


def exactly(amount):
    return Fraction(str(amount))


@says(rf"j(\d), of size ({AMOUNT}), (?:is not placed|is on m(\d)|has (.*))")
def _whereabouts(c, job, size, machine, parts):
    said = {} if machine is None else {machine: exactly(size)}
    left = 0 if said or parts else exactly(size)
    for part in parts.replace(" and ", ", ").split(", ") if parts else ():
        amount, where = part.split(" ", 1)
        if where == "not placed":
            left = exactly(amount)
        else:
            said[int(where.removeprefix("on m"))] = exactly(amount)
    whole = left + sum(said.values()) == exactly(size) == c.truth.quotas[0][job]
    return job == c.job and whole and said == c.on(0, job)


says(r"m(\d) \(rank (\d)\) (.*)")(
    lambda c, m, rank, why: (
        c.truth.ranks[0][c.job][m] == rank and says.verify_clause(why, replace(c, machine=m))
    )
)
says(r"does not list j(\d)")(lambda c, job: job == c.job and job not in c.truth.ranks[1][c.machine])
says("has no capacity")(lambda c: not c.truth.quotas[1][c.machine])
says("would take more of it: they are a blocking pair")(lambda c: (c.job, c.machine) in c.blocking)


@says("is filled by jobs that it likes at least as much: (.*)")
def _filled(c, names):
    rivals, ranks = (
        numbers(names.replace("this part of it", f"j{c.job}")),
        c.truth.ranks[1][c.machine],
    )
    filled = sum(c.amounts[job, c.machine] for job in rivals) >= c.truth.quotas[1][c.machine]
    return filled and all(ranks[job] <= ranks[c.job] for job in rivals)


HOLDS = rf"m(\d) holds ({AMOUNT}) against a capacity of ({AMOUNT})"


@says(HOLDS)
def _holds(c, machine, load, capacity):
    figures = sum(c.on(1, machine).values()), c.truth.quotas[1][machine]
    return machine == c.machine and (exactly(load), exactly(capacity)) == figures


says(HOLDS + ": it is exactly full")(lambda c, *said: _holds(c, *said) and not c.spare)
says(HOLDS + ", and a job that it lists would rather be there")(
    lambda c, *said: _holds(c, *said) and any(m == c.machine for _, m in c.blocking)
)
says("Every other job that it could take has somewhere at least as good")(
    lambda c: not any(c.wants_more(*pair) for pair in c.truth.pairs if pair[1] == c.machine)
)
says(r"It would be full even without j(\d), which breaks the rules")(
    lambda c, job: c.spare + c.amounts[job, c.machine] <= 0 and not c.truth.relaxed(c.amounts)
)


@says(
    rf"Without j(\d), which it likes least, it would have ({AMOUNT}) to spare, "
    "and a machine with any room at all does not turn a job away"
)
def _without(c, job, room):
    ranks = c.truth.ranks[1][c.machine]
    least = ranks[job] == max(ranks[other] for other in c.on(1, c.machine))
    return least and c.spare + c.amounts[job, c.machine] == exactly(room) > 0


def test_every_sentence_is_true_of_whole_and_split_allocations():
    for seed in range(40):
        workload, rng = drawn_workload(Random(seed), 3, 3, (0, 0.5)), Random(seed)
        truth = Definitions(workload)
        for amounts in (*rng.choices(truth.whole(), k=3), *rng.choices(truth.split(), k=3)):
            state = Stability(workload, allocation_of(workload, amounts))
            for job, ranks in enumerate(truth.ranks[0]):
                case, (where, *lines) = Case(truth, amounts, job), explain_job(state, job)
                says.verify(" ".join([where, *lines]), case)
                wanted = {m for m in ranks if case.wants_more(job, m)}
                assert {numbers(line)[0] for line in lines} == wanted
            for machine in range(len(truth.ranks[1])):
                says.verify(explain_machine(state, machine), Case(truth, amounts, machine=machine))
    assert says.unused == []


def allocation_of(workload, amounts):
    rows = [
        {"applicant": f"j{j}", "place": f"m{m}", "amount": float(x)}
        for (j, m), x in amounts.items()
    ]
    return solvers.check(dataset_of("jobs", workload), rows).solution
