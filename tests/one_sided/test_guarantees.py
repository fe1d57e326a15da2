import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.one_sided import PROBLEM, Pool
from tests.one_sided.brute_force import Enumerated, limited, occupied, plain
from tests.support import dataset_of, table

SINGLE = st.one_of(plain(places=4), plain(ties=False, complete=True, capacities=(1,)))
SEVERAL = plain(applicants=3, applicant_capacities=(2, 3), capacities=(1,))
# The others are held to their guarantees in test_further_goals.py.
USUAL = [each for each in PROBLEM.algorithms.values() if each.offered == "always"]
SURVEYS = {
    "serial-dictatorship": st.one_of(SINGLE, limited(minimums=False)),
    "stable": st.one_of(SINGLE, plain(applicants=3, ties=False, applicant_capacities=(2, 1, 0))),
    "popular": SINGLE,
    "top-trading-cycles": occupied(),
    "swaps": occupied(),
}


@pytest.mark.parametrize("algorithm", USUAL, ids=lambda each: each.id)
@given(data=st.data(), seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, data, seed):
    survey = data.draw(SURVEYS.get(algorithm.id, st.one_of(limited(), SINGLE, SEVERAL)))
    power = {}
    if algorithm.id == "max-weight":
        power["k"] = data.draw(st.sampled_from([None, 4, 60, 1, 0]))
    result = solvers.solve(dataset_of("one-sided", Pool(survey)), algorithm.id, seed=seed, **power)
    truth = Enumerated(survey, **power)
    oracles = [getattr(truth, name.replace("-", "_")) for name in algorithm.guarantees]
    if result.status == "none_exists":
        assert not any(all(holds(m) for holds in oracles) for m in truth.matchings)
        return
    matching = frozenset(result.solution.pairs())
    assert matching in truth.matchings
    assert [holds.__name__ for holds in oracles if not holds(matching)] == []
    if algorithm.id == "popular":
        assert len(matching) == max(len(m) for m in truth.matchings if truth.popular(m))


@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [*(("one-sided", id) for id in ("fair", "greedy", "max-size")), ("two-sided", "max-size")],
)
def test_nobody_is_left_out_so_that_another_gets_two(problem, algorithm):
    lists = "name,capacity,preferences\nAna,2,North = East\nBen,2,West > North\nCyd,2,West"
    places = table("places", "name,capacity\nNorth,1\nEast,1\nWest,1")
    result = solvers.solve(solvers.load(problem, table("applicants", lists), places), algorithm)
    given = {row["applicant"]: row["place"] for row in result.assignment}
    assert given == {"Ana": "East", "Ben": "North", "Cyd": "West"}


@given(
    st.one_of(plain(places=4, capacities=(1, 1, 0), applicant_capacities=(1, 1, 0)), limited()),
    st.sampled_from([None, 1, 4, 60]),
)
def test_the_method_for_full_grids_gives_the_most_value_or_stands_aside(survey, k):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.one_sided.dense._FEWEST_PAIRS", 1)
        result = solvers.solve(dataset_of("one-sided", Pool(survey)), "max-weight", k=k)
    truth = Enumerated(survey, k=k)
    if result.status == "none_exists":
        assert not truth.matchings
    else:
        assert frozenset(result.solution.pairs()) in filter(truth.heaviest, truth.matchings)
