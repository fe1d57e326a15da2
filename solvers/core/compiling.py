"""The time that a thread spends compiling or loading kernels, which is no algorithm's own."""

import threading
import time
from typing import Any

from numba.core import event


class _Tally(threading.local):
    depth = 0
    since = 0.0
    seconds = 0.0


_TALLY = _Tally()


class _Listener(event.Listener):
    def on_start(self, _: Any) -> None:
        if not _TALLY.depth:
            _TALLY.since = time.perf_counter()
        _TALLY.depth += 1

    def on_end(self, _: Any) -> None:
        _TALLY.depth -= 1
        if not _TALLY.depth:
            _TALLY.seconds += time.perf_counter() - _TALLY.since


event.register("numba:compiler_lock", _Listener())


def seconds_compiling() -> float:
    """This thread's total so far."""
    return _TALLY.seconds
