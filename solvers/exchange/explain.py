"""Why a patient does or does not receive, and why a donor does or does not give."""

import numpy as np

from solvers.core.errors import number_of_name
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.exchange.graph import TooManyError
from solvers.exchange.instance import ALTRUIST, Plan, Pool
from solvers.exchange.optimum import most_gain
from solvers.exchange.reach import fewest_steps, onward_among
from solvers.exchange.tracing import exchanges_of


def why_person(pool: Pool, plan: Plan, name: str, run: Run) -> list[str]:
    """A name that is both a patient's and a donor's stands for the patient."""
    number = number_of_name(name, (*pool.patients, *pool.donors))
    if number >= len(pool.patients):
        return _of_donor(pool, plan, number - len(pool.patients))
    if number in plan.patients:
        return _of_receiver(pool, plan, number)
    nothing = "nothing" if pool.is_swap else "no transplant"
    return [f"{name} receives {nothing}.", *_obstacles(pool, plan, number, run)]


def _of_receiver(pool: Pool, plan: Plan, patient: int) -> list[str]:
    exchange = next(each for each in exchanges_of(pool, plan) if patient in each.patients)
    step, size = exchange.patients.index(patient), len(exchange.patients)
    giver = "donor " * (not pool.is_swap) + pool.donors[exchange.donors[step]]
    lines = [
        f"{pool.patients[patient]} receives from {giver}, "
        f"in {exchange.name}, which has {counted(size, pool.words.gift)}."
    ]
    if exchange.kind == "chain" and step + 1 == size:
        lines.append("The chain ends there, so a donor of theirs can give to the waiting list.")
    else:
        donor, taker = exchange.donors[(step + 1) % size], exchange.patients[(step + 1) % size]
        giver = "their donor " * (not pool.is_swap) + pool.donors[donor]
        lines.append(f"In return, {giver} gives to {pool.patients[taker]}.")
    if pool.has_failure_chances:
        lines.append(
            f"The chance that their {pool.words.gift} goes ahead is {exchange.chances[step]:.0%}."
        )
    return lines


def _of_donor(pool: Pool, plan: Plan, donor: int) -> list[str]:
    name, own = pool.donors[donor], int(pool.partners[donor])
    gifts = dict(zip(plan.donors.tolist(), plan.patients.tolist(), strict=True))
    if donor in gifts:
        return [f"Donor {name} gives to {pool.patients[gifts[donor]]}."]
    suited = pool.takers[pool.givers == donor]
    waiting = [pool.patients[patient] for patient in np.setdiff1d(suited, plan.patients)]
    if own != ALTRUIST and own not in plan.patients:
        reason = f"Their patient {pool.patients[own]} receives no transplant."
    elif own != ALTRUIST and (others := [d for d in gifts if pool.partners[d] == own]):
        reason = (
            f"Only one donor of {pool.patients[own]} gives, and that is {pool.donors[others[0]]}."
        )
    elif own != ALTRUIST:
        reason = f"A chain ends with their patient {pool.patients[own]}."
    elif not pool.max_chain:
        reason = "No chains are allowed."
    elif not len(suited):
        reason = "They are compatible with no patient."
    elif waiting:
        reason = f"They could start a chain with {joined(waiting, word='or')}."
    else:
        reason = "Every patient whom they suit receives from someone else."
    return [f"Donor {name} gives to nobody in the pool.", reason]


def _obstacles(pool: Pool, plan: Plan, patient: int, run: Run) -> list[str]:
    suitable = pool.givers[pool.takers == patient]
    if not len(suitable):
        return [f"No {pool.words.giver} in the pool is compatible with them."]
    everyone = range(len(pool.members))
    onward = onward_among(pool, everyone)
    cycle = fewest_steps(onward, [patient], patient, len(everyone))
    chain = fewest_steps(onward, everyone[len(pool.patients) :], patient, len(everyone))
    lines = [f"They could receive from {joined([pool.donors[d] for d in suitable], word='or')}."]
    if (cycle and cycle <= pool.max_cycle) or (chain and chain <= pool.max_chain):
        return [*lines, _price(pool, plan, patient, run)]
    for kind, steps, limit in (("cycle", cycle, pool.max_cycle), ("chain", chain, pool.max_chain)):
        lines.append(
            f"The shortest {kind} that reaches them has {counted(steps, pool.words.gift)}, "
            f"and the limit is {limit}."
            if steps
            else f"No {kind} of any length reaches them."
        )
    return lines


def _price(pool: Pool, plan: Plan, patient: int, run: Run) -> str:
    """What it would cost to include the patient, by solving again with a prize for that."""
    try:
        best = most_gain(pool, run, 1.0 + len(pool.patients) * (pool.takers == patient))
    except TooManyError:
        return "An exchange could include them, but there are too many to say at what cost."
    if best.solution is None or best.status != "optimal":
        return "An exchange could include them, but its cost was not found in time."
    then, now = len(best.solution.patients), len(plan.patients)
    most = f"The largest plan that includes them has {counted(then, pool.words.gift)}"
    if then == now:
        return f"{most}, as this one has, so someone else would wait in their place."
    return f"{most}, which is {abs(then - now)} {'more' if then > now else 'fewer'} than this one."
