"""The audit of teachers' placements: the seats used, and who is passed over."""

from collections import defaultdict

import numpy as np

from solvers.core.audit import Check, Row
from solvers.core.preferences import Matching
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import held_pairs, missed


def subject_rows(pool: Pool, matching: Matching) -> list[Row]:
    assert pool.subjects is not None
    survey, holders = pool.survey, _holders(pool, matching)
    return [
        {
            "school": survey.places[school],
            "subject": pool.subjects.names[subject],
            "seats": int(seats),
            "teachers": [survey.applicants[teacher] for teacher in holders[school, subject]],
        }
        for (school, subject), seats in np.ndenumerate(pool.subjects.seats)
        if seats or holders[school, subject]
    ]


def blocking_check(pool: Pool, matching: Matching) -> Check:
    """A school would take a teacher if each subject has a free seat or a lower-ranked holder."""
    assert pool.subjects is not None and pool.school_ranks is not None
    survey, holders, held = pool.survey, _holders(pool, matching), held_pairs(pool, matching)
    rank = dict(zip(pool.matching(held).pairs(), pool.school_ranks[held].tolist(), strict=True))
    staff, wanted, evidence = defaultdict(list), missed(pool, matching), []
    for teacher, school in matching.pairs():
        staff[school].append(teacher)
    wishes = zip(pool.matching(wanted).pairs(), pool.school_ranks[wanted].tolist(), strict=True)
    for (teacher, school), own in wishes:
        taught = [subject for subject in pool.subjects.of_teacher[teacher] if subject >= 0]
        needs = [(holders[school, s], pool.subjects.seats[school, s]) for s in taught]
        if all(
            len(people) < seats or any(rank.get((p, school), np.inf) > own for p in people)
            for people, seats in [*needs, (staff[school], survey.capacities[school])]
        ):
            name, place = survey.applicants[teacher], survey.places[school]
            reason = f"{name} would rather be at {place}, which has room or someone it ranks lower."
            evidence.append({"applicant": name, "place": place, "reason": reason})
    title = "No teacher would rather be at a school that would take them in both subjects"
    return Check.unless("no-teacher-blocks", title, evidence)


def _holders(pool: Pool, matching: Matching) -> dict[tuple[int, int], list[int]]:
    assert pool.subjects is not None
    holders = defaultdict(list)
    for teacher, school in matching.pairs():
        for subject in pool.subjects.of_teacher[teacher].tolist():
            holders[school, subject].append(teacher)
    return holders
