"""The declaration of reusable resources."""

from solvers.core.problem import Problem
from solvers.reusable.audit import METRICS, audit
from solvers.reusable.generate import generate
from solvers.reusable.instance import Fleet
from solvers.reusable.listing import LOANS, loan_rows, read_loans
from solvers.reusable.read import ROLES, read_fleet, write_fleet

PROBLEM: Problem = Problem(
    id="reusable",
    title="Reusable resources",
    package="solvers.reusable",
    roles=ROLES,
    read=read_fleet,
    write=write_fleet,
    generate=generate,
    describe=Fleet.describe,
    assignment=LOANS,
    rows=loan_rows,
    read_solution=read_loans,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "online": "No decision depends on a later request.",
        "never-idle": "A request gets an offer whenever something useful to it is free.",
        "half": "Its mean reward is at least half that of any goal that knows the requests.",
    },
    default_algorithm=lambda fleet: "rank-based",
)
