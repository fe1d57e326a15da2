"""One run's seed, deadline, progress and cancellation."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import numpy as np

from solvers.core.arrays import Ints, by_name
from solvers.core.parameters import Option, Parameter

DEFAULT_TIME_LIMIT = 25.0
SEED = Parameter(
    "seed", int, 0, Option("Lottery seed", "The same seed gives the same answer.", 0, 2**32 - 1)
)
TIME_LIMIT = Parameter(
    "time_limit",
    float,
    DEFAULT_TIME_LIMIT,
    Option("Time limit in seconds", "A search then returns its best so far.", minimum=0),
)
_WATCH_SECONDS = 0.05

Progress = Callable[[float | None, str], None]
StopReason = Literal["time-limit", "cancelled"]


def names_lottery(warning: str, seed: int) -> bool:
    """Whether this warning only says what was left to chance."""
    return warning.endswith(f"a lottery with seed {seed}.")


def without_seed(warning: str, seed: int) -> str:
    """For a first screen, where the number of a lottery would mean nothing."""
    return (
        warning.removesuffix(f" with seed {seed}.") + "."
        if names_lottery(warning, seed)
        else warning
    )


class Run:
    """What an algorithm may ask of its caller.

    Long work polls `should_stop()` and then returns its best so far. A compiled kernel polls
    `stop_flag[0]` instead, and its caller asks `should_stop()` afterwards so that the result
    says why it ended.
    """

    def __init__(
        self,
        seed: int = 0,
        time_limit: float = math.inf,
        progress: Progress | None = None,
        cancel: threading.Event | None = None,
        preview: Callable[[Any], None] | None = None,
    ) -> None:
        self.seed = seed
        self.time_limit = time_limit
        self.rng = np.random.default_rng(seed)
        self.stop_flag = np.zeros(1, np.uint8)
        self.stopped: StopReason | None = None
        self.warnings: list[str] = []
        self._progress = progress
        self._preview, self._shown, self._next_showing = preview, None, 0.0
        self.cancel = cancel or threading.Event()
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self.time_limit - self.elapsed)

    def should_stop(self) -> bool:
        """Whether time is up or the user cancelled. A yes is recorded in the result."""
        self.stopped = self.stopped or self._reason_to_stop()
        return self.stopped is not None

    def part(self, seconds: float) -> "Run":
        """A share of this run's time, with its seed, progress and cancellation."""
        part = Run(
            self.seed, min(seconds, self.remaining), self._progress, self.cancel, self._preview
        )
        part.warnings = self.warnings
        return part

    def report(self, fraction: float | None, message: str) -> None:
        """Say how far the work is; `fraction` is None where that is not known."""
        if self._progress:
            self._progress(fraction, message)

    def show(self, state: Any, outcome: Callable[[], Any]) -> None:
        """Offer the best `Outcome` so far, if there is one, to a caller who wants it.

        It is made only when `state` is new, and so seldom that it takes a tenth of the time.
        """
        if self._preview and state != self._shown and (began := self.elapsed) >= self._next_showing:
            if found := outcome():
                self._preview(found)
            self._shown, self._next_showing = state, began + 10 * (self.elapsed - began)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def lottery(self, names: Sequence[str]) -> Ints:
        """A distinct ticket for each name, lowest first; it does not depend on row order."""
        return self.rng.permutation(len(names))[by_name(names)]

    def name_lottery(self, what: str = "Ties were broken") -> None:
        """Tell the user that chance decided something."""
        self.warn(f"{what} by a lottery with seed {self.seed}.")

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Keep `stop_flag` current while the block runs."""
        finished = threading.Event()

        def watch() -> None:
            while not self._reason_to_stop():
                if finished.wait(_WATCH_SECONDS):
                    return
            self.stop_flag[0] = 1

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    def _reason_to_stop(self) -> StopReason | None:
        if self.cancel.is_set():
            return "cancelled"
        return "time-limit" if self.elapsed >= self.time_limit else None
