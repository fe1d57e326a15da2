"""Worker processes on this computer. Each runs one task at a time, so a crash costs only that."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from solvers.core.audit import Row
from solvers.experiments.cells import Task, failure

_ATTEMPTS = 2
# Not `multiprocessing`, whose workers would run the caller's own script again.
_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("worker.py")))
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Queue(NamedTuple):
    """Where one run sends its tasks, at most `width` at a time. `check` raises if it is lost."""

    submit: Callable[[Task], Future[list[Row]]]
    width: int
    check: Callable[[], None] = lambda: None


def cores() -> int:
    """The cores that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


class Workers:
    """At most `size` processes, however many runs share them. Runs take turns, task by task.

    Processes start when they are needed, and end with the last run.
    """

    def __init__(self, size: int | None = None) -> None:
        self.size = size or cores()
        self._threads = ThreadPoolExecutor(self.size)
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._busy: dict[object, set[subprocess.Popen[bytes]]] = {}

    @contextmanager
    def queue(self) -> Iterator[Queue]:
        """Leaving the block ends this run's unfinished tasks at once."""
        run = object()
        with self._lock:
            self._busy[run] = set()
        try:
            yield Queue(lambda task: self._threads.submit(self._work, run, task), self.size)
        finally:
            with self._lock:
                for process in self._busy.pop(run):
                    process.kill()
                    process.wait()
                while self._idle and not self._busy:
                    _end(self._idle.pop())

    def _work(self, run: object, task: Task) -> list[Row]:
        for _ in range(_ATTEMPTS):
            with self._lock:
                if run not in self._busy:
                    return []
                process = self._idle.pop() if self._idle else _start()
                self._busy[run].add(process)
            rows = _ask(process, task)
            with self._lock:
                self._busy.get(run, set()).discard(process)
                if rows is not None and run in self._busy:
                    self._idle.append(process)
                    return rows
            _end(process)
        crash = ChildProcessError(f"its worker died twice, with code {process.returncode}.")
        return [failure(crash)] * len(task.algorithms)


def _start() -> subprocess.Popen[bytes]:
    # Ctrl-C is for the command, which then ends its workers.
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    pipe = subprocess.PIPE
    return subprocess.Popen(
        _COMMAND, stdin=pipe, stdout=pipe, env=_ONE_THREAD | os.environ, **apart
    )


def _ask(process: subprocess.Popen[bytes], task: Task) -> list[Row] | None:
    """None if the process died."""
    assert process.stdin and process.stdout
    try:
        pickle.dump(task, process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        return None


def _end(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), process:
        process.kill()
