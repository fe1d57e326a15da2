"""The declaration of taking turns."""

from solvers.core.problem import Problem
from solvers.picking.audit import METRICS, audit
from solvers.picking.generate import generate
from solvers.picking.read import (
    PICKS,
    ROLES,
    describe,
    pick_rows,
    read_picking,
    read_picks,
    write_picking,
)
from solvers.picking.sharing import warn_of_unused_groups
from solvers.tables.preferences import survey_sentences

PROBLEM: Problem = Problem(
    id="picking",
    title="Taking turns",
    package="solvers.picking",
    roles=ROLES,
    read=read_picking,
    write=write_picking,
    read_back=lambda pool: survey_sentences(pool.survey),
    generate=generate,
    describe=describe,
    assignment=PICKS,
    rows=pick_rows,
    read_solution=read_picks,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "pareto-optimal-without-ties": "Without ties, any item-for-item trade hurts someone.",
        "envy-free-up-to-one": "Any envy would end if one item were set aside.",
        "pareto-optimal": "Nobody can gain unless someone loses.",
        "maximin": "No even split has a better worst item.",
        "envy-free-if-possible": "Neither envies the other, if any even split allows that.",
        "shows-the-answer": "The answer is exact, and its draft can be replayed.",
    },
    default_algorithm=lambda pool: "balanced-alternation",
    around=warn_of_unused_groups,
)
