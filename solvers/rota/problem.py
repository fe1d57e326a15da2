"""The declaration of the office rota."""

from solvers.core.problem import Problem
from solvers.rota.audit import audit
from solvers.rota.audit.figures import METRICS
from solvers.rota.explain import why
from solvers.rota.generate import generate
from solvers.rota.instance import Office
from solvers.rota.read import read_office
from solvers.rota.read.roles import ASSIGNMENT, ROLES
from solvers.rota.read.seats import read_rota
from solvers.rota.read_back import read_back
from solvers.rota.write import rota_rows, write_office

PROBLEM: Problem = Problem(
    id="rota",
    title="Office rota",
    package="solvers.rota",
    roles=ROLES,
    read=read_office,
    write=write_office,
    generate=generate,
    read_back=read_back,
    describe=Office.describe,
    assignment=ASSIGNMENT,
    rows=rota_rows,
    read_solution=read_rota,
    audit=audit,
    why=why,
    metrics=METRICS,
    guarantees={
        "needs-met": "Everyone's needs are met.",
        "no-seat-idle": "No seat stays empty that someone short of days could take.",
        "most-days": "Unless a rule stands in the way, no rota with the same concessions fills "
        "more days.",
        "fairest": "The lowest share of wanted days is as high as can be, then the next lowest.",
        "most-benefit": "No rota has a higher total benefit.",
        "most-satisfied": "No rota that meets every need serves more people in full.",
        "best-advice": "No rota within the budgets serves more people in full, or as many at a "
        "lower cost.",
        "most-wishes": "No equally good rota keeps wishes of more importance among the rules.",
    },
    default_algorithm=lambda office: "fairest",
)
