"""A workshop.

One server on loopback. A visitor opens a page on its sample, changes the goal, and opens Graph,
Compare and Why?. The lone visitor does this on all pages, once the server has warmed its kernels;
each of the thirty does it on three, pausing 2 to 8 seconds between clicks. A wait is the clock time
from a click until the server has sent the whole page; the browser's own drawing is not in it.
The first click is the rota page, asked for as soon as the command prints its address, with the
kernels already compiled on disk.
"""

import asyncio
import random
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.harness import Report, Target
from benchmarks.peers.visitor import Visitor, visiting
from benchmarks.server import serving, wait_until_idle
from solvers.catalog import PROBLEM_IDS

VISITORS = 30


def measure() -> Report:
    started = time.perf_counter()
    with serving("--no-store") as (port, process):
        starting = time.perf_counter() - started
        first = asyncio.run(_visit(port, ["rota"], None)).waits[0]
        wait_until_idle(process)
        alone = asyncio.run(_room(port, process, [PROBLEM_IDS], pause=False))
        tours = [random.Random(seed).sample(PROBLEM_IDS, 3) for seed in range(VISITORS)]
        full = asyncio.run(_room(port, process, tours, pause=True))
    longest, ratio = alone["longest (s)"], full["median (s)"] / alone["median (s)"]
    return Report(
        [[alone | {"median against one alone": 1}, full | {"median against one alone": ratio}]],
        [
            Target("no error with thirty visitors", str(full["errors"]), not full["errors"]),
            Target("a lone visitor waits under a second", f"at most {longest:.2f} s", longest < 1),
            Target(
                "also for the first click after start-up",
                f"{first:.2f} s, after {starting:.1f} s of start-up",
                first < 1,
            ),
        ],
    )


async def _room(
    port: int, process: Any, tours: Sequence[Sequence[str]], pause: bool
) -> dict[str, Any]:
    visits = [
        _visit(port, tour, random.Random(n) if pause else None) for n, tour in enumerate(tours)
    ]
    everyone, peak = asyncio.gather(*visits, return_exceptions=True), 0
    while not everyone.done():
        peak = max(peak, process.memory_info().rss)
        await asyncio.sleep(0.2)
    finished = [visitor for visitor in everyone.result() if isinstance(visitor, Visitor)]
    waits = [wait for visitor in finished for wait in visitor.waits]
    return {
        "visitors": len(tours),
        "clicks": len(waits),
        "errors": len(tours) - len(finished) + sum(visitor.errors for visitor in finished),
        "server's peak MB": peak / 2**20,
        "median (s)": float(np.median(waits)),
        "95th percentile (s)": float(np.percentile(waits, 95)),
        "longest (s)": max(waits),
    }


async def _visit(port: int, pages: Sequence[str], pauses: random.Random | None) -> Visitor:
    async def think() -> None:
        await asyncio.sleep(pauses.uniform(2, 8) if pauses else 0)

    async with visiting(port) as visitor:
        for page in pages:
            await think()
            await visitor.open(page)
            steps = [
                ("goal", visitor.goals[1]),
                *(("tab", t) for t in ("Graph", "Compare", "Why?")),
            ]
            for widget, value in steps:
                await think()
                await visitor.set(widget, value)
    return visitor
