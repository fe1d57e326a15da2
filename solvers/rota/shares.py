"""Rotas that share the days out: most fairly, or simply the most."""

from collections.abc import Callable

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.rota.access import Access, Rota, days_given
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import Claims
from solvers.rota.instance import Office
from solvers.rota.search.goals import Goal, days_goal, fairest_goal
from solvers.rota.search.task import Task
from solvers.rota.tidy import Tidy, plan
from solvers.rota.under_rules import needs_search, under_rules

SOURCE = "Trabelsi, Adiga, Kraus, Ravi and Rosenkrantz, 2023"


@algorithm(
    "fairest",
    title="Fairest share of days",
    when="The usual choice: the worst-served do as well as they can, and no day is wasted.",
    method="Leximin by minimum-cost flow, or under rules by CP-SAT",
    source=SOURCE,
    guarantees=("needs-met", "most-days", "fairest", "most-wishes"),
    proves=(
        "Among the rotas that meet every need and rule, the lowest share of wanted days is as high "
        "as can be, then the next lowest, and so on."
    ),
    order=10,
)
def fairest(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    """Make the lowest share of wanted days as high as can be, then the next lowest, and so on.

    The rota meets every need, and without rules it also fills as many days as any other. Each day
    that someone wants is a claim, and the claims of those with the lowest share come first. One
    minimum-cost flow then seats them, and tidying chooses among the equally fair rotas.

    The flow's network grows with the people, their days and the rooms that fit them. Rules call for
    a CP-SAT search instead, which can take exponential time and returns its best if stopped.
    """
    return _shared_out(office, run, Claims.fair, fairest_goal, tidy)


@algorithm(
    "most-days",
    title="Most days filled",
    when="When only the total counts, not who gets the days.",
    method="Utilitarian rota by maximum flow, or under rules by CP-SAT",
    source=SOURCE,
    guarantees=("needs-met", "most-days", "most-wishes"),
    proves="No rota that meets every need and rule fills more days.",
    order=20,
)
def most_days(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    """Fill as many days as the needs and rules allow, without regard to who gets them.

    Every wanted day counts the same, so one maximum flow from people through days to seats finds
    the rota. Its network grows with the people, their days and the rooms that fit them. Rules call
    for a CP-SAT search instead, which can take exponential time and returns its best if stopped.
    """
    return _shared_out(office, run, Claims.equal, days_goal, tidy)


def _shared_out(
    office: Office,
    run: Run,
    claims: Callable[[Access], Claims],
    goal: Callable[[Task], Goal],
    tidy: bool,
) -> Outcome[Rota]:
    draw = DrawnOffice.of(office, run)
    if needs_search(office):
        return under_rules(draw, goal, run, tidy)[0]
    access = draw.office.access
    grid = plan(draw.office, access, claims(access), run, tidy)
    if (days_given(grid) < access.reachable).any():
        run.name_lottery()
    return Outcome(draw.rota(grid), "optimal")
