import random
from itertools import combinations

import pytest

import solvers
from solvers.roommates.audit import audit
from solvers.roommates.instance import Pairing
from tests.roommates.brute_force import all_pairings, blocking_counter, drawn_group, group_of
from tests.support import ROOT, dataset_of


def lasting(group):
    """For every pairing, the sizes of its largest irreversible and internally stable parts."""
    blocking, kinds = blocking_counter(group), {}
    for pairing in all_pairings(group):
        inside = {person for pair in pairing for person in pair}
        touched = [len(inside & set(pair)) for pair in blocking(pairing)]
        kinds[pairing] = not any(touched), 2 not in touched

    def largest(pairing, kind):
        parts = (frozenset(c) for n in range(len(pairing) + 1) for c in combinations(pairing, n))
        return max(len(part) for part in parts if kinds[part][kind])

    return {pairing: (largest(pairing, 0), largest(pairing, 1)) for pairing in kinds}


def test_the_goal_reaches_both_maxima_and_the_audit_judges_any_pairing():
    verdicts = []
    for seed in range(50):
        rng = random.Random(seed)
        group = drawn_group(rng, 8, (0,))
        sizes = lasting(group)
        most = tuple(map(max, zip(*sizes.values(), strict=True)))
        result = solvers.solve(dataset_of("roommates", group), "q-stable", seed=seed)
        own = frozenset(result.solution.pairs())
        assert sizes[own] == most
        assert not any(own < other for other in sizes)
        for pairing in [own, *rng.choices(list(sizes), k=5)]:
            if (told := audit(group, Pairing.from_pairs(pairing))).metrics["blocking_pairs"]:
                found = told.metrics["irreversible_pairs"], told.metrics["internally_stable_pairs"]
                assert found == sizes[pairing]
                verdicts.append(told.check("q-stable").holds)
                assert verdicts[-1] == (found == most)
    assert min(verdicts.count(True), verdicts.count(False)) > 20


def test_on_the_sample_the_usual_goal_is_not_q_stable():
    dataset = solvers.load("roommates", ROOT / "sample_data" / "lasting-pairs")
    results = solvers.compare(dataset, ["almost-stable", "q-stable"])
    assert [result.audit.check("q-stable").holds for result in results] == [False, True]


def test_ties_are_refused():
    with pytest.raises(solvers.InputError, match="without ties"):
        solvers.solve(dataset_of("roommates", group_of([[[1, 2]], [2, 0], [0, 1]])), "q-stable")
