"""The declaration of taking turns."""

from solvers.core.problem import Problem
from solvers.picking.audit import METRICS, audit
from solvers.picking.generate import generate
from solvers.picking.read import PICKS, describe, pick_rows, read_picking, read_picks
from solvers.tables.preferences import survey_roles, survey_sentences, write_survey

PROBLEM: Problem = Problem(
    id="picking",
    title="Taking turns",
    package="solvers.picking",
    roles=survey_roles(("priority",), ("capacity",), places_rank=False, called=("people", "items")),
    read=read_picking,
    write=lambda pool: write_survey(pool.survey),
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
        "shows-the-answer": "The answer is exact, and its draft can be replayed.",
    },
    default_algorithm=lambda pool: "balanced-alternation",
)
