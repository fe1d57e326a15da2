"""Results as text for a terminal: the verdict, then what needs attention, then the answer."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from rich.cells import cell_len

from solvers import InputError, Result
from solvers.core import (
    STATUS_WORDS,
    Hinted,
    Table,
    joined,
    names_lottery,
    objectives_table,
    proof_note,
    reported_checks,
    reported_metrics,
    trade_off_in_words,
)

_ASKS_FOR_A_SETTING = re.compile(r"\b[Ss]et (one of these|[a-z_]+=)")
_EVIDENCE_SHOWN, _MOST_COLUMNS, _HEADLINES, _DIGITS = 10, 5, 3, 4


def with_hint(message: str) -> str:
    """The message, and what to type if a setting would answer it."""
    return f"{message} Add -p {message.setting}." if isinstance(message, Hinted) else message


def warn(warnings: Sequence[str]) -> None:
    for line in (*(f"Warning: {with_hint(each)}" for each in warnings), *_how_to_set(*warnings)):
        print(line, file=sys.stderr)


@contextmanager
def warning_of(results: Sequence[Result]) -> Iterator[None]:
    """Warnings come before what the block prints. A lottery is no fault, and is noted after it."""
    is_lottery = {w: names_lottery(w, result.seed) for result in results for w in result.warnings}
    warn([warning for warning in is_lottery if not is_lottery[warning]])
    yield
    sys.stdout.flush()
    for note in filter(is_lottery.get, is_lottery):
        print(note, file=sys.stderr)


def refusal(error: InputError) -> str:
    faults = (replace(fault, message=with_hint(fault.message)) for fault in error.faults)
    text = str(InputError(*faults))
    return "\n".join([text, *_how_to_set(text)])


def _how_to_set(*messages: str) -> list[str]:
    """A closing line for the reader's messages, which are worded for Python as much as for here."""
    wanted = any(map(_ASKS_FOR_A_SETTING.search, messages))
    return ["A setting goes after -p, as in -p NAME=VALUE."] if wanted else []


def account(result: Result) -> str:
    parts = [f"{with_hint(result.verdict)}\n{result.title}: {STATUS_WORDS[result.status]}"]
    if result.solution is not None:
        parts += [*_for_attention(result), *map(aligned, _listings(result))]
        parts.append(aligned(objectives_table([result], ["Value"])))
    return "\n\n".join(filter(None, [*parts, proof_note(result)]))


def comparison(results: Sequence[Result]) -> str:
    if len(results) > _MOST_COLUMNS:
        advice = "For every figure, name a few goals with -a, or add --format csv."
        table = aligned(_row_for_each(results))
        return "\n\n".join(filter(None, [trade_off_in_words(results), table, advice]))
    table = aligned(objectives_table(results, [r.algorithm for r in results]))
    notes = [f"{r.algorithm}. {proof_note(r)}" for r in results if r.proved]
    return "\n\n".join(filter(None, [trade_off_in_words(results), table, *notes]))


def aligned(table: Table) -> str:
    rows = [table.header, *table.rows]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    padded = (
        (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        for row in rows
    )
    return "\n".join("  ".join(cells).rstrip() for cells in padded)


def _row_for_each(results: Sequence[Result]) -> Table:
    """So many columns would not fit a terminal, so each goal has a row, with the main figures."""
    metrics = [metric for metric in reported_metrics(results) if metric.headline][:_HEADLINES]
    rows = [
        [
            r.algorithm,
            r.title,
            *(m.show(r.metrics.get(m.id)) for m in metrics),
            STATUS_WORDS[r.status],
        ]
        for r in results
    ]
    return Table.of("goals", ["Name for -a", "Goal", *(m.title for m in metrics), "Answer"], rows)


def _for_attention(result: Result) -> Iterator[str]:
    for check in reported_checks(result):
        if check.holds is False and len(check.evidence):
            lines = [f"  {row['reason']}" for row in check.evidence[:_EVIDENCE_SHOWN]]
            if (more := len(check.evidence) - _EVIDENCE_SHOWN) > 0:
                lines.append(f"  … and {more:,} more; --format json lists them all.")
            yield "\n".join([f"Does not hold: {check.title}", *lines])
    # A waiting patient or a seller is not in the first column.
    names = [str(next(filter(None, row.values()), "")) for row in result.unmatched]
    if names:
        yield f"Nothing for {joined(names, _EVIDENCE_SHOWN)}."


def _short(value: object) -> object:
    if not isinstance(value, float):
        return value
    return round(value, _DIGITS) if abs(value) >= 1 else float(f"{value:.{_DIGITS}g}")


def _listings(result: Result) -> list[Table]:
    """A rota is a grid for each week. Only its rows can show the columns that are carried."""
    if result.problem != "rota" or result.dataset.carried:
        return [result.listing(_short)]
    from solvers.rota.handouts import grid_by_person, stretches

    office = result.dataset.instance
    grids = (grid_by_person(office, result.solution, days) for days in stretches(office))
    return [
        replace(grid, rows=[[cell.replace("\n", ", ") or "·" for cell in row] for row in grid.rows])
        for grid in grids
    ]
