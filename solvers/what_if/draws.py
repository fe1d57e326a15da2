"""Whose place depends on the lottery: the same goal, solved with one seed after another."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from solvers.core.audit import Row
from solvers.core.result import Result
from solvers.core.run import Run
from solvers.what_if.reruns import again, survey_of

_NORMAL_95 = 1.96


@dataclass(frozen=True)
class Chances:
    """A row for each person whose places varied, those least often placed first."""

    draws: int
    rows: list[Row]

    @property
    def margin(self) -> float:
        """Half of the widest 95% interval that a share of these draws can have."""
        return _NORMAL_95 * 0.5 / math.sqrt(self.draws)


def chances(result: Result, draws: int, run: Run) -> Chances:
    """The result is the first draw. Fewer are made if time runs out."""
    survey = survey_of(result)
    pairs, placed = Counter[tuple[int, int]](), np.zeros(len(survey.applicants), int)
    drawn, made = result, 0
    while drawn.solution is not None and not (made and drawn.stopped):
        pairs.update(drawn.solution.pairs())
        placed[drawn.solution.applicants] += 1
        if (made := made + 1) == draws or run.should_stop():
            break
        run.report(max(made / draws, run.elapsed / run.time_limit), f"draw {made + 1:,}")
        drawn = again(result, run, (result.seed + made) % 2**32)
    counts: dict[int, dict[str, int]] = defaultdict(dict)
    for (person, place), count in pairs.most_common():
        counts[person][survey.places[place]] = count
    rows: list[Row] = [
        {
            "applicant": survey.applicants[person],
            "chance_of_a_place": float(placed[person] / made),
            "chances": {place: count / made for place, count in own.items()},
        }
        for person, own in counts.items()
        if min(own.values()) < made
    ]
    rows.sort(key=lambda r: (r["chance_of_a_place"], max(r["chances"].values()), r["applicant"]))
    return Chances(made, rows)
