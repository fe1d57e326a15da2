"""The declaration of one-sided allocation."""

from solvers.core.problem import Problem
from solvers.one_sided.audit import METRICS, audit
from solvers.one_sided.generate import generate
from solvers.one_sided.instance import Pool
from solvers.one_sided.read import read_pool
from solvers.tables.preferences import (
    PAIRS,
    pair_rows,
    read_pairs,
    survey_roles,
    survey_sentences,
    write_survey,
)

PROBLEM: Problem = Problem(
    id="one-sided",
    title="One-sided allocation",
    package="solvers.one_sided",
    roles=survey_roles(("capacity", "priority", "holds"), places_rank=False),
    read=read_pool,
    write=lambda pool: write_survey(pool.survey),
    read_back=lambda pool: survey_sentences(pool.survey),
    generate=generate,
    describe=Pool.describe,
    assignment=PAIRS,
    rows=lambda pool, matching: pair_rows(pool.survey, matching),
    read_solution=lambda pool, sheet: read_pairs(pool.survey, sheet),
    audit=audit,
    metrics=METRICS,
    guarantees={
        "pareto-optimal": "Nobody can gain unless someone loses.",
        "pareto-optimal-without-ties": "Without ties, nobody can gain unless someone loses.",
        "largest": "No allocation places more people, or gives more places.",
        "fair": "Of the largest, it has the fewest at the last rank, then at the one before.",
        "rank-maximal": "It has the most first choices, then the most second choices, and so on.",
        "greedy": "Of the largest, it has the most first choices, then second, and so on.",
        "weighted-rank-maximal": "It has the most of the highest score, then of the next.",
        "heaviest": "No allocation has a higher total value.",
        "stable": "Nobody misses a place that has room, or went to someone who ranked it lower.",
        "popular": "No other allocation is preferred by more people than prefer this one.",
        "nobody-worse-off": "Nobody ends worse off than in the place they hold.",
        "core": "No group could all do better by trading only their own places.",
        "no-swap-left": "No two people can swap so that one gains and the other does not lose.",
    },
    default_algorithm=lambda pool: "fair",
)
