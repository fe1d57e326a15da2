"""The tables of reserves and ceilings."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product

from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import counted, joined
from solvers.rules.reading import names_in
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided.policy import MOST_QUOTAS, Policy, Quota

_Rows = dict[int, list[tuple[int, Quota]]]
"""For each place, its quotas with their rows."""


def read_quotas(reading: Reading, survey: Survey) -> tuple[tuple[Quota, ...], tuple[Quota, ...]]:
    """The reserves, and the ceilings."""
    held, capped = reading.sheets.get("reserves"), reading.sheets.get("limits")
    reserves, ceilings = _by_place(held, "seats", survey), _by_place(capped, "maximum", survey)
    for place, own in reserves.items():
        if held and (seats := sum(quota.seats for _, quota in own)) > survey.capacities[place]:
            rows = joined([str(held.table.line(row)) for row, _ in own])
            held.fault(
                f"{survey.places[place]} has {counted(int(survey.capacities[place]), 'seat')}, but "
                f"{seats:,} are reserved, in {'row' if len(own) == 1 else 'rows'} {rows}.",
                own[-1][0],
                "seats",
            )
    if capped:
        _refuse_crossing(capped, survey, reserves, ceilings)
    return _in_order(reserves), _in_order(ceilings)


def quota_tables(survey: Survey, policy: Policy) -> Iterator[Table]:
    for name, number, quotas in (
        ("reserves", "seats", policy.reserves),
        ("limits", "maximum", policy.ceilings),
    ):
        rows = [
            (survey.places[q.place], "; ".join(survey.groups[g].name for g in q.groups), q.seats)
            for q in quotas
        ]
        if rows:
            yield Table.of(name, ("place", "group", number), rows)


def _in_order(rows: _Rows) -> tuple[Quota, ...]:
    return tuple(quota for place in sorted(rows) for _, quota in rows[place])


def _by_place(sheet: Sheet | None, number: str, survey: Survey) -> _Rows:
    found: _Rows = defaultdict(list)
    if sheet is None:
        return found
    if len(sheet) and not survey.groups:
        sheet.fault('No applicant is in a group. Their table needs a column "group".')
        return found
    names = NameIndex(group.name for group in survey.groups)
    places, seats = (
        sheet.lookup("place", NameIndex(survey.places), "place"),
        sheet.counts(number, 0),
    )
    cells = zip(*map(sheet.texts, ("place", "group", number)), strict=True)
    for row, (place, text, figure) in enumerate(cells):
        groups = {name: names.find(name) for name in names_in(text, names.__contains__)}
        for name in [name for name, group in groups.items() if group is None]:
            sheet.unknown_name(name, names, "group", row, "group")
        if not groups or not figure:
            sheet.fault(
                f"The {'number' if groups else 'group'} is missing.",
                row,
                number if groups else "group",
            )
        elif None not in groups.values() and (places[row] >= 0 or not place):
            key = tuple(sorted({group for group in groups.values() if group is not None}))
            if len(key) > 1 and not (anywhere := Quota(0, key, 0)).members(survey):
                line, title = sheet.table.line(row), anywhere.title(survey)
                sheet.note(f"Row {line} applies to nobody, since nobody is in all of {title}.")
            for each in [int(places[row])] if place else range(len(survey.places)):
                _add(sheet, found[each], row, Quota(each, key, int(seats[row])), survey)
    return found


def _add(
    sheet: Sheet, own: list[tuple[int, Quota]], row: int, quota: Quota, survey: Survey
) -> None:
    where = survey.places[quota.place]
    if earlier := [sheet.table.line(r) for r, other in own if other.groups == quota.groups]:
        sheet.fault(f"Row {earlier[0]} is about {quota.title(survey)} at {where} already.", row)
    elif len(own) == MOST_QUOTAS:
        sheet.fault(f"{where} has over {MOST_QUOTAS} rows here, which is the limit.", row)
    else:
        own.append((row, quota))


def _refuse_crossing(sheet: Sheet, survey: Survey, reserves: _Rows, ceilings: _Rows) -> None:
    """Where groups cross, a place's choice may regret a refusal, and nothing need be stable."""

    @cache
    def members(groups: tuple[int, ...]) -> set[int]:
        return Quota(0, groups, 0).members(survey)

    @cache
    def straddles(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
        return not (members(one) <= members(other) or members(one).isdisjoint(members(other)))

    for place, own in ceilings.items():
        where = survey.places[place]
        for (earlier, one), (row, other) in combinations(own, 2):
            if straddles(one.groups, other.groups) and straddles(other.groups, one.groups):
                sheet.fault(
                    f"At {where}, {other.title(survey)} overlaps {one.title(survey)} of row "
                    f"{sheet.table.line(earlier)}. Two limited groups must be apart, or one "
                    "within the other.",
                    row,
                    "group",
                )
        for (row, ceiling), (_, reserve) in product(own, reserves.get(place, ())):
            if straddles(ceiling.groups, reserve.groups):
                sheet.fault(
                    f"At {where}, only some of {ceiling.title(survey)} may use the seats "
                    f"reserved for {reserve.title(survey)}. All of a limited group must, or none.",
                    row,
                    "group",
                )
