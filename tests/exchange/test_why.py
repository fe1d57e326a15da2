import random
import re
from typing import NamedTuple

import solvers
from tests.exchange.brute_force import Case, chances, exchanges, plans, random_case
from tests.support import ROOT
from tests.support.sentences import Wordings, are_named, numbers

says = Wordings()
EITHER = r"(\w+(?:(?:, | or )\w+(?: more)?)*)"


class Asked(NamedTuple):
    case: Case
    plan: frozenset
    name: str

    @property
    def served(self):
        return {patient for _, patient in self.plan}

    @property
    def own(self):
        return dict(self.case.partners)[self.name]

    @property
    def suited(self):
        return {patient for donor, patient, *_ in self.case.arcs if donor == self.name}

    @property
    def suitable(self):
        return " ".join(donor for donor, patient, *_ in self.case.arcs if patient == self.name)

    def gives_for(self, patient):
        return [donor for donor, _ in self.plan if self.case.member(donor) == patient]

    def shortest(self, kind):
        every = exchanges(self.case._replace(max_cycle=9, max_chain=9))
        own = [
            p
            for is_cycle, p in every
            if is_cycle == (kind == "cycle") and self.name in dict(p).values()
        ]
        return min(map(len, own), default=None)

    def largest_with(self):
        return max(len(plan) for plan in plans(self.case) if self.name in dict(plan).values())


@says(r"(\w+) receives from donor (\w+), in (Cycle|Chain) \d+, which has (\d+) transplants?")
def _(asked, patient, donor, kind, size):
    own = next(each for each in plans(asked.case)[asked.plan] if (donor, patient) in each[1])
    return (patient, kind == "Cycle", size) == (asked.name, own[0], len(own[1]))


@says(r"The shortest (\w+) that reaches them has (\d+) transplants?, and the limit is (\d+)")
def _(asked, kind, size, limit):
    return asked.shortest(kind) == size > limit == getattr(asked.case, f"max_{kind}")


LARGEST = r"The largest plan that includes them has (\d+) transplants?, "
for pattern, holds in {
    "The chain ends there, so a donor of theirs can give to the waiting list": lambda a: (
        not a.gives_for(a.name)
    ),
    r"In return, their donor (\w+) gives to (\w+)": lambda a, d, p: (
        (d, p) in a.plan and a.gives_for(a.name) == [d]
    ),
    r"The chance that their transplant goes ahead is (\d+)%": lambda a, n: (
        abs(100 * chances(a.case, a.plan)[a.name] - n) < 0.51
    ),
    r"(p\d) receives no transplant": lambda a, p: p == a.name and p not in a.served,
    "No donor in the pool is compatible with them": lambda a: not a.suitable,
    f"They could receive from {EITHER}": lambda a, names: are_named(names, numbers(a.suitable)),
    r"No (\w+) of any length reaches them": lambda a, kind: a.shortest(kind) is None,
    LARGEST + "as this one has, so someone else would wait in their place": lambda a, n: (
        n == a.largest_with() == len(a.plan)
    ),
    LARGEST + r"which is (\d+) more than this one": lambda a, n, more: (
        n == a.largest_with() == len(a.plan) + more
    ),
    LARGEST + r"which is (\d+) fewer than this one": lambda a, n, fewer: (
        n == a.largest_with() == len(a.plan) - fewer
    ),
    r"Donor (\w+) gives to (p\d)": lambda a, d, p: d == a.name and (d, p) in a.plan,
    r"Donor (\w+) gives to nobody in the pool": lambda a, d: d == a.name and d not in dict(a.plan),
    r"Their patient (\w+) receives no transplant": lambda a, p: p == a.own and p not in a.served,
    r"Only one donor of (\w+) gives, and that is (\w+)": lambda a, p, d: (
        p == a.own and a.gives_for(p) == [d]
    ),
    r"A chain ends with their patient (\w+)": lambda a, p: (
        p == a.own and p in a.served and not a.gives_for(p)
    ),
    "No chains are allowed": lambda a: a.own is None and not a.case.max_chain,
    "They are compatible with no patient": lambda a: not a.suited,
    f"They could start a chain with {EITHER}": lambda a, names: are_named(
        names, numbers(" ".join(a.suited - a.served))
    ),
    "Every patient whom they suit receives from someone else": lambda a: a.suited <= a.served,
}.items():
    says(pattern)(holds)


def test_every_sentence_is_true():
    for seed in range(24):
        case = random_case(seed, 6)
        dataset = case.dataset()
        for plan in (max(plans(case), key=len), random.Random(seed).choice(list(plans(case)))):
            result = solvers.check(dataset, [{"donor": d, "patient": p} for d, p in plan])
            for name in {name for pair in case.partners for name in pair if name}:
                says.verify(" ".join(result.why(name)), Asked(case, plan, name))
    assert says.unused == []


def test_a_swap_of_homes_has_no_patients():
    dataset = solvers.load("exchange", ROOT / "sample_data" / "home-swap")
    result, pool = solvers.solve(dataset), dataset.instance
    said = [result.verdict, result.title, result.proved, pool.describe()]
    said += [*dataset.problem.read_back(pool), *(check.title for check in result.checks)]
    said += [line for name in pool.patients for line in result.why(name)]
    assert [line for line in said if re.search("patient|transplant|donor", line, re.I)] == []
