"""Inner loops that numba compiles, though only when they are first needed.

Importing numba and loading a first kernel takes most of a second, and compiling one takes several.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# After this long in the interpreter, loading a kernel would have been the cheaper way.
_SECONDS_INTERPRETED = 0.5


class _Thread(threading.local):
    interpreting = False
    compiles_all = False
    depth = 0
    since = 0.0
    seconds_loading = 0.0


_THREAD = _Thread()


def kernel(function: Function) -> Function:
    """Compile an inner loop. It releases the GIL, so other visitors' pages stay alive."""
    return cast(Function, Kernel(function))


def inner_kernel(function: Function) -> Function:
    """One that only other kernels call. Without an entry from Python it compiles much sooner."""
    return cast(Function, Kernel(function, no_cpython_wrapper=True, no_cfunc_wrapper=True))


def light_kernel(entries: int) -> Callable[[Function], Function]:
    """A kernel that first runs as plain Python, while no array has more than so many entries.

    It must give the same answer either way, so it draws no random numbers. It gets its arrays as
    memory views, which Python indexes faster, and can do no more than index and measure them.
    """

    def declare(function: Function) -> Function:
        return cast(Function, Kernel(function, entries))

    return declare


@contextmanager
def compiling_all() -> Iterator[None]:
    """Within it, this thread interprets no kernel."""
    before, _THREAD.compiles_all = _THREAD.compiles_all, True
    try:
        yield
    finally:
        _THREAD.compiles_all = before


@contextmanager
def loading() -> Iterator[None]:
    """Time spent here, as on importing an engine, is no algorithm's own."""
    _begin_loading()
    try:
        yield
    finally:
        _end_loading()


def seconds_loading() -> float:
    """This thread's total of `loading`, and of compiling kernels."""
    return _THREAD.seconds_loading


class Kernel:
    _seconds_left = _SECONDS_INTERPRETED

    def __init__(
        self, function: Callable[..., Any], most_interpreted: int = -1, **options: bool
    ) -> None:
        update_wrapper(self, function)
        self.function = function
        self._options = options or {"cache": True}
        self._most_interpreted = most_interpreted

    def __call__(self, *arguments: Any) -> Any:
        if _THREAD.interpreting:
            return self.interpreted(*arguments)
        if self._most_interpreted >= 0 and Kernel._seconds_left > 0 and not _THREAD.compiles_all:
            sizes = (each.size for each in arguments if isinstance(each, np.ndarray))
            if max(sizes, default=0) <= self._most_interpreted:
                started = time.thread_time()
                value = self.interpreted(*arguments)
                Kernel._seconds_left -= time.thread_time() - started
                return value
        value = self._compiled(*arguments)
        self._most_interpreted = -1
        return value

    def interpreted(self, *arguments: Any) -> Any:
        before, _THREAD.interpreting = _THREAD.interpreting, True
        try:
            return self.function(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
        finally:
            _THREAD.interpreting = before

    @cached_property
    def _compiled(self) -> Any:
        with loading():
            numba = _numba()
            try:
                return numba.njit(nogil=True, **self._options)(self.function)
            except RuntimeError:  # Neither the package nor the home folder can hold the cache.
                return numba.njit(nogil=True)(self.function)

    @property
    def _numba_type_(self) -> Any:
        """How numba sees a kernel that another one calls."""
        return self._compiled._numba_type_


def _begin_loading() -> None:
    if not _THREAD.depth:
        _THREAD.since = time.perf_counter()
    _THREAD.depth += 1


def _end_loading() -> None:
    _THREAD.depth -= 1
    if not _THREAD.depth:
        _THREAD.seconds_loading += time.perf_counter() - _THREAD.since


@cache
def _numba() -> Any:
    import numba
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: Any) -> None:
            _begin_loading()

        def on_end(self, _: Any) -> None:
            _end_loading()

    event.register("numba:compiler_lock", Listener())
    return numba
