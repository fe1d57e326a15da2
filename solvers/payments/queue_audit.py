"""Metrics and checked properties of any timetable of a queue."""

from collections import Counter

import numpy as np

from solvers.core.audit import Audit, Check, Metric, Row, Standing
from solvers.core.words import counted
from solvers.payments.instance import Queue, Timetable

QUEUE_METRICS = (
    Metric("waiting_cost", "Total cost of waiting", "lower", headline=True),
    Metric(
        "collected", "Money collected", help="What is paid, less what is received.", headline=True
    ),
    Metric("longest_wait", "Longest wait", "lower", "In periods.", headline=True),
    Metric("largest_burden", "Most that one person bears", "lower", "Waiting cost and payment."),
)
_MOST_LEFT_OUT_IN_TURN = 500
_PRECISION = 1e-9


def timetable_rows(queue: Queue, timetable: Timetable) -> list[Row]:
    waits = timetable.periods - queue.arrivals[timetable.people]
    return [
        {
            "name": queue.names[person],
            "period": int(period),
            "waits": int(wait),
            "waiting_cost": queue.amount(wait * queue.costs[person]),
            "payment": queue.amount(payment),
        }
        for person, period, wait, payment in zip(
            timetable.people, timetable.periods, waits, timetable.payments, strict=True
        )
    ]


def audit_queue(queue: Queue, timetable: Timetable) -> Audit:
    people, broken = timetable.people, _broken(queue, timetable)
    waits = timetable.periods - queue.arrivals[people]
    burdens = np.full(len(queue.names), np.nan)
    burdens[people] = list(map(queue.amount, waits * queue.costs[people] + timetable.payments))
    cost, collected = float(waits @ queue.costs[people]), timetable.payments.sum()
    metrics = {
        "waiting_cost": queue.amount(cost),
        "collected": queue.amount(collected),
        "longest_wait": int(waits.max(initial=0)),
        "largest_burden": queue.amount(burdens[people].max(initial=0)),
    }
    checks = [Check.unless("valid", "Everyone is served once, alone, after arriving", broken)]
    verdict = f"This timetable breaks {counted(len(broken), 'rule')}."
    if not broken:
        tolerance = _PRECISION * queue.scale * len(people)
        checks += [
            Check.unless(
                "least-waiting",
                "The costliest wait always ends first",
                _passed_over(queue, timetable),
            ),
            _pays_for_delay(queue, timetable),
            Check("balanced", "The payments add up to nothing", bool(abs(collected) <= tolerance)),
        ]
        money = (
            "no money is left over"
            if checks[-1].holds
            else f"{queue.words(collected)} is collected"
        )
        served = counted(len(people), "person is", "people are")
        verdict = f"{served} served at a waiting cost of {queue.words(cost)}, and {money}."
    unserved = np.setdiff1d(np.arange(len(queue.names)), people)
    return Audit(
        verdict,
        metrics,
        tuple(checks),
        [{"name": queue.names[person], "period": None} for person in unserved],
        standing=Standing("Waiting cost and payment", "lower", queue.names, burdens),
    )


def _broken(queue: Queue, timetable: Timetable) -> list[Row]:
    turns, periods = Counter(timetable.people.tolist()), Counter(timetable.periods.tolist())
    early = timetable.people[timetable.periods < queue.arrivals[timetable.people]]
    reasons = [
        *(
            f"{name} is served {turns[p]} times."
            for p, name in enumerate(queue.names)
            if turns[p] != 1
        ),
        *(
            f"{count} are served in period {period}."
            for period, count in periods.items()
            if count > 1
        ),
        *(f"{queue.names[person]} is served before arriving." for person in early),
    ]
    return [{"reason": reason} for reason in reasons]


def _passed_over(queue: Queue, timetable: Timetable) -> list[Row]:
    order = np.argsort(timetable.periods)
    people, periods, rows = timetable.people[order], timetable.periods[order], []
    costs = queue.costs[people]
    for turn, first in enumerate(np.searchsorted(periods, queue.arrivals[people]).tolist()):
        name = queue.names[people[turn]]
        if costs[turn] and turn - first < periods[turn] - queue.arrivals[people[turn]]:
            rows.append({"reason": f"{name} waits through a period in which nobody is served."})
        elif first < turn and costs[cheapest := first + costs[first:turn].argmin()] < costs[turn]:
            other = queue.names[people[cheapest]]
            rows.append({"reason": f"{name} waits for {other}, whose wait costs less."})
    return rows


def _pays_for_delay(queue: Queue, timetable: Timetable) -> Check:
    """Serves the queue again without each person in turn."""
    id, title = "pays-for-delay", "Each pays what their presence costs the others"
    if len(queue.names) > _MOST_LEFT_OUT_IN_TURN:
        return Check(id, title, None)
    borne = (timetable.periods - queue.arrivals[timetable.people]) * queue.costs[timetable.people]
    rows = []
    for person, own, paid in zip(timetable.people, borne, timetable.payments, strict=True):
        caused = borne.sum() - own - _least_cost_without(queue, person)
        if abs(paid - caused) > _PRECISION * queue.scale:
            amounts = f"pays {queue.words(paid)}, and costs the others {queue.words(caused)}"
            rows.append({"reason": f"{queue.names[person]} {amounts}."})
    return Check.unless(id, title, rows)


def _least_cost_without(queue: Queue, absent: int) -> float:
    """From the costliest down, each takes the first period that is free."""
    next_free: dict[int, int] = {}
    total, arrivals, costs = 0.0, queue.arrivals.tolist(), queue.costs.tolist()
    for person in np.argsort(-queue.costs).tolist():
        if person != absent:
            passed = [arrivals[person]]
            while passed[-1] in next_free:
                passed.append(next_free[passed[-1]])
            next_free |= dict.fromkeys(passed, passed[-1] + 1)
            total += (passed[-1] - passed[0]) * costs[person]
    return total
