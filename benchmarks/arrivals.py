"""Arrivals: Gujar and Faltings' Table 3.

20 workers and 20 tasks with uniformly random complete lists; 3 arrivals a period; 600 crowds, the
same for each mechanism; a threshold of 2. The paper gives the mean stay as 0.5 in its text and as
.05 in its captions, and does not say how times become periods or what threshold it used. We round
times down, and try both a mean of 0.5 and a rate of 0.5. ± is half a 95% interval. A lie is any
order of the first worker's list, tried in 60 crowds of 4 workers and in the paper's Example 2.
"""

from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from sample_data import samples
from solvers.arrivals import Crowd
from solvers.arrivals.problem import PROBLEM
from solvers.arrivals.study import Figures, study_mechanisms
from solvers.core.preferences import Preferences
from solvers.core.run import Run
from solvers.core.statistics import estimate
from solvers.two_sided import Market

_FOUR = ("apoda", "thoda", "roda", "boma")
_PAPERS_ORDER = {
    "unstable_workers": ["roda", "thoda", "apoda", "boma"],
    "rank_efficiency": ["boma", "roda", "apoda", "thoda"],
}
_CROWDS = 600


def measure() -> Report:
    ids = (*_FOUR, "offline", "offline-ranks")
    rows: list[dict[str, Any]] = []
    targets, progressive = [], set(_FOUR)
    for stay in (0.5, 2):
        crowds = (solvers.generate("arrivals", seed=s, stay=stay).instance for s in range(_CROWDS))
        found = study_mechanisms(crowds, [(PROBLEM.algorithm(id), {}) for id in ids], Run())
        figures = dict(zip(ids, found, strict=True))
        rows += [
            {
                "mean stay": stay,
                "mechanism": id,
                "unstable workers": estimate(own["unstable_workers"]).show(),
                "rank efficiency": estimate(own["rank_efficiency"]).show(),
                "progressively stable": f"{np.mean(own['progressively_stable']):.0%}",
            }
            for id, own in figures.items()
        ]
        progressive &= {id for id, own in figures.items() if all(own["progressively_stable"])}
        targets += _findings(stay, figures)
    always = ", ".join(sorted(progressive))
    only_roda = Target("only roda is always progressively stable", always, always == "roda")
    return Report([rows, _speed()], [_lies(), only_roda, *targets])


def _findings(stay: float, figures: dict[str, Figures]) -> list[Target]:
    def change(metric: str, id: str) -> float:
        return float(np.mean(figures[id][metric]) / np.mean(figures["apoda"][metric]) - 1)

    targets = []
    for metric, expected in _PAPERS_ORDER.items():
        order = [id for _, id in sorted((change(metric, id), id) for id in _FOUR)]
        aim = f"at stay {stay}, by {metric.replace('_', ' ')}, {' < '.join(expected)}"
        targets.append(Target(aim, " < ".join(order), order == expected))
    waiting = change("unstable_workers", "thoda")
    ranks, unstable = change("rank_efficiency", "boma"), change("unstable_workers", "boma")
    return [
        *targets,
        Target(
            f"at stay {stay}, thoda has 2% to 5% fewer unstable workers than apoda",
            f"{waiting:+.1%}",
            -0.05 <= waiting <= -0.02,
        ),
        Target(
            f"at stay {stay}, boma changes apoda's rank by −25% and its unstable workers by +35%, "
            "each within 5 points",
            f"{ranks:+.0%} and {unstable:+.0%}",
            abs(ranks + 0.25) <= 0.05 and abs(unstable - 0.35) <= 0.05,
        ),
    ]


def _lies() -> Target:
    crowds = [solvers.generate("arrivals", seed=s, workers=4, rate=2).instance for s in range(60)]
    example = next(each for each in samples("arrivals") if each.id == "three-workers")
    crowds.append(solvers.load("arrivals", example.folder).instance)
    gamed = {id: sum(_pays_to_lie(crowd, id) for crowd in crowds) for id in _FOUR}
    return Target(
        "a lie never pays under apoda or thoda, and can under roda and boma",
        "crowds in which the first worker gains: "
        + ", ".join(f"{i} {n}" for i, n in gamed.items()),
        [count > 0 for count in gamed.values()] == [False, False, True, True],
    )


def _pays_to_lie(crowd: Crowd, id: str) -> bool:
    truth, *others = (crowd.survey.applicant_lists.tiers(w) for w in range(len(crowd.arrives)))

    def rank(told: Any) -> int:
        survey = replace(crowd.survey, applicant_lists=Preferences.from_tiers([told, *others]))
        decisions = PROBLEM.algorithm(id).function(replace(crowd, market=Market.of(survey)), Run())
        assert decisions.solution is not None
        return truth.index([dict(decisions.solution.matching.pairs())[0]])

    honest = rank(truth)
    return honest > 0 and any(rank(lie) < honest for lie in permutations(truth))


def _speed() -> list[dict[str, Any]]:
    def row(workers: int) -> dict[str, Any]:
        dataset = solvers.generate("arrivals", workers=workers, rate=30, list_length=10)

        def seconds(id: str) -> float:
            return timed(lambda: solvers.solve(dataset, id))[1]

        return {"workers, 30 a period": workers} | {f"{id}, seconds": seconds(id) for id in _FOUR}

    return [row(2000), row(20_000)]
