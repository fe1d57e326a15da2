"""The declaration of lotteries."""

from solvers.core.problem import Problem
from solvers.lottery.audit import METRICS, PROPERTIES, audit
from solvers.lottery.generate import generate
from solvers.lottery.read import CHANCES, chance_rows, read_chances, read_lottery
from solvers.one_sided import Pool
from solvers.tables.preferences import survey_roles, survey_sentences, write_survey

PROBLEM: Problem = Problem(
    id="lottery",
    title="Lotteries",
    package="solvers.lottery",
    roles=survey_roles((), ("capacity",), places_rank=False),
    read=read_lottery,
    write=lambda pool: write_survey(pool.survey),
    read_back=lambda pool: survey_sentences(pool.survey),
    generate=generate,
    describe=Pool.describe,
    assignment=CHANCES,
    rows=chance_rows,
    read_solution=read_chances,
    audit=audit,
    metrics=METRICS,
    guarantees={id: f"{title}." for id, title in PROPERTIES.items()},
    default_algorithm=lambda pool: "probabilistic-serial",
)
