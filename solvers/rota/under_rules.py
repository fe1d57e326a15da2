"""The answer of a goal for an office that no single flow or program settles."""

from collections.abc import Callable

from solvers.core.algorithm import Outcome, Requirement
from solvers.core.run import Run
from solvers.rota.access import Rota
from solvers.rota.advice.offers import Offers
from solvers.rota.draw import DrawnOffice
from solvers.rota.instance import Office
from solvers.rota.search import Found, search
from solvers.rota.search.clashes import clash
from solvers.rota.search.goals import Goal
from solvers.rota.search.task import Task

NO_MUSTS = Requirement(
    "a rota without firm rules, since it cannot keep them",
    lambda office: not office.musts,
)


def needs_search(office: Office) -> bool:
    """Whether a flow falls short: it keeps no rule, and counts changed seats but not people."""
    return bool(office.survey.rules or office.term.past)


def under_rules(
    draw: DrawnOffice,
    goal_of: Callable[[Task], Goal],
    run: Run,
    tidy: bool,
    offers: Offers | None = None,
) -> tuple[Outcome[Rota], Found]:
    """Without a proof, the bound is on the days filled."""
    task = Task.of(draw.office, offers)
    goal = goal_of(task)
    found = search(task, goal, run, tidy)
    if found.status == "none_exists":
        return clash(task, run), found
    if found.draft is None:
        reason = "No rota that keeps the rules was found in the time allowed. Allow more time."
        return Outcome(None, "timeout", reason=reason), found
    if (found.draft.given < task.access.reachable).any():
        run.name_lottery()
    rota = draw.rota(found.draft.grid)
    if found.status == "optimal":
        return Outcome(rota, "optimal"), found
    most, details = int(goal.ideal.sum()), {"goal_proved": found.proved >= len(goal.stages)}
    if details["goal_proved"]:
        run.warn("The goal is proved, but not that as good a rota could keep no more wishes.")
    else:
        run.warn(
            f"This rota keeps every firm rule, "
            f"and fills {int(found.draft.given.sum()):,} days. It was "
            f"not proved the best. Even without rules, no rota fills more than {most:,}."
        )
    return Outcome(rota, "feasible", most, details=details), found
