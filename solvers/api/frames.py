"""Data frames and dictionaries as tables."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table, cell_text
from solvers.tables.notation import list_text, quoted

_HEADER_OF_NAMES = re.compile(r"(\b|_)(name|id|applicant|student|place|person)$", re.IGNORECASE)


def is_in_memory(source: Any) -> bool:
    return isinstance(source, Mapping | list) or hasattr(source, "iloc")


def table_in_memory(name: str, source: Any) -> Table:
    """From a pandas frame, a list of rows by column, or a dictionary or series by name."""
    if isinstance(source, Mapping) or getattr(source, "ndim", None) == 1:
        source = [{"name": key, **_cells(value)} for key, value in source.items()]
    if not isinstance(source, list):
        return _from_frame(name, source)
    if not all(isinstance(row, Mapping) for row in source):
        raise InputError(Fault("Each row of a list must be a dictionary of its cells.", name))
    rows = [{str(key): _text(cell) for key, cell in row.items()} for row in source]
    return _with_numerals(Table.from_records(name, rows, () if rows else ("name",)))


def _cells(value: Any) -> Mapping[Any, Any]:
    """A name's list, its capacity, or its cells by column."""
    if isinstance(value, Mapping):
        return value
    return {"preferences" if isinstance(value, Iterable) else "capacity": value}


def _from_frame(name: str, frame: Any) -> Table:
    if _is_indexed_by_name(frame):
        frame = frame.rename_axis(frame.index.name or "name") if frame.index.nlevels == 1 else frame
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [list(map(_text, row)) for row in cells]
    return _with_numerals(Table(name, tuple(map(_text, frame.columns)), rows))


def _is_indexed_by_name(frame: Any) -> bool:
    """Whole numbers are only the rows' positions, unless nothing else could be a name."""
    index = frame.index
    if index.nlevels > 1 or index.name or index.dtype.kind not in "iu":
        return True
    has_names = any(kind.kind not in "iufb" for kind in frame.dtypes)
    has_names = has_names or any(_HEADER_OF_NAMES.search(str(title)) for title in frame.columns)
    return not has_names and index.tolist() != list(range(len(index)))


def _text(cell: Any) -> str:
    """A list is best first, and a list or a set within it is a tie."""
    if isinstance(cell, str):
        return cell.strip()
    if not isinstance(cell, Iterable):
        return cell_text(cell).removesuffix(" 00:00:00")
    tiers = [cell] if isinstance(cell, set | frozenset) else cell
    ties = (
        [tier] if isinstance(tier, str) or not isinstance(tier, Iterable) else tier
        for tier in tiers
    )
    return list_text(sorted(quoted(cell_text(option)) for option in tie) for tie in ties)


def _with_numerals(table: Table) -> Table:
    """Python writes decimals with a point, so 1.125 is never a thousand."""
    return replace(table, decimal="point")
