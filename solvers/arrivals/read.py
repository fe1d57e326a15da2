"""Tables to a crowd and decisions, and back."""

from dataclasses import replace

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.core.arrays import Floats, ints
from solvers.core.audit import Row
from solvers.core.survey import Survey
from solvers.core.table import Column, Role, Table
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS, read_survey, survey_roles, write_survey
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided import Market, one_way_warning

_WORKERS, _TASKS, _CAPACITIES = survey_roles(
    ("priority", "arrives", "leaves"), ("capacity",), called=("workers", "tasks")
)
_BATCH = Column("batch", "Workers of one batch are matched together.", ("group", "part", "round"))
ROLES = (
    replace(
        _WORKERS, columns=(*_WORKERS.columns, _BATCH), synonyms=(*_WORKERS.synonyms, "volunteers")
    ),
    replace(_TASKS, synonyms=(*_TASKS.synonyms, "tasks", "requesters")),
    _CAPACITIES,
)
DECISIONS = Role(
    "assignment",
    "A row for each worker, with their task and when it was given; a blank time is as they leave.",
    (
        *(
            replace(column, synonyms=(*column.synonyms, *synonyms))
            for column, synonyms in zip(PAIRS.columns, (["worker"], ["task"], []), strict=False)
        ),
        Column("time", "When the worker is matched.", ("matched at", "when", "period")),
    ),
)


def read_crowd(reading: Reading) -> Crowd:
    survey, sheet = read_survey(reading), reading.sheets["applicants"]
    if survey.arrives is None and survey.leaves is None:
        reading.warn('There is no column "arrives" or "leaves", so everyone is present at once.')
    arrives, leaves = _stays(survey)
    rows = _rows(sheet, survey)
    for worker in np.flatnonzero(leaves < arrives).tolist():
        message = f"{survey.applicants[worker]} leaves before arriving at {arrives[worker]:g}."
        sheet.fault(message, rows[worker], "leaves")
    batches = _batches(sheet, rows) if sheet.has("batch") else None
    crowd = Crowd(Market.of(replace(survey, arrives=None, leaves=None)), arrives, leaves, batches)
    reading.raise_faults()
    _check_batches(sheet, crowd, rows)
    if warning := one_way_warning(crowd.market):
        reading.warn(warning)
    return crowd


def write_crowd(crowd: Crowd) -> list[Table]:
    workers, *others = write_survey(
        replace(crowd.survey, arrives=crowd.arrives, leaves=crowd.leaves)
    )
    if crowd.batches is not None:
        batch_of = dict(zip(crowd.survey.applicants, crowd.batches, strict=True))
        rows = [[*row, batch_of[row[0]]] for row in workers.rows]
        workers = replace(workers, header=(*workers.header, "batch"), rows=rows)
    return [workers, *others]


def decision_rows(crowd: Crowd, decisions: Decisions) -> list[Row]:
    survey, matching = crowd.survey, decisions.matching
    ranks = survey.applicant_lists.rank_of(matching.applicants, matching.places).tolist()
    times = decisions.times[decisions.final & (decisions.tasks >= 0)].tolist()
    return [
        {
            "applicant": survey.applicants[w],
            "place": survey.places[t],
            "rank": r or None,
            "time": at,
        }
        for (w, t), r, at in sorted(zip(matching.pairs(), ranks, times, strict=True))
    ]


def read_decisions(crowd: Crowd, sheet: Sheet) -> Decisions:
    """The decisions as given, whatever rules they break. Whoever has no row gets nothing."""
    workers = sheet.lookup("applicant", NameIndex(crowd.survey.applicants), "worker").tolist()
    tasks = sheet.lookup("place", NameIndex(crowd.survey.places), "task").tolist()
    given: dict[tuple[int, int], float] = {}
    cells = zip(sheet.texts("applicant"), workers, tasks, sheet.numbers("time"), strict=True)
    for row, (name, worker, task, time) in enumerate(cells):
        if worker >= 0:
            given.setdefault((worker, task), crowd.leaves[worker] if np.isnan(time) else time)
        elif task >= 0 and not name:
            sheet.fault("The worker is missing.", row, "applicant")
    placed = {worker for worker, task in given if task >= 0}
    given = {pair: time for pair, time in given.items() if pair[1] >= 0 or pair[0] not in placed}
    for worker in set(range(len(crowd.leaves))) - placed:
        given.setdefault((worker, -1), crowd.leaves[worker])
    pairs = ints(list(given)).reshape(-1, 2)
    return Decisions.settled(np.array(list(given.values()), np.float64), pairs[:, 0], pairs[:, 1])


def _stays(survey: Survey) -> tuple[Floats, Floats]:
    """A blank arrival is the first time that anybody gives, and a blank departure the last."""
    blank = np.full(len(survey.applicants), np.nan)
    arrives, leaves = (blank if c is None else c for c in (survey.arrives, survey.leaves))
    given = np.append(arrives, leaves)
    given = given[~np.isnan(given)] if not np.isnan(given).all() else np.ones(1)
    return np.nan_to_num(arrives, nan=given.min()), np.nan_to_num(leaves, nan=given.max())


def _rows(sheet: Sheet, survey: Survey) -> list[int]:
    """A row of each worker: the last that names a batch, if any does."""
    names, rows = NameIndex(survey.applicants), dict[int, int]()
    for row, (name, batch) in enumerate(
        zip(sheet.texts("name"), sheet.texts("batch"), strict=True)
    ):
        if (worker := names.find(name)) is not None and (batch or worker not in rows):
            rows[worker] = row
    return [rows.get(worker, 0) for worker in range(len(names))]


def _batches(sheet: Sheet, rows: list[int]) -> tuple[str, ...]:
    names, texts = NameIndex(), sheet.texts("batch")
    return tuple(names.names[names.add(texts[row])] for row in rows)


def _check_batches(sheet: Sheet, crowd: Crowd, rows: list[int]) -> None:
    members: dict[str, list[int]] = {}
    for worker, batch in enumerate(crowd.batches or ()):
        members.setdefault(batch, []).append(worker)
    names = crowd.survey.applicants
    for batch, workers in members.items():
        last = max(workers, key=crowd.arrives.__getitem__)
        first = min(workers, key=crowd.leaves.__getitem__)
        if batch and crowd.leaves[first] < crowd.arrives[last]:
            sheet.fault(
                f'The batch "{batch}" is never all present: {names[first]} leaves at '
                f"{crowd.leaves[first]:g} and {names[last]} arrives at {crowd.arrives[last]:g}.",
                rows[last],
                "batch",
            )
