"""The arguments and options that commands share."""

from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    xlsx = "xlsx"
    html = "html"
    md = "md"

    @classmethod
    def chosen(cls, format: "Format | None", output: Path | None) -> "Format":
        """The format asked for, or else the one that the output file's name implies."""
        if format is cls.xlsx and output is None:
            raise typer.BadParameter("A workbook needs a file: add -o NAME.xlsx.")
        suffix = output.suffix.lower().lstrip(".") if output else ""
        return format or cls.__members__.get(suffix, cls.table)


ProblemArgument = Annotated[
    str,
    typer.Argument(
        metavar="PROBLEM",
        help="Such as rota, one-sided or two-sided. `matchboard algorithms` lists them all.",
    ),
]
PathsArgument = Annotated[
    list[Path],
    typer.Argument(metavar="PATH", help="A folder, a workbook, a workspace, or several files."),
]
ParametersOption = Annotated[
    list[str] | None,
    typer.Option(
        "--parameter",
        "-p",
        metavar="NAME=VALUE",
        help="A setting, such as -p desks=12 for a rota. You can give several. "
        "`matchboard algorithms PROBLEM` lists them.",
    ),
]
ReadingOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Read the tables as this file from `matchboard read` says."),
]
SeedOption = Annotated[
    int | None,
    typer.Option(metavar="N", help="The same seed breaks ties the same way. It is 0 if left out."),
]
TimeLimitOption = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="After this long, a search gives its best answer so far."),
]
FormatOption = Annotated[
    Format | None,
    typer.Option(
        metavar="FORMAT",
        help="table, csv, json, xlsx or html. If left out, the output's name decides.",
    ),
]
PrintedOption = Annotated[Format | None, typer.Option(metavar="FORMAT", help="table or json.")]
AlgorithmOption = Annotated[
    str | None,
    typer.Option(
        "--algorithm",
        "-a",
        metavar="GOAL",
        help="A goal that `matchboard algorithms PROBLEM` lists. If left out, the usual one.",
    ),
]
DataFolderOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FOLDER",
        help="Where plans are kept. If left out, MATCHBOARD_DATA or your own data folder.",
    ),
]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="A file to write to.")
]
FolderOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="FOLDER", help="The folder to write to.")
]


def between(least: int, most: int) -> Callable[[int | None], int | None]:
    """As an option's `min` and `max`, which would put a formula in the help."""

    def checked(value: int | None) -> int | None:
        if value is not None and not least <= value <= most:
            raise typer.BadParameter(f"{value} is not from {least} to {most}.")
        return value

    return checked


def named_values(texts: list[str] | None) -> dict[str, str]:
    values = {}
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not equals:
            raise typer.BadParameter(f'"{text}" is not NAME=VALUE.', param_hint="-p")
        values[name.strip().replace("-", "_")] = value
    return values
