"""A page's tables, settings and hand edits as one versioned JSON file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Formula, Table

SUFFIX = ".matchboard"
VERSION = 2
LARGEST_BYTES = 400_000_000
"""For saving and opening alike. The dashboard's `maxUploadSize` must allow it."""

_FORMAT = "matchboard-workspace"
_SNIFFED_BYTES = 200


@dataclass(frozen=True)
class Workspace:
    """`settings` holds parameters by name, `seed` and `time_limit` among them."""

    problem: str
    tables: Sequence[Table]
    origin: str = ""
    algorithm: str | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    edits: Table | None = None
    showing_edits: bool = False

    def to_bytes(self) -> bytes:
        """Raises InputError rather than make a file that could not be opened."""
        content = {
            "format": _FORMAT,
            "version": VERSION,
            "problem": self.problem,
            "origin": self.origin,
            "algorithm": self.algorithm,
            "settings": dict(self.settings),
            "showing_edits": self.showing_edits,
            "edits": self.edits and _saved(self.edits),
            "tables": [_saved(table) for table in self.tables],
        }
        # Half a character, as from a paste that was cut short, is saved as a question mark.
        data = _json(content).encode(errors="replace")
        if len(data) > LARGEST_BYTES:
            raise InputError(
                f"This is too much for a workspace: {len(data):,} bytes, and the limit is "
                f"{LARGEST_BYTES:,}. Download the data on the Data tab instead."
            )
        return data


class _DamageError(ValueError):
    pass


def is_workspace(name: str, data: bytes) -> bool:
    """By its name, or by its opening if it was renamed."""
    opening = data[:_SNIFFED_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()
    return name.lower().endswith(SUFFIX) or (opening[:1] == b"{" and _FORMAT.encode() in opening)


def workspace_at(path: Path, problem: str) -> Workspace | None:
    """The workspace in this file, or None if the path is something else."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        opening = file.read(_SNIFFED_BYTES)
        if not is_workspace(path.name, opening):
            return None
        return read_workspace(path.name, opening + file.read(LARGEST_BYTES), problem)


def read_workspace(name: str, data: bytes, problem: str) -> Workspace:
    """Open a workspace of this problem, or say why it cannot be opened."""
    if len(data) > LARGEST_BYTES:
        raise InputError(Fault(f"A workspace may have up to {LARGEST_BYTES:,} bytes.", name))
    try:
        content = json.loads(data)
        if _field(content, "format", str) != _FORMAT:
            raise _DamageError('"format" names another kind of file')
        version = _field(content, "version", int)
        if version < 1:
            raise _DamageError(f"there is no version {version}")
        workspace = _workspace(_savable(content), version) if version <= VERSION else None
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, _DamageError) else "it is cut short, or is not JSON"
        raise InputError(Fault(f"This workspace is damaged: {cause}.", name)) from error
    if workspace is None:
        message = f"This workspace has format version {version}, from a newer Matchboard."
        raise InputError(Fault(f"{message} This one reads up to {VERSION}: upgrade it.", name))
    if workspace.problem != problem:
        message = f"This workspace is for {workspace.problem}, not {problem}. Open it there."
        raise InputError(Fault(message, name))
    return workspace


def _json(content: Any) -> str:
    return json.dumps(content, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _savable(content: dict[str, Any]) -> dict[str, Any]:
    """Python reads more than JSON allows, and no export could write it."""
    for key, value in content.items():
        try:
            _json(value).encode()
        except UnicodeEncodeError as error:
            near = error.object[max(error.start - 20, 0) : error.end].encode(errors="replace")
            raise _DamageError(
                f"{json.dumps(key)} holds half a character, in {near.decode()}"
            ) from error
        except ValueError as error:
            raise _DamageError(f"{json.dumps(key)} holds a number that is not finite") from error
    return content


def _saved(table: Table) -> dict[str, Any]:
    content = asdict(replace(table, rows=(), lines=()))
    return content | {"rows": list(map(list, table.rows)), "lines": list(map(int, table.lines))}


def _workspace(content: Any, version: int) -> Workspace:
    settings = _field(content, "settings", dict)
    if not all(isinstance(value, str | int | float | None) for value in settings.values()):
        raise _DamageError('"settings" holds something that is no setting')
    edits = _field(content, "edits", dict | None)
    return Workspace(
        _field(content, "problem", str),
        [_table(table, version) for table in _field(content, "tables", list)],
        _field(content, "origin", str),
        _field(content, "algorithm", str | None),
        settings,
        None if edits is None else _table(edits, version),
        _field(content, "showing_edits", bool),
    )


def _table(content: Any, version: int) -> Table:
    name, header = _field(content, "name", str), _field(content, "header", list)
    rows, lines = _field(content, "rows", list), _field(content, "lines", list)
    notes, meanings = _field(content, "notes", list), _field(content, "meanings", dict)
    if not all(isinstance(row, list) and len(row) == len(header) for row in rows):
        raise _DamageError(f'the rows of "{name}" do not match its header')
    if not all(
        isinstance(cell, str) for row in (header, notes, meanings.values(), *rows) for cell in row
    ):
        raise _DamageError(f'a cell of "{name}" is not text')
    if len(lines) not in (0, len(rows)) or not all(isinstance(line, int) for line in lines):
        raise _DamageError(f'the row numbers of "{name}" do not match its rows')
    role, layout, decimal = (
        _field(content, key, str | None) for key in ("role", "layout", "decimal")
    )
    if decimal not in (None, "point", "comma"):
        raise _DamageError(f'"{decimal}" is no decimal mark')
    table = Table(
        name, tuple(header), rows, lines or (), tuple(notes), role, layout, meanings, decimal
    )
    return table if version == 1 else _with_fields_of_version_2(table, content)


def _with_fields_of_version_2(table: Table, content: Any) -> Table:
    words, numerals = _field(content, "words", dict), _field(content, "numerals", list)
    unsaved = _field(content, "unsaved", list)
    if not all(isinstance(value, int | float) for value in words.values()):
        raise _DamageError(f'the value of a word in "{table.name}" is not a number')
    kinds = [list(map(type, each)) if isinstance(each, list) else None for each in unsaved]
    if set(map(type, numerals)) - {str} or any(each != [int, str, str] for each in kinds):
        raise _DamageError(f'the notes on the cells of "{table.name}" are of the wrong kind')
    return replace(
        table,
        words=words,
        turned=_field(content, "turned", bool | None),
        caption=_field(content, "caption", str),
        numerals=tuple(numerals),
        unsaved=tuple(Formula(*each) for each in unsaved),
    )


def _field(content: Any, key: str, kind: Any) -> Any:
    if not isinstance(content, dict) or key not in content or not isinstance(content[key], kind):
        raise _DamageError(f'"{key}" is missing or of the wrong kind')
    return content[key]
