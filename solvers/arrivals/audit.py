"""Metrics and checked properties of any decisions about a crowd."""

from typing import Any

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.arrivals.progressive import Block, progressive_blocks
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.words import counted
from solvers.two_sided import Stability

METRICS = (
    Metric("matched", "Workers with a task", "higher", headline=True),
    Metric(
        "unstable_workers",
        "Unstable workers",
        "lower",
        "Workers who, looking back, have a task that they and it would both have preferred.",
        headline=True,
    ),
    Metric(
        "rank_efficiency",
        "Mean rank, both sides",
        "lower",
        "1 is a first choice; going without counts as one worse than the last.",
        headline=True,
    ),
    Metric(
        "progressively_stable",
        "Stable at every moment",
        None,
        "No pair blocks while everyone concerned is present.",
        headline=True,
    ),
    Metric("mean_wait", "Mean wait", "lower", "From arriving to a final answer.", headline=True),
    Metric("blocking_pairs", "Blocking pairs", "lower"),
    Metric("progressive_blocking_pairs", "Pairs that block while all are present", "lower"),
    Metric("mean_rank", "Matched workers' mean rank", "lower"),
)


def audit(crowd: Crowd, decisions: Decisions) -> Audit:
    market, names = crowd.market, crowd.survey.applicants
    state = Stability(market, decisions.matching)
    blocking, blocks = state.blocking(), progressive_blocks(crowd, decisions)
    pairs = state.pairs[state.pairs >= 0]
    ranks = np.full(len(names), np.nan)
    ranks[market.applicant[pairs]] = market.applicant_rank[pairs]
    times = np.zeros(len(names))
    times[decisions.workers[decisions.final]] = decisions.times[decisions.final]
    valid = Check.unless(
        "valid", "Keeps every seat, list and stay", _broken_rules(crowd, decisions, state)
    )
    metrics = {
        "matched": int(np.count_nonzero(state.applicants.loads)),
        "unstable_workers": len(np.unique(market.applicant[blocking])),
        "rank_efficiency": _rank_efficiency(crowd, state) if valid.holds else None,
        "progressively_stable": not blocks,
        "mean_wait": float((times - crowd.arrives).mean()) if names else None,
        "blocking_pairs": len(blocking),
        "progressive_blocking_pairs": len(blocks),
        "mean_rank": float(market.applicant_rank[pairs].mean()) if len(pairs) else None,
    }
    progressive = Check.unless(
        "progressively-stable",
        "Progressively stable: no pair blocks while all concerned are present",
        LazyRows(len(blocks), lambda index: _worded(crowd, blocks[index])),
    )
    stable = Check.unless(
        "stable", "Stable, looking back: no pair would both have gained", state.evidence(blocking)
    )
    return Audit(
        _verdict(len(names), metrics, len(valid.evidence)),
        metrics,
        (valid, progressive, stable),
        [
            {"applicant": names[worker], "place": None, "rank": None, "time": float(times[worker])}
            for worker in np.flatnonzero(state.applicants.loads == 0).tolist()
        ],
        {"Blocking pairs": stable.evidence},
        Standing("Rank of the task they get", "lower", names, ranks),
    )


def _rank_efficiency(crowd: Crowd, state: Stability) -> float | None:
    """The mean over workers and seats. No task has more seats that count than there are workers."""
    workers, matched = len(crowd.arrives), len(state.pairs)
    seats = int(np.minimum(crowd.survey.capacities, workers).sum())
    total = int(state.applicants.ranks.sum() + state.places.ranks.sum())
    total += (workers - matched) * crowd.no_task_rank + (seats - matched) * crowd.no_worker_rank
    return total / (workers + seats) if workers else None


def _broken_rules(crowd: Crowd, decisions: Decisions, state: Stability) -> list[Row]:
    workers, tasks, matching = crowd.survey.applicants, crowd.survey.places, decisions.matching
    who, when = decisions.workers, decisions.times
    absent = (when < crowd.arrives[who]) | (when > crowd.leaves[who])
    reasons = [
        f"{workers[w]} is answered at {time:g}, but is present from {crowd.arrives[w]:g} "
        f"to {crowd.leaves[w]:g}."
        for w, time in zip(who[absent].tolist(), when[absent].tolist(), strict=True)
    ]
    reasons += [
        f"{workers[matching.applicants[row]]} and {tasks[matching.places[row]]} "
        "did not both list each other."
        for row in np.flatnonzero(state.pairs < 0)
    ]
    for side in (state.applicants, state.places):
        reasons += [
            f"{side.names[i]} is matched {side.loads[i]} times, with room for {side.capacities[i]}."
            for i in np.flatnonzero(side.loads > side.capacities).tolist()
        ]
    return [{"reason": reason} for reason in reasons]


def _worded(crowd: Crowd, block: Block) -> Row:
    worker = crowd.survey.applicants[crowd.market.applicant[block.pair]]
    task = crowd.survey.places[crowd.market.place[block.pair]]
    reason = (
        f"At time {block.time:g}, {worker} would rather have {task}, which has room or "
        f"prefers {worker} to a worker who has not yet left."
    )
    return {"applicant": worker, "place": task, "time": block.time, "reason": reason}


def _verdict(workers: int, metrics: dict[str, Any], broken: int) -> str:
    placed = f"{metrics['matched']:,} of {counted(workers, 'worker')} matched"
    if broken:
        return f"{placed}, but these decisions break {counted(broken, 'rule')}."
    if unstable := metrics["unstable_workers"]:
        return f"{placed}; looking back, {unstable:,} missed a task that would have preferred them."
    return f"{placed}, and even looking back nobody missed a task that would have preferred them."
