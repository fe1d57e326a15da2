"""Background work in a bounded pool that all visitors share.

Work starts in a quick lane. If it outlasts `QUICK_SECONDS` it moves to a long lane, or, with that
lane full, is stopped and queued to start again there. So a quick solve never waits for long ones.
Work that does not stop when told ends in an overdue lane, and its answer stands.
"""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dashboard.web.traffic import LINK_TRAFFIC
from solvers import Result
from solvers.core import Progress

QUICK_SECONDS = 3.0
_POLL_SECONDS = 0.05
_MOST_OVERDUE = 16

Work = Callable[[Progress, threading.Event], Any]


@dataclass
class Slots:
    quick: threading.Semaphore
    long: threading.Semaphore
    overdue: threading.Semaphore
    quick_seconds: float = QUICK_SECONDS
    grace_seconds: float = 5.0
    """How long a visitor may be away, as on a dropped connection, before their work stops."""
    unfinished: set["Job"] = field(default_factory=set, init=False)

    @classmethod
    def of(cls, quick: int, long: int, **timing: float) -> "Slots":
        lane = threading.Semaphore
        return cls(lane(quick), lane(long), lane(_MOST_OVERDUE), **timing)


SHARED_POOL = Slots.of(quick=4, long=max(2, (os.cpu_count() or 1) - 1))


class _Stop(threading.Event):
    """Knows whether the work has seen it set. Work that asks also lets waiting forms go first."""

    seen = False

    def is_set(self) -> bool:
        LINK_TRAFFIC.give_way()
        return self.wait(0)

    def wait(self, timeout: float | None = None) -> bool:
        is_set = super().is_set() if timeout == 0 else super().wait(timeout)
        if is_set:
            self.seen = True
        return is_set


@dataclass(eq=False)
class Job:
    """`work(progress, cancel)` on a thread. A job that never started ends with no value."""

    work: Work
    visitor_present: Callable[[], bool]
    pool: Slots = field(default_factory=lambda: SHARED_POOL)
    value: Any = None
    error: Exception | None = None
    fraction: float | None = None
    message: str = ""
    waiting: bool = True
    abandoned: bool = False
    cancelled: bool = False
    done: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        self.started = self._last_seen = time.monotonic()
        self.pool.unfinished.add(self)
        threading.Thread(target=self._supervise, daemon=True).start()

    @property
    def dropped(self) -> bool:
        """Whether it ended while it waited for its turn."""
        return self.done.is_set() and self.waiting

    def cancel(self) -> None:
        self.cancelled = True

    def _supervise(self) -> None:
        try:
            if self._queue(self.pool.quick) and not self._attempt(self.pool.quick):
                self.value = self.error = None
                if self._queue(self.pool.long):
                    self._attempt(self.pool.long)
        finally:
            self.pool.unfinished.discard(self)
            self.done.set()

    def _queue(self, lane: threading.Semaphore) -> bool:
        self.waiting = True
        while not self._unwanted():
            if lane.acquire(timeout=10 * _POLL_SECONDS):
                self.waiting = False
                return True
        return False

    def _attempt(self, lane: threading.Semaphore) -> bool:
        """Run while holding a place in the lane. False if the work gave way before its end."""
        pool, stop, gave_way = self.pool, _Stop(), False
        moves_at = time.monotonic() + pool.quick_seconds
        worker = threading.Thread(target=self._run, args=(stop,), daemon=True)
        worker.start()
        while worker.is_alive():
            if unwanted := self._unwanted():
                stop.set()
            if lane is pool.quick and time.monotonic() >= moves_at:
                if not (unwanted or gave_way) and pool.long.acquire(blocking=False):
                    lane = pool.long
                else:
                    gave_way = gave_way or not unwanted
                    stop.set()
                    lane = pool.overdue if pool.overdue.acquire(blocking=False) else lane
                if lane is not pool.quick:
                    pool.quick.release()
            worker.join(_POLL_SECONDS)
        lane.release()
        # Every solve has a watcher that sees the stop, but its result knows if that mattered.
        cut_short = (
            self.value.stopped == "cancelled" if isinstance(self.value, Result) else stop.seen
        )
        return not (gave_way and cut_short)

    def _run(self, stop: threading.Event) -> None:
        try:
            self.value = self.work(self._report, stop)
        except Exception as error:  # Raised again on the visitor's page.
            self.error = error

    def _report(self, fraction: float | None, message: str) -> None:
        self.fraction, self.message = fraction, message

    def _unwanted(self) -> bool:
        if self.visitor_present():
            self._last_seen = time.monotonic()
        elif time.monotonic() - self._last_seen > self.pool.grace_seconds:
            self.abandoned = True
        return self.cancelled or self.abandoned
