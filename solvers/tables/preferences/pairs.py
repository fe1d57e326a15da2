"""An assignment of applicants to places, as rows and back."""

from collections.abc import Sequence
from dataclasses import replace

from solvers.core.arrays import Ints, sorted_by
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.table import Column, Role, Table
from solvers.tables.names import NameIndex
from solvers.tables.preferences.evidence import lists_known
from solvers.tables.sheet import Sheet

PAIRS = Role(
    "assignment",
    "A row for each applicant and the place that they get; a blank place means none.",
    (
        Column("applicant", synonyms=("name", "student", "resident", "person"), required=True),
        Column("place", synonyms=("project", "hospital", "school", "option"), required=True),
        Column("rank", "Worked out again from the preferences."),
    ),
)


def pair_rows(survey: Survey, matching: Matching, known: Ints | None = None) -> list[Row]:
    """`rank` is None for a place that the applicant did not list. It may be `known` already."""
    lists = survey.applicant_lists
    ranks = lists.rank_of(matching.applicants, matching.places) if known is None else known
    order = sorted_by(matching.applicants, matching.places)
    columns = (each[order].tolist() for each in (matching.applicants, matching.places, ranks))
    return [
        {"applicant": survey.applicants[a], "place": survey.places[p], "rank": rank or None}
        for a, p, rank in zip(*columns, strict=True)
    ]


def with_places_found(table: Table, role: Role, places: Sequence[str]) -> Table:
    """In an assignment, the one column of the places' names is the place, whatever its header."""
    sheet, known = Sheet(table, role, []), NameIndex(places)
    if sheet.has("place") or "place" not in role.required_columns:
        return table
    found = [table.header[index] for index in sheet.spare() if lists_known(sheet, index, known)]
    if len(found) != 1:
        return table
    notes = (*table.notes, f'Took the column "{found[0]}" for "place".')
    return replace(table, meanings={**table.meanings, found[0]: "place"}, notes=notes)


def read_pairs(survey: Survey, sheet: Sheet) -> Matching:
    """The pairs as given, whatever rules they break; a repeated row counts once."""
    applicants = sheet.lookup("applicant", NameIndex(survey.applicants), "applicant")
    places = sheet.lookup("place", NameIndex(survey.places), "place")
    for row, text in enumerate(sheet.texts("applicant")):
        if not text and places[row] >= 0:
            sheet.fault("The applicant is missing.", row, "applicant")
    pairs = zip(applicants.tolist(), places.tolist(), strict=True)
    return Matching.from_pairs(dict.fromkeys(pair for pair in pairs if min(pair) >= 0))
