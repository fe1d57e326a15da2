"""The `algorithms` command: what is declared, as text, CSV or JSON."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dashboard.commands.options import Format
from dashboard.commands.printing import aligned, write
from solvers.api.loading import loading_parameters
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.core.parameters import Parameter
from solvers.core.problem import Problem
from solvers.core.table import Table


def write_algorithms(problem_id: str | None, format: Format, output: Path | None) -> None:
    problems = [find_problem(id) for id in ([problem_id] if problem_id else PROBLEM_IDS)]
    records = [
        {
            "problem": problem.id,
            "algorithm": algorithm.id,
            "title": algorithm.title,
            "when": algorithm.when,
            "method": algorithm.method,
            "source": algorithm.source,
            "guarantees": list(algorithm.guarantees),
            "needs": [need.wording for need in algorithm.requires],
            "parameters": [parameter.name for parameter in algorithm.parameters],
        }
        for problem in problems
        for algorithm in problem.algorithms.values()
    ]
    brief = ("problem", "algorithm", "title")
    overview = Table.of("algorithms", brief, ([record[key] for key in brief] for record in records))
    write(
        format,
        output,
        lambda: records,
        lambda: Table.from_records("algorithms", records),
        lambda: _in_full(problems[0]) if problem_id else aligned(overview),
    )


def _in_full(problem: Problem[Any, Any]) -> str:
    lines = []
    for algorithm in problem.algorithms.values():
        lines += [f"{algorithm.id}: {algorithm.title}", f"  {algorithm.when}"]
        lines += [f"  {algorithm.credit}", *_described(algorithm.parameters), ""]
    for title, parameters in (
        ("Reading the files", loading_parameters(problem)),
        ("The audit", problem.audit_parameters),
        ("The generator", problem.generator_parameters),
    ):
        lines += [title, *_described(parameters), ""] if parameters else []
    return "\n".join(lines).rstrip()


def _described(parameters: Iterable[Parameter]) -> list[str]:
    return [f"  -p {parameter.name}: {parameter.describe()}" for parameter in parameters]
