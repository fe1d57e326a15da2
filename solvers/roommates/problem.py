"""The declaration of the roommates problem."""

from solvers.core.problem import Problem
from solvers.roommates.audit import METRICS, audit
from solvers.roommates.explain import why
from solvers.roommates.generate import generate
from solvers.roommates.instance import Group
from solvers.roommates.read import PAIRING, PEOPLE, pairing_rows, read_group, read_pairing
from solvers.tables.preferences import survey_sentences, write_survey

PROBLEM: Problem = Problem(
    id="roommates",
    title="Roommates",
    package="solvers.roommates",
    roles=(PEOPLE,),
    read=read_group,
    write=lambda group: write_survey(group.survey, one_group=True),
    read_back=lambda group: survey_sentences(group.survey, one_group=True),
    generate=generate,
    describe=Group.describe,
    assignment=PAIRING,
    rows=pairing_rows,
    read_solution=read_pairing,
    audit=audit,
    why=why,
    metrics=METRICS,
    guarantees={
        "stable": "No two people would both rather share with each other.",
        "fewest-blocking": "Given time, no pairing has fewer blocking pairs.",
        "maximal": "No two people who list each other are both left alone.",
        "q-stable": (
            "It has the most pairs that nobody could break up, and the most that are stable "
            "among themselves."
        ),
        "largest": "Given time, no pairing has more pairs.",
        "fewest-blocking-of-largest": "Given time, no pairing as large has fewer blocking pairs.",
    },
    default_algorithm=lambda group: "almost-stable",
)
