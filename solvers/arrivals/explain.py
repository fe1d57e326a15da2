"""Why a worker got this task, and what became of each that they liked better."""

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.core.words import joined


def explain_worker(crowd: Crowd, decisions: Decisions, worker: int) -> list[str]:
    survey, market = crowd.survey, crowd.market
    name, own = survey.applicants[worker], np.flatnonzero(decisions.workers == worker)
    stay = f"{crowd.arrives[worker]:g} to {crowd.leaves[worker]:g}"
    sentences = [f"{name} is present from time {stay}."]
    for index in own.tolist():
        task = survey.places[decisions.tasks[index]] if decisions.tasks[index] >= 0 else "no task"
        verb = "gets" if decisions.final[index] else "is pencilled in for"
        sentences.append(f"At time {decisions.times[index]:g}, {name} {verb} {task}.")
    task, time = decisions.tasks[own[-1]], decisions.times[own[-1]]
    tiers = survey.applicant_lists.tiers(worker)
    reached = next((n for n, tier in enumerate(tiers) if task in tier), len(tiers))
    span = market.lists.entries(worker)
    ranks = dict(zip(market.place[span].tolist(), market.place_rank[span].tolist(), strict=True))
    for better in (task for tier in tiers[:reached] for task in tier):
        reason = f"does not list {name}"
        if better in ranks:
            reason = _what_became(crowd, decisions, worker, better, ranks[better], time)
        sentences.append(f"{survey.places[better]} {reason}.")
    if not reached:
        sentences.append("That is a first choice." if tiers else f"{name} lists no task.")
    return sentences


def _what_became(
    crowd: Crowd, decisions: Decisions, worker: int, task: int, rank: int, time: float
) -> str:
    names, seats = crowd.survey.applicants, crowd.survey.capacities[task]
    if not seats:
        return "has no seats"
    given = np.flatnonzero(decisions.final & (decisions.tasks == task))
    if len(given) < seats:
        return "still has room at the end"
    holders, filled = decisions.workers[given], decisions.times[given].max()
    who = joined([names[holder] for holder in holders.tolist()])
    theirs = crowd.market.place_lists.rank_of(np.full(len(holders), task), holders)
    if theirs.min() > 0 and theirs.max() <= rank:
        verb = "prefers to" if theirs.max() < rank else "likes at least as much as"
        return f"goes to {who}, whom it {verb} {names[worker]}"
    if filled < crowd.arrives[worker]:
        when = f"before {names[worker]} arrives"
    elif filled < time:
        when = f"while {names[worker]} is still waiting"
    else:
        when = "in the same round" if filled == time else f"after {names[worker]} is answered"
    if len(holders) > 1:
        behind = joined([names[holder] for holder in holders[(theirs > rank) | (theirs == 0)]])
        return (
            f"would have preferred {names[worker]} to {behind}, "
            f"but is full from time {filled:g}, {when}"
        )
    return f"would have preferred {names[worker]}, but goes to {who} at time {filled:g}, {when}"
