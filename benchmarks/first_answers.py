"""Starting the dashboard, and comparing a large rota.

These are clock times. The start is from the command until the home page has been sent in full, the
least of three. Then a made-up rota of 2,000 people is opened, and its Compare tab with the five
usual goals. The first comparison is there once a second goal has its column.
"""

import asyncio
import tempfile
import time
from pathlib import Path
from typing import Any

import solvers
from benchmarks.harness import Report, Target
from benchmarks.peers.visitor import visiting
from benchmarks.server import serving, wait_until_idle
from dashboard.plans import Store
from dashboard.rounds.draft import Draft, new_plan
from solvers.core import DEFAULT_TIME_LIMIT
from solvers.tables import Workspace

_SECONDS_ALLOWED, _SECONDS_TO_DRAW = 3, 2


def measure() -> Report:
    row = min((_start() for _ in range(3)), key=lambda each: each["home page (s)"])
    office = Workspace("rota", solvers.generate("rota", people=2000, rooms=1000).tables())
    with tempfile.TemporaryDirectory() as folder, serving("--data-dir", folder) as (port, process):
        plan = new_plan(Store(Path(folder)), "rota", Draft(office).parts(), "", None)
        wait_until_idle(process)
        row |= asyncio.run(_compare(port, f"plan={plan.key}"))
    aims = {
        "home page (s)": ("the home page", _SECONDS_ALLOWED),
        "first comparison (s)": ("the first comparison", _SECONDS_ALLOWED),
        "all five (s)": ("all five drawn", DEFAULT_TIME_LIMIT + _SECONDS_TO_DRAW),
    }
    targets = [
        Target(f"{aim} within {most:g} s", f"{row[key]:.1f} s", row[key] <= most)
        for key, (aim, most) in aims.items()
    ]
    return Report([[row]], targets)


def _start() -> dict[str, float]:
    async def home(port: int) -> None:
        async with visiting(port) as visitor:
            await visitor.open("")

    started = time.perf_counter()
    with serving("--no-store") as (port, _):
        printed = time.perf_counter() - started
        asyncio.run(home(port))
        return {"address printed (s)": printed, "home page (s)": time.perf_counter() - started}


async def _compare(port: int, query: str) -> dict[str, Any]:
    async with visiting(port) as visitor:
        await visitor.open("rota", query)
        started = time.perf_counter()
        await visitor.set("tab", "Compare")
    first = min(moment for id, moment in visitor.buttons.items() if "use-" in id)
    return {"first comparison (s)": first - started, "all five (s)": visitor.waits[-1]}
