"""Who wants what and when: the first lists, their updates, and wishes drawn by popularity."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, group_starts, ints
from solvers.core.errors import InputError
from solvers.core.preferences import Preferences
from solvers.core.random_lists import MOST_LISTED_PAIRS
from solvers.core.statistics import keyed_draws, name_keys
from solvers.core.survey import Survey
from solvers.rental.terms import MONTH, UNLIMITED, Catalogue, Plans, Terms, Updates

# Columns of periods, applicants, places, whether each adds, and keys that order a list.
Events = tuple[Ints, Ints, Ints, Flags, Floats]


@dataclass(frozen=True, eq=False)
class Wishes(ArrayEquality):
    """`lists` has every pair that is ever listed, at a rank that never changes.

    Pair `pairs[k]` is on its list, and released, from period `firsts[k]` to `lasts[k]`.
    """

    lists: Preferences
    pairs: Ints
    firsts: Ints
    lasts: Ints

    def listed_in(self, period: int) -> Flags:
        listed = np.zeros(len(self.lists.options), bool)
        listed[self.pairs[(self.firsts <= period) & (period <= self.lasts)]] = True
        return listed


def wishes_of(survey: Survey, terms: Terms, periods: int, seed: int) -> Wishes:
    written, count = survey.applicant_lists, len(survey.applicants)
    ones = np.ones_like(written.options)
    events: list[Events] = [
        (ones, written.owners, written.options, ones > 0, written.ranks.astype(np.float64))
    ]
    if terms.updates:
        events.append(_updated(written, terms.updates))
    if terms.plans:
        events += _drawn(survey, terms.catalogue, terms.plans, periods, seed)
    times, owners, options, adds, keys = map(np.concatenate, zip(*events, strict=True))
    order = np.lexsort((times, options, owners))
    times, owners, options, adds, keys = (c[order] for c in (times, owners, options, adds, keys))

    codes = owners * len(survey.places) + options
    # An entry lasts until the next event about its pair.
    lasts = np.where(np.diff(codes, append=-1) == 0, np.roll(times, -1) - 1, UNLIMITED)
    added = np.flatnonzero(adds)
    first = added[np.unique(codes[added], return_index=True)[1]]
    ranks = _tiers(owners[first], keys[first], count) if terms.plans else ints(keys[first])
    lists = Preferences.from_entries(count, owners[first], options[first], ranks)
    firsts = np.maximum(times, terms.catalogue.releases[options])
    kept = adds & (firsts <= lasts)
    return Wishes(lists, lists.find(owners[kept], options[kept]), firsts[kept], lasts[kept])


def _updated(written: Preferences, updates: Updates) -> Events:
    ends = np.zeros(len(written), np.int64)
    np.maximum.at(ends, written.owners, written.ranks)
    is_new = updates.adds & (written.find(updates.applicants, updates.places) < 0)
    keys, seen = np.zeros(len(is_new)), set[tuple[int, int]]()
    for row in np.flatnonzero(is_new).tolist():
        owner, option = updates.applicants[row], updates.places[row]
        if (owner, option) not in seen:
            seen.add((owner, option))
            keys[row] = updates.ranks[row] or ends[owner] + 1
            ends[owner] = max(ends[owner], keys[row])
    return updates.periods, updates.applicants, updates.places, updates.adds, keys


def _drawn(
    survey: Survey, catalogue: Catalogue, plans: Plans, periods: int, seed: int
) -> list[Events]:
    """Each day a customer may add a title, by its popularity that day, anywhere in their list."""
    chances = plans.new_wishes[plans.of_customer] / MONTH
    if chances.sum() * periods > MOST_LISTED_PAIRS:
        raise InputError(f"The plans' new wishes come to more than {MOST_LISTED_PAIRS:,}.")
    customers, titles = name_keys(survey.applicants), np.argsort(name_keys(survey.places))
    lengths = np.diff(survey.applicant_lists.starts)
    events: list[Events] = []
    for day in range(1, periods + 1 if chances.any() else 0):
        ages = day - catalogue.releases
        fading = 0.5 ** (np.maximum(ages, 0) / catalogue.half_lives)
        steps = np.cumsum((catalogue.popularity * fading * (ages >= 0))[titles])
        if not steps.any():
            continue
        who = np.flatnonzero(keyed_draws(customers, seed, day, 0) < chances)
        pick, place = (keyed_draws(customers[who], seed, day, stream) for stream in (1, 2))
        what = titles[np.searchsorted(steps, pick * steps[-1])]
        events.append((np.full(len(who), day), who, what, who >= 0, place * (lengths[who] + 1)))
    return events


def _tiers(owners: Ints, keys: Floats, count: int) -> Ints:
    """Ranks 1, 2, … in each list, for keys that may be fractions. `owners` ascend."""
    order = np.lexsort((keys, owners))
    steps = np.cumsum(np.diff(keys[order], prepend=0) != 0)
    ranks = np.empty(len(order), np.int64)
    ranks[order] = steps - steps[group_starts(owners, count)[owners]] + 1
    return ranks
