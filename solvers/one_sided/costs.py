"""The table `costs`: what each pair costs the planner."""

from dataclasses import replace
from math import fsum

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.preferences import Matching
from solvers.core.table import Column, Role, Table
from solvers.core.words import counted
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import held_pairs
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS
from solvers.tables.roles import has_columns, is_named
from solvers.tables.sheet import Sheet

_COSTS = Role(
    "costs",
    "Optional: what a pair costs you. A pair without a row costs nothing.",
    (
        *(replace(column, required=True) for column in PAIRS.columns[:2]),
        Column("cost", "Any number; 0 if blank.", ("price",), required=True),
    ),
    required=False,
    synonyms=("pairs", "prices"),
    supplement=True,
)
COSTS = replace(
    _COSTS,
    rules_out=lambda t: (
        not (has_columns(_COSTS, t) and (len(t.header) == 3 or is_named(_COSTS, t)))
    ),
)


def read_costs(sheet: Sheet, pool: Pool) -> Floats:
    """A cost for each listed pair."""
    people = sheet.lookup("applicant", NameIndex(pool.survey.applicants), "applicant")
    places = sheet.lookup("place", NameIndex(pool.survey.places), "place")
    given, rows = sheet.numbers("cost", 0), dict[tuple[int, int], int]()
    for side in ("applicant", "place"):
        for row in [row for row, text in enumerate(sheet.texts(side)) if not text]:
            sheet.fault(f"The {side} is missing.", row, side)
    for row, pair in enumerate(zip(people.tolist(), places.tolist(), strict=True)):
        if min(pair) >= 0 and rows.setdefault(pair, row) != row:
            sheet.fault(f"Row {sheet.table.line(rows[pair])} has this pair already.", row, "place")
    pairs = pool.lists.find(np.maximum(people, 0), places) if len(pool.lists) else people
    costs = np.zeros(pool.pair_count)
    costs[pairs[pairs >= 0]] = given[pairs >= 0]
    if (free := pool.pair_count - int((pairs >= 0).sum())) > 0:
        sheet.note(f"There is no row for {counted(free, 'listed pair')}, so the cost is 0.")
    if pool.fill:
        sheet.note("A free seat that someone did not list is counted as costing nothing.")
    return costs


def cost_tables(pool: Pool) -> list[Table]:
    if pool.costs is None:
        return []
    survey, pairs = pool.survey, pool.matching(np.arange(pool.pair_count)).pairs()
    priced = zip(pairs, pool.costs.tolist(), strict=True)
    rows = [(survey.applicants[a], survey.places[p], cost) for (a, p), cost in priced]
    return [Table.of("costs", ("applicant", "place", "cost"), rows)]


def cost_of(pool: Pool, matching: Matching) -> float:
    assert pool.costs is not None
    cost = fsum(pool.costs[held_pairs(pool, matching)])
    return int(cost) if cost.is_integer() else cost
