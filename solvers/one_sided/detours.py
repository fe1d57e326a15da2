"""What it would take to give someone a place, where rules or closing places rule out a chain."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.engines.indexed import Terms
from solvers.one_sided.aims import MOST_GIVEN, Aim, staying
from solvers.one_sided.breaches import breaches
from solvers.one_sided.exchanges import move
from solvers.one_sided.instance import Pool
from solvers.one_sided.kinds import KINDS
from solvers.one_sided.program import Program
from solvers.one_sided.search import best_allocation, is_possible
from solvers.rules import Rule, Selection, minimal_conflict
from solvers.rules.allocation import people_moved

IMPOSSIBLE = "No allocation within the limits can do it."
_OUT_OF_TIME = "Time ran out before a way was found or ruled out."


def detour(pool: Pool, matching: Matching, pair: int, run: Run) -> Row:
    """The `cost` and `moves` of the valid allocation with this pair that costs the others least.

    The applicant first keeps all that they can of what they like as much.
    """
    survey, lists = pool.survey, pool.lists
    person, place = int(lists.owners[pair]), int(lists.options[pair])
    who = Selection((survey.applicants[person],), (person,))
    pin = Rule(KINDS["pin"], who, scope=Selection((survey.places[place],), (place,)))
    pinned = replace(pool, rules=(*pool.musts, pin), previous=matching, kept=None)
    before = _ranks(pool, matching)
    in_turn = [
        Aim(lambda program: _own_places(program, matching, pair)),
        Aim(lambda program: _losses(program, before, person)),
        *([MOST_GIVEN] if pool.fill else []),
        *staying(matching),
        Aim(lambda program: [program.on(program.network.want_arcs, -1)]),
    ]
    status, then = best_allocation(pinned, run, in_turn)
    if then is None:
        cost = _obstacle(pinned, pin, run) if status == "none_exists" else _OUT_OF_TIME
        return {"cost": cost, "moves": []}
    sentences = [
        *_in_the_way(pool, matching, pair),
        *_given_up(pool, matching, then, pair),
        _cost(pool, before, _ranks(pool, then), person),
        *_side_effects(pool, matching, then),
        *["Time ran out, so there may be a cheaper way."] * (status != "optimal"),
    ]
    moves = sorted(
        moves_between(pool, matching, then), key=lambda m: m["applicant"] != who.names[0]
    )
    return {"cost": " ".join(sentences), "moves": moves}


def moves_between(pool: Pool, before: Matching, after: Matching) -> list[Row]:
    """A place given up is told with one that is gained, in the same slot if there is one."""
    old, new = set(before.pairs()), set(after.pairs())
    changes: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for person, place in sorted(old ^ new):
        changes[person][(person, place) in new].append(place)
    moves = []
    for person, (gives, gets) in changes.items():
        both = np.intersect1d(pool.slot[gives], pool.slot[gets])
        for own in (gives, gets):
            slots = pool.slot[own]
            own[:] = [own[at] for at in np.lexsort((-slots, ~np.isin(slots, both)))]
        moves += [move(pool, person, *ends) for ends in zip_longest(gives, gets, fillvalue=-1)]
    return moves


def _ranks(pool: Pool, matching: Matching) -> dict[int, list[int]]:
    """The ranks of each person's listed places, best first."""
    ranks = pool.lists.rank_of(matching.applicants, matching.places)
    found: dict[int, list[int]] = defaultdict(list)
    for rank, person in sorted(zip(ranks.tolist(), matching.applicants.tolist(), strict=True)):
        found[person] += [rank] * (rank > 0)
    return found


def _as_good(pool: Pool, matching: Matching, pair: int) -> list[int]:
    """The applicant's present pairs that they like at least as much as this one."""
    lists = pool.lists
    own = lists.find(matching.applicants, matching.places)[
        matching.applicants == lists.owners[pair]
    ]
    return [held for held in own.tolist() if held >= 0 and lists.ranks[held] <= lists.ranks[pair]]


def _own_places(program: Program, matching: Matching, pair: int) -> list[Terms]:
    return [program.on(np.array(_as_good(program.pool, matching, pair), np.int64))]


def _losses(program: Program, before: dict[int, list[int]], applicant: int) -> list[Terms]:
    """Less the listed places that others lose, and less their steps down.

    Someone with several places goes a step down for each place fewer up to each rank.
    """
    pool, model, lists = program.pool, program.model, program.pool.lists
    lost: dict[int, int] = {}
    steps: dict[int, int] = {}
    for person, old in before.items():
        if person == applicant or not old:
            continue
        pairs = np.arange(lists.starts[person], lists.starts[person + 1])
        ranks, fewer = lists.ranks[pairs], model.variable(len(old))
        program.at_least(len(old), program.on(pairs) | {fewer: 1})
        lost[fewer] = -1
        if pool.wants[person] == 1:
            steps |= program.on(pairs, -np.maximum(ranks - old[0], 0))
            continue
        for rank in range(old[0], int(ranks.max())):
            count, down = sum(own <= rank for own in old), model.variable(len(old))
            program.at_least(count, program.on(pairs[ranks <= rank]) | {fewer: 1, down: 1})
            steps[down] = -1
    return [lost, steps]


def _cost(pool: Pool, before: dict[int, list[int]], after: dict[int, list[int]], own: int) -> str:
    dropped, lower, total = [], [], 0
    for person in sorted(before.keys() - {own}):
        old, new = before[person], after[person]
        lost = max(len(old) - len(new), 0)
        steps = sum(max(y - x, 0) for x, y in zip(old[lost:], new, strict=False))
        dropped += [pool.survey.applicants[person]] * (lost > 0)
        lower += [pool.survey.applicants[person]] * (steps > 0)
        total += steps
    costs = [f"{joined(dropped)} a place from their list"] * bool(dropped)
    if lower:
        whose = "their list" if len(lower) == 1 else "their lists in all"
        costs.append(f"{joined(lower)} {counted(total, 'step')} down {whose}")
    return f"It would cost {', and '.join(costs) or 'nobody else a choice'}."


def _given_up(pool: Pool, matching: Matching, then: Matching, pair: int) -> Iterator[str]:
    lists = pool.lists
    gone = set(_as_good(pool, matching, pair)) - set(_as_good(pool, then, pair))
    if gone:
        name = pool.survey.applicants[lists.owners[pair]]
        places = joined([pool.survey.places[lists.options[held]] for held in sorted(gone)])
        yield f"{name} would have to give up what they like at least as much, such as {places}."


def _in_the_way(pool: Pool, matching: Matching, pair: int) -> Iterator[str]:
    """The musts that someone with one place would break by moving alone."""
    person, place = int(pool.lists.owners[pair]), int(pool.lists.options[pair])
    if pool.wants[person] > 1:
        return
    others = matching.applicants != person
    people, places = matching.applicants[others], matching.places[others]
    alone = Matching(np.append(people, person), np.append(places, place))
    found = zip(pool.musts, breaches(pool, alone, pool.musts), strict=True)
    if broken := [rule.cited() for rule, own in found if own]:
        yield f"Moving {pool.survey.applicants[person]} alone would break {joined(broken)}."


def _side_effects(pool: Pool, matching: Matching, then: Matching) -> Iterator[str]:
    survey = pool.survey
    now, later = (np.isin(np.arange(len(pool.seats)), each.places) for each in (matching, then))
    for changed, verb in ((later & ~now, "run"), (now & ~later, "close")):
        if names := [survey.places[place] for place in np.flatnonzero(changed & survey.may_close)]:
            yield f"{joined(names)} would {verb}."
    if (
        pool.kept
        and (more := people_moved(pool.kept, then) - people_moved(pool.kept, matching)) > 0
    ):
        yield f"It would move {more:,} more from their previous place, which comes first."


def _obstacle(pinned: Pool, pin: Rule, run: Run) -> str:
    def possible(rules: Sequence[Rule]) -> bool | None:
        return is_possible(pinned, run, [*rules, pin])

    rules = pinned.rules[:-1]
    if not rules or (unruled := possible([])) is False:
        return IMPOSSIBLE
    conflict = minimal_conflict(rules, possible).rules if unruled else rules
    return f"No allocation can do it and keep {joined([rule.cited() for rule in conflict])}."
