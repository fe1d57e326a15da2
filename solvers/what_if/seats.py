"""What one more seat would give, and what the closing of a place would take."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats, Ints, by_name
from solvers.core.audit import Row
from solvers.core.result import Result
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.what_if.reruns import again, survey_of, with_seats


@dataclass(frozen=True)
class Change:
    """From one result to another.

    `ranks_gained` sums over those who are placed in both, and `ranks_added` over all the placed.
    """

    more_placed: int
    more_pairs: int
    ranks_gained: float
    better_off: int
    worse_off: int
    ranks_added: float

    @classmethod
    def between(cls, before: Result, after: Result) -> "Change":
        old, new = ranks_of(before), ranks_of(after)
        both = np.isfinite(old) & np.isfinite(new)
        return cls(
            int(np.isfinite(new).sum() - np.isfinite(old).sum()),
            len(after.solution) - len(before.solution),
            float((old[both] - new[both]).sum()),
            int((new < old).sum()),
            int((new > old).sum()),
            round(float(new[np.isfinite(new)].sum() - old[np.isfinite(old)].sum()), 6),
        )

    @property
    def worth(self) -> tuple[int, int, float]:
        return self.more_placed, self.more_pairs, -self.ranks_added


@dataclass(frozen=True)
class SeatTrials:
    """The places that were tried, the most helpful first, and how many are `full` in all."""

    changes: dict[str, Change]
    full: int


def ranks_of(result: Result) -> Floats:
    """Each person's rank; infinite without a place, and after every rank for an unlisted seat."""
    assert result.audit.standing
    ranks = np.nan_to_num(result.audit.standing.values, nan=np.inf)
    unlisted = survey_of(result).applicant_lists.ranks.max(initial=0) + 1
    seated = result.solution.applicants
    ranks[seated] = np.minimum(ranks[seated], unlisted)
    return ranks


def one_more_seat(result: Result, run: Run) -> SeatTrials:
    """The goal is solved again for each full place, the most missed first, while time lasts."""
    survey, full, changes = survey_of(result), _full_places(result), {}
    for done, place in enumerate(full.tolist()):
        run.report(max(done / len(full), run.elapsed / run.time_limit), survey.places[place])
        larger = with_seats(result, place, int(survey.capacities[place]) + 1)
        after = again(result, run, result.seed, larger)
        if after.stopped:
            break
        if after.solution is not None and after.algorithm == result.algorithm:
            changes[survey.places[place]] = Change.between(result, after)
        if run.should_stop():
            break
    best_first = sorted(changes.items(), key=lambda each: each[1].worth, reverse=True)
    return SeatTrials(dict(best_first), len(full))


def _full_places(result: Result) -> Ints:
    survey = survey_of(result)
    lists, count = survey.applicant_lists, len(survey.places)
    missed = np.bincount(lists.options, lists.ranks < ranks_of(result)[lists.owners], count)
    order = np.lexsort((by_name(survey.places), -missed))
    full = np.bincount(result.solution.places, minlength=count) >= survey.capacities
    return order[full[order]]


def if_closed(result: Result, place: int, run: Run) -> tuple[Result, list[Row]]:
    """The same goal without this place, and a row for each person whose places then differ."""
    after = again(result, run, result.seed, with_seats(result, place, 0))
    if after.solution is None:
        return after, []
    old, new = _places_by_person(result), _places_by_person(after)
    rows = [
        {"applicant": name, "now": joined(old[name]) or None, "then": joined(new[name]) or None}
        for name in survey_of(result).applicants
        if old[name] != new[name]
    ]
    return after, sorted(rows, key=lambda row: row["then"] is not None)


def _places_by_person(result: Result) -> dict[str, list[str]]:
    places = defaultdict(list)
    for row in sorted(result.assignment, key=lambda row: row["place"]):
        places[row["applicant"]].append(
            row["place"] + f" (choice {row['rank']})" * bool(row["rank"])
        )
    return places
