"""A worker process: tasks come on standard input, and their rows go to standard output."""

import os
import pickle
import sys
from contextlib import suppress

from solvers.experiments.cells import run_task


def serve() -> None:
    with suppress(EOFError, BrokenPipeError), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a library prints must not get among the answers.
        while True:
            pickle.dump(run_task(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    serve()
