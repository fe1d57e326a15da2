"""The declaration of a problem: how to read, make, audit and list its instances and solutions."""

import importlib
import pkgutil
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from solvers.core.algorithm import Algorithm, Outcome, Requirement
from solvers.core.audit import Audit, Metric, Row
from solvers.core.errors import unknown_choice
from solvers.core.parameters import Parameter, parameters_of
from solvers.core.table import Role, Table

Instance = TypeVar("Instance")
Solution = TypeVar("Solution")


@dataclass(frozen=True, eq=False)
class Problem(Generic[Instance, Solution]):
    """Everything that the API, the command and the workbench know about a problem.

    `read(reading)`, `generate(rng)` and `audit(instance, solution)` may declare parameters as
    algorithms do. `read_solution(instance, sheet)` takes a table of the role `assignment`, which
    `rows` writes. `guarantees` words each promise that an algorithm may declare; one that shares
    its id with a check of the audit is enforced on every run. `read_back` puts a few of an
    instance's people into sentences, and `why(instance, solution, name, run)` one person's lot.

    `features` are what data may have beyond plain lists, and `suited` lists goals, of which the
    page offers the first five that fit. `around(algorithm, instance, run, solve)` is wrapped around
    every algorithm, for what holds whatever the goal. `further_needs` adds to an algorithm's own.
    `assignment_for(instance)` replaces `assignment` where a result's columns depend on the data.
    """

    id: str
    title: str
    package: str
    roles: tuple[Role, ...]
    read: Callable[..., Instance]
    write: Callable[[Instance], list[Table]]
    generate: Callable[..., Instance]
    describe: Callable[[Instance], str]
    assignment: Role
    rows: Callable[[Instance, Solution], Sequence[Row]]
    read_solution: Callable[[Instance, Any], Solution]
    audit: Callable[..., Audit]
    metrics: tuple[Metric, ...]
    guarantees: Mapping[str, str]
    default_algorithm: Callable[[Instance], str]
    read_back: Callable[[Instance], list[str]] | None = None
    why: Callable[..., list[str]] | None = None
    features: tuple[str, ...] = ()
    suited: Callable[[Instance], Sequence[str]] | None = None
    around: Callable[..., Outcome[Solution]] | None = None
    further_needs: Callable[[Algorithm], tuple[Requirement, ...]] | None = None
    assignment_for: Callable[[Instance], Role] | None = None

    @cached_property
    def algorithms(self) -> Mapping[str, Algorithm]:
        """The algorithms declared anywhere in the problem's package, in menu order."""
        path = importlib.import_module(self.package).__path__
        modules = pkgutil.walk_packages(path, self.package + ".")
        found = [each for module in modules for each in _declared_in(module.name)]
        return {a.id: self._in_full(a) for a in sorted(found, key=lambda a: (a.order, a.id))}

    @property
    def usual_algorithms(self) -> list[Algorithm]:
        """Those that a comparison runs without being asked."""
        return [each for each in self.algorithms.values() if each.offered != "on request"]

    def algorithm(self, id: str) -> Algorithm:
        if "algorithms" not in vars(self):
            # Look first in the modules already imported: importing all the others is slower than a
            # solve.
            own = [name for name in list(sys.modules) if name.startswith(self.package + ".")]
            for each in (each for name in own for each in _declared_in(name) if each.id == id):
                return self._in_full(each)
        if id not in self.algorithms:
            raise unknown_choice(f"{self.id} goal", id, self.algorithms)
        return self.algorithms[id]

    @cached_property
    def reader_parameters(self) -> tuple[Parameter, ...]:
        of_roles = {p.name: p for role in self.roles for p in role.parameters}
        return (*parameters_of(self.read), *of_roles.values())

    @cached_property
    def generator_parameters(self) -> tuple[Parameter, ...]:
        return parameters_of(self.generate)

    @cached_property
    def audit_parameters(self) -> tuple[Parameter, ...]:
        return parameters_of(self.audit)

    def _in_full(self, declared: Algorithm) -> Algorithm:
        more = self.further_needs(declared) if self.further_needs else ()
        return replace(declared, requires=(*declared.requires, *more)) if more else declared


def _declared_in(module: str) -> list[Algorithm]:
    return [
        value.declaration
        for value in vars(importlib.import_module(module)).values()
        if isinstance(getattr(value, "declaration", None), Algorithm) and value.__module__ == module
    ]
