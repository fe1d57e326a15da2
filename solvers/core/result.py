"""What the API hands back: a loaded data set, and an audited result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from solvers.core.algorithm import Status
from solvers.core.audit import Audit, Check, Row
from solvers.core.errors import InputError
from solvers.core.problem import Problem
from solvers.core.run import DEFAULT_TIME_LIMIT, Run, StopReason
from solvers.core.table import Role, Table

GIVEN = "given"
"""Stands for the algorithm in the result of an assignment made elsewhere."""


class Carried(NamedTuple):
    """A column of the user's for a result's rows: `cell` gives it for the name under `key`."""

    key: str
    title: str
    cell: Callable[[str], str | None]


@dataclass(frozen=True, eq=False)
class Dataset:
    """A validated instance of a problem, with the warnings and settings of its reading."""

    problem: Problem[Any, Any] = field(repr=False)
    instance: Any = field(repr=False)
    warnings: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    carried: tuple[Carried, ...] = ()

    def __repr__(self) -> str:
        return f"<Dataset {self.problem.id}: {self.problem.describe(self.instance)}>"

    @property
    def assignment(self) -> Role:
        """The table that a result's rows make, and that `check` reads."""
        own = self.problem.assignment_for
        return own(self.instance) if own else self.problem.assignment

    def tables(self) -> list[Table]:
        """The instance as tables that read back equal."""
        return self.problem.write(self.instance)

    def with_carried(self, rows: Sequence[Row]) -> Sequence[Row]:
        """Rows of a result, with the columns that the user asked to have carried along."""
        if not self.carried:
            return rows
        return [
            {**row, **{c.title: c.cell(row.get(c.key) or "") for c in self.carried}} for row in rows
        ]


@dataclass(frozen=True, eq=False)
class Result:
    """An audited answer.

    `status` is `optimal` (proved), `feasible` (valid, no claim), `none_exists` (proved), `timeout`
    (nothing found) or, from `check` alone, `invalid`. `seconds` is the algorithm's own time.
    """

    dataset: Dataset
    algorithm: str
    status: Status
    solution: Any = field(repr=False)
    audit: Audit = field(repr=False)
    bound: float | None = None
    seed: int = 0
    seconds: float = 0.0
    stopped: StopReason | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    provisional: bool = field(default=False, repr=False)
    """Whether the search was still running."""

    @property
    def problem(self) -> str:
        return self.dataset.problem.id

    @property
    def title(self) -> str:
        """The algorithm's goal in plain words."""
        if self.algorithm == GIVEN:
            return "Your own assignment"
        return self.dataset.problem.algorithm(self.algorithm).title

    @property
    def proved(self) -> str | None:
        """What the status `optimal` covers, in words; None for any other status."""
        if self.status != "optimal":
            return None
        problem = self.dataset.problem
        algorithm = problem.algorithm(self.algorithm)
        return algorithm.proves or " ".join(problem.guarantees[id] for id in algorithm.guarantees)

    @property
    def verdict(self) -> str:
        return self.audit.verdict

    @property
    def metrics(self) -> Mapping[str, Any]:
        return self.audit.metrics

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.audit.checks

    @property
    def unmatched(self) -> Sequence[Row]:
        return self.dataset.with_carried(self.audit.unmatched)

    @cached_property
    def assignment(self) -> list[Row]:
        if self.solution is None:
            return []
        rows = self.dataset.problem.rows(self.dataset.instance, self.solution)
        return list(self.dataset.with_carried(rows))

    def listing(self, shown: Callable[[Any], Any] | None = None) -> Table:
        """The assignment followed by the unmatched, as a table that `check` reads back.

        Each value goes through `shown`, which may round it, before it becomes text.
        """
        columns = self.dataset.assignment.required_columns
        rows = [*self.assignment, *self.unmatched]
        if shown:
            rows = [{column: shown(value) for column, value in row.items()} for row in rows]
        return Table.from_records("assignment", rows, () if self.assignment else columns)

    def why(self, name: str) -> list[str]:
        """Why this person got what they did, in sentences."""
        problem = self.dataset.problem
        if problem.why is None:
            raise InputError(f"Results of {problem.id} are explained only on their page.")
        if self.solution is None or self.status == "invalid":
            return [self.verdict]
        run = Run(self.seed, DEFAULT_TIME_LIMIT)
        return problem.why(self.dataset.instance, self.solution, str(name), run)

    def to_frame(self) -> Any:
        """The assignment followed by the unmatched, as a pandas frame."""
        from solvers.core.views import result_frame

        return result_frame(self)

    def to_networkx(self) -> Any:
        """A MultiGraph whose nodes are like ("place", "North").

        An edge has its row's other cells, and a `relation`: "matched" or "blocking".
        """
        from solvers.core.views import result_graph

        return result_graph(self)

    def _repr_html_(self) -> str:
        from solvers.core.views import result_html

        return result_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain values, ready for JSON."""
        return {
            "problem": self.problem,
            "algorithm": self.algorithm,
            "status": self.status,
            "proved": self.proved,
            "verdict": self.verdict,
            "seed": self.seed,
            "seconds": self.seconds,
            "stopped": self.stopped,
            "parameters": {**self.dataset.settings, **self.parameters},
            "assignment": self.assignment,
            "unmatched": list(self.unmatched),
            "metrics": dict(self.metrics),
            "checks": [
                {"id": c.id, "title": c.title, "holds": c.holds, "evidence": list(c.evidence)}
                for c in self.checks
            ],
            "tables": {name: list(rows) for name, rows in self.audit.tables.items()},
            "details": dict(self.details),
            "bound": self.bound,
            "warnings": list(self.warnings),
        }
