"""The musts that stand between someone and another day."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.rota.chains import Chains
from solvers.rota.instance import Office
from solvers.rota.search.clashes import possible_in
from solvers.rota.search.task import Task
from solvers.rules import Rule, minimal_conflict


@dataclass(frozen=True)
class Obstacle:
    """What was found out, and the rules that it names."""

    sentence: str
    rules: tuple[Rule, ...] = ()


def obstacle(office: Office, chains: Chains, person: int, run: Run) -> Obstacle | None:
    """None if the seats alone explain it. Each finding is proved by solving under the musts."""
    task, given = Task(office, chains.access, tuple(office.musts)), chains.given
    people, one = office.survey.people, np.arange(len(given)) == person
    name = people[person]
    days = f"more than {counted(int(given[person]), 'day')}" if given[person] else "a day"
    trials = [((given + 1) * one, "No rota gives {name} {days} and keeps {rules}.")]
    if chains.can_gain[person]:
        wording = "{name} could have another day, with nobody losing one, but not under {rules}."
        trials.append((given + one, wording))
    elif (giver := _better_served(chains, person)) is not None:
        floors = given + one - (np.arange(len(given)) == giver)
        wording = (
            "It would be fairer if {name} had one of {giver}'s days, which is ruled out by {rules}."
        )
        trials.append((floors, wording))
    for floors, wording in trials:
        possible = possible_in(task, run, floors)
        if (answer := possible(task.rules)) is None:
            return Obstacle("Time ran out before it was known whether a rule is the cause.")
        if not answer and possible(()):
            rules = minimal_conflict(task.rules, possible).rules
            cited = joined([rule.cited() for rule in rules]) + " together" * (len(rules) > 1)
            loser = people[int(np.argmin(floors - given))]
            return Obstacle(wording.format(name=name, days=days, rules=cited, giver=loser), rules)
    if chains.can_gain[person]:
        return Obstacle(
            f"Nothing forces this: {name} could have another day, with nobody losing one and "
            "every firm rule kept."
        )
    return None


def more_days_under(task: Task, given: Ints, person: int, most: int, run: Run) -> int:
    """How many of `most` further days the person can have under the task's musts, nobody losing."""
    floors = given.copy()
    for gained in range(most):
        floors[person] += 1
        if not possible_in(task, run, floors)(task.rules):
            return gained
    return most


def _better_served(chains: Chains, person: int) -> int | None:
    """The best served of those whose day the seats would let the person have, if that is fairer."""
    access, given = chains.access, chains.given
    now, less = access.shares(given), access.shares(given - 1)
    more = access.shares(given + 1)[person]
    givers = [
        other
        for other in chains.reach([person])[0].tolist()
        if other != person and sorted((more, less[other])) > sorted((now[person], now[other]))
    ]
    return max(givers, key=less.__getitem__, default=None)
