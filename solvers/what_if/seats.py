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

    A person is better off with more places, or with as many and a lower sum of ranks.
    `ranks_gained` sums over those who have as many, and `ranks_added` over everyone.
    """

    more_placed: int
    more_pairs: int
    ranks_gained: float
    better_off: int
    worse_off: int
    ranks_added: float

    @classmethod
    def between(cls, before: Result, after: Result) -> "Change":
        (had, old), (has, new) = _lots(before), _lots(after)
        gains = np.where(has == had, old - new, has - had)
        return cls(
            int(np.count_nonzero(has) - np.count_nonzero(had)),
            len(after.solution) - len(before.solution),
            float(gains[has == had].sum()),
            int((gains > 0).sum()),
            int((gains < 0).sum()),
            float(new.sum() - old.sum()),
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


def _lots(result: Result) -> tuple[Ints, Floats]:
    """Each person's number of places, and the sum of their ranks."""
    lists, matching = survey_of(result).applicant_lists, result.solution
    counts = np.bincount(matching.applicants, minlength=len(lists))
    ranks = lists.rank_of(matching.applicants, matching.places)
    ranks = np.where(ranks > 0, ranks, lists.ranks.max(initial=0) + 1)
    sums = np.bincount(matching.applicants, ranks, len(lists))
    # A partner in a couple goes by the joint list, which only the audit knows.
    return counts, np.where(counts == 1, ranks_of(result), sums)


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
        places[row["applicant"]].append(row["place"] + f" (rank {row['rank']})" * bool(row["rank"]))
    return places
