"""From a command's arguments to results."""

import signal
import sys
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import solvers
from solvers import Dataset, Result
from solvers.api import loading_parameters, workspace_among
from solvers.catalog import find_problem
from solvers.core import SEED, TIME_LIMIT, Progress, only, refuse_unknown, settle
from solvers.tables import Workspace

_SECONDS_BETWEEN_REPORTS = 2.0


@dataclass(frozen=True)
class Request:
    """Loaded data, and the parameters that its reader did not take.

    `saved` is the workspace that it came from, if any. What the command says overrides it.
    """

    dataset: Dataset
    parameters: Mapping[str, Any]
    seed: int
    time_limit: float
    saved: Workspace

    @classmethod
    def of(
        cls,
        problem: str,
        paths: Sequence[Path],
        parameters: Mapping[str, str],
        seed: int | None,
        time_limit: float | None,
        reading: Path | None = None,
    ) -> "Request":
        declared = find_problem(problem)
        for_reader = loading_parameters(declared)
        read = only(for_reader, parameters)
        if parameters.keys() - read.keys():
            own = [p for each in declared.algorithms.values() for p in each.parameters]
            refuse_unknown([*for_reader, *declared.audit_parameters, *own], parameters)
        saved = workspace_among(problem, paths) or Workspace(problem, ())
        limits = settle((SEED, TIME_LIMIT), saved.settings)
        return cls(
            solvers.load(problem, *paths, reading=reading, **read),
            {name: value for name, value in parameters.items() if name not in read},
            limits["seed"] if seed is None else seed,
            limits["time_limit"] if time_limit is None else time_limit,
            saved,
        )

    def solve(self, algorithm: str | None) -> Result:
        problem = self.dataset.problem
        id = algorithm or self.saved.algorithm or problem.default_algorithm(self.dataset.instance)
        if self.saved.edits:
            print("This workspace also has hand edits; `check` looks at them.", file=sys.stderr)
        with self._limits() as limits:
            return solvers.solve(self.dataset, id, **limits, **self._parameters_for([id]))

    def compare(self, algorithms: Sequence[str] | None) -> list[Result]:
        ids = list(algorithms or ())
        for each in () if algorithms else self.dataset.problem.usual_algorithms:
            if not (reason := each.misfit(self.dataset.instance)):
                ids.append(each.id)
            elif each.offered == "always":
                print(f"Skipped the goal {each.id}. {reason}", file=sys.stderr)
        with self._limits() as limits:
            return solvers.compare(self.dataset, ids, **limits, **self._parameters_for(ids))

    def check(self, assignment: Path | None) -> Result:
        given = assignment or self.saved.edits
        if given is None:
            raise solvers.InputError("Give the assignment to check: --assignment FILE.")
        return solvers.check(self.dataset, given, **self._parameters_for([]))

    def _parameters_for(self, ids: Sequence[str]) -> dict[str, Any]:
        problem = self.dataset.problem
        own = [parameter for id in ids for parameter in problem.algorithm(id).parameters]
        return {**only([*own, *problem.audit_parameters], self.saved.settings), **self.parameters}

    @contextmanager
    def _limits(self) -> Iterator[dict[str, Any]]:
        with interruptible() as cancel:
            limits = {"seed": self.seed, "time_limit": self.time_limit}
            yield {**limits, "cancel": cancel, "progress": progress_to_stderr()}


def generate(problem: str, parameters: Mapping[str, Any], seed: int) -> Dataset:
    refuse_unknown(find_problem(problem).generator_parameters, parameters)
    return solvers.generate(problem, seed=seed, **parameters)


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """The first Ctrl-C asks for the best answer so far; the second ends the command."""
    cancel = threading.Event()

    def interrupt(*_: Any) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


def progress_to_stderr() -> Progress:
    last = time.monotonic()

    def report(fraction: float | None, message: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            print(message if fraction is None else f"{fraction:4.0%} {message}", file=sys.stderr)

    return report
