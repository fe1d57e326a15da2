"""Why this person is in this trio."""

from dataclasses import dataclass

import numpy as np

from solvers.core.audit import LazyRows, Row
from solvers.core.words import counted, joined
from solvers.trios.audit import Teams
from solvers.trios.instance import Cohort, Trios, trio_keys


@dataclass(frozen=True)
class Explanation:
    """`better` has a row for each pair that the person ranks higher, and what stands in the way."""

    summary: str
    better: LazyRows


def explain_person(cohort: Cohort, trios: Trios, person: int) -> Explanation:
    teams, name = Teams(cohort, trios), cohort.names[person]
    held = teams.held[person]
    wanted = np.flatnonzero((cohort.owners == person) & (cohort.tiers < held))
    keys = trio_keys(cohort.members, len(cohort.names))

    def row(index: int) -> Row:
        pair = cohort.partners[wanted[index]].tolist()
        (key,) = trio_keys(np.sort([[person, *pair]]), len(cohort.names))
        trio = int(np.searchsorted(keys, key))
        acceptable = trio < len(keys) and keys[trio] == key
        return {
            "rank": int(cohort.tiers[wanted[index]]),
            "pair": joined(teams.named(pair)),
            "reason": _obstacle(teams, trio)
            if acceptable
            else "One of them did not list this trio.",
        }

    own = [other for trio in trios.tolist() if person in trio for other in trio if other != person]
    if not own:
        listed = f"They listed {counted(len(wanted), 'pair')}."
        summary = f"{name} is in no trio. {listed}"
    elif np.isinf(held):
        summary = f"{name} is with {joined(teams.named(own))}, a trio that not all three listed."
    else:
        choice = "a first choice" if held == 1 else f"the pair they rank {held:.0f}"
        summary = f"{name} is with {joined(teams.named(own))}, {choice}."
    if willing := len(teams.blocking_with(person)):
        summary += f" {counted(willing, 'pair')} that they prefer would rather join them too."
    elif len(wanted):
        summary += " In every pair that they would prefer, someone has no reason to move."
    return Explanation(summary, LazyRows(len(wanted), row))


def _obstacle(teams: Teams, trio: int) -> str:
    cohort = teams.cohort
    content = [
        f"{cohort.names[member]} has rank {teams.held[member]:.0f} and gives this trio rank {rank}"
        for member, rank in zip(cohort.members[trio], cohort.ranks[trio], strict=True)
        if rank >= teams.held[member]
    ]
    return "; ".join(content) + "." if content else "Nothing: both would gain too, so it blocks."
