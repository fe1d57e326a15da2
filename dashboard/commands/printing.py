"""Results to standard output or a file, and their warnings to standard error."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rich.cells import cell_len

from dashboard.commands.options import Format
from solvers import Dataset, Result
from solvers.core.summary import STATUS_WORDS, comparison_table, objectives_table
from solvers.core.table import Table
from solvers.tables.export import csv_bytes, csv_text

_EVIDENCE_SHOWN = 20


def write_result(result: Result, format: Format, output: Path | None) -> None:
    _warn([result])
    write(format, output, result.to_dict, result.listing, lambda: _account(result))


def write_comparison(results: Sequence[Result], format: Format, output: Path | None) -> None:
    _warn(results)
    write(
        format,
        output,
        lambda: [result.to_dict() for result in results],
        lambda: comparison_table(results),
        lambda: aligned(objectives_table(results, [result.algorithm for result in results])),
    )


def write_dataset(dataset: Dataset, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for table in dataset.tables():
        (folder / f"{table.name}.csv").write_bytes(csv_bytes(table))
    print(f"{folder}: {dataset.problem.describe(dataset.instance)}")


def write(format: Format, output: Path | None, values: Any, table: Any, text: Any) -> None:
    """Write the one of three views that the format asks for. Each is a function."""
    if format is Format.csv:
        data = csv_bytes(table()) if output else csv_text(table()).encode()
    elif format is Format.json:
        data = (json.dumps(values(), ensure_ascii=False, allow_nan=False) + "\n").encode()
    else:
        data = (text() + "\n").encode()
    if output:
        output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()


def aligned(table: Table) -> str:
    rows = [table.header, *table.rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    padded = (
        (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        for row in rows
    )
    return "\n".join("  ".join(cells).rstrip() for cells in padded)


def _account(result: Result) -> str:
    lines = [f"{result.title}: {STATUS_WORDS[result.status]}", result.verdict]
    if result.solution is None:
        return "\n".join(lines)
    lines += ["", aligned(result.listing()), "", aligned(objectives_table([result], ["Value"]))]
    for check in result.checks:
        if check.holds is False and len(check.evidence):
            lines += ["", f"Does not hold. {check.title}"]
            lines += [f"  {row['reason']}" for row in check.evidence[:_EVIDENCE_SHOWN]]
            if (more := len(check.evidence) - _EVIDENCE_SHOWN) > 0:
                lines.append(f"  … and {more:,} more; --format json lists them all.")
    return "\n".join(lines)


def _warn(results: Sequence[Result]) -> None:
    for warning in dict.fromkeys(w for result in results for w in result.warnings):
        print(f"Warning: {warning}", file=sys.stderr)
