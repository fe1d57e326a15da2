"""The declaration of matching under uncertain preferences."""

from solvers.core.problem import Problem
from solvers.uncertain.audit import METRICS, audit, forecast_rows
from solvers.uncertain.generate import generate
from solvers.uncertain.instance import STRICT, Prior
from solvers.uncertain.read import ASSIGNMENT, ROLES, read_forecast, read_prior, write_prior

PROBLEM: Problem = Problem(
    id="uncertain",
    title="Uncertain preferences",
    package="solvers.uncertain",
    roles=ROLES,
    read=read_prior,
    write=write_prior,
    generate=generate,
    describe=Prior.describe,
    assignment=ASSIGNMENT,
    rows=forecast_rows,
    read_solution=read_forecast,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "exact-when-small": "The chances are exact, unless the result says that they were sampled.",
        "ex-post-stable": "Once the lists are known, no pair would rather have each other.",
    },
    default_algorithm=lambda prior: "applicant-optimal" if STRICT.met(prior) else "uniform",
)
