"""What a benchmark reports, and how it is timed.

A benchmark is a module here with `measure() -> Report`. Its docstring is its section of
docs/benchmarks.md: a heading on the first line, and then the method. A module whose name begins
with `paper_` repeats a paper's experiment, and its section is in docs/papers.md.
"""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")

REAL_DATA = Path(__file__).parents[2] / "shared" / "data"
"""Published data sets, kept beside the checkout. Benchmarks skip their rows without them."""


@dataclass(frozen=True)
class Target:
    aim: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Report:
    """Each table is a list of rows, keyed by column heading. `discussion` comes last."""

    tables: Sequence[Sequence[dict[str, Any]]]
    targets: Sequence[Target] = ()
    discussion: str = ""

    def markdown(self) -> str:
        verdicts = [
            f"- {'Met' if t.met else '**Not met**'}: {t.aim}. Measured: {t.measured}."
            for t in self.targets
        ]
        tables = (markdown_table(rows) for rows in self.tables if rows)
        parts = [*tables, "\n".join(verdicts), self.discussion.strip()]
        return "\n\n".join(part for part in parts if part)


def finding(claim: str, measured: str, holds: Iterable[bool]) -> dict[str, Any]:
    """A paper's claim beside our measurement. `holds` has an answer for each setting tried."""
    answers = list(holds)
    verdict = "yes" if all(answers) else "in part" if any(answers) else "no"
    return {"the paper says": claim, "we measure": measured, "reproduced": verdict}


def timed(work: Callable[[], Value], repeats: int = 1) -> tuple[Value, float]:
    """The work's value, and the least processor time that it took. Warm its kernels first."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        value = work()
        times.append(time.process_time() - started)
    return value, min(times)


def proved_within(aim: str, rows: list[dict[str, Any]], seconds: float) -> Target:
    slowest, proved = max(row["Matchboard, s"] for row in rows), sum(row["proved"] for row in rows)
    measured = f"{proved} of {len(rows)} proved, the slowest in {figure(slowest)} s"
    return Target(aim, measured, proved == len(rows) and slowest < seconds)


def markdown_table(rows: Sequence[dict[str, Any]]) -> str:
    header = list(dict.fromkeys(key for row in rows for key in row))

    def line(cells: Iterable[str]) -> str:
        return "| " + " | ".join(cells) + " |"

    body = [line(figure(row.get(key)) for key in header) for row in rows]
    return "\n".join([line(header), line("---" for _ in header), *body])


def figure(value: Any) -> str:
    """Three significant digits are as many as a timing can bear."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return "–" if value is None else str(value)
