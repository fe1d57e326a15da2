"""Teachers of two subjects, each of whom uses a seat in both at one school: reading and writing.

The seats become rules, at most so many of a subject at a school, so the usual goals keep them too.
"""

from copy import copy
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.survey import Survey
from solvers.core.table import Column, Table
from solvers.one_sided.instance import Pool, Subjects
from solvers.one_sided.kinds import KINDS
from solvers.rules import Rule, Selection
from solvers.tables.headers import closeness, words
from solvers.tables.names import NameIndex
from solvers.tables.preferences import read_survey
from solvers.tables.preferences.roles import UNORDERED
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

TAUGHT = (
    Column("subject 1", synonyms=("first subject",)),
    Column("subject 2", synonyms=("second subject",)),
)
SUBJECT = Column("subject")
_RANKING = Column("preferences", synonyms=("ranking", "choices"))
SEATS_TABLE = "capacities"


def is_by_subject(table: Table) -> bool:
    """Whether it has seats for a school in several rows, which only the capacities may have."""
    header = list(map(words, table.header))
    if len(header) != 3 or header[1] != SUBJECT.name or header[2] not in ("seats", "capacity"):
        return False
    return len({row[0] for row in table.rows}) < len(table.rows)


def claim_subjects(reading: Reading) -> Sheet | None:
    """The table of seats by school and subject, if the applicants have two subjects to go with it.

    What is left in its place names each school once.
    """
    people = reading.sheets["applicants"]
    taught = [_column(people, column) for column in TAUGHT]
    for sheet in (reading.sheets.get(SEATS_TABLE), reading.sheets.get("places")):
        if sheet is None or None in taught or not (sheet.has("capacity") and sheet.has("name")):
            continue
        if (subject := _column(sheet, SUBJECT)) is None:
            continue
        for index, column in zip(taught, TAUGHT, strict=True):
            people.claim(index or 0, column.name)
        sheet.claim(subject, SUBJECT.name)
        schools, lines = NameIndex(), list[int]()
        for row, name in enumerate(sheet.texts("name")):
            if name and schools.add(name) == len(lines):
                lines.append(sheet.table.line(row))
        rows = [[name] for name in schools.names]
        _claim_acceptable(people)
        _recast(reading, sheet, Table(sheet.table.name, ("name",), rows, lines))
        return sheet
    return None


def read_teachers(reading: Reading) -> Survey:
    """A school with a blank list has no view, where elsewhere it would take nobody."""
    lenient = copy(reading)
    lenient.settings = {**reading.settings, "silent_places": "indifferent"}
    return read_survey(lenient)


def with_subjects(pool: Pool, reading: Reading, sheet: Sheet) -> Pool:
    survey, subjects = pool.survey, NameIndex(sorted(filter(None, sheet.texts(SUBJECT.name))))
    schools = sheet.lookup("name", NameIndex(survey.places), "school").tolist()
    taught, given = sheet.lookup(SUBJECT.name, subjects, "subject"), sheet.counts("capacity", -1)
    seats, lines = np.zeros((2, len(survey.places), len(subjects)), np.int64)
    for row, cell in enumerate(zip(schools, taught.tolist(), strict=True)):
        if blank := [c for c in ("name", SUBJECT.name, "capacity") if not sheet.texts(c)[row]]:
            sheet.fault("A row needs a school, a subject and a number of seats.", row, blank[0])
        elif min(cell) >= 0 and lines[cell]:
            sheet.fault(f"Row {lines[cell]} has this school and subject already.", row, "subject")
        elif min(cell) >= 0:
            seats[cell], lines[cell] = given[row], sheet.table.line(row)
    of_teacher = _of_teachers(reading.sheets["applicants"], pool, subjects)
    of_schools = reading.sheets.get("places")
    reading.raise_faults()
    for note in sheet.notes():
        reading.sheets[sheet.role.name].note(note)
    found = Subjects(tuple(subjects.names), of_teacher, seats, lines)
    limited = of_schools is not None and of_schools.has("capacity")
    most = np.minimum(found.most_teachers, survey.capacities) if limited else found.most_teachers
    return replace(pool, survey=replace(survey, capacities=most), subjects=found)


def seat_rules(pool: Pool) -> list[Rule]:
    """A rule for each school and subject that has more candidates than seats."""
    if (subjects := pool.subjects) is None:
        return []
    rules, lists = [], pool.lists
    for subject, name in enumerate(subjects.names):
        teaches = (subjects.of_teacher == subject).any(axis=1)
        who = Selection((name,), tuple(np.flatnonzero(teaches).tolist()))
        asking = np.bincount(lists.options[teaches[lists.owners]], minlength=len(pool.seats))
        short = subjects.seats[:, subject] < (len(who.members) if pool.fill else asking)
        rules += [
            Rule(
                KINDS["at-most"],
                who,
                scope=Selection((pool.survey.places[school],), (school,)),
                number=int(subjects.seats[school, subject]),
                table=SEATS_TABLE,
                row=int(subjects.lines[school, subject]),
            )
            for school in np.flatnonzero(short).tolist()
        ]
    return rules


def with_subject_tables(pool: Pool, tables: list[Table]) -> list[Table]:
    """The tables of the survey, with the subjects and their seats."""
    if (subjects := pool.subjects) is None:
        return tables
    survey, (people, places, *others) = pool.survey, tables
    names = [*subjects.names, ""]
    taught = dict(zip(survey.applicants, subjects.of_teacher.tolist(), strict=True))
    rows = [[*row, *(names[subject] for subject in taught[row[0]])] for row in people.rows]
    people = replace(people, header=(*people.header, *(c.name for c in TAUGHT)), rows=rows)
    seats = [(survey.places[p], names[s], int(n)) for (p, s), n in np.ndenumerate(subjects.seats)]
    return [people, places, Table.of(SEATS_TABLE, ("school", "subject", "seats"), seats), *others]


def _claim_acceptable(sheet: Sheet) -> None:
    """Schools that are only called acceptable are in no order."""
    for index in sheet.spare():
        title = sheet.table.header[index]
        if "acceptable" in words(title).split() and ">" not in "".join(sheet.texts(index)):
            sheet.claim(index, UNORDERED)
            sheet.table = replace(sheet.table, meanings={**sheet.table.meanings, title: UNORDERED})
            sheet.note(f'"{title}" asks for no order, so the names in each answer tie.')


def _recast(reading: Reading, seats: Sheet, names: Table) -> None:
    """Let the schools rank, in a table that may have been taken for one of supervisors."""
    roles, sheets = {role.name: role for role in reading.roles}, reading.sheets
    del sheets[seats.role.name]
    old, third = sheets.get("places"), sheets.get("supervisors")
    schools = NameIndex(row[0] for row in names.rows)
    if old is None and third and all(row[0] in schools for row in third.table.rows):
        old, seats.role, seats.layout = sheets.pop("supervisors"), roles[SEATS_TABLE], None
    sheets[seats.role.name] = Sheet(names, seats.role, reading.faults)
    if old is not None:
        role = replace(roles["places"], columns=(*roles["places"].columns, _RANKING))
        new = sheets["places"] = Sheet(old.table, role, reading.faults, old.settings, old.given)
        new.given_elsewhere.add("capacity")
        reading.placed = [new if sheet is old else sheet for sheet in reading.placed]


def _column(sheet: Sheet, column: Column) -> int | None:
    headed = (i for i in sheet.spare() if closeness(sheet.table.header[i], column) is not None)
    return sheet.index(column.name) if sheet.has(column.name) else next(headed, None)


def _of_teachers(sheet: Sheet, pool: Pool, subjects: NameIndex) -> Ints:
    """With one pair a row, a teacher's subjects need stand only once."""
    teachers = sheet.lookup("name", NameIndex(pool.survey.applicants), "teacher").tolist()
    first, second = (sheet.lookup(column.name, subjects, "subject").tolist() for column in TAUGHT)
    texts = zip(*(sheet.texts(column.name) for column in TAUGHT), strict=True)
    of_teacher, stated = np.full((len(pool.lists), 2), -1), dict[int, tuple[int, int]]()
    for row, cells in enumerate(texts):
        own = first[row], second[row]
        if own[0] == own[1] >= 0:
            sheet.fault("The two subjects are the same. Leave one blank.", row, TAUGHT[1].name)
        elif any(cells) and stated.setdefault(teachers[row], own) != own:
            sheet.fault("An earlier row gives this teacher other subjects.", row, TAUGHT[0].name)
        elif any(cells):
            of_teacher[teachers[row]] = own
    for teacher in sorted(set(teachers) - stated.keys() - {-1}):
        if first[row := teachers.index(teacher)] < 0:
            sheet.fault("This teacher has no subject.", row, TAUGHT[0].name)
    return of_teacher
