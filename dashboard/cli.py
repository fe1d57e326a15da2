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
from dashboard.commands.options import (
    DataFolderOption,
    Format,
    FormatOption,
    OutputOption,
    ParametersOption,
    PathsArgument,
    ProblemArgument,
    ReadingOption,
    SeedOption,
    TimeLimitOption,
    named_values,
)
from dashboard.commands.plans import plans

_OBJECTS_BETWEEN_COLLECTIONS = 200_000

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.callback(invoke_without_command=True)
def serve(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="8501 if free.")] = None,
    host: Annotated[
        str, typer.Option(help="Address to serve on; 0.0.0.0 lets others in.")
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
) -> None:
    """Matching under preferences. Without a command, serves the dashboard.

    With MATCHBOARD_PASSWORD set, the dashboard asks for that password.
    """
    if context.invoked_subcommand is None:
        from dashboard.commands.server import serve_dashboard

        serve_dashboard(host, port, browser, public_url, data_dir, store)


@app.command()
def solve(
    problem: ProblemArgument,
    paths: PathsArgument,
    algorithm: Annotated[str | None, typer.Option("--algorithm", "-a")] = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Run one algorithm and audit its answer."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_result(request.solve(algorithm), Format.chosen(format, output), output)


@app.command()
def compare(
    problem: ProblemArgument,
    paths: PathsArgument,
    algorithm: Annotated[
        list[str] | None,
        typer.Option("--algorithm", "-a", help="Repeatable; all that fit if none."),
    ] = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Run several algorithms on the same data."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_comparison(request.compare(algorithm), Format.chosen(format, output), output)


@app.command()
def check(
    problem: ProblemArgument,
    paths: PathsArgument,
    assignment: Annotated[
        Path | None,
        typer.Option(help="The assignment to audit; by default a workspace's hand edits."),
    ] = None,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    seed: SeedOption = None,
    time_limit: TimeLimitOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Audit an assignment made elsewhere."""
    from dashboard.commands import printing, running

    request = running.Request.of(problem, paths, named_values(parameter), seed, time_limit, reading)
    printing.write_result(request.check(assignment), Format.chosen(format, output), output)


@app.command()
def read(
    problem: ProblemArgument,
    paths: PathsArgument,
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    format: Annotated[Format | None, typer.Option(help="What is printed: table or json.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Save the reading, for --reading.")
    ] = None,
) -> None:
    """Show how the files are understood, and what is still open."""
    from dashboard.commands.reading import write_reading

    write_reading(problem, paths, reading, named_values(parameter), format, output)


@app.command()
def generate(
    problem: ProblemArgument,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")],
    parameter: ParametersOption = None,
    seed: SeedOption = None,
) -> None:
    """Write a made-up instance as CSV files."""
    from dashboard.commands import printing, running

    printing.write_dataset(running.generate(problem, named_values(parameter), seed or 0), output)


@app.command()
def algorithms(
    problem: Annotated[str | None, typer.Argument(help="All problems if left out.")] = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """List the algorithms, and for one problem their parameters too."""
    from dashboard.commands.listing import write_algorithms

    write_algorithms(problem, Format.chosen(format, output), output)


app.command()(handouts)
app.command()(experiment)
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
        print(error, file=sys.stderr)
        sys.exit(2)
