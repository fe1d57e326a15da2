"""The table of couples."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import joined
from solvers.tables.groups import NOBODY
from solvers.tables.names import NameIndex, fold
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided.couples.lists import partners_lists, with_lists
from solvers.two_sided.policy import NOWHERE, Couple, JointChoice

_SIDES = ("first", "second")
_UNPLACED = NOBODY | {"unplaced", "unmatched", "no match", "no place"}


def partners_named(reading: Reading) -> list[str]:
    sheet = reading.sheets.get("couples")
    rows = zip(*map(sheet.texts, _SIDES), strict=True) if sheet else ()
    return list(dict.fromkeys(name for row in rows for name in row if name))


def read_couples(reading: Reading, survey: Survey) -> tuple[Survey, tuple[Couple, ...]]:
    """With the survey in which the partners' lists are those of their couples."""
    if (sheet := reading.sheets.get("couples")) is None:
        return survey, ()
    applicants, known = NameIndex(survey.applicants), NameIndex(survey.places)
    partners = zip(
        *(sheet.lookup(side, applicants, "applicant").tolist() for side in _SIDES), strict=True
    )
    places = zip(*(_places(sheet, f"{side} place", known) for side in _SIDES), strict=True)
    ranks = sheet.numbers("rank", minimum=1).tolist()
    rows: dict[tuple[int, int], dict[tuple[int, int], tuple[float, int]]] = {}
    first_rows: dict[int, tuple[tuple[int, int], int]] = {}
    for row, (who, where, rank) in enumerate(zip(partners, places, ranks, strict=True)):
        if who[::-1] in rows:
            who, where = who[::-1], where[::-1]
        if not _is_one_couple(sheet, survey, who, row, first_rows):
            continue
        own = rows.setdefault(who, {})
        if where in own:
            sheet.fault(f"Row {sheet.table.line(own[where][1])} has this choice already.", row)
        elif np.isnan(rank) and not np.isnan(ranks).all():
            sheet.fault("The rank is missing.", row, "rank")
        elif None not in where and where != (NOWHERE, NOWHERE):
            own[where] = (row if np.isnan(rank) else rank), row
    couples = tuple(Couple(who, _ranked(own)) for who, own in rows.items())
    joint = with_lists(survey, partners_lists(couples))
    before, after = survey.applicant_lists, joint.applicant_lists
    if own_lists := [p for p in first_rows if before.tiers(p) not in ([], after.tiers(p))]:
        names = joined([survey.applicants[partner] for partner in own_lists])
        reading.warn(f"Partners go by their joint list, so the own list of {names} is not used.")
    return joint, couples


def couple_tables(survey: Survey, couples: Sequence[Couple]) -> Iterator[Table]:
    places = [*survey.places, ""]
    rows = [
        (*(survey.applicants[p] for p in couple.partners), rank, *(places[p] for p in where))
        for couple in couples
        for rank, where in couple.choices or [JointChoice(1, (NOWHERE, NOWHERE))]
    ]
    if rows:
        yield Table.of("couples", (*_SIDES, "rank", "first place", "second place"), rows)


def _places(sheet: Sheet, column: str, known: NameIndex) -> Iterator[int | None]:
    """None after a fault."""
    for row, text in enumerate(sheet.texts(column)):
        if (place := known.find(text)) is None and fold(text) in _UNPLACED:
            place = NOWHERE
        elif place is None:
            sheet.unknown_name(text, known, "place", row, column)
        yield place


def _is_one_couple(
    sheet: Sheet,
    survey: Survey,
    who: tuple[int, int],
    row: int,
    first_rows: dict[int, tuple[tuple[int, int], int]],
) -> bool:
    """`first_rows` has each partner's couple so far, with its first row."""
    for side, partner in zip(_SIDES, who, strict=True):
        if partner < 0:
            message = "The partner is missing."
        elif who[0] == who[1]:
            message = f"{survey.applicants[partner]} is both partners."
        elif survey.applicant_capacities[partner] != 1:
            message = f"{survey.applicants[partner]} is in a couple, so must take one place."
        elif (earlier := first_rows.get(partner, (who, row)))[0] != who:
            line = sheet.table.line(earlier[1])
            message = f"{survey.applicants[partner]} is in another couple already, in row {line}."
        else:
            continue
        sheet.fault(message, row, side)
        return False
    for partner in who:
        first_rows.setdefault(partner, (who, row))
    return True


def _ranked(choices: dict[tuple[int, int], tuple[float, int]]) -> tuple[JointChoice, ...]:
    tiers = sorted({rank for rank, _ in choices.values()})
    return tuple(
        sorted(JointChoice(tiers.index(r) + 1, where) for where, (r, _) in choices.items())
    )
