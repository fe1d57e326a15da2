"""The declaration of the sized jobs problem."""

from solvers.core.problem import Problem
from solvers.jobs.audit import METRICS, audit
from solvers.jobs.generate import generate
from solvers.jobs.instance import Workload
from solvers.jobs.read import ALLOCATION, ROLES, allocation_rows, read_allocation, read_workload
from solvers.tables.preferences import survey_sentences, write_survey

_AMONG = "Without ties, no stable allocation of whole jobs"

PROBLEM: Problem = Problem(
    id="jobs",
    title="Sized jobs",
    package="solvers.jobs",
    roles=ROLES,
    read=read_workload,
    write=lambda workload: write_survey(workload.market.survey),
    read_back=lambda workload: survey_sentences(workload.market.survey),
    generate=generate,
    describe=Workload.describe,
    assignment=ALLOCATION,
    rows=allocation_rows,
    read_solution=read_allocation,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "stable": "A machine that a job would rather have is full of jobs that it likes as much.",
        "unsplit": "Every job is placed whole or not at all.",
        "within-capacity": "No machine is overfilled.",
        "job-optimal": f"{_AMONG} is better for any job.",
        "machine-optimal": f"{_AMONG} is better for any machine, comparing its best jobs first.",
        "most-placed": f"{_AMONG} places more.",
        "least-congestion": f"{_AMONG} overfills less.",
        "best-split": "Without ties, no stable split is better for anyone on the favoured side.",
        "no-worse-than-split": "No job does worse than the worst part that it had when split.",
    },
    default_algorithm=lambda workload: "machine-optimal",
)
