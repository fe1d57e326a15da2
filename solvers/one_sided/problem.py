"""The declaration of one-sided allocation."""

from solvers.core.problem import Problem
from solvers.one_sided.audit import METRICS, audit
from solvers.one_sided.explain import why
from solvers.one_sided.generate import generate
from solvers.one_sided.instance import FEATURES, Pool
from solvers.one_sided.passed_over import warn_of_those_passed_over
from solvers.one_sided.read import ROLES, read_allocation, write_allocation
from solvers.one_sided.read_back import pool_sentences
from solvers.one_sided.rows import ALLOCATION, allocation_rows, read_allocation_rows
from solvers.one_sided.teachers import NEEDS as TEACHERS_NEED


def _suited(pool: Pool) -> list[str]:
    """The goals that the data's own columns call for come right after the default."""
    survey = pool.survey
    called_for = {
        "most-teachers": pool.subjects is not None,
        "stable-teachers": pool.subjects is not None,
        "teachers-in-turn": pool.subjects is not None,
        "cheapest-pareto": pool.costs is not None,
        "top-trading-cycles": survey.holds is not None,
        "serial-dictatorship": survey.priorities is not None,
        "max-weight": pool.lists.scores is not None,
    }
    usual = ["greedy", "rank-maximal", "max-weight", "serial-dictatorship", "max-size"]
    return ["fair", *(id for id, called in called_for.items() if called), *usual]


def _usual(pool: Pool) -> str:
    return "most-teachers" if all(need.met(pool) for need in TEACHERS_NEED) else "fair"


PROBLEM: Problem = Problem(
    id="one-sided",
    title="One-sided allocation",
    package="solvers.one_sided",
    roles=ROLES,
    read=read_allocation,
    write=write_allocation,
    read_back=pool_sentences,
    generate=generate,
    describe=Pool.describe,
    assignment=ALLOCATION,
    rows=allocation_rows,
    read_solution=read_allocation_rows,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "pareto-optimal": "Nobody can gain unless someone loses.",
        "pareto-optimal-without-ties": "Without ties, nobody can gain unless someone loses.",
        "largest": "No allocation places more applicants or fills more seats.",
        "fair": "Of those that place as many, it has the fewest at the worst rank, then the next.",
        "rank-maximal": "It has the most first choices, then the most second choices, and so on.",
        "greedy": "Of those that place as many, it has the most first choices, then second ones.",
        "weighted-rank-maximal": "It gives the top score as often as can be, then the next score.",
        "heaviest": "No allocation has a higher total value.",
        "stable": "Nobody misses a place that has room, or went to someone who ranked it lower.",
        "popular": "No other allocation is preferred by more people than prefer this one.",
        "popular-among-the-rest": "Among those not set aside, no allocation would win a vote.",
        "cheapest-pareto": "Of the allocations with no such gain left, none costs less.",
        "least-rank-sum": "None that places as many has a lower sum of ranks.",
        "no-teacher-blocks": "No teacher prefers a school that would take them in both subjects.",
        "largest-unblocked": "No such placement has more teachers, or as many at better ranks.",
        "a-third": "It places at least a third as many teachers as the most possible.",
        "nobody-worse-off": "Nobody ends worse off than in the place they hold.",
        "core": "No group could all do better by trading only their own places.",
        "no-swap-left": "No two people can swap so that one gains and the other does not lose.",
    },
    default_algorithm=_usual,
    why=why,
    features=FEATURES,
    suited=_suited,
    around=warn_of_those_passed_over,
)
