"""`matchboard experiment`. It imports the solvers only when it runs, so that help is quick."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from dashboard.commands.options import Format, TimeLimitOption, between


def experiment(
    file_or_preset: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE",
            help="A TOML file, or the name of a preset. Leave it out to list the presets.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A table with a row for each run. An interrupted study resumes from it.",
        ),
    ] = None,
    format: Annotated[
        Format | None,
        typer.Option(
            metavar="FORMAT",
            help="table, csv, json or xlsx. If left out, the output's name decides.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            callback=between(1, 1024),
            help="How many processes to use. If left out, one for each core.",
        ),
    ] = None,
    replicates: Annotated[
        int | None, typer.Option(metavar="N", help="How many cases to make for each setting.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="A seed instead of the file's own.")
    ] = None,
    time_limit: TimeLimitOption = None,
) -> None:
    """Compare goals on many made-up cases."""
    from dashboard.commands.printing import Makers, write
    from dashboard.commands.running import interruptible, progress_to_stderr
    from dashboard.commands.terminal import aligned
    from solvers.core import Table
    from solvers.experiments import (
        Cluster,
        Journal,
        Results,
        Workers,
        find_experiment,
        presets,
        run_experiment,
    )
    from solvers.tables import export

    if file_or_preset is None:
        print(aligned(Table.of("presets", ("preset", "question"), presets().items())))
        return
    if scheduler is not None and workers:
        raise typer.BadParameter("A scheduler has its own workers.", param_hint="--workers")
    given = {"replicates": replicates, "seed": seed, "time_limit": time_limit}
    changes = {name: value for name, value in given.items() if value is not None}
    results = Results(find_experiment(file_or_preset).changed(**changes))
    makers: Makers = {
        Format.table: lambda: aligned(results.summary()),
        Format.csv: results.table,
        Format.json: lambda: export.json_bytes(results.rows()),
        Format.xlsx: lambda: export.workbook_bytes([results.table(), results.summary()]),
    }
    chosen, journal = Format.chosen(format, output), None
    if chosen not in makers:
        raise typer.BadParameter(f"Choose from {', '.join(makers)}.", param_hint="--format")
    if output and format is not Format.table and chosen is not Format.xlsx:
        journal = Journal(output, results, as_json=chosen is Format.json)
        chosen, output = Format.table, None
    with interruptible() as cancel, journal.kept() if journal else nullcontext():
        total = results.experiment.cell_count
        if results.cells:
            _say(f"Resuming: {len(results.cells):,} of {total:,} cases are done.")
        run_experiment(
            results,
            Workers(workers) if scheduler is None else Cluster(scheduler),
            progress=progress_to_stderr(),
            cancel=cancel,
            finished=journal.append if journal else None,
        )
    for warning in results.warnings():
        _say(f"Warning: {warning}")
    if not results.is_complete:
        advice = "The same command resumes." if journal else "With -o FILE.csv a run can resume."
        _say(f"Stopped after {len(results.cells):,} of {total:,} cases. {advice}")
    write(makers, chosen, output)
    if results.all_failed:
        _say("No run gave a result.")
        raise typer.Exit(1)


def _say(message: str) -> None:
    print(message, file=sys.stderr)
