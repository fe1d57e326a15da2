"""Results to standard output or a file, and their warnings to standard error."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from dashboard.commands import terminal
from dashboard.commands.options import Format
from solvers import Dataset, InputError, Result
from solvers.core import Table, comparison_table
from solvers.tables import export

Makers = Mapping[Format, Callable[[], bytes | str | Table]]


def write_result(result: Result, format: Format, output: Path | None) -> None:
    def report() -> bytes:
        from dashboard.report import result_report

        return result_report(result)

    makers: Makers = {
        Format.table: lambda: terminal.account(result),
        Format.csv: result.listing,
        Format.json: lambda: export.json_bytes(result.to_dict()),
        Format.xlsx: lambda: export.result_workbook(result),
        Format.html: report,
    }
    with terminal.warning_of([result]):
        write(makers, format, output)


def write_comparison(results: Sequence[Result], format: Format, output: Path | None) -> None:
    def report() -> bytes:
        from dashboard.report import comparison_report

        return comparison_report(results)

    makers: Makers = {
        Format.table: lambda: terminal.comparison(results),
        Format.csv: lambda: comparison_table(results),
        Format.json: lambda: export.json_bytes([result.to_dict() for result in results]),
        Format.xlsx: lambda: export.comparison_workbook(results),
        Format.html: report,
    }
    with terminal.warning_of(results):
        write(makers, format, output)


def write_dataset(dataset: Dataset, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for table in dataset.tables():
        (folder / f"{table.name}.csv").write_bytes(export.csv_bytes(table))
    print(f"{folder}: {dataset.problem.describe(dataset.instance)}")


def write(makers: Makers, format: Format, output: Path | None) -> None:
    """Write what the format's maker gives: bytes as they are, text in UTF-8, a table as CSV."""
    if format not in makers:
        raise InputError(f"This command writes {', '.join(makers)}, but not {format}.")
    made = makers[format]()
    if isinstance(made, Table):
        made = export.csv_bytes(made) if output else _encoded(export.csv_text(made))
    data = _encoded(made + "\n") if isinstance(made, str) else made
    if output:
        output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()


def _encoded(text: str) -> bytes:
    # A file's name, which warnings quote, need not be Unicode.
    return text.encode(errors="replace")
