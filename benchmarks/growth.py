"""Ten times the size.

The one-sided goals go from 10,000 to 100,000 applicants, with lists of 10 and one seat a place. The
untidied rota goes from 5,000 to 50,000 people, who each fit 15 rooms. Times are the least of three
runs, without the audit.

The last three columns are the profile. The flow behind all three works in phases, and a phase looks
at each arc about once. So its work is the sum of the arcs over its phases. That grows by
more than ten where the larger case takes more phases. The time for one arc grows too, since the
smaller case fits in the processor's cache and the larger does not.
"""

import time
from dataclasses import replace
from typing import Any
from unittest.mock import patch

import solvers
from benchmarks.harness import Report, Target, timed
from solvers.core.run import Run
from solvers.engines import circulation

_MOST_GROWTH = 15


def measure() -> Report:
    pools = [
        solvers.generate("one-sided", seed=1, applicants=size, places=size, list_length=10)
        for size in (10_000, 100_000)
    ]
    offices = [
        solvers.generate("rota", model="pairs", people=size, rooms=size // 2)
        for size in (5_000, 50_000)
    ]
    rows = [_row("fair", pools), _row("rank-maximal", pools), _row("fairest", offices, tidy=False)]
    aim = f"each takes at most {_MOST_GROWTH} times as long"
    growth = [row["growth"] for row in rows]
    measured = f"{min(growth):.0f} to {max(growth):.0f} times"
    return Report([rows], [Target(aim, measured, max(growth) <= _MOST_GROWTH)])


def _row(goal: str, datasets: list[solvers.Dataset], **parameters: Any) -> dict[str, Any]:
    small, large = (min(_run(goal, each, parameters) for _ in range(3)) for each in datasets)
    growth, in_phases, work = (after / before for before, after in zip(small, large, strict=True))
    return {
        "goal": goal,
        "smaller, s": small[0],
        "larger, s": large[0],
        "growth": growth,
        "share of the larger in phases": f"{large[1] / large[0]:.0%}",
        "growth of their work": work,
        "growth of the time for an arc": in_phases / work,
    }


def _run(goal: str, dataset: solvers.Dataset, parameters: Any) -> tuple[float, float, int]:
    """The seconds in all, those in the flow's phases, and the arcs of those phases."""
    phases: list[tuple[float, int]] = []

    def recorded(step: Any) -> Any:
        def run(*arguments: Any) -> None:
            started = time.process_time()
            step(*arguments)
            phases.append((time.process_time() - started, int(arguments[0][-1])))

        return run

    solve = dataset.problem.algorithm(goal).function
    steps = {name: recorded(getattr(circulation, name)) for name in ("_reprice", "_send")}
    with patch.multiple(circulation, **steps):
        # `replace` drops what the instance has cached.
        _, seconds = timed(lambda: solve(replace(dataset.instance), Run(), **parameters))
    return seconds, sum(spent for spent, _ in phases), sum(arcs for _, arcs in phases)
