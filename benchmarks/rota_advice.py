"""Advice against the paper's integer program.

Instances follow appendix C.5: ten restrictions a person, costing 1 to 4, and one to five of them
on each pair. The paper gives no budget; it is 3 here. Both sides use HiGHS on one thread.
Matchboard's time is that of the first stage of `advice`, from the instance to a proof of the
number served; where its search meets a flow bound, that stage needs no integer program. The
paper's time leaves out building its model in PuLP. Where it is stopped at 40 seconds without a
proof, its time so far is counted, so the ratio is a lower bound. The best known number served is
the highest that any of the three found.
"""

from dataclasses import replace
from statistics import geometric_mean
from typing import Any

import solvers
from benchmarks.harness import Report, Target, figure, timed
from benchmarks.peers.rota_paper import advice_program
from solvers.core.run import Run
from solvers.rota.advice.goals import prove_count

_BUDGET = 3
_SECONDS = 40


def measure() -> Report:
    solvers.solve(solvers.generate("rota"), "advice", time_limit=600)
    rows = [_row(people, people // share) for people in (50, 100, 200) for share in (1, 2)]
    ratio = geometric_mean(row["times as fast"] for row in rows)
    proved = sum(row["proved"] for row in rows)
    gap = max(1 - row["search serves"] / row["best known"] for row in rows)
    targets = [
        Target(
            "`advice` proves the number served at least 10 times as fast as the paper's program",
            f"{figure(ratio)} times (geometric mean), with {proved} of {len(rows)} proved",
            ratio >= 10 and proved == len(rows),
        ),
        Target(
            "`advice-search` serves within 2% of the best known",
            f"at most {gap:.1%} fewer",
            gap <= 0.02,
        ),
    ]
    return Report([rows], targets)


def _row(people: int, rooms: int) -> dict[str, Any]:
    dataset = solvers.generate("rota", model="paper", people=people, rooms=rooms)
    office = replace(dataset.instance, budget=_BUDGET)
    found, seconds = timed(lambda: prove_count(replace(office), Run(0, _SECONDS)))
    assert found is not None
    proof = found[0]
    program, served = advice_program(office)
    paper, paper_seconds = timed(lambda: program.solve(served, Run(0, _SECONDS), maximise=True))
    assert round(paper.objective or 0) <= proof.most_served
    fresh = replace(dataset, instance=replace(office))
    search, search_seconds = timed(lambda: solvers.solve(fresh, "advice-search", tidy=False))
    return {
        "people": people,
        "rooms": rooms,
        "best known": max(
            proof.compromise.count, round(paper.objective or 0), search.metrics["satisfied"]
        ),
        "advice, s": seconds,
        "proved": proof.count_proved,
        "paper's program, s": paper_seconds,
        "paper's proved": paper.status == "optimal",
        "times as fast": paper_seconds / seconds,
        "search serves": search.metrics["satisfied"],
        "search, s": search_seconds,
    }
