"""The tables that one-sided and two-sided allocations share: rules, and the previous allocation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.core.parameters import Option, Parameter
from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.table import Column, Role, Table
from solvers.core.words import counted, joined
from solvers.rules.reading import (
    IMPORTANCE,
    NUMBER,
    WHO,
    Directory,
    kind_named,
    names_in,
    read_rules,
    rule_column,
    rules_table,
)
from solvers.rules.rule import Rule, RuleKind, Selection
from solvers.tables.headers import closeness
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS, pair_rows
from solvers.tables.reading import Reading
from solvers.tables.roles import has_columns, is_named

_KEEP = Option("Keep the previous allocation", "Move nobody who can stay.", advanced=True)
_PREVIOUS = Role(
    "previous",
    "Optional: an earlier allocation, as downloaded. The new one moves as few people as it can.",
    PAIRS.columns,
    required=False,
    synonyms=("previous allocation", "previous matching", "previous round", "first round"),
    parameters=(Parameter("keep_previous", bool, False, _KEEP),),
)
# It could be a table of preferences, or any old result in the folder, so its name must tell it.
# Only where the files' names say nothing does a bare list of pairs count.
PREVIOUS = replace(
    _PREVIOUS,
    rules_out=lambda table: (
        not is_named(_PREVIOUS, table) and table.header != ("applicant", "place")
    ),
    needs_name=True,
)

_PLACE = Column(
    "place",
    "Places, separated by semicolons; every place if blank.",
    ("places", "where", *PAIRS.columns[1].synonyms),
)


def rules_role(kinds: Sequence[RuleKind], help: str) -> Role:
    who = replace(WHO, synonyms=(*WHO.synonyms, "applicant", "applicants", "student", "students"))
    role = Role(
        "rules",
        help,
        (rule_column(kinds), who, _PLACE, NUMBER, IMPORTANCE),
        required=False,
        synonyms=("constraints", "pins"),
    )

    def holds_rules(table: Table) -> bool:
        """A sheet called "Rules" may also be instructions to those who answer."""
        cells = [cell for row in (table.header, *table.rows[:20]) for cell in row[:6]]
        headed = any(closeness(t, c) is not None for t in table.header for c in role.columns[:2])
        return headed or any(kind_named(cell, kinds) for cell in cells)

    return replace(
        role,
        rules_out=lambda t: not (has_columns(role, t) or (is_named(role, t) and holds_rules(t))),
    )


def directory_of(survey: Survey) -> Directory:
    return Directory(NameIndex(survey.applicants), survey.groups, "group")


def read_allocation_rules(
    reading: Reading, survey: Survey, kinds: Sequence[RuleKind], titles: Sequence[str] = ()
) -> tuple[Rule, ...]:
    """A rule's scope is the places that it names. One that names none is about every place.

    `titles` are second names of the places, and one that several share names them all.
    """
    if (sheet := reading.sheets.get("rules")) is None:
        return ()
    places, meant = NameIndex(), defaultdict[int, set[int]](set)
    for place, name in (*enumerate(survey.places), *enumerate(titles)):
        meant[places.add(name)].add(place)

    def scope(text: str, row: int) -> Selection | None:
        found = {name: places.find(name) for name in names_in(text, places.__contains__)}
        unknown = [name for name, place in found.items() if place is None]
        for name in unknown:
            sheet.unknown_name(name, places, "place", row, "place")
        named = list(dict.fromkeys(place for place in found.values() if place is not None))
        names = tuple(places.names[number] for number in named)
        members = {place for number in named for place in meant[number]}
        return None if unknown else Selection(names, tuple(sorted(members)))

    return tuple(read_rules(sheet, kinds, directory_of(survey), "place", scope))


def read_previous(reading: Reading, survey: Survey) -> Matching | None:
    """Applicants and places that have gone since are left out, with a warning."""
    if (sheet := reading.sheets.get("previous")) is None:
        if reading.settings.get("keep_previous"):
            reading.warn('There is no table "previous", so keep_previous is not used.')
        return None
    if not sheet.table.role and not is_named(PREVIOUS, sheet.table):
        sheet.note("Took this for a previous allocation, from which few people should move.")
    applicants, places = NameIndex(survey.applicants), NameIndex(survey.places)
    pairs, gone = set(), []
    for who, where in zip(sheet.texts("applicant"), sheet.texts("place"), strict=True):
        applicant, place = applicants.find(who), places.find(where)
        if applicant is not None and place is not None:
            pairs.add((applicant, place))
        elif who and where:
            gone.append(who if applicant is None else where)
    if gone:
        sheet.note(f"Left out what is no longer in the data: {joined(list(dict.fromkeys(gone)))}.")
    return Matching.from_pairs(sorted(pairs))


def allocation_tables(
    survey: Survey, rules: Sequence[Rule], previous: Matching | None
) -> list[Table]:
    """The rules and the previous allocation, as tables that read back equal."""
    header = ("rule", "who", "place", "number", "importance")
    tables = [rules_table(rules, header, "place")] if rules else []
    if previous is not None:
        tables.append(
            Table.from_records("previous", pair_rows(survey, previous), ("applicant", "place"))
        )
    return tables


def people_moved(previous: Matching, matching: Matching) -> int:
    """How many applicants have lost a place that they had."""
    width = 1 + int(max(previous.places.max(initial=0), matching.places.max(initial=0)))
    before, now = (each.applicants * width + each.places for each in (previous, matching))
    return len(np.unique(previous.applicants[~np.isin(before, now)]))


def moves_in_words(moved: int | None) -> str:
    """The end of a verdict, where there is a previous allocation."""
    if moved is None:
        return ""
    return f" This moves {counted(moved, 'person', 'people')}." if moved else " Nobody moves."
