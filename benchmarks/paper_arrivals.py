"""Workers who arrive over time.

Gujar and Faltings, *Dynamic Task Assignments: An Online Two Sided Matching Approach*, Table 3. The
paper compares four ways to give tasks to workers who come and go. `apoda` matches them as they
arrive. `thoda` waits until someone must leave. `roda` rematches everyone in every period. `boma`
waits as `thoda` does, but seeks the best ranks instead of stability. A worker is **unstable** if
they and some task would both have preferred each other. **Mean rank** covers both sides, and 1 is
best. **Progressively stable** means that no such pair exists among those present at any one time.

We draw 600 crowds of 20 workers and 20 tasks with random complete lists, and use a threshold of 2.
The setting *short stays* is the paper's: 3 arrivals a period and a mean stay of 0.5. *Long stays*
reads that 0.5 as a rate, which makes the mean 2. *Rush* has short stays and 14 arrivals a period;
it is not the paper's, and is left out of the verdicts. ± is half a 95% interval. The two `offline`
rows know every worker from the start. To look for a lie that pays, we try every order of the first
worker's list in 60 crowds of four and in the paper's Example 2.
"""

from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, finding
from sample_data import samples
from solvers.arrivals import Crowd
from solvers.arrivals.problem import PROBLEM
from solvers.arrivals.study import Figures, study_mechanisms
from solvers.core.preferences import Preferences
from solvers.core.run import Run
from solvers.core.statistics import estimate
from solvers.two_sided import Market

MECHANISMS = ("apoda", "thoda", "roda", "boma")
_SETTINGS = {"short stays": (3, 0.5), "long stays": (3, 2), "rush": (14, 0.5)}
_JUDGED = ("short stays", "long stays")
_UNSTABLE, _RANK = "unstable_workers", "rank_efficiency"
_CROWDS = 600
_DISCUSSION = """
**`boma` is the least stable only when many workers are matched at once.** In a small batch, most
blocking pairs involve a task that an earlier batch took, and no mechanism can help that. In a large
batch deferred acceptance leaves few such pairs, and `boma` falls behind. The rush shows this: we
chose its rate to bring `boma` near both of the paper's figures. So the paper's batches may have
been larger than ours. It does not give its threshold or say how times become periods (we round
them down), and its captions give the mean stay as .05 where its text says 0.5.

**We do not know why the paper ranks `apoda` above `thoda` by mean rank.** Here `thoda` makes larger
batches, which helps both stability and rank. Its gain in stability depends on the stay: the paper's
2% to 5% lies between our two figures.
"""

Study = dict[str, Figures]


def measure() -> Report:
    studies = {setting: _study(rate, stay) for setting, (rate, stay) in _SETTINGS.items()}
    rows = [
        {
            "setting": setting,
            "mechanism": id,
            "unstable workers": estimate(own[_UNSTABLE]).show(),
            "mean rank": estimate(own[_RANK]).show(),
            "crowds progressively stable": f"{np.mean(own['progressively_stable']):.0%}",
        }
        for setting, study in studies.items()
        for id, own in study.items()
    ]
    findings = [_lies(), *_findings([studies[setting] for setting in _JUDGED])]
    return Report([findings, rows], discussion=_DISCUSSION)


def _study(rate: float, stay: float) -> Study:
    ids = (*MECHANISMS, "offline", "offline-ranks")
    crowds = (
        solvers.generate("arrivals", seed=seed, rate=rate, stay=stay).instance
        for seed in range(_CROWDS)
    )
    found = study_mechanisms(crowds, [(PROBLEM.algorithm(id), {}) for id in ids], Run())
    return dict(zip(ids, found, strict=True))


def _findings(studies: list[Study]) -> list[dict[str, Any]]:
    def against_apoda(claim: str, id: str, metric: str, low: float, high: float) -> dict[str, Any]:
        changes = [np.mean(s[id][metric]) / np.mean(s["apoda"][metric]) - 1 for s in studies]
        shown = (f"{c:+.1%} with {setting}" for c, setting in zip(changes, _JUDGED, strict=True))
        return finding(
            claim, f"It differs by {' and '.join(shown)}.", [low <= c <= high for c in changes]
        )

    def leads(claim: str, metric: str, leaders: list[str]) -> dict[str, Any]:
        orders = [sorted(MECHANISMS, key=lambda id: np.mean(s[id][metric])) for s in studies]
        shown = " or ".join(dict.fromkeys(", ".join(order) for order in orders))
        return finding(
            claim, f"Best first: {shown}.", [o[: len(leaders)] == leaders for o in orders]
        )

    always = [id for id in MECHANISMS if all(all(s[id]["progressively_stable"]) for s in studies)]
    return [
        finding(
            "Only `roda` is always progressively stable.",
            f"Always so: {', '.join(always)}.",
            [always == ["roda"]],
        ),
        leads("`roda` leaves the fewest workers unstable.", _UNSTABLE, ["roda"]),
        leads("`boma` has the best mean rank, and `roda` the next.", _RANK, ["boma", "roda"]),
        against_apoda(
            "`thoda` has fewer unstable workers than `apoda`.", "thoda", _UNSTABLE, -1, 0
        ),
        against_apoda(
            "`boma` lowers `apoda`'s mean rank by 25% (we ask for that or more).",
            "boma",
            _RANK,
            -1,
            -0.25,
        ),
        against_apoda(
            "`boma` has 35% more unstable workers than `apoda`.", "boma", _UNSTABLE, 0.3, 0.4
        ),
        against_apoda("`thoda` has a worse mean rank than `apoda`.", "thoda", _RANK, 0, np.inf),
    ]


def _lies() -> dict[str, Any]:
    crowds = [solvers.generate("arrivals", seed=s, workers=4, rate=2).instance for s in range(60)]
    example = next(each for each in samples("arrivals") if each.id == "three-workers")
    crowds.append(solvers.load("arrivals", example.folder).instance)
    gamed = {id: sum(_pays_to_lie(crowd, id) for crowd in crowds) for id in MECHANISMS}
    return finding(
        "A lie never pays under `apoda` or `thoda`, and can under `roda` and `boma`.",
        f"Crowds where one pays: {', '.join(f'{id} {count}' for id, count in gamed.items())}.",
        [[count > 0 for count in gamed.values()] == [False, False, True, True]],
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
