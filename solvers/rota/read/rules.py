"""Teams and rules: from their table, and from columns of the people such as "sit with"."""

from collections.abc import Iterator

from solvers.core.table import Column
from solvers.rota.read.roles import NOT_WITH, SIT_WITH, TEAM
from solvers.rota.read.seats import Known
from solvers.rota.rules.kinds import KINDS
from solvers.rules import Group, Rule, Selection
from solvers.rules.reading import Directory, read_rules
from solvers.tables.groups import read_groups
from solvers.tables.headers import closeness, words
from solvers.tables.names import tidy
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_SITTING = r"(sit|seat(ed)?|shar(e|ing)|be|work)\b.*\b(with|next to|near|beside)\b"
_COLUMNS = (
    Column(
        TEAM,
        synonyms=("teams", "group", "groups", "research group", "subgroup", "arbeitsgruppe"),
        question=r"^(which|what) (research )?(team|group)s?\b|^your (research )?(team|group)",
    ),
    Column(
        NOT_WITH,
        synonyms=("never with", "apart from", "keep apart", "keep apart from", "separate from"),
        question=rf"(\bnot|n't|\bnever|\bavoid)\b.*{_SITTING}|\baway from\b",
    ),
    Column(SIT_WITH, synonyms=("together with", "same room as", "with"), question=_SITTING),
)
_IMPORTANCE_OF_COMPANY = 3


def claim_company(sheet: Sheet) -> None:
    """Mark the columns that name teams or other people, before any is taken for days."""
    for column in _COLUMNS:
        for index in sheet.spare():
            found = closeness(sheet.table.header[index], column) is not None
            if not found or sheet.has(column.name):
                continue
            ticks = all(sheet.flag(t) is not None or sheet.number(t) for t in sheet.texts(index))
            # "Share a room with others?" is answered by yes or a rating, not by names.
            if column.name == TEAM or not ticks:
                sheet.claim(index, column.name)


def read_teams(reading: Reading) -> tuple[Group, ...]:
    sheet = reading.sheets["people"]
    teams, index = read_groups(sheet, TEAM), sheet.index(TEAM)
    # Where rooms have a team too, the column also says which rooms a person may use.
    features = map(words, reading.sheets["rooms"].table.header)
    if index is not None and words(sheet.table.header[index]) in features:
        sheet.meanings[index] = sheet.meanings[index] if sheet.is_corrected(index) else None
    return teams


def read_office_rules(reading: Reading, known: Known, directory: Directory) -> tuple[Rule, ...]:
    rules: list[Rule] = []
    if (sheet := reading.sheets.get("rules")) is not None:

        def days(text: str, row: int) -> Selection | None:
            return _days(sheet, known, text, row)

        rules += read_rules(sheet, list(KINDS.values()), directory, "days", days)
    people = reading.sheets["people"]
    if len(known.people) == len(people):
        rules += _pairs(people, known, directory, SIT_WITH, "same-room", _IMPORTANCE_OF_COMPANY)
        rules += _pairs(people, known, directory, NOT_WITH, "separate-rooms", None)
    return tuple(rules)


def _days(sheet: Sheet, known: Known, text: str, row: int) -> Selection | None:
    if not text:
        return Selection()
    if (days := known.week.find(text)) is None:
        known.week.fault(sheet, text, row, "days")
        return None
    if not days and not any(map(str.isdigit, text)):
        names = ", ".join(day.name for day in known.week.days[:7])
        sheet.fault(f'"{text}" is not a day of this rota, which has {names}.', row, "days")
        return None
    if not days:
        sheet.note(f"Row {sheet.table.line(row)} is about dates outside this rota.")
    return Selection(tuple(filter(None, map(tidy, text.split(";")))), tuple(sorted(set(days))))


def _pairs(
    sheet: Sheet, known: Known, directory: Directory, column: str, kind: str, importance: int | None
) -> Iterator[Rule]:
    """A rule for each two people of whom one names the other."""
    seen: set[tuple[int, ...]] = set()
    for person, text in enumerate(sheet.texts(column)):
        named = directory.select(sheet, text, person, column, anyone=False)
        for other in named.members if named else ():
            pair = tuple(sorted({person, other}))
            if len(pair) == 2 and pair not in seen:
                seen.add(pair)
                who = Selection(tuple(known.people.names[p] for p in (person, other)), pair)
                row = sheet.table.line(person)
                yield Rule(KINDS[kind], who, importance=importance, table="people", row=row)
