import threading

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import solvers
from sample_data import samples
from tests.support import declared_guarantees
from tests.trios import brute_force as brute


def four_ninths(sides, ranks, matching, _):
    possible, counts = brute.possible(sides), map(list(sides.values()).count, sides.values())
    if len(ranks) < 3 * len(possible) or len(set(counts)) > 1:
        return True
    return 9 * len(brute.blocking(sides, ranks, matching)) <= 5 * len(possible)


def beats_greedy(sides, ranks, matching, result):
    greedy = "amsm" if any(sides.values()) else "asa"
    start = brute.trios_of(solvers.solve(result.dataset, greedy, seed=result.seed))
    return len(brute.blocking(sides, ranks, matching)) <= len(brute.blocking(sides, ranks, start))


def fewest_blocking(sides, ranks, matching, result):
    fewest = min(len(brute.blocking(sides, ranks, m)) for m in brute.matchings(sides, ranks))
    found = len(brute.blocking(sides, ranks, matching))
    return (found, result.bound, result.status) == (fewest, fewest, "optimal")


def largest_stable(sides, ranks, matching, result):
    stable = [m for m in brute.matchings(sides, ranks) if not brute.blocking(sides, ranks, m, True)]
    return (len(matching), result.status) == (max(map(len, stable)), "optimal")


ORACLES = {
    "maximal": lambda s, r, m, _: all(any(t & o for o in m) for t in brute.acceptable(s, r)),
    "greedy": lambda s, r, m, _: brute.is_greedy(r, brute.acceptable(s, r), m),
    "four-ninths": four_ninths,
    "beats-greedy": beats_greedy,
    "fewest-blocking": fewest_blocking,
    "stable-among-placed": lambda s, r, m, _: not brute.blocking(s, r, m, among_placed=True),
    "largest-stable": largest_stable,
}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("trios"))
@given(data=st.data(), seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, guarantee, data, seed):
    sides, ranks = data.draw(brute.wishes({"amsm": True, "asa": False}.get(algorithm)))
    result = solvers.solve(brute.load(sides, ranks), algorithm, seed=seed)
    matching = brute.trios_of(result)
    assert set(matching) in map(set, brute.matchings(sides, ranks))
    assert ORACLES[guarantee](sides, ranks, matching, result)


@pytest.mark.parametrize("algorithm", ["fewest-blocking", "largest-stable"])
@given(wishes=brute.wishes())
def test_the_integer_programs_are_exact_from_a_poor_start(algorithm, wishes):
    def first_come(board, run):
        chosen = board.filled(board.keys[:0])[:1]
        return chosen, [{"blocking_triples": int(board.blocking(chosen).sum())}]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.trios.exact.search", first_come)
        patch.setattr("solvers.trios.exact._ADDITIONS_TRIED", 0)
        result = solvers.solve(brute.load(*wishes), algorithm)
    assert ORACLES[algorithm](*wishes, brute.trios_of(result), result)


@given(wishes=brute.wishes(), steps=st.sampled_from([0, 3, 300]))
def test_the_search_counts_truly_and_ignores_row_order(wishes, steps):
    one, other = (
        solvers.solve(brute.load(*wishes, reverse), "local-search", steps=steps)
        for reverse in (False, True)
    )
    assert set(brute.trios_of(one)) == set(brute.trios_of(other))
    counts = [row["blocking_triples"] for row in one.details["history"]]
    assert counts == sorted(counts, reverse=True)
    assert counts[-1] == len(brute.blocking(*wishes, brute.trios_of(one)))
    assert (one.status == "optimal") == (counts[-1] == 0)


@given(wishes=brute.wishes(), data=st.data())
def test_the_audit_finds_exactly_the_blocking_triples(wishes, data):
    assume(brute.acceptable(*wishes))
    matching = data.draw(st.sampled_from(brute.matchings(*wishes)))
    rows = [{f"member {i}": name for i, name in enumerate(trio, 1)} for trio in matching]
    audit = solvers.check(brute.load(*wishes), rows).audit
    for check, among_placed in (("stable", False), ("stable-among-placed", True)):
        evidence = audit.check(check).evidence
        found = {frozenset(row[f"member {i}"] for i in (1, 2, 3)) for row in evidence}
        assert found == set(brute.blocking(*wishes, matching, among_placed))
    assert audit.check("maximal").holds == ORACLES["maximal"](*wishes, matching, None)
    assert audit.metrics["unmatched"] == len(wishes[0]) - 3 * len(matching)


def test_the_papers_instance_has_no_stable_matching():
    (sample,) = (each for each in samples("trios") if each.id == "no-stable-trios")
    dataset = solvers.load("trios", sample.folder)
    fewest, largest = solvers.compare(dataset, ["fewest-blocking", "largest-stable"])
    assert (fewest.status, fewest.metrics["blocking_triples"]) == ("optimal", 1)
    assert (largest.status, largest.metrics["trios"]) == ("optimal", 1)


def test_the_papers_larger_construction_can_be_stable_against_its_theorem():
    dataset = solvers.generate("trios", size=4, tastes="cycle")
    rows = dataset.tables()[0].rows
    sides = {row[0]: row[1] for row in rows}
    ranks = {(row[0], frozenset(row[2:4])): int(row[4]) for row in rows}
    matching = brute.trios_of(solvers.solve(dataset))
    assert len(matching) == 4
    assert brute.blocking(sides, ranks, matching) == []


@pytest.mark.parametrize("algorithm", ["amsm", "local-search", "fewest-blocking", "largest-stable"])
def test_a_cancelled_search_returns_trios_and_claims_no_proof(algorithm):
    cancel = threading.Event()
    cancel.set()
    result = solvers.solve(
        solvers.generate("trios", size=6, tastes="cycle"), algorithm, cancel=cancel
    )
    assert (result.status, result.stopped) == ("feasible", "cancelled")
    assert result.metrics["trios"] > 0
