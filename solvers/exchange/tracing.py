"""Any plan's rows, followed into cycles and chains."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solvers.core.audit import Row
from solvers.exchange.instance import Plan, Pool

Kind = Literal["cycle", "chain", "broken"]


@dataclass(frozen=True)
class Exchange:
    """Transplants in order. One that neither closes nor begins with an altruist is `broken`.

    An arc is −1 where the two are not compatible. `chances` are of each transplant going ahead.
    """

    name: str
    kind: Kind
    donors: list[int]
    patients: list[int]
    arcs: list[int]
    chances: list[float]


def exchanges_of(pool: Pool, plan: Plan) -> list[Exchange]:
    """Cycles and then chains, each numbered in the alphabetical order of its first member."""
    donors, patients = plan.donors.tolist(), plan.patients.tolist()
    arcs = pool.arcs_between(plan.donors, plan.patients)
    success, gifts = np.append(1 - pool.failure_chances, 0)[arcs], defaultdict(list)
    for row, member in enumerate(pool.member_of[plan.donors].tolist()):
        gifts[member].append(row)
    receivers, found = set(patients), list[tuple[Kind, list[int]]]()
    for first in sorted(gifts, key=lambda member: (member in receivers, pool.members[member])):
        while gifts[first]:
            rows = [gifts[first].pop()]
            while (member := patients[rows[-1]]) != first and gifts.get(member):
                rows.append(gifts[member].pop())
            open_kind: Kind = "chain" if first >= len(pool.patients) else "broken"
            found.append(("cycle" if member == first else open_kind, rows))
    numbers, exchanges = Counter[str](), []
    for kind, rows in sorted(found, key=lambda each: each[0] != "cycle"):
        numbers[kind] += 1
        chances = np.cumprod(success[rows]).tolist()
        exchanges.append(
            Exchange(
                f"{kind.capitalize()} {numbers[kind]}",
                kind,
                [donors[row] for row in rows],
                [patients[row] for row in rows],
                arcs[rows].tolist(),
                chances[-1:] * len(rows) if kind == "cycle" else chances,
            )
        )
    return exchanges


def plan_rows(pool: Pool, plan: Plan) -> list[Row]:
    rows, weighted, uncertain = [], pool.has_weights, pool.has_failure_chances
    for each in exchanges_of(pool, plan):
        steps = zip(each.donors, each.patients, each.arcs, each.chances, strict=True)
        for donor, patient, arc, chance in steps:
            row: Row = {"donor": pool.donors[donor], "patient": pool.patients[patient]}
            row["exchange"] = each.name
            if weighted:
                row["weight"] = float(pool.weights[arc]) if arc >= 0 else None
            if uncertain:
                row["chance_of_going_ahead"] = round(chance, 6)
            rows.append(row)
    return rows
