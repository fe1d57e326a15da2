"""The declaration of trios."""

from solvers.core.problem import Problem
from solvers.trios.audit import METRICS, Teams, audit
from solvers.trios.generate import generate
from solvers.trios.instance import Cohort
from solvers.trios.read import ASSIGNMENT, PREFERENCES, read_cohort, read_trios, write_cohort

_QUICK_TO_PROVE = 125

PROBLEM: Problem = Problem(
    id="trios",
    title="Trios",
    package="solvers.trios",
    roles=(PREFERENCES,),
    read=read_cohort,
    write=write_cohort,
    generate=generate,
    describe=Cohort.describe,
    assignment=ASSIGNMENT,
    rows=lambda cohort, trios: Teams(cohort, trios).rows(),
    read_solution=read_trios,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "maximal": "Those left out can form no trio.",
        "greedy": "Each trio in turn rules out the most blocking trios among those who remain.",
        "four-ninths": "With complete lists and equal sides, at least 4/9 of trios do not block.",
        "beats-greedy": "No more trios block than in the greedy answer.",
        "fewest-blocking": "No other trios leave fewer blocking trios.",
        "stable-among-placed": "No three of those placed would all rather be together.",
        "largest-stable": "In small cases, no larger set of trios is stable among its own members.",
    },
    default_algorithm=lambda cohort: (
        "fewest-blocking" if len(cohort.members) <= _QUICK_TO_PROVE else "local-search"
    ),
)
