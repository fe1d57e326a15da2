"""A worker process: tasks come on standard input, and their rows go to standard output."""

import os
import pickle
import sys
from contextlib import suppress
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path


def import_own_solvers() -> None:
    """Take the package that this file lies in, whichever others are installed.

    Its folder may be site-packages, so it goes last on the path, behind the standard library.
    """
    folder = str(Path(__file__).parents[2])
    sys.path.append(folder)
    spec = PathFinder.find_spec("solvers", [folder])
    assert spec and spec.loader
    package = sys.modules["solvers"] = module_from_spec(spec)
    spec.loader.exec_module(package)


def serve() -> None:
    from solvers.experiments.cells import run_task

    with suppress(EOFError, BrokenPipeError), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a library prints must not get among the answers.
        while True:
            pickle.dump(run_task(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    import_own_solvers()
    serve()
