"""A reading as a small JSON file, to correct by hand and to use again on next term's export."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Role, Table
from solvers.tables.corrections import IGNORED, meanings_of
from solvers.tables.names import fold
from solvers.tables.questions import COLUMNS, TURNED, WORDS
from solvers.tables.reading import Reading
from solvers.tables.roles import assign_roles
from solvers.tables.sheet import Sheet
from solvers.tables.side_tables import with_side_tables

VERSION = 1

_FORMAT = "matchboard-reading"
_SNIFFED_BYTES = 200
_KINDS: dict[str, Any] = {
    "name": str,
    "role": str,
    "layout": str | None,
    "turned": bool | None,
    "decimal": str | None,
    "columns": dict,
    "words": dict,
    "file": dict,
}


@dataclass(frozen=True)
class SavedReading:
    """`tables` have the keys of `_KINDS`. A null leaves that decision to the reader."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[Mapping[str, Any]] = ()

    def file_settings(self, name: str) -> Mapping[str, Any]:
        """How the file of this name is to be decoded and split."""
        own = (each["file"] for each in self.tables if each["name"].partition(": ")[0] == name)
        return next(own, {})

    def applied(self, roles: Sequence[Role], tables: Sequence[Table], ordered: bool) -> list[Table]:
        """The tables corrected. Their files may have other names now, and other columns."""
        given = tables
        tables, joined = with_side_tables(roles, given, ordered)
        matches = sorted(
            (-likeness, number, index)
            for number, entry in enumerate(self.tables)
            for index, table in enumerate(tables)
            if index not in joined and (likeness := _likeness(entry, table)) >= 1 / 2
        )
        used: set[int] = set()
        named: set[int] = set()
        for _, number, index in matches:
            if number not in used and index not in named:
                tables[index] = replace(tables[index], role=self.tables[number]["role"])
                used.add(number)
                named.add(index)
        by_role = {entry["role"]: entry for entry in self.tables}
        corrected = list(given)
        for index, role in enumerate(assign_roles(roles, tables, ordered).roles):
            if index in named:
                corrected[index] = replace(given[index], role=tables[index].role)
            if role and role.name in by_role:
                entry = by_role[role.name]
                corrected[index] = _corrected(corrected[index], entry, tables[index].header)
        return corrected


def reading_content(
    problem: str,
    reading: Reading,
    settings: Mapping[str, Any],
    file_settings: Mapping[str, Mapping[str, Any]] | None = None,
) -> dict[str, Any]:
    """`settings` are the parameters that the user set, and `file_settings` those by table."""
    tables = [
        _entry(table, sheet) | {"file": dict((file_settings or {}).get(table.name, {}))}
        for index, (table, sheet) in enumerate(zip(reading.tables, reading.placed, strict=True))
        if table.header and index not in reading.joined
    ]
    questions = [
        {
            "table": question.table,
            "question": question.text,
            "taken": question.taken and question.taken.label,
            "settled": question.settled,
            "replies": {r.label: f"{r.parameter}={question.setting(r)}" for r in question.replies},
        }
        for question in reading.questions
    ]
    own = {name: v for name, v in settings.items() if name not in (COLUMNS, WORDS, TURNED)}
    head = {"format": _FORMAT, "version": VERSION, "problem": problem}
    return head | {"settings": own, "tables": tables, "questions": questions}


def reading_bytes(content: Mapping[str, Any]) -> bytes:
    return (json.dumps(content, ensure_ascii=False, indent=2) + "\n").encode(errors="replace")


def is_saved_reading(data: bytes) -> bool:
    opening = data[:_SNIFFED_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()
    return opening[:1] == b"{" and _FORMAT.encode() in opening


def open_reading(name: str, data: bytes, problem: str, roles: Sequence[Role]) -> SavedReading:
    """Open a reading of this problem, or say why it cannot be used."""

    def refusal(cause: str) -> InputError:
        return InputError(Fault(cause, name))

    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(Fault("This reading is not valid JSON.", name, line)) from error
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise refusal("This is no saved reading. `matchboard read` writes one.")
    if content.get("version") != VERSION:
        raise refusal(f"This Matchboard reads version {VERSION} of a reading: upgrade it.")
    if content.get("problem") != problem:
        raise refusal(f"This reading is for {content.get('problem')}, not {problem}.")
    settings, entries = content.get("settings", {}), content.get("tables", [])
    if not (isinstance(settings, dict) and isinstance(entries, list)):
        raise refusal('"settings" or "tables" is of the wrong kind.')
    blank: dict[str, Any] = {"columns": {}, "words": {}, "file": {}}
    tables = [dict.fromkeys(_KINDS) | blank | e if isinstance(e, dict) else {} for e in entries]
    for number, entry in enumerate(tables, 1):
        if cause := _mistake(entry, roles):
            raise refusal(f"In table {number}, {cause}.")
    return SavedReading(settings, tables)


def _mistake(entry: Mapping[str, Any], roles: Sequence[Role]) -> str | None:
    for key, kind in _KINDS.items():
        if not isinstance(entry.get(key), kind):
            return f'"{key}" is missing or of the wrong kind'
    role = next((role for role in roles if role.name == entry["role"]), None)
    allowed = [
        ("the role", entry["role"], [*(role.name for role in roles), IGNORED]),
        ("the decimal mark", entry["decimal"], ["point", "comma"]),
    ]
    if role:
        allowed.append(("the layout", entry["layout"], list(role.layouts)))
        allowed += [(f'"{h}"', m, meanings_of(role)) for h, m in entry["columns"].items()]
    for what, value, choices in allowed:
        if value is not None and value not in choices:
            return f'{what} cannot be "{value}". Choose from: {", ".join(choices)}'
    for word, value in entry["words"].items():
        if value is not None and not (isinstance(value, int | float) and math.isfinite(value)):
            return f'the value of "{word}" is not a number'
    return None


def _entry(table: Table, sheet: Sheet | None) -> dict[str, Any]:
    """What was only assumed is left open, so that it is asked about again."""
    entry: dict[str, Any] = {"name": table.name, "role": sheet.role.name if sheet else IGNORED}
    if sheet is None:
        return entry | {"columns": dict.fromkeys(table.header)}
    replies = [reply for q in sheet.questions if not q.settled for reply in q.replies]
    assumed = {key for reply in replies if reply.parameter == COLUMNS for key in reply.value}
    unknown = [q.replies[0] for q in sheet.questions if q.taken is None]
    words = {key: None for reply in unknown if reply.parameter == WORDS for key in reply.value}
    allowed = meanings_of(sheet.role)
    return entry | {
        "layout": sheet.table.layout,
        "turned": sheet.table.turned,
        "decimal": table.decimal,
        "columns": {
            header: meaning if meaning in allowed and header not in assumed else None
            for header, meaning in zip(sheet.table.header, sheet.meanings, strict=True)
        },
        "words": words | dict(sheet.table.words),
    }


def _likeness(entry: Mapping[str, Any], table: Table) -> float:
    """The share of headers that they have in common; the file's name tips the balance."""
    saved, own = set(map(fold, entry["columns"])), set(map(fold, table.header))
    return len(saved & own) / (len(saved | own) or 1) + (entry["name"] == table.name) / 3


def _corrected(table: Table, entry: Mapping[str, Any], header: Sequence[str]) -> Table:
    """`header` has the columns that other tables add to this one, too."""
    # A turned table has its headers down the first column.
    titles = [*(row[0] for row in table.rows[:1000]), "column 1", *header]
    spelled = {fold(title): title for title in titles}
    columns = {spelled[fold(h)]: m for h, m in entry["columns"].items() if m and fold(h) in spelled}
    return replace(
        table,
        layout=entry["layout"] or table.layout,
        turned=table.turned if entry["turned"] is None else entry["turned"],
        decimal=entry["decimal"] or table.decimal,
        meanings={**table.meanings, **columns},
        words={**table.words, **{w: v for w, v in entry["words"].items() if v is not None}},
    )
