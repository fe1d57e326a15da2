"""The `matchboard` command. Each command imports the solvers itself, so that help is quick."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from dashboard.commands.experiment import experiment
from dashboard.commands.handouts import handouts
from dashboard.commands.helping import examples, with_examples
from dashboard.commands.options import (
    AlgorithmOption,
    DataFolderOption,
    FolderOption,
    Format,
    FormatOption,
    OutputOption,
    ParametersOption,
    PathsArgument,
    PrintedOption,
    ProblemArgument,
    ReadingOption,
    SeedOption,
    TimeLimitOption,
    between,
    named_values,
)
from dashboard.commands.plans import plans

_OBJECTS_BETWEEN_COLLECTIONS = 200_000

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"Matchboard {version('matchboard')}")
        raise typer.Exit


@app.callback(
    invoke_without_command=True,
    epilog=examples("--port 8600", "generate rota -o office", "solve rota office", "solve --help"),
)
def serve(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            callback=between(1, 65535),
            help="If left out, the first free one from 8501.",
        ),
    ] = None,
    host: Annotated[
        str,
        typer.Option(metavar="ADDRESS", help="Where to listen. 0.0.0.0 lets other computers in."),
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
    public_url: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            envvar="MATCHBOARD_PUBLIC_URL",
            help="The address that others use, such as a proxy's. Links begin with it.",
        ),
    ] = None,
    data_dir: DataFolderOption = None,
    store: Annotated[bool, typer.Option(help="Keep plans on disk, not only in memory.")] = True,
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version and end.")
    ] = False,
) -> None:
    """Matching under preferences. Without a command, serves the dashboard.

    With MATCHBOARD_PASSWORD set, the dashboard asks for that password.
    """
    if context.invoked_subcommand is None:
        from dashboard.commands.server import serve_dashboard

        serve_dashboard(host, port, browser, public_url, data_dir, store)


@app.command(
    **with_examples("solve rota office", "solve two-sided match -a max-size -o result.csv")
)
def solve(
    problem: ProblemArgument,
    paths: PathsArgument,
    algorithm: AlgorithmOption = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Find the answer for one goal, and check it."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_result(request.solve(algorithm), Format.chosen(format, output), output)


@app.command(**with_examples("compare two-sided match -a applicant-optimal -a boston"))
def compare(
    problem: ProblemArgument,
    paths: PathsArgument,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            "--algorithm",
            "-a",
            metavar="GOAL",
            help="Give several. If left out, the usual ones that fit.",
        ),
    ] = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Put the answers for several goals side by side."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_comparison(request.compare(algorithm), Format.chosen(format, output), output)


@app.command(**with_examples("check two-sided match --assignment result.csv"))
def check(
    problem: ProblemArgument,
    paths: PathsArgument,
    assignment: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The assignment to check. If left out, a workspace's hand edits."
        ),
    ] = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Check an assignment made elsewhere."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_result(request.check(assignment), Format.chosen(format, output), output)


@app.command(**with_examples("read rota office -o reading.json"))
def read(
    problem: ProblemArgument,
    paths: PathsArgument,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    format: PrintedOption = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save the reading, for --reading."),
    ] = None,
) -> None:
    """Show how the files are understood."""
    from dashboard.commands.reading import write_reading

    write_reading(problem, paths, reading, named_values(parameter), format, output)


@app.command(
    **with_examples("generate rota -o office", "generate two-sided -o match -p applicants=40")
)
def generate(
    problem: ProblemArgument,
    output: FolderOption,
    parameter: ParametersOption = None,
    seed: SeedOption = None,
) -> None:
    """Write made-up data as CSV files."""
    from dashboard.commands import printing, running

    printing.write_dataset(running.generate(problem, named_values(parameter), seed or 0), output)


@app.command(**with_examples("algorithms", "algorithms rota"))
def algorithms(
    problem: Annotated[
        str | None, typer.Argument(metavar="PROBLEM", help="If left out, all problems.")
    ] = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """List the goals, and for one problem its settings too."""
    from dashboard.commands.listing import write_algorithms

    write_algorithms(problem, Format.chosen(format, output), output)


app.command(**with_examples("handouts rota office -o printouts"))(handouts)
app.command(**with_examples("experiment", "experiment study.toml --replicates 20 -o runs.csv"))(
    experiment
)
app.add_typer(plans, name="plans")


def main() -> None:
    # A pipe on Windows has a code page that lacks most of the world's letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Starting its threads takes longer than any product of matrices here would gain.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and tables make many objects and little garbage, which is then looked for too often.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        app(prog_name="matchboard")
    except (ValueError, OSError) as error:
        from solvers import InputError

        if not isinstance(error, InputError | OSError):
            raise
        from dashboard.commands.terminal import refusal

        print(refusal(error) if isinstance(error, InputError) else error, file=sys.stderr)
        sys.exit(2)
