"""Results and comparisons as workbooks and JSON."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solvers.core.result import Result
from solvers.core.summary import HOLDS_WORDS, objectives_table, reported_metrics, settings_rows
from solvers.tables.export.workbook import Worksheet, workbook_bytes


def json_bytes(value: Any) -> bytes:
    return (json.dumps(value, ensure_ascii=False, allow_nan=False) + "\n").encode(errors="replace")


def result_workbook(result: Result) -> bytes:
    """Its first sheet, the assignment, reads back into `check`."""
    columns = result.dataset.assignment.required_columns
    metrics = [
        {"metric": m.id, "meaning": m.title, "value": result.metrics[m.id]}
        for m in reported_metrics([result])
    ]
    checks = [
        {"check": c.title, "holds": HOLDS_WORDS[c.holds], "evidence against": len(c.evidence)}
        for c in result.checks
    ]
    return workbook_bytes(
        [
            _assignment(result, "Assignment"),
            Worksheet.of("Unmatched", result.unmatched, () if result.unmatched else columns[:1]),
            *(Worksheet.of(name, rows) for name, rows in result.audit.tables.items() if len(rows)),
            Worksheet.of("Metrics", metrics),
            Worksheet.of("Checks", checks),
            Worksheet.of("Settings", settings_rows(result)),
        ]
    )


def comparison_workbook(results: Sequence[Result]) -> bytes:
    figures = [{"algorithm": r.algorithm, "status": r.status, **r.metrics} for r in results]
    settings = [{"algorithm": r.algorithm, **row} for r in results for row in settings_rows(r)]
    worded = objectives_table(results, [result.title for result in results])
    return workbook_bytes(
        [
            # Programs may look this column up by the name that it was released with.
            replace(worded, header=("Objective", *worded.header[1:])),
            Worksheet.of("Metrics", figures),
            *(_assignment(result, result.algorithm) for result in results),
            Worksheet.of("Settings", settings),
        ]
    )


def _assignment(result: Result, name: str) -> Worksheet:
    columns = () if result.assignment else result.dataset.assignment.required_columns
    return Worksheet.of(name, [*result.assignment, *result.unmatched], columns)
