"""The declaration of matching with arrivals."""

from solvers.arrivals.audit import METRICS, audit
from solvers.arrivals.generate import generate
from solvers.arrivals.instance import Crowd
from solvers.arrivals.read import (
    DECISIONS,
    ROLES,
    decision_rows,
    read_crowd,
    read_decisions,
    write_crowd,
)
from solvers.core.problem import Problem

PROBLEM: Problem = Problem(
    id="arrivals",
    title="Arrivals",
    package="solvers.arrivals",
    roles=ROLES,
    read=read_crowd,
    write=write_crowd,
    generate=generate,
    describe=Crowd.describe,
    assignment=DECISIONS,
    rows=decision_rows,
    read_solution=read_decisions,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "online": "No decision depends on when a later worker comes, or on what they want.",
        "truthful": "No worker gets a better task by changing their list.",
        "progressively-stable": "No pair blocks while everyone concerned is present.",
        "stable": "No worker and task would both rather have each other.",
        "best-ranks": "No matching has a lower mean rank over both sides.",
    },
    default_algorithm=lambda crowd: "roda",
)
