"""The two constructions of Trabelsi and others (2023), as the paper states them."""

from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from solvers.engines.programs import Expression, Program, total
from solvers.rota.instance import Office


def rawlsian_days(office: Office) -> list[int]:
    """Each person's days under Figure 2's reduction, with the benefits of section 4.3.

    The weights are scaled to whole numbers, since floating point cannot tell them apart.
    """
    people, days = office.available.shape
    fractions = sorted({Fraction(a, b) for b in range(1, days + 1) for a in range(b + 1)})
    gain = {share: (people * days) ** n for n, share in enumerate(reversed(fractions), 1)}
    one = gain[Fraction(0)]
    graph = nx.Graph()
    for person, wanted in enumerate(office.survey.wanted.tolist()):
        free, rooms = np.flatnonzero(office.available[person]).tolist(), office.fitting(person)
        for day in free:
            visit = ("visit", person, day)
            graph.add_edges_from(((visit, ("seat", r, day)) for r in rooms.tolist()), weight=one)
            for n in range(wanted):
                graph.add_edge(visit, ("unmet", person, n), weight=one - gain[Fraction(n, wanted)])
            for n in range(len(free) - wanted):
                graph.add_edge(visit, ("spare", person, n), weight=(days + 1) * one)
    given = [0] * people
    for pair in nx.max_weight_matching(graph):
        other, visit = sorted(pair)
        given[visit[1]] += other[0] == "seat"
    return given


def advice_program(office: Office) -> tuple[Program, Expression]:
    """The integer program of appendix B.2, and its objective."""
    program, (people, days) = Program(), office.available.shape
    rooms = np.arange(len(office.survey.rooms))
    takers: list[list[list[Any]]] = [[[] for _ in range(days)] for _ in rooms]
    served = []
    for person in range(people):
        needs = office.needs(person)
        removed = [program.variable() for _ in needs]
        spent = total(need.cost(1) * w for need, w in zip(needs, removed, strict=True))
        program.require(spent <= float(office.budgets[person]))
        on_pair = np.array([need.steps(rooms) for need in needs]).T
        seats = []
        for room in rooms.tolist():
            labels, is_open = (
                [removed[n] for n in np.flatnonzero(on_pair[room])],
                program.variable(),
            )
            for label in labels:
                program.require(is_open <= label)
            program.require(is_open >= total(labels) - (len(labels) - 1))
            seats.append([program.variable(0, int(free)) for free in office.available[person]])
            for day, seat in enumerate(seats[-1]):
                program.require(seat <= is_open)
                takers[room][day].append(seat)
        for on_a_day in zip(*seats, strict=True):
            program.require(total(on_a_day) <= 1)
        given, wanted = program.variable(0, None), int(office.survey.wanted[person])
        served.append(program.variable())
        program.require(given == total(seat for week in seats for seat in week))
        program.require(given - wanted + 1 <= days * served[-1])
        program.require(days * served[-1] <= given - wanted + days)
    for week in takers:
        for rivals in week:
            program.require(total(rivals) <= 1)
    return program, total(served)
