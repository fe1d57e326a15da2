"""Serving the dashboard."""

import os
import re
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

from streamlit.web import cli as streamlit

import solvers
from dashboard.commands.warming import import_pages, warm_up
from dashboard.plans import Limits, Store, StoreError, data_folder
from dashboard.web.hosting import (
    EVERY_INTERFACE,
    LOOPBACK_NAMES,
    Site,
    host_name,
    url_of,
    use_site,
)

_USUAL_PORTS = range(8501, 8600)
# The first page is drawn sooner if the kernels wait this long. Small data needs none of them.
_SECONDS_BEFORE_WARMING = 2
_SECONDS_BETWEEN_SWEEPS = 3600
# A request gives up the interpreter's lock dozens of times. Beside a solve that runs in Python it
# waits this long to get it back, each time, and the usual 5 ms would leave a hall's forms queueing.
_SWITCH_SECONDS = 0.0002


def serve_dashboard(
    host: str,
    port: int | None,
    browser: bool,
    public_url: str | None,
    data_dir: Path | None,
    on_disk: bool,
) -> None:
    port = _free_port(host, [port] if port else list(_USUAL_PORTS))
    store = Store(data_folder(data_dir) if on_disk else None, Limits.from_environment())
    password = os.environ.get("MATCHBOARD_PASSWORD")
    site = Site(store, host, port, public_url and _origin(public_url), password)
    use_site(site)
    own = EVERY_INTERFACE.get(host, host)
    flags = [f"--server.address={host}", f"--server.port={port}"]
    # Naming the address keeps Streamlit from looking up this machine's public one.
    flags.append(f"--browser.serverAddress={own}")
    if site.public_url:
        flags.append(f"--server.corsAllowedOrigins={site.public_url}")
    if site.is_local:
        names = {*LOOPBACK_NAMES, host, host_name(site.public_url or "")} - {""}
        flags += [f"--server.allowedHosts={name}" for name in names]
    if not password and (site.public_url or not site.is_local):
        print(
            "Anyone who can reach this address can use the dashboard, though not your plans. "
            "To prevent that, set MATCHBOARD_PASSWORD."
        )
    _announce(store)
    import_pages()
    sys.setswitchinterval(_SWITCH_SECONDS)
    url = url_of(own, port)
    threading.Thread(target=_sweep, args=(store,), daemon=True).start()
    threading.Thread(target=_when_ready, args=(own, port, url, browser), daemon=True).start()
    try:
        streamlit.main(["run", str(Path(__file__).parents[1] / "served.py"), *flags])
    finally:
        store.database.close()


def _origin(url: str) -> str:
    """As a browser would write it."""
    match = re.fullmatch(r"(https?://[\w.\[\]:-]+)/?", url.lower())
    if not (match and host_name(match[1])):
        example = "such as https://plans.example.org"
        raise solvers.InputError(f'--public-url takes an address with no path, {example}: "{url}".')
    return match[1].removesuffix(":443" if match[1].startswith("https") else ":80")


def _announce(store: Store) -> None:
    """A store that cannot be used does not stop the dashboard, whose work can be downloaded."""
    try:
        store.plans.expire()
        print(f"Plans are kept in {store.database.path or 'memory, until Matchboard stops'}.")
    except StoreError as error:
        print(f"{error} Until then, no plan is saved.", file=sys.stderr)


def _sweep(store: Store) -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_SWEEPS)
        with suppress(StoreError):  # The pages say what is wrong.
            store.plans.expire()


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
        time.sleep(0.02)
    print(f"Matchboard is at {url} (Ctrl-C stops it).", flush=True)
    if browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    time.sleep(_SECONDS_BEFORE_WARMING)
    warm_up()


def _answers(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
