import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.lottery.problem import PROBLEM
from solvers.one_sided import Pool
from tests.lottery.brute_force import ORACLES, SURVEYS, lies, matrix_of, surpluses
from tests.one_sided.brute_force import plain
from tests.support import dataset_of

# The other is held to its guarantees in test_welfare_and_lies.py.
MECHANISMS = [each for each in PROBLEM.algorithms.values() if not each.requires]
each_algorithm = pytest.mark.parametrize("algorithm", MECHANISMS, ids=lambda a: a.id)


@each_algorithm
@given(survey=SURVEYS)
def test_guarantees_hold_and_the_audit_agrees_with_the_definitions(algorithm, survey):
    result = solvers.solve(dataset_of("lottery", Pool(survey)), algorithm.id, lie_search=0)
    matrix = matrix_of(survey, result.solution)
    truth = {id: bool(holds(survey, matrix)) for id, holds in ORACLES.items()}
    assert all(truth[id] for id in algorithm.guarantees if id != "strategy-proof")
    assert {id: result.audit.check(id).holds for id in truth} == truth


@each_algorithm
@settings(max_examples=settings().max_examples // 5)
@given(survey=st.one_of(plain(applicants=3, ties=False, capacities=(1,)), plain(applicants=3)))
def test_a_lie_pays_exactly_when_the_audit_says_so(algorithm, survey):
    def own(reported, applicant):
        chances = algorithm.function(Pool(reported), Run()).solution
        return surpluses(survey, applicant, matrix_of(survey, chances)[applicant])

    honest = [own(survey, a) for a in range(len(survey.applicants))]
    safe = all(max(own(lie, a) - h) <= 0 for a, h in enumerate(honest) for lie in lies(survey, a))
    result = solvers.solve(dataset_of("lottery", Pool(survey)), algorithm.id)
    assert result.audit.check("strategy-proof").holds == safe
    assert safe or "strategy-proof" not in algorithm.guarantees
