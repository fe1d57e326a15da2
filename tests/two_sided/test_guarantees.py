from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import solvers
from solvers.core.preferences import Preferences
from solvers.two_sided import Market
from tests.support import dataset_of, declared_guarantees
from tests.support.surveys import rank_maps, surveys
from tests.two_sided.brute_force import valid_matchings
from tests.two_sided.oracles import ORACLES
from tests.two_sided.strategies import CONSTRAINED, rivalries, with_minimums, with_priorities

PLAIN = st.one_of(
    surveys(ties=False),
    rivalries(),
    surveys(ties=False, place_ties=True),
    surveys(),
    surveys(3, 3, ties=False, applicant_capacities=(1, 2, 0)),
    with_priorities(),
)
# These need more than lists and limits, and are held to their guarantees in `policy`.
WITH_A_POLICY = {"with-couples", "late-round", "dynamic-quotas", "artificial-caps"}
# And these in `variants`.
WITH_A_POLICY |= {"cheapest-stable", "sticky-stable", "separate-systems", "minimax-regret"}
WITH_A_POLICY |= {"cumulative-offers", "with-neighbours"}
DECLARED = [pair for pair in declared_guarantees("two-sided") if pair[0] not in WITH_A_POLICY]
OF_ONE_MATCHING = [pair for pair in DECLARED if pair[1] != "strategy-proof"]
HONOUR_EVERY_LIMIT = (
    "applicant-optimal",
    "place-optimal",
    "max-size",
    "least-unstable",
    "largest-stable",
)


def solved(survey, algorithm, seed):
    dataset = dataset_of("two-sided", Market.of(survey))
    assume(not dataset.problem.algorithm(algorithm).misfit(dataset.instance))
    return solvers.solve(dataset, algorithm, seed=seed)


@pytest.mark.parametrize("algorithm", dict(OF_ONE_MATCHING))
@given(data=st.data(), seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, data, seed):
    limited = CONSTRAINED if algorithm in HONOUR_EVERY_LIMIT else with_minimums(rivalries())
    plain = algorithm != "least-unstable" and data.draw(st.booleans())
    survey = data.draw(PLAIN if plain else limited)
    result = solved(survey, algorithm, seed)
    promises = [promise for id, promise in OF_ONE_MATCHING if id == algorithm]
    if result.status == "none_exists":
        matchings = valid_matchings(survey)
        assert not any(all(ORACLES[each](survey, m) for each in promises) for m in matchings)
    else:
        matching = frozenset(result.solution.pairs())
        assert matching in valid_matchings(survey)
        assert [each for each in promises if not ORACLES[each](survey, matching)] == []


@pytest.mark.parametrize("algorithm", [id for id, said in DECLARED if said == "strategy-proof"])
@given(survey=surveys(ties=False, place_ties=True), seed=st.integers(0, 9))
def test_no_list_serves_an_applicant_better_than_the_true_one(algorithm, survey, seed):
    lists, width = survey.applicant_lists, len(survey.places)
    truth, others = rank_maps(lists)[0], [lists.tiers(a) for a in range(1, len(lists))]

    def outcome(told):
        told = Preferences.from_tiers([told, *others])
        pairs = solved(replace(survey, applicant_lists=told), algorithm, seed).solution.pairs()
        return truth.get(dict(pairs).get(0), width + 1)

    lies = [lie for size in range(width + 1) for lie in permutations(range(width), size)]
    assert outcome(lists.tiers(0)) == min(outcome([[place] for place in lie]) for lie in lies)


@pytest.mark.parametrize("algorithm", ["applicant-optimal", "place-optimal"])
@given(survey=PLAIN, fewest=st.integers(1, 3))
def test_proposing_in_rounds_as_large_markets_do_keeps_the_guarantees(algorithm, survey, fewest):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.two_sided.proposing._FEWEST_IN_A_ROUND", fewest)
        matching = frozenset(solved(survey, algorithm, 0).solution.pairs())
    assert matching in valid_matchings(survey)
    assert ORACLES["stable"](survey, matching)
    assert ORACLES[algorithm](survey, matching)
