"""Tables to a workload, and allocations to rows and back."""

from collections import Counter
from dataclasses import replace

import numpy as np

from solvers.core.arrays import ints
from solvers.core.audit import Row
from solvers.core.table import Column, Role
from solvers.jobs.instance import Allocation, Workload
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences import read_survey, survey_roles
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided import Market, one_way_warning

_SIZE_WORDS = ("job size", "group size", "length", "duration", "processing time", "hours", "demand")


def _also_called(role: Role, noun: str, help: str) -> Role:
    more = {"name": (noun,), "size": _SIZE_WORDS}
    columns = [replace(c, synonyms=(*c.synonyms, *more.get(c.name, ()))) for c in role.columns]
    return replace(role, help=help, columns=tuple(columns), synonyms=(*role.synonyms, f"{noun}s"))


_JOBS, _MACHINES, *_OTHERS = survey_roles(
    ("size", "priority"), ("capacity",), called=("jobs", "machines")
)
ROLES = (
    _also_called(_JOBS, "job", "A row for each job, with its size and its machines, best first."),
    _also_called(_MACHINES, "machine", "A row for each machine, with its capacity and its jobs."),
    *_OTHERS,
)
ALLOCATION = Role(
    "assignment",
    "A row for each job (applicant) and its machine (place); a blank amount means the whole job.",
    (
        Column("applicant", synonyms=("job", "name"), required=True),
        Column("place", synonyms=("machine",), required=True),
        Column("amount", "How much of the job goes there; all of it if blank.", ("size",)),
        Column("rank", "Worked out again from the preferences."),
    ),
)


def read_workload(reading: Reading) -> Workload:
    survey = read_survey(reading, whole_capacities=False)
    workload = Workload(Market.of(survey))
    _refuse_empty_jobs(workload, reading.sheets["applicants"])
    reading.raise_faults()
    if survey.sizes is None or np.isnan(survey.sizes).any():
        reading.warn("Jobs without a size were given size 1.")
    held = [workload.amount(units) for units in (*workload.sizes, *workload.capacities)]
    if held != [*workload.written_sizes.tolist(), *survey.capacities.tolist()]:
        reading.warn(f"Sizes and capacities were rounded to {workload.decimals} decimal places.")
    if warning := one_way_warning(workload.market):
        reading.warn(warning)
    return workload


def allocation_rows(workload: Workload, allocation: Allocation) -> list[Row]:
    """`rank` is None for a machine that the job did not list."""
    lists = workload.market.survey.applicant_lists
    ranks = lists.rank_of(allocation.jobs, allocation.machines).tolist()
    return [
        {
            "applicant": workload.jobs[job],
            "place": workload.machines[machine],
            "amount": workload.amount(units),
            "rank": rank or None,
        }
        for (job, machine, units), rank in zip(allocation.rows(), ranks, strict=True)
    ]


def read_allocation(workload: Workload, sheet: Sheet) -> Allocation:
    """The amounts as given, whatever rules they break; rows for one pair add up."""
    jobs = sheet.lookup("applicant", NameIndex(workload.jobs), "job").tolist()
    machines = sheet.lookup("place", NameIndex(workload.machines), "machine").tolist()
    amounts, names = sheet.numbers("amount", minimum=0), sheet.texts("applicant")
    given = Counter[tuple[int, int]]()
    for row, units in enumerate(workload.units(np.nan_to_num(amounts))):
        job, machine = jobs[row], machines[row]
        if machine >= 0 and not names[row]:
            sheet.fault("The job is missing.", row, "applicant")
        elif min(job, machine) >= 0:
            given[job, machine] += workload.sizes[job] if np.isnan(amounts[row]) else units
    pairs = sorted(+given)
    ends = map(ints, ints(pairs).reshape(-1, 2).T)
    return Allocation(next(ends), next(ends), tuple(given[pair] for pair in pairs))


def _refuse_empty_jobs(workload: Workload, sheet: Sheet) -> None:
    empty = [name for name, units in zip(workload.jobs, workload.sizes, strict=True) if units <= 0]
    rows = {fold(name): row for row, name in enumerate(sheet.texts("name") if empty else ())}
    for name in empty:
        smallest = f"to {workload.decimals} decimal places"
        sheet.fault(
            f"The size of {name} must be above 0, {smallest}.", rows.get(fold(name)), "size"
        )
