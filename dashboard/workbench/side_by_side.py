"""Solving several goals within one time limit."""

import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from solvers.core import Progress, joined

# Most goals end within their head start, and so have the processor to themselves.
_HEAD_START_SECONDS = 2.0


def side_by_side(
    tasks: Mapping[str, Callable[[float], object]],
    time_limit: float,
    progress: Progress,
    cancel: threading.Event,
) -> None:
    """Run the tasks, which are keyed by title. Each is given the seconds that are left.

    A slow task goes on beside the later ones, all of which start in the first quarter of the time.
    """
    ends, started = time.monotonic() + time_limit, dict[str, Future[object]]()
    head_start = min(_HEAD_START_SECONDS, time_limit / (4 * max(len(tasks), 1)))

    def report() -> list[Future[object]]:
        running = {title: each for title, each in started.items() if not each.done()}
        progress((len(started) - len(running)) / len(tasks), joined(list(running)))
        return list(running.values())

    with ThreadPoolExecutor(max(len(tasks), 1)) as pool:
        for title, task in tasks.items():
            if cancel.is_set():
                break
            started[title] = pool.submit(task, max(ends - time.monotonic(), 0))
            report()
            wait([started[title]], head_start)
        while started and (running := report()):
            wait(running, return_when=FIRST_COMPLETED)
    for each in started.values():
        each.result()  # Raises what the task raised.
