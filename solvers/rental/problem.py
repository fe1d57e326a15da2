"""The declaration of rental markets."""

from solvers.core.problem import Problem
from solvers.rental.audit import METRICS, audit
from solvers.rental.generate import generate
from solvers.rental.instance import Rental
from solvers.rental.listing import read_schedule, schedule_rows
from solvers.rental.read import read_rental
from solvers.rental.roles import ROLES, SCHEDULE
from solvers.rental.write import write_rental


def _default_algorithm(rental: Rental) -> str:
    if rental.terms.plans:
        return "simulate-fair"
    return "online" if rental.terms.updates else "static-optimal"


PROBLEM: Problem = Problem(
    id="rental",
    title="Rentals",
    package="solvers.rental",
    roles=ROLES,
    read=read_rental,
    write=write_rental,
    generate=generate,
    describe=Rental.describe,
    assignment=SCHEDULE,
    rows=schedule_rows,
    read_solution=read_schedule,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "most-value": "When proved best, no schedule is worth more.",
        "half": "Unless it is stopped, it is worth at least half of the best schedule.",
        "online": "No period's loans depend on later changes to the lists.",
        "half-if-fading": "With max-weight and values that never rise, it gets half of the best.",
        "in-time": "It ends by the deadline.",
        "everyone-served": "Every wish is met.",
        "within-top": "Each loan is one of the top choices left on its list.",
        "fewest-periods": "When proved best, no such schedule is shorter.",
        "most-position-value": "When proved best, no such schedule is worth more by position.",
        "loan-bound": "No schedule with the same wishes and return times beats its bound.",
    },
    default_algorithm=_default_algorithm,
)
