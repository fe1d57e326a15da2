"""The `read` command: how files are understood, and that reading as a file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from dashboard.commands.options import Format
from dashboard.commands.printing import Makers, write
from dashboard.commands.terminal import aligned, with_hint
from solvers import InputError
from solvers.api import open_sources, read, read_back
from solvers.catalog import find_problem
from solvers.core import Table
from solvers.tables import IGNORED, Question, Reading, Sheet, reading_bytes, reading_content

_COLUMNS_LISTED = 25


def write_reading(
    problem: str,
    paths: Sequence[Path],
    saved: Path | None,
    parameters: Mapping[str, str],
    format: Format | None,
    output: Path | None,
) -> None:
    """As much as was understood is printed and saved even if the files are then refused."""
    declared = find_problem(problem)
    reading, settings = open_sources(declared, paths, saved, parameters)
    found: dict[str, Any] = {"counts": None, "read_back": [], "warnings": []}
    refusal = None
    try:
        dataset = read(declared, reading)
        found["counts"] = declared.describe(dataset.instance)
        found |= {"read_back": read_back(dataset, reading), "warnings": list(dataset.warnings)}
    except InputError as error:
        refusal = error
    content = reading_content(problem, reading, settings)
    if output:
        output.write_bytes(reading_bytes(content))
    makers: Makers = {
        Format.table: lambda: _account(reading, found),
        Format.json: lambda: reading_bytes(content | found),
    }
    write(makers, format or Format.table, None)
    if refusal:
        raise refusal


def _account(reading: Reading, found: Mapping[str, Any]) -> str:
    parts = [[f"{found['counts']}.", *found["read_back"]]] if found["counts"] else []
    parts += (_table(sheet, bool(found["counts"])) for sheet in reading.sheets.values())
    asked = [question for question in reading.questions if not question.settled]
    if asked:
        parts.append(["Open questions", *(line for each in asked for line in _question(each))])
    assumed = {question.warning for question in asked if question.taken}
    if notes := [f"  {with_hint(each)}" for each in found["warnings"] if each not in assumed]:
        parts.append(["Notes", *notes])
    return "\n\n".join("\n".join(lines) for lines in parts)


def _table(sheet: Sheet, is_read: bool) -> list[str]:
    layout = f", as {sheet.layout}" if sheet.layout else ""
    unused = IGNORED if is_read else "not read so far"
    rows = [(h, m or unused) for h, m in zip(sheet.table.header, sheet.meanings, strict=True)]
    if len(rows) > _COLUMNS_LISTED:
        rows[_COLUMNS_LISTED:] = [(f"and {len(rows) - _COLUMNS_LISTED:,} more", "")]
    columns = aligned(Table.of("", ("column", "meaning"), rows)).splitlines()
    decided = [f"{q.text} {q.taken.label}." for q in sheet.questions if q.settled and q.taken]
    heading = f"{sheet.table.name}: the {sheet.role.title}{layout}"
    return [heading, *(f"  {line}" for line in (*columns, *decided))]


def _question(question: Question) -> list[str]:
    return [
        f"  {question.table}: {question.text}",
        *(
            f"    {reply.label}{' (assumed)' * (reply == question.taken)}: "
            f"-p {reply.parameter}={question.setting(reply)}"
            for reply in question.replies
        ),
    ]
