"""The arguments and options that commands share."""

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
    str, typer.Argument(help="Such as rota or two-sided; `matchboard algorithms` lists them.")
]
PathsArgument = Annotated[
    list[Path], typer.Argument(help="A folder, a workbook, a workspace, or the tables in order.")
]
ParametersOption = Annotated[
    list[str] | None,
    typer.Option(
        "--parameter",
        "-p",
        metavar="NAME=VALUE",
        help="For the reader, the generator or the algorithm. Repeatable.",
    ),
]
ReadingOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Read the tables as this file from `matchboard read` says."),
]
SeedOption = Annotated[int | None, typer.Option(help="Seeds every lottery; 0 if left out.")]
TimeLimitOption = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="A search then returns its best so far.")
]
FormatOption = Annotated[Format | None, typer.Option(help="By default, as the output's name says.")]
DataFolderOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FOLDER", help="Where plans are kept; else MATCHBOARD_DATA, or your data folder."
    ),
]
OutputOption = Annotated[Path | None, typer.Option("--output", "-o", help="A file to write to.")]


def named_values(texts: list[str] | None) -> dict[str, str]:
    values = {}
    for text in texts or []:
        name, equals, value = text.partition("=")
        if not equals:
            raise typer.BadParameter(f'"{text}" is not NAME=VALUE.', param_hint="-p")
        values[name.strip().replace("-", "_")] = value
    return values
