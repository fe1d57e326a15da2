"""The declaration of kidney exchange."""

from solvers.core.problem import Problem
from solvers.exchange.audit import METRICS, audit
from solvers.exchange.explain import why_person
from solvers.exchange.generate import generate
from solvers.exchange.instance import Pool
from solvers.exchange.read import (
    COMPATIBILITY,
    DONORS,
    PLAN,
    pool_sentences,
    read_plan,
    read_pool,
    write_pool,
)
from solvers.exchange.tracing import plan_rows

_NO_PLAN = "No set of exchanges within the limits on length"

PROBLEM: Problem = Problem(
    id="exchange",
    title="Kidney exchange",
    package="solvers.exchange",
    roles=(COMPATIBILITY, DONORS),
    read=read_pool,
    write=write_pool,
    read_back=pool_sentences,
    generate=generate,
    describe=Pool.describe,
    assignment=PLAN,
    rows=plan_rows,
    read_solution=read_plan,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "most-transplants": f"{_NO_PLAN} serves more people.",
        "most-weight": f"{_NO_PLAN} has more weight.",
        "most-expected": f"{_NO_PLAN} serves more people, on average over the failures.",
        "best-worst-case": f"{_NO_PLAN} serves more in its worst case, or as many and plans more.",
        "maximal": "No cycle can be added, and no chain can begin or go on.",
    },
    default_algorithm=lambda pool: "most-transplants",
    why=why_person,
)
