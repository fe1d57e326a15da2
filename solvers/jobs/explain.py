"""Why a job is where it is, and why a machine is as full as it is."""

from solvers.core.words import joined
from solvers.jobs.blocking import Stability


def explain_job(state: Stability, job: int) -> list[str]:
    """Where the job is, then a line for each machine that it would rather have more of."""
    market, lines = state.workload.market, [state.whereabouts(job)]
    mutual, written = market.lists.entries(job), market.survey.applicant_lists
    back = dict(zip(market.place[mutual].tolist(), market.place_rank[mutual].tolist(), strict=True))
    span = written.entries(job)
    for machine, rank in zip(written.options[span].tolist(), written.ranks[span], strict=True):
        if rank < state.jobs.thresholds[job]:
            why_not = _why_not(state, job, machine, back.get(machine))
            lines.append(f"{state.workload.machines[machine]} (rank {rank}) {why_not}.")
    return lines


def explain_machine(state: Stability, machine: int) -> str:
    workload, rows = state.workload, state.machines.rows[machine]
    name, words = workload.machines[machine], workload.words
    load, capacity = state.machines.loads[machine], workload.capacities[machine]
    holds = f"{name} holds {words(load)} against a capacity of {words(capacity)}"
    if load < capacity:
        if (workload.market.place[state.blocking] == machine).any():
            return f"{holds}, and a job that it lists would rather be there."
        return f"{holds}. Every other job that it could take has somewhere at least as good."
    if load == capacity:
        return f"{holds}: it is exactly full."
    ranks, units = state.machines.ranks, state.allocation.units
    last = max(rows, key=lambda row: (ranks[row], units[row]))
    job, room = workload.jobs[state.allocation.jobs[last]], capacity - load + units[last]
    if room <= 0:
        return f"{holds}. It would be full even without {job}, which breaks the rules."
    return (
        f"{holds}. Without {job}, which it likes least, it would have {words(room)} to spare, "
        "and a machine with any room at all does not turn a job away."
    )


def _why_not(state: Stability, job: int, machine: int, rank_back: int | None) -> str:
    workload = state.workload
    if rank_back is None:
        return f"does not list {workload.jobs[job]}"
    if not workload.capacities[machine]:
        return "has no capacity"
    if rank_back < state.machines.thresholds[machine]:
        return "would take more of it: they are a blocking pair"
    rivals = state.allocation.jobs[state.machines.at_least_as_good(machine, rank_back)].tolist()
    names = ["this part of it" if rival == job else workload.jobs[rival] for rival in rivals]
    return f"is filled by jobs that it likes at least as much: {joined(names)}"
