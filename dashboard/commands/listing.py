"""The `algorithms` command: what is declared, for the terminal, a program or the manual."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dashboard.commands.options import Format
from dashboard.commands.printing import Makers, write
from dashboard.commands.terminal import aligned
from solvers.api import loading_parameters
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.core import Parameter, Problem, Table
from solvers.tables.export import json_bytes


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
    makers: Makers = {
        Format.table: lambda: _in_full(problems[0]) if problem_id else aligned(overview),
        Format.csv: lambda: Table.from_records("algorithms", records),
        Format.json: lambda: json_bytes(records),
        Format.md: lambda: manual_page(problems),
    }
    write(makers, format, output)


def manual_page(problems: Iterable[Problem[Any, Any]]) -> str:
    """The text of docs/algorithms.md."""
    lines = [
        "# Algorithms",
        "",
        "Generated from the declarations by `make docs`. Give a setting with `-p NAME=VALUE`.",
    ]
    for problem in problems:
        lines += ["", f"## {problem.title}: `{problem.id}`", ""]
        lines += [f"See [its page](problems/{problem.id}.md) for tables, figures and limits.", ""]
        lines += [
            "| id | goal | algorithm | guarantees | needs |",
            "| --- | --- | --- | --- | --- |",
        ]
        for each in problem.algorithms.values():
            promises = " ".join(problem.guarantees[id] for id in each.guarantees)
            needs = "; ".join(need.wording for need in each.requires)
            cells = (f"`{each.id}`", f"**{each.title}.** {each.when}", each.credit, promises, needs)
            lines.append(_markdown_row(cells))
        lines += _features(problem)
        users: dict[tuple[str, str], list[str]] = {}
        groups = {f"`{each.id}`": each.parameters for each in problem.algorithms.values()}
        for user, parameters in (groups | _shared_parameters(problem)).items():
            for parameter in parameters:
                users.setdefault((parameter.name, parameter.describe()), []).append(user)
        lines += ["", "| setting | of | meaning |", "| --- | --- | --- |"]
        lines += [_markdown_row((f"`{n}`", ", ".join(of), text)) for (n, text), of in users.items()]
    return "\n".join(lines)


def _features(problem: Problem[Any, Any]) -> list[str]:
    """Which goal takes which feature of the data."""
    if not problem.features:
        return []
    rows = [("goal", *problem.features), ("---",) * (len(problem.features) + 1)]
    for each in problem.algorithms.values():
        cells = dict.fromkeys(problem.features, "yes")
        cells |= {feature: "in part" for need in each.requires for feature in need.limits}
        cells |= {feature: "no" for need in each.requires for feature in need.without}
        rows.append((f"`{each.id}`", *cells.values()))
    heading = f"### What each {problem.id} goal takes"
    note = "A goal refuses data with a feature that it does not take. Its needs, above, say more."
    return ["", heading, "", note, "", *map(_markdown_row, rows)]


def _markdown_row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _shared_parameters(problem: Problem[Any, Any]) -> dict[str, tuple[Parameter, ...]]:
    return {
        "the reader": loading_parameters(problem),
        "the checks": problem.audit_parameters,
        "the generator": problem.generator_parameters,
    }


def _in_full(problem: Problem[Any, Any]) -> str:
    lines = []
    for algorithm in problem.algorithms.values():
        lines += [f"{algorithm.id}: {algorithm.title}", f"  {algorithm.when}"]
        lines += [f"  Algorithm: {algorithm.credit}", *_described(algorithm.parameters), ""]
    for user, parameters in _shared_parameters(problem).items():
        lines += [f"Settings of {user}", *_described(parameters), ""] if parameters else []
    return "\n".join(lines).rstrip()


def _described(parameters: Iterable[Parameter]) -> list[str]:
    return [f"  -p {parameter.name}: {parameter.describe()}" for parameter in parameters]
