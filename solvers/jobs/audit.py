"""Metrics and checked properties of any allocation, whole or split."""

from typing import Any

import numpy as np

from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.words import counted
from solvers.jobs.blocking import UNLISTED, Stability
from solvers.jobs.instance import Allocation, Workload

METRICS = (
    Metric("size_placed", "Total size placed", "higher", headline=True),
    Metric(
        "total_congestion",
        "Total overfilling",
        "lower",
        "What the machines hold beyond their capacities, added up.",
        headline=True,
    ),
    Metric(
        "blocking_pairs",
        "Blocking pairs",
        "lower",
        "A job that would rather be on a machine, which has any room or a job that it likes less.",
        headline=True,
    ),
    Metric("matched", "Jobs placed in full", "higher", headline=True),
    Metric("split_jobs", "Jobs split or placed in part", "lower"),
    Metric("overfilled_machines", "Machines overfilled", "lower"),
    Metric("worst_congestion", "Most overfilling of one machine", "lower"),
    Metric("unused_capacity", "Unused capacity", "lower"),
    Metric(
        "mean_rank", "Jobs' mean rank", "lower", "Weighted by amount; 1 is best.", headline=True
    ),
    Metric("place_mean_rank", "Machines' mean rank", "lower", "Weighted by amount."),
)


def audit(workload: Workload, allocation: Allocation) -> Audit:
    state, amount = Stability(workload, allocation), workload.amount
    placed, sizes = state.jobs.loads, workload.sizes
    excess = [load - c for load, c in zip(state.machines.loads, workload.capacities, strict=True)]
    over = {machine: units for machine, units in enumerate(excess) if units > 0}
    split = sorted({job for job, _, units in allocation.rows() if units < sizes[job]})
    metrics = {
        "size_placed": amount(sum(placed)),
        "total_congestion": amount(sum(over.values())),
        "blocking_pairs": len(state.blocking),
        "matched": sum(load >= size for load, size in zip(placed, sizes, strict=True)),
        "split_jobs": len(split),
        "overfilled_machines": len(over),
        "worst_congestion": amount(max(over.values(), default=0)),
        "unused_capacity": amount(sum(over.values()) - sum(excess)),
        **_mean_ranks(state),
    }
    overfilled = [
        {"reason": f"{workload.machines[machine]} is over by {workload.words(units)}."}
        for machine, units in over.items()
    ]
    checks = (
        Check.unless(
            "valid", "Keeps every list, and overfills by under one job", _broken(state, over)
        ),
        Check.unless("stable", "Stable: no job and machine would both gain", state.evidence()),
        Check.unless("unsplit", "Every job is placed whole or not at all", _split(state, split)),
        Check.unless("within-capacity", "No machine is overfilled", overfilled),
    )
    blanks = {"place": None, "amount": None, "rank": None}
    return Audit(
        _verdict(state, sum(over.values()), metrics, len(checks[0].evidence)),
        metrics,
        checks,
        [
            {"applicant": workload.jobs[job], **blanks}
            for job, load in enumerate(placed)
            if not load
        ],
        {
            "By machine": LazyRows(len(excess), lambda machine: _machine_row(state, machine)),
            "Blocking pairs": state.evidence(),
        },
        _standing(state),
    )


def _mean_ranks(state: Stability) -> dict[str, float | None]:
    listed = state.pairs >= 0
    weights = np.array(state.allocation.units, float)[listed]
    return {
        id: float(np.average(side.ranks[listed], weights=weights)) if listed.any() else None
        for id, side in (("mean_rank", state.jobs), ("place_mean_rank", state.machines))
    }


def _broken(state: Stability, over: dict[int, int]) -> list[Row]:
    workload, allocation, machines = state.workload, state.allocation, state.machines
    reasons = [
        f"{workload.jobs[allocation.jobs[row]]} and {workload.machines[allocation.machines[row]]} "
        "did not both list each other."
        for row in np.flatnonzero(state.pairs < 0)
    ]
    reasons += [
        f"{name} has size {workload.words(size)}, but {workload.words(load)} is placed."
        for name, size, load in zip(workload.jobs, workload.sizes, state.jobs.loads, strict=True)
        if load > size
    ]
    for machine, excess in over.items():
        rows = machines.rows[machine]
        least_liked = [row for row in rows if machines.ranks[row] == machines.ranks[rows[-1]]]
        if excess >= max(allocation.units[row] for row in least_liked):
            name = workload.machines[machine]
            reasons.append(f"{name} would be full even without the job that it likes least.")
    return [{"reason": reason} for reason in reasons]


def _split(state: Stability, jobs: list[int]) -> LazyRows:
    return LazyRows(len(jobs), lambda index: {"reason": state.whereabouts(jobs[index])})


def _machine_row(state: Stability, machine: int) -> Row:
    workload, load = state.workload, state.machines.loads[machine]
    return {
        "machine": workload.machines[machine],
        "capacity": workload.amount(workload.capacities[machine]),
        "load": workload.amount(load),
        "over": workload.amount(max(load - workload.capacities[machine], 0)),
        "jobs": [workload.jobs[job] for job in state.allocation.jobs[state.machines.rows[machine]]],
    }


def _standing(state: Stability) -> Standing:
    best, listed = np.full(len(state.workload.jobs), np.nan), state.jobs.ranks < UNLISTED
    np.fmin.at(best, state.allocation.jobs[listed], state.jobs.ranks[listed])
    return Standing("Rank of the job's best machine", "lower", state.workload.jobs, best)


def _verdict(state: Stability, congestion: int, metrics: dict[str, Any], broken: int) -> str:
    words, sizes = state.workload.words, state.workload.sizes
    placed = f"{words(sum(state.jobs.loads))} of {words(sum(sizes))} units of work placed"
    if broken:
        return f"{placed}, but this allocation breaks {counted(broken, 'rule')}."
    filling = "no machine is overfilled"
    if congestion:
        over = counted(metrics["overfilled_machines"], "machine is", "machines are")
        filling = f"{over} overfilled, by {words(congestion)} in all"
    if blocking := metrics["blocking_pairs"]:
        return f"{placed}, but {counted(blocking, 'pair')} would rather be together; {filling}."
    return f"{placed}, and no job and machine would both rather be together; {filling}."
