"""Every sentence of Why?, against the decisions and the lists."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

import solvers
from solvers.arrivals.explain import explain_worker
from solvers.arrivals.instance import Crowd
from solvers.core.survey import Survey
from solvers.two_sided import Market
from tests.support import dataset_of
from tests.support.sentences import Wordings, are_named, numbers
from tests.support.surveys import rank_maps
from tests.two_sided.strategies import mixed

says = Wordings()


@dataclass
class Case:
    """`told` has every (time, worker, task or -1, whether final)."""

    crowd: Crowd
    told: list
    worker: int

    @property
    def mine(self):
        return rank_maps(self.crowd.survey.applicant_lists)[self.worker]

    @property
    def answer(self):
        return next(
            (time, task) for time, w, task, final in self.told if final and w == self.worker
        )

    def theirs(self, task):
        return rank_maps(self.crowd.survey.place_lists)[task]

    def holders(self, task):
        return {w: time for time, w, given, final in self.told if final and given == task}

    def leads(self, task):
        """By how many ranks each holder is ahead of the worker."""
        ranks = self.theirs(task)
        return {w: ranks[self.worker] - ranks[w] for w in self.holders(task)}

    def went_to(self, task, names):
        holders = self.holders(task)
        return are_named(names, holders) and len(holders) == self.crowd.survey.capacities[task]


says(r"a(\d) is present from time (\d) to (\d)")(
    lambda c, w, *stay: w == c.worker and stay == (c.crowd.arrives[w], c.crowd.leaves[w])
)
says(r"At time (\d+), a(\d) (gets|is pencilled in for) (?:p(\d)|no task)")(
    lambda c, time, w, verb, task: (
        w == c.worker and (time, w, -1 if task is None else task, verb == "gets") in c.told
    )
)
says("That is a first choice")(lambda c: c.mine[c.answer[1]] == 1)
says(r"a(\d) lists no task")(lambda c, w: w == c.worker and not c.mine)
says(r"p(\d) does not list a(\d)")(lambda c, task, w: w == c.worker and w not in c.theirs(task))
says(r"p(\d) has no seats")(lambda c, task: not c.crowd.survey.capacities[task])
says(r"p(\d) still has room at the end")(
    lambda c, task: len(c.holders(task)) < c.crowd.survey.capacities[task]
)
says(r"p(\d) goes to (NAMES), whom it (prefers to|likes at least as much as) a\d")(
    lambda c, task, names, verb: (
        c.went_to(task, names) and min(c.leads(task).values()) >= (verb == "prefers to")
    )
)
says(r"p(\d) would have preferred a\d, but goes to (NAMES) at time (\d+), (.*)")(
    lambda c, task, names, time, when: (
        c.went_to(task, names)
        and max(c.leads(task).values()) < 0
        and {*c.holders(task).values()} == {time}
        and when == _when(c, time)
    )
)
says(r"p(\d) would have preferred a\d to (NAMES), but is full from time (\d+), (.*)")(
    lambda c, task, names, time, when: (
        are_named(names, [w for w, lead in c.leads(task).items() if lead < 0])
        and len(c.holders(task)) == c.crowd.survey.capacities[task]
        and max(c.holders(task).values()) == time
        and when == _when(c, time)
    )
)


def _when(c, time):
    name, answered = f"a{c.worker}", c.answer[0]
    phrases = {
        f"before {name} arrives": time < c.crowd.arrives[c.worker],
        f"while {name} is still waiting": time < answered,
        "in the same round": time == answered,
        f"after {name} is answered": True,
    }
    return next(phrase for phrase, holds in phrases.items() if holds)


def test_every_sentence_is_true_under_every_mechanism():
    for seed in range(50):
        drawn, rng = mixed(seed), Random(seed)
        lists = drawn.applicant_lists, drawn.place_lists
        survey = Survey.of(drawn.applicants, drawn.places, *lists, drawn.capacities)
        arrives = np.array([rng.randint(1, 4) for _ in survey.applicants], float)
        leaves = arrives + [rng.randint(0, 3) for _ in arrives]
        crowd = Crowd(Market.of(replace(survey, arrives=arrives, leaves=leaves)), arrives, leaves)
        for result in solvers.compare(dataset_of("arrivals", crowd)):
            made = result.solution
            told = list(zip(made.times, made.workers, made.tasks, made.final, strict=True))
            for worker in range(len(arrives)):
                case, sentences = Case(crowd, told, worker), explain_worker(crowd, made, worker)
                says.verify(" ".join(sentences), case)
                got = case.mine.get(case.answer[1], 9)
                named = [numbers(each)[0] for each in sentences if each.startswith("p")]
                assert named == [task for task, rank in case.mine.items() if rank < got]
    assert says.unused == []
