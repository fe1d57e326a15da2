"""`matchboard plans`: the stored plans, from a terminal. Safe beside a running server."""

import json
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from dashboard.commands.helping import examples, with_examples
from dashboard.commands.options import (
    DataFolderOption,
    Format,
    ParametersOption,
    PathsArgument,
    PrintedOption,
    ProblemArgument,
    ReadingOption,
    named_values,
)

if TYPE_CHECKING:
    from dashboard.plans import Plan, Store

plans = typer.Typer(
    help="List, add, export, delete and back up plans.",
    no_args_is_help=True,
    epilog=examples("plans list"),
)

IdArgument = Annotated[
    str, typer.Argument(metavar="ID", help="As `matchboard plans list` shows it.")
]
FileOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]


@plans.callback()
def _common(context: typer.Context, data_dir: DataFolderOption = None) -> None:
    pass


@plans.command("list", **with_examples("plans list --format json"))
def list_plans(
    context: typer.Context, format: PrintedOption = None, data_dir: DataFolderOption = None
) -> None:
    """List the plans with their links. Whoever has a plan's path is its organiser."""
    store = _store(context)
    rows = [_described(store, plan) for plan in store.plans.all()]
    if _is_json(format):
        print(json.dumps(rows, ensure_ascii=False, indent=2))
    else:
        print("\n\n".join(map(_lines, rows)) or f"There are no plans in {store.database.path}.")


@plans.command(**with_examples('plans add rota office --name "Spring term"'))
def add(
    context: typer.Context,
    problem: ProblemArgument,
    paths: PathsArgument,
    collect: Annotated[bool, typer.Option(help="Take answers by link.")] = False,
    name: Annotated[
        str, typer.Option(metavar="TEXT", help="A plan with a name never expires.")
    ] = "",
    parameter: ParametersOption = None,
    reading: ReadingOption = None,
    format: PrintedOption = None,
    data_dir: DataFolderOption = None,
) -> None:
    """Make a plan from files. With --collect, a table of the options is enough."""
    from dashboard.commands.adding import add_plan

    as_json, store = _is_json(format), _store(context)
    plan = add_plan(store, problem, paths, named_values(parameter), reading, name, collect)
    row = _described(store, plan)
    print(json.dumps(row, ensure_ascii=False, indent=2) if as_json else _lines(row))


@plans.command(**with_examples("plans export ID -o spring.matchboard"))
def export(
    context: typer.Context, id: IdArgument, output: FileOption, data_dir: DataFolderOption = None
) -> None:
    """Write a plan as a workspace, answers included."""
    from dashboard.rounds.intake import exported

    store = _store(context)
    output.write_bytes(exported(store, store.plans.get(id)).to_bytes())


@plans.command(**with_examples("plans delete ID"))
def delete(context: typer.Context, id: IdArgument, data_dir: DataFolderOption = None) -> None:
    """Remove a plan with its versions, answers and links, for good."""
    _store(context).plans.delete(id)


@plans.command(**with_examples("plans backup -o backup.sqlite"))
def backup(context: typer.Context, output: FileOption, data_dir: DataFolderOption = None) -> None:
    """Copy the whole store to a new file. To restore it, name it plans.sqlite in a data folder."""
    _store(context).database.back_up(output)


def _store(context: Any) -> "Store":
    """`--data-dir` may stand before or after the command's name."""
    from dashboard.plans import Limits, Store, data_folder

    while context.params.get("data_dir") is None and context.parent:
        context = context.parent
    chosen = context.params.get("data_dir")
    return Store(data_folder(chosen and Path(chosen)), Limits.from_environment())


def _is_json(format: Format | None) -> bool:
    if format not in (None, Format.table, Format.json):
        raise typer.BadParameter("Choose table or json.", param_hint="--format")
    return format is Format.json


def _described(store: "Store", plan: "Plan") -> dict[str, Any]:
    from dashboard.plans import KeyKind
    from dashboard.web.hosting import link_path, organiser_path

    key = store.keys.of(plan.id, KeyKind.ANSWER)
    return {
        "id": plan.id,
        "problem": plan.problem,
        "name": plan.title,
        "path": organiser_path(plan),
        "answer_path": key and link_path(KeyKind.ANSWER, key),
        "collecting": plan.collecting,
        "answers": sum(bool(person.answer) for person in store.people.of(plan.id)),
        "published": bool(plan.publication),
        "expires": plan.expires and time.strftime("%Y-%m-%d", time.localtime(plan.expires)),
    }


def _lines(row: dict[str, Any]) -> str:
    shown = {key: "yes" if value is True else value for key, value in row.items() if value}
    return "\n".join(f"{key:<12} {value}" for key, value in shown.items())
