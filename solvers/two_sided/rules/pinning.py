"""The market that is left once pinned pairs have gone with their seats, and forbidden ones too."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.rules import Rule
from solvers.two_sided.couples.lists import with_lists
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import NOWHERE, Couple, Quota
from solvers.two_sided.quotas import Quotas
from solvers.two_sided.rules.kinds import PIN, pairs_named

Pair = tuple[int, int]


def under_rules(written: Market, musts: Sequence[Rule], kept: Collection[Pair] = ()) -> Market:
    """`kept` are further pairs to pin. A pin holds even if the two did not list each other."""
    if not (musts or kept or written.survey.optional is not None):
        return written
    pins = {pair for rule in musts if rule.kind == PIN for pair in pairs_named(rule, written)}
    barred = {pair for rule in musts if rule.kind != PIN for pair in pairs_named(rule, written)}
    pinned, policy = Matching.from_pairs(sorted(pins.union(kept))), written.policy
    survey, couples = _without_pinned_couples(written, dict(pinned.pairs()))
    wanted = survey.applicant_capacities - np.bincount(
        pinned.applicants, minlength=len(survey.applicants)
    )
    survey = _with_fewer_seats(survey, pinned.places)
    gone = Matching.from_pairs(sorted(barred.union(pinned.pairs())))
    survey = replace(
        survey,
        applicant_lists=_without(survey.applicant_lists, gone, wanted <= 0),
        # Someone whose places are all pinned has an empty list, and suits every goal.
        applicant_capacities=np.where(
            wanted > 0, wanted, np.minimum(survey.applicant_capacities, 1)
        ),
    )
    ceilings = _lowered(policy.ceilings, survey, pinned)
    limits = survey.supervisors.capacities if survey.supervisors else wanted
    left = np.concatenate([wanted, survey.capacities, limits, [c.seats for c in ceilings]])
    if (left < 0).any() or pins & barred:
        return replace(written, source=written, clashes=True)
    reserves = tuple(_reserves_left(written, pinned))
    policy = replace(policy, reserves=reserves, ceilings=ceilings, couples=couples)
    return replace(Market.of(survey, policy), source=written, pinned=pinned)


def _with_fewer_seats(survey: Survey, places: Ints) -> Survey:
    """An optional place with a pin must run. One that needs a single applicant has no minimum."""
    taken, staff = np.bincount(places, minlength=len(survey.places)), survey.supervisors
    minimums, optional = np.maximum(survey.minimums - taken, 0), survey.optional
    if optional is not None:
        optional = optional & (taken == 0)
        minimums[optional & (minimums == 1)] = 0
    if staff:
        loads = np.bincount(staff.of_place[places] + 1, minlength=len(staff.names) + 1)[1:]
        staff = replace(staff, capacities=staff.capacities - loads)
    seats = survey.capacities - taken
    return replace(
        survey, capacities=seats, minimums=minimums, optional=optional, supervisors=staff
    )


def _without(lists: Preferences, gone: Matching, served: Flags) -> Preferences:
    kept = np.append(~served[lists.owners], False)
    kept[lists.find(gone.applicants, gone.places)] = False
    own = np.flatnonzero(kept)
    return Preferences.from_entries(
        len(lists), lists.owners[own], lists.options[own], lists.ranks[own]
    )


def _without_pinned_couples(
    written: Market, pinned: dict[int, int]
) -> tuple[Survey, tuple[Couple, ...]]:
    """The other half of a pinned partner is a single, with the choices that go with the pin."""
    couples, lists = [], dict[int, dict[int, int]]()
    for couple in written.policy.couples:
        if pinned.keys().isdisjoint(couple.partners):
            couples.append(couple)
            continue
        fixed = couple.partners[1] in pinned
        own = {
            choice.places[not fixed]: choice.rank
            for choice in couple.choices
            if choice.places[fixed] == pinned[couple.partners[fixed]]
        }
        worst = own.pop(NOWHERE, None)
        lists[couple.partners[not fixed]] = {
            place: rank for place, rank in own.items() if worst is None or rank <= worst
        }
    return with_lists(written.survey, lists), tuple(couples)


def _lowered(ceilings: Sequence[Quota], survey: Survey, pinned: Matching) -> tuple[Quota, ...]:
    quotas = Quotas.of(ceilings, survey, pinned.applicants, pinned.places)
    seats = quotas.seats.tolist()
    for place, mask in zip(pinned.places.tolist(), quotas.masks.tolist(), strict=True):
        for bit in range(mask.bit_length()):
            seats[quotas.starts[place] + bit] -= mask >> bit & 1
    return tuple(quota._replace(seats=left) for quota, left in zip(ceilings, seats, strict=True))


def _reserves_left(written: Market, pinned: Matching) -> Iterator[Quota]:
    """Each pin takes the first kind of seat that it may have, or else one of the last reserve."""
    survey, reserves, masks = written.survey, written.policy.reserves, defaultdict(list)
    quotas = Quotas.of(reserves, survey, pinned.applicants, pinned.places)
    for place, mask in zip(pinned.places.tolist(), quotas.masks.tolist(), strict=True):
        masks[place].append(mask)
    for place in dict.fromkeys(quota.place for quota in reserves):
        seats = quotas.at(place).tolist()
        seats.append(int(survey.capacities[place]) - sum(seats))
        first = [-1] if written.policy.reserve_order == "open-first" else []
        for mask in sorted(masks[place], key=lambda mask: (mask.bit_count(), mask)):
            own = [bit for bit in range(len(seats) - 1) if mask >> bit & 1]
            order = [*first, *own, *reversed(range(len(seats)))]
            seats[next(block for block in order if seats[block])] -= 1
        own_reserves = reserves[quotas.starts[place] : quotas.starts[place + 1]]
        yield from (q._replace(seats=n) for q, n in zip(own_reserves, seats, strict=False))
