"""Drawing the tabs of a large market.

A made-up market with lists of 13 and ten applicants to a place is kept as a plan and solved on the
default goal. A visitor then opens each tab. A wait is the clock time from the click until the
server has sent the whole tab; the browser's own drawing is not in it. Compare first has to solve
its other goals, so it is opened twice, and its second opening is the drawing.
"""

import asyncio
import tempfile
from pathlib import Path
from typing import Any

import solvers
from benchmarks.harness import Report, Target
from benchmarks.peers.visitor import visiting
from benchmarks.server import serving, wait_until_idle
from dashboard.plans import Plan, Store
from dashboard.rounds.draft import Draft, new_plan
from solvers.tables import Workspace

SECONDS_ALLOWED = {1000: 1, 42_000: 3}
_TABS = ("Graph", "Why?", "Data", "Result", "Compare")
_SOLVING = "Compare, solving"


def measure() -> Report:
    rows: list[dict[str, Any]] = []
    with tempfile.TemporaryDirectory() as folder, serving("--data-dir", folder) as (port, process):
        store = Store(Path(folder))
        for problem in ("two-sided", "one-sided"):
            for size in SECONDS_ALLOWED:
                plan = _plan(store, problem, size)
                wait_until_idle(process)
                rows.append({"page": problem, "applicants": size} | asyncio.run(_tour(port, plan)))
    targets = []
    for size, allowed in SECONDS_ALLOWED.items():
        own = [row for row in rows if row["applicants"] == size]
        slowest = max(row[f"{tab} (s)"] for row in own for tab in _TABS)
        met = slowest < allowed and not any(row["errors"] for row in own)
        aim = f"each tab within {allowed} s at {size:,} applicants"
        targets.append(Target(aim, f"at most {slowest:.2f} s", met))
    largest = max(row["largest figure (kB)"] for row in rows)
    targets.append(Target("no figure over 2 MB", f"at most {largest:,.0f} kB", largest < 2000))
    return Report([rows], targets)


def _plan(store: Store, problem: str, size: int) -> Plan:
    market = solvers.generate(problem, applicants=size, places=size // 10, list_length=13)
    return new_plan(store, problem, Draft(Workspace(problem, market.tables())).parts(), "", None)


async def _tour(port: int, plan: Plan) -> dict[str, Any]:
    row: dict[str, Any] = {}
    async with visiting(port) as visitor:
        await visitor.open(plan.problem, f"plan={plan.key}")
        for step in (*_TABS[:-1], _SOLVING, "Result", "Compare"):
            await visitor.set("tab", step.partition(",")[0])
            row.setdefault(f"{step} (s)", visitor.waits[-1])
    return row | {"largest figure (kB)": visitor.largest_figure / 1000, "errors": visitor.errors}
