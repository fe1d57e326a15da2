"""A few of a pool's people and places in sentences, for the user to check against their file."""

import numpy as np

from solvers.core.preferences import Matching
from solvers.core.words import joined
from solvers.one_sided.instance import Pool
from solvers.tables.preferences import survey_sentences

_PLACES_NAMED = 3


def pool_sentences(pool: Pool) -> list[str]:
    refused = (pool.ruled_out or Matching.from_pairs([])) if pool.fill else None
    survey, sentences = pool.survey, survey_sentences(pool.survey, refused=refused)
    if pool.slots_bind and survey.applicants:
        sentences = [_by_slot(pool), sentences[-1]]
    if names := [survey.places[place] for place in np.flatnonzero(survey.may_close)]:
        which = "Each place" if survey.may_close.all() else joined(names, _PLACES_NAMED)
        sentences.append(f"{which} may close instead of missing a minimum.")
    return sentences + [f"{rule}." for rule in pool.rules[:1]]


def _by_slot(pool: Pool) -> str:
    assert pool.slots is not None
    wishes: dict[int, list[str]] = {}
    for tier in pool.lists.tiers(0):
        for slot in dict.fromkeys(pool.slot[tier].tolist()):
            tied = [pool.titles[place] for place in tier if pool.slot[place] == slot]
            wishes.setdefault(slot, []).append(joined(tied, _PLACES_NAMED, "or"))
    slots = [*pool.slots.names, "any time"]
    parts = [f"for {slots[s]}, {', then '.join(own[:_PLACES_NAMED])}" for s, own in wishes.items()]
    said = f"wants, {'; '.join(parts[:_PLACES_NAMED])}" if parts else "listed nothing"
    return f"{pool.survey.applicants[0]} {said}."
