"""The table of rules, and the groups that it names."""

import re
from collections.abc import Callable, Iterator, Sequence

from solvers.core.errors import nearest
from solvers.core.survey import Group
from solvers.core.table import Column, Table
from solvers.core.words import counted
from solvers.rules.rule import EVERYONE, MOST_IMPORTANT, Rule, RuleKind, Selection
from solvers.tables.groups import NOBODY
from solvers.tables.headers import words
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet

WHO = Column(
    "who",
    "Names, teams or everyone, separated by semicolons.",
    ("people", "person", "names", "name", "team", "teams", "group", "members"),
    required=True,
)
WITH = Column("with", "The others, for a rule that has two sides.", ("with whom", "others"))
NUMBER = Column("number", "1 if blank.", ("n", "count", "how many", "amount"))
IMPORTANCE = Column(
    "importance",
    f"must (also if blank), or 1 to {MOST_IMPORTANT} for a wish.",
    ("priority", "weight", "strength"),
)

_EVERYONE = {EVERYONE, "everybody", "all", "anyone", "anybody"}
_NO_PREFERENCE = {"anyone", "anybody", "any", "no preference", "don't mind", "don't care"}
_MUST = {"", "must", "hard", "required", "always"}
_WORDS_FOR_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven")
_LOOSE_SEPARATOR = re.compile(r",|\band\b|&|/|\+")

ScopeReader = Callable[[str, int], Selection | None]
"""The days or places that a cell names in a row, or None after adding a fault."""


def rule_column(kinds: Sequence[RuleKind]) -> Column:
    ids = ", ".join(kind.id for kind in kinds)
    return Column("rule", f"One of {ids}.", ("kind", "type", "constraint"), required=True)


def names_in(text: str, known: Callable[[str], bool]) -> list[str]:
    """The names in a cell. Commas and "and" separate them too, unless they are part of a name."""
    if known(text):
        return [text]
    names: list[str] = []
    for part in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        loose = [piece.strip() for piece in _LOOSE_SEPARATOR.split(part) if piece.strip()]
        names += loose if not known(part) and any(map(known, loose)) else [part]
    return [name for name in names if known(name) or fold(name) not in NOBODY]


class Directory:
    """Everyone whom a cell may name: people, groups, or everyone. `called` is a group's word."""

    def __init__(self, people: NameIndex, groups: Sequence[Group], called: str) -> None:
        self._people, self._groups, self._called = people, groups, called
        self._group_names = NameIndex(group.name for group in groups)

    def __contains__(self, name: str) -> bool:
        return name in self._people or name in self._group_names or fold(name) in _EVERYONE

    @property
    def names(self) -> list[str]:
        return [*self._people.names, *self._group_names.names, EVERYONE]

    def select(
        self, sheet: Sheet, text: str, row: int, column: str | int, anyone: bool = True
    ) -> Selection | None:
        """None after a fault for each name that is not known.

        Without `anyone`, as in answer to "With whom?", such a word names nobody.
        """
        names = names_in(text, self.__contains__)
        names = [name for name in names if anyone or fold(name) not in _NO_PREFERENCE]
        found = [self._find(sheet, name, row, column) for name in names]
        groups = [group for group in found if group is not None]
        if len(groups) < len(found):
            return None
        members = sorted({member for group in groups for member in group.members})
        return Selection(tuple(dict.fromkeys(group.name for group in groups)), tuple(members))

    def _find(self, sheet: Sheet, name: str, row: int, column: str | int) -> Group | None:
        person, group = self._people.find(name), self._group_names.find(name)
        if person is not None and group is not None and self._groups[group].members != (person,):
            message = f'"{name}" is both a person and a {self._called}. Rename the {self._called}.'
            sheet.fault(message, row, column)
        elif person is not None:
            return Group(self._people.names[person], (person,))
        elif group is not None:
            return self._groups[group]
        elif fold(name) in _EVERYONE:
            return Group(EVERYONE, tuple(range(len(self._people))))
        else:
            known = NameIndex(self.names)
            sheet.unknown_name(name, known, f"person or {self._called}", row, column)
        return None


def kind_named(text: str, kinds: Sequence[RuleKind]) -> RuleKind | None:
    said = words(text).replace(" ", "")
    for kind in kinds:
        if any(said == words(name).replace(" ", "") for name in (kind.id, *kind.synonyms)):
            return kind
    return None


def read_rules(
    sheet: Sheet, kinds: Sequence[RuleKind], directory: Directory, scope: str, scopes: ScopeReader
) -> Iterator[Rule]:
    """The rules of the sound rows; the others add faults. `scope` is the column that says where."""
    columns = {"who": "who", "with": "with", "scope": scope, "number": "number"}
    texts = {slot: sheet.texts(column) for slot, column in columns.items()}
    importances = sheet.texts("importance")
    for row, name in enumerate(sheet.texts("rule")):
        cells, line = {slot: texts[slot][row] for slot in columns}, sheet.table.line(row)
        if (kind := kind_named(name, kinds)) is None:
            _unknown_kind(sheet, name, kinds, row)
            continue
        for slot in [slot for slot in columns if cells[slot] and not kind.takes(slot)]:
            if slot == "with" and kind.fewest_members > 1:
                cells["who"] += f"; {cells[slot]}"  # Ana, with Ben, in the same room.
            else:
                sheet.note(f'Row {line}: {kind.id} does not use the column "{columns[slot]}".')
            cells[slot] = ""
        who, others = (_people(sheet, directory, kind, cells, row, s) for s in ("who", "with"))
        where = scopes(cells["scope"], row)
        number, importance = _number(sheet, cells["number"], row), importances[row]
        weight = None if fold(importance) in _MUST else _importance(sheet, importance, row)
        if who is None or others is None or where is None or number is None:
            continue
        if len(who.members) < kind.fewest_members:
            people = counted(len(who.members), "person", "people")
            sheet.note(f"Row {line}: {kind.id} names only {people}, so it asks for nothing.")
        yield Rule(kind, who, others, where, number, weight, row=line)


def rules_table(rules: Sequence[Rule], header: Sequence[str], scope: str) -> Table:
    """Rules as a table with these columns, which reads back equal."""
    records = [_cells(rule, scope) for rule in rules]
    return Table.of("rules", header, ([record[column] for column in header] for record in records))


def _cells(rule: Rule, scope: str) -> dict[str, str]:
    return {
        "rule": rule.kind.id,
        "who": "; ".join(rule.who.names),
        "with": "; ".join(rule.others.names),
        scope: "; ".join(rule.scope.names),
        "number": str(rule.number) if rule.kind.takes("number") else "",
        "importance": str(rule.importance or "must"),
    }


def _unknown_kind(sheet: Sheet, name: str, kinds: Sequence[RuleKind], row: int) -> None:
    ids = {spelling: kind.id for kind in kinds for spelling in (*kind.synonyms, kind.id)}
    opening = f'There is no rule "{name[:200]}".' if name else "The rule is missing."
    message = f"{opening} Choose from: {', '.join(kind.id for kind in kinds)}."
    sheet.fault(message, row, "rule", suggestion=ids.get(nearest(name[:200], ids) or ""))


def _people(
    sheet: Sheet, directory: Directory, kind: RuleKind, cells: dict[str, str], row: int, slot: str
) -> Selection | None:
    found = directory.select(sheet, cells[slot], row, slot)
    if found is not None and not found.names and kind.takes(slot):
        sheet.fault(f'The rule {kind.id} needs a name, or "{EVERYONE}", under {slot}.', row, slot)
        return None
    return found


def _number(sheet: Sheet, text: str, row: int) -> int | None:
    if fold(text) in _WORDS_FOR_NUMBERS:
        return _WORDS_FOR_NUMBERS.index(fold(text))
    number = sheet.number(text) if text else 1.0
    if number is not None and number.is_integer() and 0 <= number <= LARGEST_NUMBER:
        return int(number)
    digits = re.search(r"[0-9]{1,6}", text)
    near = digits[0] if digits else nearest(text[:200], _WORDS_FOR_NUMBERS)
    sheet.fault(f'"{text}" is not a whole number of 0 or more.', row, "number", suggestion=near)
    return None


def _importance(sheet: Sheet, text: str, row: int) -> int | None:
    number = sheet.number(text)
    if number is not None and number in range(1, MOST_IMPORTANT + 1):
        return int(number)
    near = nearest(text[:200], ["must"])
    if number is not None:
        near = str(round(min(max(number, 1), MOST_IMPORTANT)))
    message = f'"{text}" is neither must nor a number from 1 to {MOST_IMPORTANT} for a wish.'
    sheet.fault(message, row, "importance", suggestion=near)
    return None
