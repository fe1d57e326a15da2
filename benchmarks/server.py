"""The dashboard on a loopback port, for the benchmarks that visit it."""

import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psutil


@contextmanager
def serving(*flags: str) -> Iterator[tuple[int, Any]]:
    """Its port and its process, once it has printed its address. At the end it is killed."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "dashboard", "--port", str(port), "--no-browser", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout or () if "Matchboard is at" in line)
            yield port, psutil.Process(server.pid)
        finally:
            server.kill()


def wait_until_idle(process: Any) -> None:
    """Until it has warmed its kernels, which it begins to do shortly after it has started."""
    time.sleep(3)
    deadline = time.monotonic() + 600
    while process.cpu_percent(1.0) > 5 and time.monotonic() < deadline:
        pass
