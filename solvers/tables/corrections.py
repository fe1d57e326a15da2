"""The user's corrections to a reading: as parameters, as replies, and on the tables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from solvers.core.errors import Fault, nearest
from solvers.core.parameters import Option, Parameter
from solvers.core.table import Role, Table
from solvers.tables.cells import flag_of, number_of
from solvers.tables.names import fold
from solvers.tables.questions import BLANK, COLUMNS, TURNED, WORDS, Reply

IGNORED = "ignored"
CARRY = "carry"

CORRECTION_PARAMETERS = tuple(
    Parameter(name, str, None, Option(title, help, advanced=True))
    for name, title, help in (
        (COLUMNS, "What columns mean", 'As in "Max Size=capacity; Year=ignored".'),
        (WORDS, "What words are worth", 'As in "Keen=5; Meh=3; Nope=0", where 0 is a no.'),
        (TURNED, "A column for each name", 'As in "people=yes"; yes alone means the first table.'),
        (CARRY, "Columns to carry into the exports", 'As in "Email; Class", or all.'),
    )
)

_ITEM = re.compile(r"\s*(.*?)\s*=\s*([^=;()\[\]]*?)\s*(?:;|$)", re.DOTALL)


def meanings_of(role: Role) -> list[str]:
    """Everything that a column of this table can be taken for."""
    return [*(column.name for column in role.columns), *role.other_meanings, IGNORED]


def with_reply(table: Table, role: Role, reply: Reply) -> Table:
    """The table corrected by a reply about its columns, its words or the way that it runs."""
    if reply.parameter == TURNED:
        return replace(table, turned=reply.value == "yes", layout=None, meanings={})
    if reply.parameter == WORDS:
        return replace(table, words={**table.words, **reply.value})
    # A table has one column of each declared meaning.
    single = {column.name for column in role.columns} & set(reply.value.values())
    kept = {header: m for header, m in table.meanings.items() if m not in single}
    return replace(table, meanings=kept | dict(reply.value))


def without_corrections(table: Table) -> Table:
    return replace(table, role=None, layout=None, meanings={}, words={}, turned=None)


class Corrections:
    """The parameters `columns`, `words` and `turned`, applied to tables whose roles are known.

    An item is for every table, unless it follows a role and a colon: `places: Size=capacity`.
    """

    def __init__(
        self, roles: Sequence[Role], settings: Mapping[str, Any], faults: list[Fault]
    ) -> None:
        self._roles, self._faults = [role.name for role in roles], faults
        turned = (settings.get(TURNED) or "").strip("\"'")
        turned = f"{roles[0].name}={turned}" if turned and "=" not in turned else turned
        self._turned = {fold(key): value for _, key, value in self._items(TURNED, turned)}
        self._words = list(self._items(WORDS, settings.get(WORDS)))
        self._columns = list(self._items(COLUMNS, settings.get(COLUMNS)))
        self._unused = dict.fromkeys(self._columns, "")
        self._headers: list[str] = []
        for role, value in self._turned.items():
            if role not in self._roles or flag_of(value) is None:
                self._refuse(TURNED, f'"{role}={value}" is not like "{roles[0].name}=yes".')
        for _, word, value in self._words:
            if number_of(value) is None and fold(value) != "no":
                self._refuse(WORDS, f'The value of "{word}" is not a number, or no.')

    def of_rows(self, table: Table, role: Role) -> Table:
        """With the corrections that do not depend on its header."""
        words = {
            "" if fold(word) == BLANK else word: number_of(value) or 0
            for own, word, value in self._words
            if own in (None, role.name)
        }
        turned = flag_of(self._turned[role.name]) if role.name in self._turned else table.turned
        return replace(table, words={**table.words, **words}, turned=turned)

    def of_columns(self, table: Table, role: Role) -> Table:
        self._headers += table.header
        for item in self._columns:
            own, key, meaning = item
            header = next((text for text in table.header if fold(text) == fold(key)), None)
            if header is None or own not in (None, role.name):
                continue
            if fold(meaning) in meanings_of(role):
                table = with_reply(table, role, Reply("", COLUMNS, {header: fold(meaning)}))
                self._unused.pop(item, None)
            elif item in self._unused:
                self._unused[item] = ", ".join(meanings_of(role))
        return table

    def refuse_unused(self) -> None:
        for (_, key, meaning), allowed in self._unused.items():
            if allowed:
                self._refuse(COLUMNS, f'"{key}" cannot mean "{meaning}". Choose from: {allowed}.')
            else:
                self._refuse(COLUMNS, f'There is no column "{key}".', nearest(key, self._headers))

    def _items(self, parameter: str, text: str | None) -> Iterator[tuple[str | None, str, str]]:
        text, role, end = (text or "").strip(), None, 0
        text = text[1:-1] if text[:1] == text[-1:] == '"' else text
        while text[end:].strip():
            if not (item := _ITEM.match(text, end)):
                self._refuse(parameter, f'"{text[end:].strip()}" is not like NAME=VALUE.')
                return
            key, end = item[1], item.end()
            prefix, colon, rest = key.partition(": ")
            if colon and fold(prefix) in self._roles:
                role, key = fold(prefix), rest
            yield role, key, item[2]

    def _refuse(self, parameter: str, cause: str, suggestion: str | None = None) -> None:
        message = f"In the setting {parameter}: {cause}"
        self._faults.append(Fault(message, suggestion=suggestion, parameter=parameter))
