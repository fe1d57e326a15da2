"""Running a function of the tests in a process whose only network is its own loopback."""

import importlib
import shutil
import socket
import struct
import subprocess
import sys
import warnings
from pathlib import Path

from tests.support import ROOT

_NAMESPACE = ["unshare", "--map-root-user", "--net"]
_SET_INTERFACE_FLAGS, _UP = 0x8914, 1


def run_offline(function, *arguments):
    """The arguments arrive as text. Only Linux can cut the network; elsewhere this warns."""
    command = [sys.executable, "-m", __name__, function.__module__, function.__name__]
    if can_cut := _has_namespaces():
        command = [*_NAMESPACE, *command]
    else:
        warnings.warn("This system cannot cut a process off, so the network stays.", stacklevel=2)
    command += ["cut" if can_cut else "connected", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr


def _has_namespaces():
    if not shutil.which("unshare"):
        return False
    return subprocess.run([*_NAMESPACE, "true"], capture_output=True, check=False).returncode == 0


def _start_loopback():
    import fcntl

    with socket.socket() as handle:
        fcntl.ioctl(handle, _SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", _UP))
    routes = Path("/proc/self/net/route").read_text().splitlines()[1:]
    assert [route for route in routes if not route.startswith("lo")] == []


if __name__ == "__main__":
    module, name, network, *texts = sys.argv[1:]
    if network == "cut":
        _start_loopback()
    getattr(importlib.import_module(module), name)(*texts)
