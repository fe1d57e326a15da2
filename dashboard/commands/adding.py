"""From a command's files to a stored plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from dashboard.directory import ENTRIES
from dashboard.plans import Plan, Store
from dashboard.rounds.asking import WORKING_DAYS, following, open_round
from dashboard.rounds.draft import Draft, new_plan
from dashboard.rounds.form import ASKING_PROBLEMS, Form
from dashboard.rounds.intake import ready_for_answers
from dashboard.rounds.people_table import read_with_roster, reading_of
from solvers import InputError
from solvers.api import open_sources, read, reading_parameters, workspace_among
from solvers.catalog import find_problem
from solvers.core import joined, only
from solvers.tables import Workspace


def add_plan(
    store: Store,
    problem: str,
    paths: Sequence[Path],
    parameters: Mapping[str, str],
    reading: Path | None,
    name: str,
    collect: bool,
) -> Plan:
    if collect and find_problem(problem).id not in ASKING_PROBLEMS:
        raise InputError(f"Answers can be collected for {joined(ASKING_PROBLEMS)}, not {problem}.")
    draft, form = Draft(_workspace(problem, paths, parameters, reading)), None
    if collect:
        form = Form(
            problem, name or ENTRIES[problem].title, days=WORKING_DAYS * (problem == "rota")
        )
        draft = ready_for_answers(draft, form, assume=True)
        form = following(form, *read_with_roster(draft.workspace))
    else:
        read(find_problem(problem), reading_of(draft.workspace))
    parts = draft.parts()
    with store.database.writing():
        plan = new_plan(store, problem, parts, draft.workspace.origin, None)
        store.plans.rename(plan.id, name)
        if form:
            open_round(store, plan.id, form, draft)
        return store.plans.get(plan.id)


def _workspace(
    problem: str, paths: Sequence[Path], parameters: Mapping[str, str], saved_reading: Path | None
) -> Workspace:
    """Roles are noted on the tables, since a plan does not keep the order of a command's files."""
    declared = find_problem(problem)
    reading, settings = open_sources(declared, paths, saved_reading, parameters)
    if reading.faults and not reading.sheets:
        reading.raise_faults()
    tables, saved = list(reading.tables), workspace_among(problem, paths)
    for index, sheet in enumerate(reading.placed if len(tables) > 1 and not saved else ()):
        tables[index] = replace(
            tables[index], role=tables[index].role if sheet is None else sheet.role.name
        )
    saved = saved or Workspace(problem, (), joined([path.absolute().name for path in paths]))
    settings = {**saved.settings, **only(reading_parameters(declared), settings)}
    return replace(saved, tables=tables, settings=settings)
