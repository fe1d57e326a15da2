"""Data frames and dictionaries as tables."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table, cell_text
from solvers.tables.notation import list_text, quoted


def is_in_memory(source: Any) -> bool:
    return isinstance(source, Mapping | list) or hasattr(source, "columns")


def table_in_memory(name: str, source: Any) -> Table:
    """From a pandas frame, a list of rows by column, or a dictionary by name."""
    if isinstance(source, Mapping):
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
    if frame.index.nlevels > 1 or frame.index.name or frame.index.dtype.kind not in "iu":
        frame = frame.rename_axis(frame.index.name or "name") if frame.index.nlevels == 1 else frame
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [list(map(_text, row)) for row in cells]
    return _with_numerals(Table(name, tuple(map(_text, frame.columns)), rows))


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
