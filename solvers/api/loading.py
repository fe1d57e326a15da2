"""Files, tables or a generator's settings to a data set."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from solvers.api.frames import is_in_memory, table_in_memory
from solvers.catalog import find_problem
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Parameter, only, parameters_of, refuse_unknown, settle
from solvers.core.problem import Problem
from solvers.core.result import Dataset
from solvers.core.run import SEED
from solvers.core.table import Table
from solvers.tables.carrying import carried_columns
from solvers.tables.corrections import CORRECTION_PARAMETERS
from solvers.tables.files import FILE_PARAMETERS, tables_from_path
from solvers.tables.limits import MOST_BYTES
from solvers.tables.reading import Reading
from solvers.tables.roles import is_stand_in
from solvers.tables.saved_reading import SavedReading, open_reading
from solvers.tables.workspace import Workspace, workspace_at

Source = str | PathLike[str] | Table
_ALSO_CALLED = {"applicants": ("men",), "places": ("women",)}


def load(
    problem: str, /, *paths: Source, reading: str | PathLike[str] | None = None, **parameters: Any
) -> Dataset:
    """Read a folder, a workbook, a workspace, or files in the order of the problem's tables.

    `reading` is a file from `matchboard read`, whose corrections and settings then apply.
    A table may also be given by its role, as in `applicants=...`: a file, a pandas frame, or a
    dictionary of lists. Raises InputError with every fault that was found.
    """
    declared = find_problem(problem)
    sources = [
        table_in_memory(f"table {number}", path) if is_in_memory(path) else path
        for number, path in enumerate(paths, 1)
    ]
    for role in declared.roles:
        others = (*role.synonyms, *_ALSO_CALLED.get(role.name, ()))
        in_memory = {name for name in others if is_in_memory(parameters.get(name))}
        for name in ({role.name, role.title} & parameters.keys()) | in_memory:
            if is_in_memory(source := parameters[name]) or isinstance(source, str | PathLike):
                del parameters[name]
                tables = (
                    [table_in_memory(name, source)]
                    if is_in_memory(source)
                    else tables_of(source, parameters)
                )
                sources += [replace(table, role=role.name) for table in tables[:1]]
    if strange := [each for each in sources if not isinstance(each, str | PathLike | Table)]:
        raise InputError(f"A table cannot be made from a {type(strange[0]).__name__}.")
    return read(declared, open_sources(declared, sources, reading, parameters)[0])


def open_sources(
    problem: Problem[Any, Any],
    paths: Sequence[Source],
    reading: str | PathLike[str] | None,
    parameters: Mapping[str, Any],
) -> tuple[Reading, dict[str, Any]]:
    """The reading begun, and the parameters that were set for it, here or in a saved file."""
    saved = SavedReading() if reading is None else _reading_at(Path(reading), problem)
    settings = {**saved.settings, **parameters}
    refuse_unknown(loading_parameters(problem), settings)
    if workspace := workspace_among(problem.id, paths):
        tables, ordered = workspace.tables, False
        settings = only(reading_parameters(problem), workspace.settings) | settings
    else:
        groups = [tables_of(path, settings, saved) for path in paths]
        tables = [table for group in groups for table in group]
        ordered = all(sum(not is_stand_in(table) for table in group) == 1 for group in groups)
    if saved.tables:
        tables = saved.applied(problem.roles, tables, ordered)
    return begin_reading(problem, tables, settings, ordered), settings


def _reading_at(path: Path, problem: Problem[Any, Any]) -> SavedReading:
    try:
        with path.open("rb") as file:
            return open_reading(path.name, file.read(MOST_BYTES), problem.id, problem.roles)
    except OSError as error:
        raise InputError(Fault(f"{error.strerror}.", str(path))) from error


def load_with(problem: str, paths: Sequence[Source], settings: Mapping[str, Any]) -> Dataset:
    """`load`, with those of the settings that are the reader's."""
    return load(problem, *paths, **only(loading_parameters(find_problem(problem)), settings))


def generate(problem: str, /, *, seed: int = 0, **parameters: Any) -> Dataset:
    """A made-up instance; the same seed and parameters give the same one."""
    declared = find_problem(problem)
    refuse_unknown(declared.generator_parameters, parameters)
    settings = settle(declared.generator_parameters, parameters)
    return Dataset(declared, declared.generate(np.random.default_rng(SEED.parse(seed)), **settings))


def loading_parameters(problem: Problem[Any, Any]) -> tuple[Parameter, ...]:
    return (*reading_parameters(problem), *FILE_PARAMETERS)


def reading_parameters(problem: Problem[Any, Any]) -> tuple[Parameter, ...]:
    """Those that apply to tables, and not to their files."""
    return (*problem.reader_parameters, *CORRECTION_PARAMETERS)


def workspace_among(problem: str, paths: Sequence[Source]) -> Workspace | None:
    for path in paths:
        if not isinstance(path, Table) and (saved := workspace_at(Path(path), problem)):
            if len(paths) > 1:
                raise InputError(
                    Fault("A workspace holds all its tables: give it alone.", str(path))
                )
            return saved
    return None


def tables_of(
    source: Source, parameters: Mapping[str, Any], saved: SavedReading | None = None
) -> list[Table]:
    if isinstance(source, Table):
        return [source]

    def settings_of(name: str) -> dict[str, Any]:
        return settle(
            FILE_PARAMETERS, {**(saved.file_settings(name) if saved else {}), **parameters}
        )

    return tables_from_path(Path(source), settings_of)


def begin_reading(
    problem: Problem[Any, Any],
    tables: Sequence[Table],
    parameters: Mapping[str, Any],
    ordered: bool = False,
) -> Reading:
    """The first half of `load`. The reading shows how far it got, even if `read` then fails."""
    return Reading(problem.roles, tables, settle(reading_parameters(problem), parameters), ordered)


def read(problem: Problem[Any, Any], reading: Reading) -> Dataset:
    reading.raise_faults()
    instance = problem.read(reading, **only(parameters_of(problem.read), reading.settings))
    settings = {name: value for name, value in reading.settings.items() if value is not None}
    carried = carried_columns(reading, problem.assignment)
    return Dataset(problem, instance, reading.finish(), settings, carried)
