"""Serving the dashboard."""

import socket
import threading
import time
import webbrowser
from pathlib import Path

from streamlit.web import cli as streamlit

import solvers
from dashboard.commands.warming import import_pages, warm_up

_USUAL_PORTS = range(8501, 8600)
# Enough to load compiled kernels. Compiling them, on the first start, goes on behind the pages.
_HEAD_START_SECONDS = 8
_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")
_EVERY_INTERFACE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve_dashboard(host: str, port: int | None, browser: bool) -> None:
    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    own = _EVERY_INTERFACE.get(host, host)
    url = f"http://[{own}]:{port}" if ":" in own else f"http://{own}:{port}"
    flags = [f"--server.address={host}", f"--server.port={port}"]
    # Naming the address keeps Streamlit from looking up this machine's public one.
    flags.append(f"--browser.serverAddress={own}")
    if host in _LOOPBACK_NAMES:
        flags += [f"--server.allowedHosts={name}" for name in _LOOPBACK_NAMES]
    else:
        print("There is no log-in: anyone who can reach this address can use the dashboard.")
    import_pages()
    threading.Thread(target=_when_ready, args=(own, port, url, browser), daemon=True).start()
    streamlit.main(["run", str(Path(__file__).parents[1] / "app.py"), *flags])


def _free_port(host: str, ports: list[int]) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = error.strerror
        else:
            return port
    raise solvers.InputError(f"Cannot serve on {host}, port {ports[0]}: {cause}.")


def _when_ready(host: str, port: int, url: str, browser: bool) -> None:
    while not _answers(host, port):
        time.sleep(0.1)
    warming = threading.Thread(target=warm_up, daemon=True)
    warming.start()
    warming.join(_HEAD_START_SECONDS)
    print(f"Matchboard is at {url} (Ctrl-C stops it).", flush=True)
    if browser:
        webbrowser.open(url)


def _answers(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
