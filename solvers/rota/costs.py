"""What each must costs a rota, in days and for whom."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solvers.core.arrays import Ints, ints
from solvers.core.result import Result
from solvers.core.run import Run
from solvers.rota.access import days_given
from solvers.rota.advice.offers import Offers
from solvers.rota.benefit import goal_of_benefit
from solvers.rota.search import search
from solvers.rota.search.aims import keeping_aim
from solvers.rota.search.clashes import any_rota
from solvers.rota.search.goals import Goal, days_goal, fairest_goal, serving_goal
from solvers.rota.search.task import Task
from solvers.rules import Rule, RuleCost, rule_costs

_CONCEDES = {"most-satisfied": False, "advice": True}


def costs_of_rules(result: Result, run: Run | None = None) -> list[RuleCost]:
    """The result's goal is solved again without each must, keeping as many of its days as can be.

    A rota that no goal made has no costs.
    """
    office, run = result.dataset.instance, run or Run()
    goals: dict[str, Callable[[Task], Goal]] = {
        "fairest": fairest_goal,
        "most-days": days_goal,
        "max-benefit": lambda task: goal_of_benefit(task, result.parameters),
    } | dict.fromkeys(_CONCEDES, serving_goal)
    if result.algorithm not in goals or result.solution is None or not office.musts:
        return []
    offers = None
    if result.algorithm in _CONCEDES:
        offers = Offers.of(office, _CONCEDES[result.algorithm], Run())
    task = replace(Task.of(office, offers), rules=tuple(office.musts))
    now = days_given(result.solution.grid(*office.survey.ratings.shape))
    goal = goals[result.algorithm](task)
    goal = replace(goal, stages=[*goal.stages, keeping_aim(task.access, now)])

    def best_under(rules: Sequence[Rule], part: Run) -> tuple[Ints, bool]:
        loosened = replace(task, rules=tuple(rules))
        start = any_rota(loosened, part, now)[1]
        found = search(loosened, goal, part, tidy=False, start=start) if start else None
        if found is None or found.draft is None:
            return now, False
        return ints(found.draft.given), found.status == result.status == "optimal"

    return rule_costs(task.rules, office.survey.people, now, best_under, run)
