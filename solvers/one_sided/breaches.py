"""Who breaks each rule where, from the rules' definitions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.core.preferences import Matching
from solvers.core.words import counted, joined
from solvers.one_sided.instance import Pool
from solvers.rules import Rule


def breaches(
    pool: Pool, matching: Matching, rules: Sequence[Rule] | None = None
) -> list[list[str]]:
    """For each rule, by default the pool's, a sentence for each place at which it is broken."""
    rules = pool.rules if rules is None else rules
    places_of: dict[int, set[int]] = defaultdict(set)
    for person, place in matching.pairs() if rules else ():
        places_of[person].add(place)
    used = set(np.unique(matching.places).tolist())
    return [list(_of_rule(pool, rule, places_of, used)) for rule in rules]


def _of_rule(
    pool: Pool, rule: Rule, places_of: dict[int, set[int]], used: set[int]
) -> Iterator[str]:
    survey, kind, who = pool.survey, rule.kind.id, rule.who.members

    def named(people: Sequence[int], one: str = "is", several: str = "are") -> str:
        names = [survey.applicants[person] for person in people]
        return f"{joined(names)} {one if len(names) == 1 else several}"

    if kind == "pin":
        for places in pool.pinned(rule):
            if lacking := [person for person in who if places_of[person].isdisjoint(places)]:
                where = joined([survey.places[p] for p in places[:6]], word="or")
                where = where if rule.scope.names else "a place"
                yield f"{named(lacking, 'does', 'do')} not get {where}."
        return
    present = defaultdict(list)
    for person in who:
        for place in places_of[person]:
            present[place].append(person)
    places_used = used if kind == "at-least" else set(present)
    for place in sorted(places_used & set(rule.scope.members) if rule.scope.names else places_used):
        here, name = present[place], survey.places[place]
        if kind == "together" and len(here) < len(who):
            yield f"{named(here)} at {name}, and {named(sorted(set(who) - set(here)))} not."
        elif kind == "at-least" and len(here) < rule.number:
            yield f"{name} has {counted(len(here), 'person', 'people')} of them."
        elif kind == "not-alone" and len(here) == 1:
            yield f"{named(here)} the only one at {name}."
        elif len(here) > {"apart": 1, "forbid": 0, "at-most": rule.number}.get(kind, len(who)):
            yield f"{named(here)} at {name}."
