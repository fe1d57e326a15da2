"""Who holds the places that an applicant preferred, and what one of them would cost the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.audit import Row
from solvers.core.errors import number_of_name
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.one_sided.detours import IMPOSSIBLE, detour
from solvers.one_sided.exchanges import OUTSIDE, Exchanges, move
from solvers.one_sided.graphs import next_steps
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import held_pairs, missed
from solvers.one_sided.votes import Condensed

_MOST_PLACES, _MOST_SEARCHED = 50, 6


@dataclass(frozen=True)
class Explanation:
    """A row for each place missed, best first: its `holders`, a `cost` and the `moves` to get it.

    `more` counts the missed places that have no row.
    """

    summary: str
    rows: list[Row]
    more: int


def explain_applicant(
    pool: Pool, matching: Matching, applicant: int, run: Run | None = None
) -> Explanation:
    """For a valid allocation. The moves unplace the fewest others, then cost them fewest ranks.

    They leave the applicant better off if any can, and otherwise trade a place at least as good.
    Under rules each row takes a search, and they share the run's time.
    """
    lists, span = pool.lists, pool.lists.entries(applicant)
    held = held_pairs(pool, matching)
    own = span.start + np.flatnonzero(held[span])
    wanted = span.start + np.flatnonzero(missed(pool, matching)[span])
    summary = _summary(pool, matching, applicant, own, len(wanted))
    if isinstance(matching, Condensed) and applicant in matching.aside:
        summary += " They were set aside, so that an allocation of the others would lose no vote."
    if pool.is_plain:
        ways = _chains(pool, held, applicant, own, wanted[:_MOST_PLACES])
    else:
        ways = _detours(pool, matching, wanted[:_MOST_SEARCHED], run or Run())
    rows = [
        {
            "place": pool.survey.places[lists.options[pair]],
            "rank": int(lists.ranks[pair]),
            "holders": _holders(pool, matching, int(lists.options[pair])),
        }
        | way
        for pair, way in zip(wanted.tolist(), ways, strict=False)
    ]
    return Explanation(summary, rows, len(wanted) - len(rows))


def why(pool: Pool, matching: Matching, name: str, run: Run) -> list[str]:
    told = explain_applicant(pool, matching, number_of_name(name, pool.survey.applicants), run)
    missed_places = (f"{row['place']}: {row['holders']} {row['cost']}" for row in told.rows)
    return [told.summary, *missed_places]


def _detours(pool: Pool, matching: Matching, wanted: Ints, run: Run) -> Iterator[Row]:
    for done, pair in enumerate(wanted.tolist()):
        yield detour(pool, matching, pair, run.part(run.remaining / (len(wanted) - done)))


def _chains(pool: Pool, held: Flags, applicant: int, own: Ints, wanted: Ints) -> Iterator[Row]:
    lists = pool.lists
    spare = [OUTSIDE] if len(own) < pool.wants[applicant] else []
    graph = Exchanges(pool, held.astype(np.float64))
    ways = cache(lambda *ends: _cheapest_ways(graph, applicant, ints(ends)))
    for pair in wanted.tolist():
        worse = own[lists.ranks[own] > lists.ranks[pair]]
        onward = ways(*spare, *(1 + lists.options[worse]))
        gains = onward[1 + lists.options[pair]] >= 0 or len(worse) == len(own)
        yield _chain(graph, pair, onward if gains else ways(*(1 + lists.options[own])))


def _cheapest_ways(graph: Exchanges, applicant: int, ends: Ints) -> Ints:
    """The harmless moves, with going down a list and off its end added at a price."""
    pool, lower = graph.pool, graph.lower_tiers
    ranks = np.append(np.zeros(graph.first_tier), pool.lists.ranks[pool.tier_begins])
    tiers = np.arange(graph.first_tier, graph.nodes)
    tails = np.concatenate([graph.tails, lower - 1, tiers])
    heads = np.concatenate([graph.heads, lower, np.full_like(tiers, OUTSIDE)])
    # Each arc costs a little extra, so that of two equally cheap paths the shorter wins.
    prices = 1 / graph.nodes + np.concatenate(
        [0 * graph.tails, ranks[lower] - ranks[lower - 1], np.full(len(tiers), ranks.sum() + 1)]
    )
    others = (graph.owners[tails] != applicant) & (graph.owners[heads] != applicant)
    return next_steps(graph.nodes, tails[others], heads[others], prices[others], ends)


def _chain(graph: Exchanges, pair: int, onward: Ints) -> Row:
    pool, lists = graph.pool, graph.pool.lists
    place = int(lists.options[pair])
    if onward[1 + place] < 0:
        return {"cost": IMPOSSIBLE, "moves": []}
    walk = [1 + place]
    while onward[walk[-1]] != walk[-1]:
        walk.append(int(onward[walk[-1]]))
    others = graph.moves(walk)
    first = move(pool, int(lists.owners[pair]), walk[-1] - 1, place)
    cost = _cost(others, "anything")
    if first["change"] is not None and first["change"] >= 0:
        cost = (
            f"{first['applicant']} could have it only in place of one that they like at least as "
            f"much, such as {first['gives']}. {_cost(others, 'else anything')}"
        )
    return {"cost": cost, "moves": [first, *others]}


def _holders(pool: Pool, matching: Matching, place: int) -> str:
    survey, lists = pool.survey, pool.lists
    people = np.sort(matching.applicants[matching.places == place])
    ranks = lists.rank_of(people, np.full_like(people, place))
    names = [
        f"{survey.applicants[people[at]]} ({f'rank {ranks[at]}' if ranks[at] else 'not listed'})"
        for at in np.argsort(-ranks, kind="stable")
    ]
    if not survey.capacities[place]:
        return "It has no seats."
    if survey.may_close[place] and not names:
        keen = int(((lists.options == place) & (lists.ranks == 1)).sum())
        needs = f"it needs {survey.minimums[place]:,}, and is the first choice of {keen:,}"
        return f"It does not run: {needs}."
    text = f"Held by {joined(names)}." if names else "Nobody holds it."
    if len(names) == survey.capacities[place]:
        return text
    text += f" It has {counted(int(survey.capacities[place]) - len(names), 'free seat')}"
    if survey.supervisors and (boss := pool.supervisor[place]) >= 0:
        load = (pool.supervisor[matching.places] == boss).sum()
        if load >= (limit := survey.supervisors.capacities[boss]):
            return f"{text}, but {survey.supervisors.names[boss]} can take only {limit} in all."
    return f"{text}."


def _cost(moves: list[Row], of_nobody: str) -> str:
    dropped = [row["applicant"] for row in moves if row["gets"] is None]
    lower = [row for row in moves if (row["change"] or 0) > 0]
    costs = [f"{joined(dropped)} a place"] if dropped else []
    if lower:
        steps = counted(sum(row["change"] for row in lower), "step")
        names = list(dict.fromkeys(row["applicant"] for row in lower))
        own = "their list" if len(names) == 1 else "their lists in all"
        costs.append(f"{joined(names)} {steps} down {own}")
    return f"It would cost {', and '.join(costs) or 'nobody ' + of_nobody}."


def _summary(pool: Pool, matching: Matching, applicant: int, own: Ints, wanted: int) -> str:
    survey, lists = pool.survey, pool.lists
    name = survey.applicants[applicant]
    if not pool.wants[applicant]:
        return f"{name} {'listed' if survey.applicant_capacities[applicant] else 'takes'} no place."
    notes = {int(lists.options[pair]): f"rank {lists.ranks[pair]}" for pair in own}
    for place in matching.places[matching.applicants == applicant].tolist():
        notes.setdefault(place, "a free seat that they did not list")
    places = [_noted(pool, place, note) for place, note in notes.items()]
    got = f"{name} gets {joined(places) or 'no place'}"
    if not lists.tiers(applicant):
        return f"{name} listed no place, and gets {joined(places) or 'none'}."
    if not wanted and pool.slots_bind:
        return f"{got}, and could not do better in the same slots."
    if not wanted:
        return f"{got}, and could not do better."
    wish = "also like" if 0 < len(own) < pool.wants[applicant] else "rather have"
    return f"{got}, and missed {counted(wanted, 'place')} that they would {wish}."


def _noted(pool: Pool, place: int, note: str) -> str:
    """With its slot, since each period has a first choice of its own."""
    if pool.slots and pool.slot[place] >= 0:
        return f"{pool.titles[place]} ({pool.slots.names[pool.slot[place]]}, {note})"
    return f"{pool.survey.places[place]} ({note})"
