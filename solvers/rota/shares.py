"""Rotas that share the days out: most fairly, or simply the most."""

from collections.abc import Callable

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.rota.access import Access, Rota, days_given
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import Claims
from solvers.rota.instance import Office
from solvers.rota.tidy import Tidy, plan

SOURCE = "Trabelsi, Adiga, Kraus, Ravi and Rosenkrantz, 2023"


@algorithm(
    "fairest",
    title="Fairest share of days",
    when="The usual choice: the worst-served do as well as they can, and no day is wasted.",
    method="Leximin by minimum-cost flow",
    source=SOURCE,
    guarantees=("needs-met", "most-days", "fairest"),
    order=10,
)
def fairest(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    """The lowest share of wanted days is as high as can be, then the next lowest, and so on."""
    return _shared_out(office, run, Claims.fair, tidy)


@algorithm(
    "most-days",
    title="Most days filled",
    when="When only the total counts, not who gets the days.",
    method="Utilitarian rota by maximum flow",
    source=SOURCE,
    guarantees=("needs-met", "most-days"),
    order=20,
)
def most_days(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    return _shared_out(office, run, Claims.equal, tidy)


def _shared_out(
    office: Office, run: Run, claims: Callable[[Access], Claims], tidy: bool
) -> Outcome[Rota]:
    draw = DrawnOffice.of(office, run)
    access = draw.office.access
    grid = plan(draw.office, access, claims(access), run, tidy)
    if (days_given(grid) < access.reachable).any():
        run.name_lottery()
    return Outcome(draw.rota(grid), "optimal")
