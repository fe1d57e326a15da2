"""Every sentence of Why?, against the draft replayed turn by turn."""

import re
from dataclasses import dataclass
from random import Random

import solvers
from solvers.core.survey import Survey
from solvers.one_sided import Pool
from solvers.picking.draft import PASS, Draft
from solvers.picking.explain import explain_turns
from tests.support import dataset_of, table
from tests.support.sentences import Wordings, numbers
from tests.support.surveys import rank_maps
from tests.two_sided.strategies import mixed

says = Wordings()


@dataclass
class Case:
    """What `person` picked at `turn`, which is None if the draft has no order."""

    ranks: dict
    copies: list
    picks: list
    person: int
    turn: int
    item: int

    @property
    def open_items(self):
        """Those on their list that they could have had instead."""
        before = self.picks[: self.turn - 1] if self.turn else self.picks
        gone = [item for _, item in before]
        left = {item for item in self.ranks if gone.count(item) < self.copies[item]}
        return left - {item for taker, item in before if taker == self.person}


says("It is not on their list")(lambda c: c.item not in (*c.ranks, PASS))
says("It was next on their list")(
    lambda c: c.item in c.ranks and all(c.ranks[c.item] <= c.ranks[other] for other in c.open_items)
)
says("Nothing else on their list was left")(lambda c: c.item == PASS and not c.open_items)
says("([^;]*); (.*)")(lambda c, *clauses: all(says.verify_clause(each, c) for each in clauses))
says(r"p(\d) has no copies")(lambda c, item: not c.copies[item])
says(r"p(\d) was still to be had")(
    lambda c, item: item in c.open_items and c.ranks[item] < c.ranks.get(c.item, 9)
)


@says(r"p(\d) went to ([^;]*)")
def _went_to(c, item, takers):
    turns = [(taker, turn) for turn, (taker, taken) in enumerate(c.picks, 1) if taken == item]
    said = [tuple(map(int, re.findall(r"\d+", part))) for part in re.split(", | and ", takers)]
    lost = item not in c.open_items and c.ranks[item] < c.ranks.get(c.item, 9)
    return lost and said == [each if c.turn else each[:1] for each in turns]


def drafts(survey, rng):
    """Real ones, and a user's own: any picks within the copies, with and without an order."""
    dataset = dataset_of("picking", Pool(survey))
    yield solvers.solve(dataset, "balanced", seed=rng.randrange(99)).solution
    yield solvers.solve(dataset, "typed", policy="a0 a1 a0 a2").solution
    stock = [item for item, copies in enumerate(survey.capacities) for _ in range(copies)]
    picks = [(rng.randrange(3), item) for item in rng.sample(stock, rng.randint(0, len(stock)))]
    for in_order in (True, False):
        yield Draft(list(dict.fromkeys(picks)), in_order)


def test_every_sentence_is_true_of_any_draft():
    for seed in range(100):
        drawn, rng = mixed(seed), Random(seed)
        survey = Survey.of(
            drawn.applicants, drawn.places, drawn.applicant_lists, None, drawn.capacities, 0, 4
        )
        for draft in drafts(survey, rng):
            for person, ranks in enumerate(rank_maps(survey.applicant_lists)):
                for row in explain_turns(Pool(survey), draft, person):
                    (item,) = numbers(row["item"]) if row["item"] else [PASS]
                    case = Case(
                        ranks, survey.capacities, list(draft.picks), person, row["turn"], item
                    )
                    says.verify(row["reason"], case)
    assert says.unused == []


def test_a_long_run_of_lost_items_is_counted():
    items = " > ".join(f"p{i}" for i in range(11))
    dataset = solvers.load(
        "picking", table("applicants", f"name,preferences\na0,{items}\na1,{items}")
    )
    draft = Draft([*((0, item) for item in range(10)), (1, 10)])
    (row,) = explain_turns(dataset.instance, draft, 1)
    assert row["reason"].endswith("p7 went to a0 at turn 8; and 2 more passed over.")
