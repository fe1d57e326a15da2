"""Running algorithms, and auditing their answers or the user's own."""

import math
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from os import PathLike
from typing import Any

from solvers.api.frames import table_in_memory
from solvers.api.loading import Source, tables_of
from solvers.core.algorithm import Algorithm, Outcome
from solvers.core.audit import Audit
from solvers.core.compiling import seconds_loading
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Parameter, only, refuse_unknown, settle
from solvers.core.result import GIVEN, Dataset, Result
from solvers.core.run import DEFAULT_TIME_LIMIT, SEED, TIME_LIMIT, Progress, Run
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.views import Comparison
from solvers.tables.preferences import with_places_found
from solvers.tables.reading import Reading

_STOPS = {
    "time-limit": "The time limit stopped the search; another run may end elsewhere.",
    "cancelled": "The search was cancelled before it finished.",
}


def solve(
    dataset: Dataset,
    algorithm: str | None = None,
    *,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    so_far: Callable[[Result], None] | None = None,
    **parameters: Any,
) -> Result:
    """Run one algorithm, by default the problem's usual one for this data, and audit its answer.

    At `time_limit` seconds, or once `cancel` is set, a search returns its best so far. `progress`
    is called with a fraction (or None) and a message. A search that can do so calls `so_far` with
    its best result as that improves, audited like the last.
    """
    problem = dataset.problem
    chosen = _fitting(dataset, algorithm or problem.default_algorithm(dataset.instance))
    _refuse_others(dataset, chosen.parameters, parameters)
    settings = settle(chosen.parameters, parameters)
    audit_settings = settle(problem.audit_parameters, parameters)
    limit = math.inf if time_limit == math.inf else TIME_LIMIT.parse(time_limit)
    loaded_before = seconds_loading()

    def framed(work: Callable[[], Outcome[Any]]) -> Outcome[Any]:
        return problem.around(chosen, dataset.instance, run, work) if problem.around else work()

    def result(outcome: Outcome[Any], provisional: bool) -> Result:
        seconds = run.elapsed - (seconds_loading() - loaded_before)
        return Result(
            dataset,
            chosen.id,
            outcome.status,
            outcome.solution,
            _audited(dataset, chosen, outcome, audit_settings, not (provisional or run.stopped)),
            outcome.bound,
            run.seed,
            seconds,
            run.stopped,
            settings | audit_settings,
            (*dataset.warnings, *run.warnings),
            outcome.details,
            provisional,
        )

    def preview(found: Outcome[Any]) -> None:
        if so_far:
            so_far(result(framed(lambda: found), provisional=True))

    run = Run(SEED.parse(seed), limit, progress, cancel, preview if so_far else None)
    with run.watched():
        outcome = framed(partial(chosen.function, dataset.instance, run, **settings))
    if run.stopped:
        run.warn(_STOPS[run.stopped])
    return result(outcome, provisional=False)


def compare(
    dataset: Dataset,
    algorithms: Iterable[str] | None = None,
    *,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    **parameters: Any,
) -> Comparison:
    """Run several algorithms, by default all usual ones that fit, on the same data and seed.

    Each gets `time_limit` seconds, and those of the parameters that it takes. Once `cancel` is
    set, the results so far are returned.
    """
    problem = dataset.problem
    if algorithms is None:
        algorithms = [a.id for a in problem.usual_algorithms if not a.misfit(dataset.instance)]
    chosen = [_fitting(dataset, id) for id in algorithms]
    _refuse_others(dataset, [p for each in chosen for p in each.parameters], parameters)
    results = Comparison()

    def relay(fraction: float | None, message: str) -> None:
        if progress:
            title = chosen[len(results)].title
            progress((len(results) + (fraction or 0)) / len(chosen), f"{title}: {message}")

    for each in chosen:
        if cancel and cancel.is_set():
            break
        relay(0, "starting")
        own = only((*each.parameters, *problem.audit_parameters), parameters)
        limits: dict[str, Any] = {"seed": seed, "time_limit": time_limit, "cancel": cancel}
        results.append(solve(dataset, each.id, progress=relay, **limits, **own))
    return results


def check(
    dataset: Dataset, assignment: Source | Sequence[Mapping[str, Any]], **parameters: Any
) -> Result:
    """Audit an assignment made elsewhere: a file, a frame, or rows like `Result.assignment`.

    One that breaks a rule gets the status `invalid`, and its check "valid" says where.
    """
    problem, role = dataset.problem, dataset.assignment
    _refuse_others(dataset, (), parameters)
    settings = settle(problem.audit_parameters, parameters)
    if isinstance(assignment, str | PathLike | Table):
        tables = tables_of(assignment, {})
    elif hasattr(assignment, "columns"):
        tables = [table_in_memory(role.name, assignment)]
    else:
        header = () if assignment else role.required_columns
        tables = [Table.from_records(role.name, assignment, header)]
    table = assignment_among(tables)
    if isinstance(survey := getattr(dataset.instance, "survey", None), Survey):
        table = with_places_found(table, role, survey.places)
    reading = Reading([role], [table], {})
    reading.raise_faults()
    solution = problem.read_solution(dataset.instance, reading.sheets[role.name])
    warnings = (*dataset.warnings, *reading.finish())
    audit = problem.audit(dataset.instance, solution, **settings)
    status: Any = "feasible" if audit.check("valid").holds else "invalid"
    return Result(dataset, GIVEN, status, solution, audit, parameters=settings, warnings=warnings)


def assignment_among(tables: Sequence[Table]) -> Table:
    """The table to audit; an exported workbook has other sheets beside it."""
    if not tables:
        raise InputError("There is no table with an assignment.")
    return next((t for t in tables if t.name.casefold().endswith("assignment")), tables[0])


def _refuse_others(dataset: Dataset, own: Sequence[Parameter], given: Mapping[str, Any]) -> None:
    for name in only(dataset.problem.reader_parameters, given):
        raise InputError(Fault(f"The setting {name} shapes the data: give it to load."))
    refuse_unknown([*own, *dataset.problem.audit_parameters], given)


def _fitting(dataset: Dataset, id: str) -> Algorithm:
    algorithm = dataset.problem.algorithm(id)
    if reason := algorithm.misfit(dataset.instance):
        raise InputError(Fault(f"The goal {id} does not fit this data. {reason}"))
    return algorithm


def _audited(
    dataset: Dataset,
    algorithm: Algorithm,
    outcome: Outcome[Any],
    settings: Mapping[str, Any],
    finished: bool,
) -> Audit:
    if outcome.solution is None:
        return Audit(outcome.reason or "Nothing was found in the time allowed.")
    audit = dataset.problem.audit(dataset.instance, outcome.solution, **settings)
    # A search cut short promises only a valid answer; its checks say what else holds.
    promised = ("valid", *(algorithm.guarantees if finished else ()))
    for claim in audit.checks:
        if claim.holds is False and claim.id in promised:
            evidence = list(claim.evidence[:3])
            raise AssertionError(f'{algorithm.id} failed its audit "{claim.id}": {evidence}')
    return audit
