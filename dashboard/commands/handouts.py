"""`matchboard handouts`. It imports the solvers only when it runs, so that help is quick."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer

from dashboard.commands.options import (
    AlgorithmOption,
    FolderOption,
    ParametersOption,
    PathsArgument,
    SeedOption,
    TimeLimitOption,
    between,
    named_values,
)


def handouts(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="Only rota has hand-outs.")],
    paths: PathsArgument,
    output: FolderOption,
    algorithm: AlgorithmOption = None,
    assignment: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A rota to hand out as it is, instead of solving."),
    ] = None,
    calendars_from: Annotated[
        dt.datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help="When a rota without dates begins. If left out, next Monday.",
        ),
    ] = None,
    calendar_weeks: Annotated[
        int,
        typer.Option(
            metavar="N", callback=between(1, 104), help="For how many weeks such a rota repeats."
        ),
    ] = 1,
    parameter: ParametersOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
) -> None:
    """Write a rota's printouts, workbook and calendars."""
    if problem != "rota":
        raise typer.BadParameter(
            "Only a rota has hand-outs: matchboard handouts rota PATH -o FOLDER"
        )
    from dashboard.commands import running
    from dashboard.commands.terminal import warn, warning_of, with_hint
    from solvers.rota import handouts as made

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit)
    result = request.check(assignment) if assignment else request.solve(algorithm)
    with warning_of([result]):
        print(with_hint(result.verdict))
    if result.solution is None:
        raise typer.Exit(1)
    warn([row["reason"] for row in result.audit.check("valid").evidence])
    start = calendars_from.date() if calendars_from else made.next_monday()
    output.mkdir(parents=True, exist_ok=True)
    for name, data in made.all_files(result, start, calendar_weeks).items():
        (output / name).write_bytes(data)
        print(output / name)
