"""A hall answers.

One server on loopback, with its store on disk. Three hundred people come at random moments within
nine seconds, all from one address. Each opens a form of twelve options, sends five choices, and
opens the page that confirms it. A wait is the clock time of a request, from connecting to its last
byte. Meanwhile another visitor's solve runs from before the first request until after the last: a
search in compiled code, or exact fractions in Python, which competes for the interpreter.
"""

import asyncio
import random
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

import solvers
from benchmarks.harness import Report, Target
from benchmarks.peers.visitor import visiting
from benchmarks.server import serving, wait_until_idle
from dashboard.plans import KeyKind, Plan, Store
from dashboard.rounds.asking import open_round
from dashboard.rounds.draft import Draft, new_plan
from dashboard.rounds.form import Form, Option
from dashboard.web.hosting import link_path
from solvers.tables import Workspace

PEOPLE, SECONDS = 300, 9
OPTIONS = [Option(f"Project {n}", 30, "A few words on what it is about.") for n in range(12)]
SOLVES: dict[str, tuple[str, dict[str, Any]] | None] = {
    "nothing": None,
    "a compiled search": ("roommates", {"people": 151, "list_length": 150}),
    "fractions in Python": (
        "lottery",
        {"applicants": 3000, "places": 3000, "list_length": 60, "ties": 0.8},
    ),
}
_HEAD_START_SECONDS = 5


def measure() -> Report:
    rows: list[dict[str, Any]] = []
    with tempfile.TemporaryDirectory() as folder, serving("--data-dir", folder) as (port, process):
        store = Store(Path(folder))
        for name, solve in SOLVES.items():
            plan = _long_solve(store, *solve) if solve else None
            wait_until_idle(process)
            rows.append({"beside": name} | asyncio.run(_hall(port, store, plan)))
    busy = rows[1:]
    errors, slowest = (
        sum(row["errors"] for row in busy),
        max(r["95th percentile (ms)"] for r in busy),
    )
    stored = all(row["stored"] == PEOPLE and row["seconds"] <= 10 for row in busy)
    return Report(
        [rows],
        [
            Target(
                f"{PEOPLE} answers within 10 s beside a long solve, with no error",
                f"{errors} errors",
                stored and not errors and all(row["still solving"] for row in busy),
            ),
            Target("a 95th percentile under 300 ms", f"at most {slowest:.0f} ms", slowest < 300),
        ],
    )


def _long_solve(store: Store, problem: str, parameters: dict[str, Any]) -> Plan:
    tables = solvers.generate(problem, **parameters).tables()
    draft = Draft(Workspace(problem, tables, settings={"time_limit": 600}))
    return new_plan(store, problem, draft.parts(), "", None)


async def _hall(port: int, store: Store, solved: Plan | None) -> dict[str, Any]:
    plan = store.plans.create("one-sided")
    form = Form("one-sided", "Projects", options=OPTIONS)
    open_round(store, plan.id, form, Draft(Workspace("one-sided", ())))
    path = link_path(KeyKind.ANSWER, store.keys.issue(plan.id, KeyKind.ANSWER))
    waits: list[float] = []
    async with visiting(port) as visitor:
        if solved:
            await visitor.is_solving(solved.problem, f"plan={solved.key}")
            await asyncio.sleep(_HEAD_START_SECONDS)
        started = time.perf_counter()
        people = (_person(port, path, number, waits) for number in range(PEOPLE))
        outcomes = await asyncio.gather(*people, return_exceptions=True)
        seconds = time.perf_counter() - started
        solving = solved and await visitor.is_solving(solved.problem, f"plan={solved.key}")
    return {
        "still solving": solving,
        "stored": sum(bool(person.answer) for person in store.people.of(plan.id)),
        "errors": sum(outcome is not True for outcome in outcomes),
        "seconds": seconds,
        "median (ms)": 1000 * float(np.median(waits)),
        "95th percentile (ms)": 1000 * float(np.percentile(waits, 95)),
        "longest (ms)": 1000 * max(waits),
    }


async def _person(port: int, path: str, number: int, waits: list[float]) -> bool:
    async def request(method: str, path: str, body: str = "") -> str:
        started = time.perf_counter()
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        head = [f"{method} {path} HTTP/1.1", f"Host: 127.0.0.1:{port}", "Connection: close"]
        head += ["Content-Type: application/x-www-form-urlencoded", f"Content-Length: {len(body)}"]
        writer.write("\r\n".join([*head, "", body]).encode())
        reply = await reader.read()
        writer.close()
        waits.append(time.perf_counter() - started)
        return reply.decode()

    rng = random.Random(number)
    await asyncio.sleep(rng.uniform(0, SECONDS))
    form = await request("GET", path)
    fields = {"name": f"Person {number}", "choice": [o.name for o in rng.sample(OPTIONS, 5)]}
    sent = await request("POST", path, urlencode(fields, doseq=True))
    own = await request("GET", sent.partition("location: ")[2].split()[0])
    return "Send my answer" in form and "Your answer is saved" in own
