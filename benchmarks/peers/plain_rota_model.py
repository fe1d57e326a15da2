"""The plain model of a rota under rules: a Boolean for each person, day and room, on CP-SAT."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from solvers.rota.instance import Office
from solvers.rules import Rule

Seats = dict[tuple[int, int], dict[int, Any]]


def plain_leximin(office: Office, seconds: float) -> list[int] | None:
    """Each person's days, by one solve a share level; None if not proved in the processor time."""
    ends, model = time.process_time() + seconds, cp_model.CpModel()
    people, days = map(range, office.available.shape)
    seats: Seats = {
        (p, d): {r: model.new_bool_var("") for r in office.access.rooms_for(p, d).tolist()}
        for p in people
        for d in days
    }
    comes = {visit: model.new_bool_var("") for visit in seats}
    for visit, own in seats.items():
        model.add(sum(own.values()) == comes[visit])
    for (room, day), count in np.ndenumerate(office.seats):
        model.add(sum(seats[p, day].get(room, 0) for p in people) <= int(count))
    wanted, totals = office.wanted.tolist(), [sum(comes[p, d] for d in days) for p in people]
    for total, most in zip(totals, wanted, strict=True):
        model.add(total <= most)
    for rule in office.survey.rules:
        _add_rule(model, rule, seats, comes, days)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    # With less of the linear relaxation, one worker does not prove even 30 people.
    solver.parameters.linearization_level = 2
    solver.parameters.catch_sigint_signal = False
    for level in sorted({Fraction(k, w) for w in wanted for k in range(1, w + 1)}):
        reach = [model.new_bool_var("") for _ in people]
        for p in people:
            model.add(totals[p] * level.denominator >= level.numerator * wanted[p] * reach[p])
        model.maximize(sum(reach))
        if not _proved(solver, model, ends):
            return None
        model.add(sum(reach) >= round(solver.objective_value))
        model.clear_hints()
        for choice in (*comes.values(), *(s for own in seats.values() for s in own.values())):
            model.add_hint(choice, solver.value(choice))
    return [solver.value(total) for total in totals]


def _proved(solver: Any, model: Any, ends: float) -> bool:
    """CP-SAT's own limit follows the clock, which would give it less time on a busy machine."""
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model)
        while not wait([solving], 0.1).done:
            if time.process_time() >= ends:
                solver.stop_search()
        return bool(solving.result() == cp_model.OPTIMAL)


def _add_rule(model: Any, rule: Rule, seats: Seats, comes: dict[Any, Any], days: range) -> None:
    kind, who, number = rule.kind.id, rule.who.members, rule.number
    present = [sum(comes[p, d] for p in who) for d in days]
    if kind == "team-day":
        together = [model.new_bool_var("") for _ in days]
        model.add(sum(together) >= number)
        for d in days:
            model.add_bool_and(comes[p, d] for p in who).only_enforce_if(together[d])
    elif kind == "max-total":
        model.add(sum(present) <= number)
    for d in days:
        if kind == "at-least":
            model.add(present[d] >= number)
        elif kind in ("at-most", "separate-days"):
            model.add(present[d] <= number)
        for p, q in combinations(who, 2) if kind in ("same-room", "separate-rooms") else ():
            for room in seats[p, d].keys() | seats[q, d].keys():
                one, other = seats[p, d].get(room, 0), seats[q, d].get(room, 0)
                model.add(one + (comes[q, d] - other if kind == "same-room" else other) <= 1)
    for p in who:
        if kind == "only-with":
            for d in days:
                model.add(comes[p, d] <= sum(comes[q, d] for q in rule.others.members))
        elif kind == "min-days":
            model.add(sum(comes[p, d] for d in days) >= number)
        elif kind == "in-a-row":
            for first, between, last in combinations(days, 3):
                model.add(comes[p, first] + comes[p, last] - comes[p, between] <= 1)
        elif kind == "one-room":
            homes = {room: model.new_bool_var("") for d in days for room in seats[p, d]}
            model.add_at_most_one(homes.values())
            for d in days:
                for room, seat in seats[p, d].items():
                    model.add_implication(seat, homes[room])
