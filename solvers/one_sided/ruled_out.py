"""What people said no to, as against what they only left off their lists."""

from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.tables.avoid_tables import JOINED
from solvers.tables.cells import BLANKS
from solvers.tables.groups import NOBODY
from solvers.tables.names import NameIndex, fold
from solvers.tables.notation import BETWEEN_TIERS, unordered_items
from solvers.tables.preferences.evidence import chosen, option_among
from solvers.tables.preferences.roles import AVOID, GRID, PAIR_ROWS
from solvers.tables.sheet import Sheet


def ruled_out(sheet: Sheet, survey: Survey) -> Matching:
    """The pairs that someone answered about, and that are not on their list.

    Whoever names places to avoid has every other on their list, unless those were refused too.
    A separate table of what to avoid rules out only what it names.
    """
    people, places = NameIndex(survey.applicants), NameIndex(survey.places)
    options, avoided = chosen(sheet, "option"), chosen(sheet, AVOID)
    struck = [index for index in avoided if sheet.table.header[index].startswith(JOINED)]
    avoided = [index for index in avoided if index not in struck]
    headed = {i: places.find(option_among(sheet.table.header[i], places)) for i in options}
    answered: set[tuple[int, int]] = set()
    for name, row in zip(sheet.texts("name"), sheet.table.rows, strict=True):
        parts = [part for index in struck for part in row[index].split(BETWEEN_TIERS)]
        named = [places.find(text) for part in parts for text in (part, *unordered_items(part))]
        if any(fold(row[index]) not in NOBODY for index in avoided):
            named += range(len(places))
        elif sheet.layout == GRID:
            named += [headed[index] for index in options if row[index] not in BLANKS]
        elif sheet.layout == PAIR_ROWS:
            named += [places.find(row[index]) for index in options]
        if (person := people.find(name)) is not None:
            answered.update((person, place) for place in named if place is not None)
    pairs = Matching.from_pairs(sorted(answered))
    unlisted = survey.applicant_lists.find(pairs.applicants, pairs.places) < 0
    return Matching(pairs.applicants[unlisted], pairs.places[unlisted])
