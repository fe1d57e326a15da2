"""The applicants' column `neighbour`, and the table `neighbours`."""

from collections.abc import Iterator, Sequence

from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import joined
from solvers.tables.cells import flag_of
from solvers.tables.names import NameIndex, fold
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided.columns import NEIGHBOUR, ranks_in, rows_by_name
from solvers.two_sided.couples.lists import with_lists
from solvers.two_sided.policy import Company, Neighbour

_COMPANY = {"together": (True,), "alone": (False,), "either": (True, False), "": (True, False)}


def read_neighbours(reading: Reading, survey: Survey) -> tuple[Survey, tuple[Neighbour, ...]]:
    """With the survey in which a place has the better of its two ranks."""
    asking, sheet = reading.sheets["applicants"], reading.sheets.get("neighbours")
    if sheet is None:
        return survey, ()
    if not asking.has(NEIGHBOUR.name):
        sheet.fault('Nobody has a neighbour. The applicants\' table needs a column "neighbour".')
        return survey, ()
    others = _others(asking, survey)
    reading.raise_faults()
    stated, before = _choices(sheet, survey, others), survey.applicant_lists
    neighbours = []
    for applicant, other in sorted(others.items()):
        span = before.entries(applicant)
        plain = zip(before.ranks[span].tolist(), before.options[span].tolist(), strict=True)
        either = [Company(rank, place, both) for rank, place in plain for both in (False, True)]
        neighbours.append(Neighbour(applicant, other, tuple(sorted(stated.get(applicant, either)))))
    lists = {n.applicant: {c.place: c.rank for c in reversed(n.choices)} for n in neighbours}
    survey = with_lists(survey, lists)
    if unused := [
        a for a in stated if before.tiers(a) not in ([], survey.applicant_lists.tiers(a))
    ]:
        names = joined([survey.applicants[applicant] for applicant in unused])
        reading.warn(f"The table of neighbours replaces the own list of {names}.")
    return survey, tuple(neighbours)


def neighbour_tables(survey: Survey, neighbours: Sequence[Neighbour]) -> Iterator[Table]:
    rows = [
        (survey.applicants[each.applicant], rank, survey.places[place], company_title(together))
        for each in neighbours
        for rank, place, together in each.choices
    ]
    if neighbours:
        yield Table.of("neighbours", ("applicant", "rank", "place", "with"), rows)


def company_title(together: bool) -> str:
    return "together" if together else "alone"


def _others(sheet: Sheet, survey: Survey) -> dict[int, int]:
    """Each one's neighbour. It is enough for one of the two to name the other."""
    names, others = survey.applicants, dict[int, int]()
    named = sheet.lookup(NEIGHBOUR.name, NameIndex(names), "applicant").tolist()
    for applicant, row in rows_by_name(sheet, NEIGHBOUR, names).items():
        if (other := named[row]) < 0:
            continue
        both = ((applicant, other), (other, applicant))
        if applicant == other:
            sheet.fault(f"{names[other]} cannot be their own neighbour.", row, NEIGHBOUR.name)
        elif taken := [one for one, two in both if others.get(one, two) != two]:
            message = f"{names[taken[0]]} is the neighbour of {names[others[taken[0]]]} already."
            sheet.fault(f"{message} Each may have one.", row, NEIGHBOUR.name)
        else:
            others.update(both)
    return others


def _choices(sheet: Sheet, survey: Survey, others: dict[int, int]) -> dict[int, list[Company]]:
    owners = sheet.lookup("applicant", NameIndex(survey.applicants), "applicant").tolist()
    places = sheet.lookup("place", NameIndex(survey.places), "place").tolist()
    for column in ("applicant", "place"):
        for row in [row for row, text in enumerate(sheet.texts(column)) if not text]:
            sheet.fault(f"The {column} is missing.", row, column)
    rows: dict[tuple[int, int, bool], int] = {}
    found: dict[int, list[Company]] = {}
    cells = zip(owners, places, ranks_in(sheet, owners), sheet.texts("with"), strict=True)
    for row, (owner, place, rank, text) in enumerate(cells):
        if fold(text) not in _COMPANY and flag_of(text) is None:
            sheet.fault(f'"{text}" is neither together nor alone.', row, "with")
        elif owner >= 0 and owner not in others:
            sheet.fault(f"{survey.applicants[owner]} has no neighbour.", row, "applicant")
        elif min(owner, place) >= 0:
            for together in _COMPANY.get(fold(text), (bool(flag_of(text)),)):
                if (earlier := rows.setdefault((owner, place, together), row)) != row:
                    sheet.fault(f"Row {sheet.table.line(earlier)} has this choice already.", row)
                found.setdefault(owner, []).append(Company(rank, place, together))
    return found
