"""The answers found for one data set, which the page and its Compare tab share."""

import threading
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import solvers
from solvers import Dataset, Result
from solvers.api import restored_result
from solvers.core import TIME_LIMIT, Progress

_KEPT = 12


class SavedAnswer(NamedTuple):
    """A plan's stored result, and the `goal_key` that it was solved for."""

    goal: bytes
    result: bytes


def goal_key(algorithm: str, settings: Mapping[str, Any]) -> str:
    return repr((algorithm, sorted(settings.items())))


class Answers:
    """A search that the clock stops ends elsewhere each time, so a goal is solved only once."""

    def __init__(self, saved: SavedAnswer | None = None) -> None:
        self._saved = saved
        self._known: dict[str, Result] = {}
        self._lock = threading.Lock()
        self.so_far: dict[str, Result] = {}
        """By `goal_key`, the best result of each search that is still running."""

    def solve(
        self,
        dataset: Dataset,
        algorithm: str,
        settings: Mapping[str, Any],
        cancel: threading.Event,
        progress: Progress | None = None,
        seconds: float | None = None,
    ) -> Result:
        """`seconds` is what is left of a time limit that several goals share."""
        key = goal_key(algorithm, settings)
        if known := self._known.get(key):
            return known
        saved = self._saved
        settings = settings if seconds is None else {**settings, TIME_LIMIT.name: seconds}
        # Early results cost an audit each, and are drawn only beside a progress bar of their own.
        show = partial(self.so_far.__setitem__, key) if progress else None
        try:
            result = (
                saved and saved.goal == key.encode() and restored_result(dataset, saved.result)
            ) or solvers.solve(
                dataset, algorithm, progress=progress, cancel=cancel, so_far=show, **settings
            )
        finally:
            self.so_far.pop(key, None)
        if result.stopped == "cancelled":
            return result
        with self._lock:
            if len(self._known) >= _KEPT and key not in self._known:
                del self._known[next(iter(self._known))]
            # If two threads solved it at once, both show the first answer.
            return self._known.setdefault(key, result)
