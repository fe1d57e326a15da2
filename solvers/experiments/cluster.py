"""Running on a Dask cluster, which needs the extra `cluster`."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from solvers.core.audit import Row
from solvers.core.errors import InputError
from solvers.experiments.cells import Task, failure, run_task
from solvers.experiments.workers import Queue

_WIDTH = 1024
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Cluster:
    """The scheduler at `address`. It hands a lost worker's tasks to the others."""

    address: str

    @contextmanager
    def queue(self) -> Iterator[Queue]:
        client = self._connect()

        def check() -> None:
            if client.status != "running":
                raise self._lost("The connection closed.")

        try:
            yield Queue(lambda task: self._submit(client, task), _WIDTH, check)
        finally:
            with suppress(Exception):  # Closing can fail once the scheduler has gone.
                client.close()

    def _connect(self) -> Any:
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError('A scheduler needs Dask: install "matchboard[cluster]".') from error
        # Without an address, Dask would start a cluster of its own.
        if not self.address.strip():
            raise InputError("The scheduler's address is empty.")
        try:
            return Client(self.address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f'No Dask scheduler answers at "{self.address}". {error}') from error

    def _submit(self, client: Any, task: Task) -> Future[list[Row]]:
        from distributed import KilledWorker

        answer: Future[list[Row]] = Future()

        def settle(done: Future[list[Row]]) -> None:
            error = "It dropped the work." if done.cancelled() else done.exception()
            if error is None:
                answer.set_result(done.result())
            elif isinstance(error, KilledWorker):
                crash = ChildProcessError("every worker that ran it died.")
                answer.set_result([failure(crash)] * len(task.algorithms))
            else:
                answer.set_exception(self._lost(error))

        try:
            client.get_executor(pure=False).submit(run_task, task).add_done_callback(settle)
        except Exception as error:  # Dask has no one error for a closed connection.
            raise self._lost(error) from error
        return answer

    def _lost(self, cause: object) -> InputError:
        return InputError(
            f'The cluster at "{self.address}" failed. {cause} Is it still running, with this '
            "version of Matchboard installed on the scheduler and every worker?"
        )
