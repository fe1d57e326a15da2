import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import solvers
from solvers.two_sided import Market
from tests.support import dataset_of, declared_guarantees
from tests.support.surveys import all_matchings, surveys
from tests.two_sided.oracles import ORACLES

SURVEYS = st.one_of(
    surveys(ties=False),
    surveys(4, 4, ties=False, complete=True, capacities=(1,)),
    surveys(ties=False, place_ties=True),
    surveys(),
    surveys(3, 3, ties=False, applicant_capacities=(1, 2, 0)),
)


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("two-sided"))
@given(survey=SURVEYS, seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, guarantee, survey, seed):
    dataset = dataset_of("two-sided", Market.of(survey))
    assume(not dataset.problem.algorithm(algorithm).misfit(dataset.instance))
    result = solvers.solve(dataset, algorithm, seed=seed)
    holds = ORACLES[guarantee]
    if result.status == "none_exists":
        assert not any(holds(survey, matching) for matching in all_matchings(survey))
    else:
        matching = frozenset(result.solution.pairs())
        assert matching in all_matchings(survey)
        assert holds(survey, matching)
