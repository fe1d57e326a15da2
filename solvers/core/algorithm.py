"""The one declaration of an algorithm, and what an algorithm returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from solvers.core.parameters import Parameter, parameters_of

Solution = TypeVar("Solution")
Function = TypeVar("Function", bound=Callable[..., "Outcome[Any]"])
Status = Literal["optimal", "feasible", "none_exists", "timeout", "invalid"]
Offered = Literal["always", "if it fits", "on request"]


@dataclass(frozen=True)
class Outcome(Generic[Solution]):
    """An algorithm's answer, before its audit.

    `optimal` and `none_exists` are claims of proof. Without a solution, `reason` is the verdict.
    `details` holds what only the algorithm knows, such as a search's progress, ready for JSON.
    """

    solution: Solution | None
    status: Status = "feasible"
    bound: float | None = None
    reason: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Requirement:
    """Something that an algorithm needs of its input, worded to follow "It needs".

    `without` names those of the problem's `features` that it rules out, and `limits` those that it
    allows only in part. The manual's table of goals and features is made from them.
    """

    wording: str
    met: Callable[[Any], bool]
    without: tuple[str, ...] = ()
    limits: tuple[str, ...] = ()


@dataclass(frozen=True)
class Algorithm:
    id: str
    title: str
    when: str
    method: str
    source: str
    guarantees: tuple[str, ...]
    requires: tuple[Requirement, ...]
    order: int
    function: Callable[..., Outcome[Any]]
    proves: str = ""
    offered: Offered = "always"

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return parameters_of(self.function)

    @property
    def credit(self) -> str:
        """The method's name, with its source."""
        return f"{self.method}. {self.source}." if self.source else f"{self.method}."

    def misfit(self, instance: Any) -> str | None:
        """Why this algorithm cannot run on the instance, or None if it can."""
        unmet = [need.wording for need in self.requires if not need.met(instance)]
        return f"It needs {' and '.join(unmet)}." if unmet else None


def algorithm(
    id: str,
    *,
    title: str,
    when: str,
    method: str,
    source: str = "",
    guarantees: tuple[str, ...] = (),
    proves: str = "",
    requires: tuple[Requirement, ...] = (),
    order: int = 100,
    offered: Offered = "always",
) -> Callable[[Function], Function]:
    """Declare `function(instance, run, *, parameters...)` as an algorithm of its package's problem.

    `title` is the goal in plain words, `when` one sentence on when to choose it, and `method` its
    name in the literature. `guarantees` are keys of the problem's `guarantees`. `proves` says
    what the status `optimal` covers, where the guarantees would say it badly. Menus list algorithms
    by `order`. One that is not always `offered` is left out of the page's menu where it does not
    fit, and "on request" also until all goals are asked for. The function is returned unchanged.
    """

    def declare(function: Function) -> Function:
        function.__dict__["declaration"] = Algorithm(
            id, title, when, method, source, guarantees, requires, order, function, proves, offered
        )
        return function

    return declare
