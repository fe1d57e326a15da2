"""Several periods' surveys merged into one, with a copy of each place for each period."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Group, Supervisors, Survey
from solvers.one_sided.instance import Pool
from solvers.one_sided.periods import Period, named_slots
from solvers.one_sided.ruled_out import ruled_out
from solvers.tables.names import NameIndex, fold


def merged(periods: Sequence[Period], slots_given: bool, fill: bool) -> Pool:
    """Capacities, minimums and supervisors' limits hold in each period."""
    people = NameIndex(name for period in periods for name in period.survey.applicants)
    numbers = [ints([people.add(name) for name in each.survey.applicants]) for each in periods]
    meeting = _meeting(periods, slots_given)
    sittings = [
        (period.survey.places[place], period.name)
        for period, places in zip(periods, meeting, strict=True)
        for place in places.tolist()
    ]
    times = Counter(fold(place) for place, _ in sittings)
    firsts = np.cumsum([0, *map(len, meeting)])

    def of_places(values: Callable[[Survey], Ints]) -> Ints:
        return np.concatenate([values(p.survey)[m] for p, m in zip(periods, meeting, strict=True)])

    def pairs(each: Sequence[Matching]) -> tuple[Ints, Ints]:
        owners, places = [], []
        for own, theirs, met, first in zip(each, numbers, meeting, firsts, strict=False):
            held = np.isin(own.places, met)
            owners.append(theirs[own.applicants[held]])
            places.append(first + np.searchsorted(met, own.places[held]))
        return np.concatenate(owners), np.concatenate(places)

    lists = [period.survey.applicant_lists for period in periods]
    scores = [own.scores for own in lists if own.scores is not None]
    capacities = np.full(len(people), len(periods))
    if periods[0].sheet.has("capacity"):
        for period, theirs in zip(periods, numbers, strict=True):
            stated = period.survey.applicant_capacities
            capacities[theirs] = np.where(_stated(period), stated, capacities[theirs])
    optional = of_places(
        lambda s: np.zeros_like(s.minimums) + (s.optional is not None and s.optional)
    )
    survey = Survey.of(
        people.names,
        [f"{place} ({name})" if times[fold(place)] > 1 else place for place, name in sittings],
        Preferences.from_entries(
            len(people),
            *pairs([Matching(own.owners, own.options) for own in lists]),
            np.concatenate([own.ranks for own in lists]),
            np.concatenate(scores) if len(scores) == len(lists) else None,
        ),
        None,
        of_places(lambda s: s.capacities),
        of_places(lambda s: s.minimums),
        capacities,
        supervisors=_supervisors(periods, meeting),
        groups=_groups(periods, numbers),
        optional=optional > 0 if optional.any() else None,
    )
    barred = Matching(*pairs([ruled_out(p.sheet, p.survey) for p in periods])) if fill else None
    return Pool(survey, slots=named_slots([name for _, name in sittings]), ruled_out=barred)


def _stated(period: Period) -> list[bool]:
    cells = zip(period.sheet.texts("name"), period.sheet.texts("capacity"), strict=True)
    stating = {fold(name) for name, cell in cells if cell}
    return [fold(name) in stating for name in period.survey.applicants]


def _meeting(periods: Sequence[Period], slots_given: bool) -> list[Ints]:
    """Unless their table says when, places meet when someone lists them, or else always."""
    listed = [
        {fold(period.survey.places[p]) for p in np.unique(period.survey.applicant_lists.options)}
        for period in periods
    ]
    ever = set().union(*listed)
    return [
        np.flatnonzero([slots_given or fold(p) in now or fold(p) not in ever for p in own.places])
        for (_, own, _), now in zip(periods, listed, strict=True)
    ]


def _groups(periods: Sequence[Period], numbers: Sequence[Ints]) -> tuple[Group, ...]:
    names, members = NameIndex(), defaultdict[int, set[int]](set)
    for period, theirs in zip(periods, numbers, strict=True):
        for group in period.survey.groups:
            members[names.add(group.name)].update(theirs[list(group.members)].tolist())
    return tuple(sorted(Group(names.names[n], tuple(sorted(own))) for n, own in members.items()))


def _supervisors(periods: Sequence[Period], meeting: Sequence[Ints]) -> Supervisors | None:
    names: list[str] = []
    limits, of_places = [], []
    for period, places in zip(periods, meeting, strict=True):
        if (staff := period.survey.supervisors) is None:
            return None
        theirs = staff.of_place[places]
        of_places.append(np.where(theirs < 0, -1, theirs + len(names)))
        names += [f"{name} ({period.name})" for name in staff.names]
        limits.append(staff.capacities)
    return Supervisors(tuple(names), np.concatenate(limits), np.concatenate(of_places))
