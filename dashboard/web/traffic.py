"""Background work gives way to requests to links, with which it shares one interpreter."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_PAUSE_SECONDS = 0.1
# A response still has to be written when its page is ready.
_LINGER_SECONDS = 0.005
_WORK_PER_PAUSE = 0.25


class Traffic:
    def __init__(self) -> None:
        self._requests, self._quiet_from = 0, 0.0
        self._own = threading.local()

    @contextmanager
    def request(self) -> Iterator[None]:
        """For the event loop's thread alone."""
        self._requests += 1
        try:
            yield
        finally:
            self._requests -= 1
            self._quiet_from = time.monotonic() + _LINGER_SECONDS

    def give_way(self) -> None:
        """Pause while requests are served. However many there are, the caller keeps a share."""
        began = time.monotonic()
        if not self._is_busy(began) or began < getattr(self._own, "works_until", 0):
            return
        now = began
        while self._is_busy(now) and now < began + _LONGEST_PAUSE_SECONDS:
            time.sleep(_LINGER_SECONDS)
            now = time.monotonic()
        self._own.works_until = now + (now - began) * _WORK_PER_PAUSE

    def _is_busy(self, now: float) -> bool:
        return self._requests > 0 or now < self._quiet_from


LINK_TRAFFIC = Traffic()
