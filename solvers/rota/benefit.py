"""The rota of most total benefit, for any benefit with diminishing returns."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Annotated, Any, Literal

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.rota.access import Rota, days_given
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import Claims
from solvers.rota.instance import Office
from solvers.rota.search.goals import Goal, benefit_goal
from solvers.rota.search.task import Task
from solvers.rota.shares import SOURCE
from solvers.rota.tidy import Tidy, plan
from solvers.rota.under_rules import needs_search, under_rules

Preset = Literal["sqrt", "log", "harmonic", "linear", "share"]
Gain = Callable[[int, int], Fraction]
"""What someone's n-th day adds, given n and the days that they want."""

_PRESETS: dict[Preset, Gain] = {
    "sqrt": lambda day, _: Fraction(math.sqrt(day) - math.sqrt(day - 1)),
    "log": lambda day, _: Fraction(math.log1p(1 / day)),
    "harmonic": lambda day, _: Fraction(1, day),
    "linear": lambda day, _: Fraction(1),
    "share": lambda day, wanted: Fraction(1, wanted),
}
_BENEFIT = Option(
    "Benefit of the days",
    "Each person's benefit is multiplied by their weight.",
    labels={
        "sqrt": "square root of the days",
        "log": "logarithm of 1 + the days",
        "harmonic": "1 + 1/2 + 1/3 + …",
        "linear": "every day counts the same",
        "share": "share of the days wanted",
    },
)
_VALUES = Option(
    "Or your own values",
    "The benefit of 0, 1, 2, … days, such as 0, 10, 16, 19, 20. Further days add nothing.",
)
_NUMBER = re.compile(r"-?([0-9]{1,15}(\.[0-9]{0,20})?|\.[0-9]{1,20})")


@algorithm(
    "max-benefit",
    title="Most total benefit",
    when="When some people's days count for more, or a first day is worth more than a fifth.",
    method="Concave benefit by minimum-cost flow, or under rules by CP-SAT",
    source=SOURCE,
    guarantees=("needs-met", "most-days", "most-benefit", "most-wishes"),
    proves="No rota that meets every need and rule has a higher total benefit.",
    order=30,
)
def max_benefit(
    office: Office,
    run: Run,
    *,
    benefit: Annotated[Preset, _BENEFIT] = "sqrt",
    values: Annotated[str | None, _VALUES] = None,
    tidy: Tidy = True,
) -> Outcome[Rota]:
    """Find the rota with the highest total benefit, where each further day adds no more.

    Each day that someone wants is a claim, and claims are ordered by the benefit that they add.
    Only that order matters, so one minimum-cost flow gives the exact optimum. It costs what
    `fairest` does: one flow without rules, and with them a search that can take exponential time.
    """
    gain = _gain(benefit, values)
    draw = DrawnOffice.of(office, run)
    if needs_search(office):
        goal = partial(goal_of_benefit, parameters={"benefit": benefit, "values": values})
        outcome, found = under_rules(draw, goal, run, tidy)
        if found.draft is None:
            return outcome
        total = _total(draw.office, gain, found.draft.given)
        proved = outcome.status == "optimal" or outcome.details["goal_proved"]
        bound = total if proved else _total(draw.office, gain, goal(Task.of(draw.office)).ideal)
        return replace(outcome, bound=bound, details={**outcome.details, "benefit": total})
    access = draw.office.access
    claims = Claims.equal(access)
    grid = plan(draw.office, access, claims.by_gain(_gains(draw.office, gain, claims)), run, tidy)
    if (days_given(grid) < access.reachable).any():
        run.name_lottery()
    total = _total(draw.office, gain, days_given(grid))
    return Outcome(draw.rota(grid), "optimal", total, details={"benefit": total})


def goal_of_benefit(task: Task, parameters: Mapping[str, Any]) -> Goal:
    gain = _gain(parameters["benefit"], parameters["values"])
    return benefit_goal(task, partial(_gains, task.office, gain))


def _gain(benefit: Preset, values: str | None) -> Gain:
    return own_gain(values) if values else _PRESETS[benefit]


def _gains(office: Office, gain: Gain, claims: Claims) -> list[Fraction]:
    weights, wanted = office.survey.weights.tolist(), office.wanted.tolist()
    cases = [
        (weights[person], day, wanted[person])
        for person, day in zip(claims.people.tolist(), claims.day_numbers.tolist(), strict=True)
    ]
    gains = {case: Fraction(str(case[0])) * gain(*case[1:]) for case in set(cases)}
    return [gains[case] for case in cases]


def _total(office: Office, gain: Gain, given: Ints) -> float:
    weights, wanted = office.survey.weights.tolist(), office.wanted.tolist()
    return math.fsum(
        weights[person] * float(gain(day, wanted[person]))
        for person, days in enumerate(given.tolist())
        for day in range(1, days + 1)
    )


def own_gain(text: str) -> Gain:
    """The gains of the user's own benefit function, or an error that names what it lacks."""
    words = re.split(r"[\s,;]+", text.strip(" []();,"))
    if strange := [word for word in words if not _NUMBER.fullmatch(word)]:
        raise _refusal(f'must be numbers, such as 0, 10, 16; "{strange[0]}" is not one')
    benefits = [Fraction(word) for word in words]
    gains = [after - before for before, after in pairwise(benefits)]
    if benefits[0]:
        raise _refusal(f"must start at zero: the first is the benefit of no days, not {words[0]}")
    for day, gain in enumerate(gains, 1):
        if gain < 0:
            raise _refusal(
                f"must never decrease (be monotone), but {counted(day, 'day')} would be worth "
                f"{words[day]} and {day - 1} worth {words[day - 1]}"
            )
    for day, (before, after) in enumerate(pairwise(gains), 2):
        if after > before:
            raise _refusal(
                f"must have diminishing returns, but day {day} adds {float(after):g} and day "
                f"{day - 1} only {float(before):g}. To serve people in full, use most-satisfied"
            )
    return lambda day, _: gains[day - 1] if day <= len(gains) else Fraction(0)


def _refusal(cause: str) -> InputError:
    return InputError(Fault(f"The benefit values {cause}.", parameter="values"))
