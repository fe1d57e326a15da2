"""Why an applicant has these chances, and what each lottery gives up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.audit import Row
from solvers.core.result import Result
from solvers.core.words import counted, joined
from solvers.lottery.chances import Chances, equal_division
from solvers.lottery.fairness import Wishes, percent
from solvers.one_sided import Pool

SHORT_NAMES = {
    "strategy-proof": "safety for the honest",
    "ex-post-efficient": "efficiency after the draw",
    "ordinally-efficient": "efficiency before the draw",
    "envy-free": "freedom from envy",
    "weakly-envy-free": "freedom from outright envy",
    "equal-division": "at least an equal share",
    "equal-treatment": "equal treatment of equals",
}
# Nesterov's theorems: from this many people on, no mechanism always has all three.
IMPOSSIBILITIES = (
    (3, ("strategy-proof", "ex-post-efficient", "envy-free")),
    (4, ("strategy-proof", "ordinally-efficient", "weakly-envy-free")),
    (4, ("strategy-proof", "ordinally-efficient", "equal-division")),
)
_MOST_PLACES = 50


@dataclass(frozen=True)
class Explanation:
    """A row a listed place. `own` and `blind` are the chances of each of `ranks` or better."""

    summary: str
    rows: list[Row]
    ranks: list[int]
    own: list[float]
    blind: list[float]


def explain_applicant(pool: Pool, chances: Chances, applicant: int) -> Explanation:
    lists, span = pool.lists, pool.lists.entries(applicant)
    shares, wishes = chances.on_lists(pool), Wishes.of(pool, applicant)
    seats, tickets = equal_division(pool)
    own = wishes.totals(shares[span]).tolist()
    summary = f"{wishes.name} listed no place."
    if own:
        summary = f"{wishes.name} gets {wishes.top(0)} with chance {percent(own[0])}"
        summary += f", and some place with chance {percent(own[-1])}." if own[1:] else "."
    return Explanation(
        summary,
        [_row(pool, shares, pair) for pair in range(span.start, span.stop)[:_MOST_PLACES]],
        lists.ranks[span][wishes.tier_ends].tolist(),
        own,
        wishes.totals(seats[wishes.places] / tickets).tolist(),
    )


def sacrifices(results: Sequence[Result], properties: Sequence[str]) -> list[Row]:
    """For each lottery, which of these properties it loses on this data, with the evidence."""
    rows = []
    for result in results:
        checks = [result.audit.check(id) for id in properties]
        lost = [check for check in checks if check.holds is False]
        undecided = [SHORT_NAMES[check.id] for check in checks if check.holds is None]
        if lost:
            evidence = lost[0].evidence
            shown = evidence[:6] if lost[0].id == "ordinally-efficient" else evidence[:1]
            text = f"gives up {joined([SHORT_NAMES[check.id] for check in lost])}. "
            text += " ".join(row["reason"] for row in shown)
        elif undecided:
            text = f"shows no loss here, but {joined(undecided)} could not be decided."
        else:
            text = "keeps all three on this data, though not on all data."
        rows.append({"lottery": result.title, "reason": text})
    return rows


def _row(pool: Pool, shares: Floats, pair: int) -> Row:
    survey, lists = pool.survey, pool.lists
    place, rank = lists.options[pair], lists.ranks[pair]
    rivals = np.flatnonzero((lists.options == place) & (lists.owners != lists.owners[pair]))
    seats = int(survey.capacities[place])
    uses = []
    for gap, words in ((-1, "higher"), (0, "the same"), (1, "lower")):
        group = rivals[(np.sign(lists.ranks[rivals] - rank) == gap) & (shares[rivals] > 0)]
        if len(group) and seats:
            names = joined([survey.applicants[a] for a in lists.owners[group]], 3)
            verb = "ranks" if len(group) == 1 else "rank"
            uses.append(f"{percent(shares[group].sum() / seats)} to {names}, who {verb} it {words}")
    if seats and (unused := 1 - (shares[rivals].sum() + shares[pair]) / seats) > 1e-9:
        uses.append(f"{percent(unused)} to nobody")
    reason = "It has no seats."
    if seats:
        whole = "its one seat" if seats == 1 else f"its {counted(seats, 'seat')}"
        reason = f"Of {whole}: {'; '.join(uses)}." if uses else "Nobody else has any chance of it."
    row = {"place": survey.places[place], "rank": int(rank), "chance": float(shares[pair])}
    return row | {"reason": reason}
