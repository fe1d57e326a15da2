from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.arrays import ints
from solvers.one_sided import Pool
from solvers.picking.audit import audit
from solvers.picking.draft import Claim, Draft, Question
from solvers.picking.explain import explain_turns
from solvers.picking.problem import PROBLEM
from solvers.picking.typed import read_names, read_owners, written, written_assignment
from tests.one_sided.brute_force import Enumerated, plain
from tests.picking.brute_force import CLASSES, all_policies, dataset_from, owners_under
from tests.support import dataset_of
from tests.support.surveys import all_matchings, rank_maps

EXAMPLE = dataset_from([[0, 1, 2, 3], [0, 2, 1, 3]])
SURVEYS = st.one_of(plain(applicants=3, ties=False), plain(applicants=3))
POLICIES = [each for each in PROBLEM.algorithms.values() if not each.requires]


def envy_free_up_to_one(survey, matching):
    bundles = [{p for b, p in matching if b == a} for a in range(len(survey.applicants))]
    tops = [
        ({p for p in ranks if ranks[p] <= limit}, own)
        for ranks, own in zip(rank_maps(survey.applicant_lists), bundles, strict=True)
        for limit in ranks.values()
    ]
    return all(
        len(top & other - own) <= len(top & own) + 1 for top, own in tops for other in bundles
    )


def pareto_optimal(survey, matching):
    sizes = ints([sum(b == a for b, _ in matching) for a in range(len(survey.applicants))])
    return Enumerated(replace(survey, applicant_capacities=sizes)).pareto_optimal(matching)


ORACLES = {
    "envy-free-up-to-one": envy_free_up_to_one,
    "pareto-optimal-without-ties": lambda s, m: s.applicant_lists.has_ties or pareto_optimal(s, m),
}


@pytest.mark.parametrize("algorithm", POLICIES, ids=lambda each: each.id)
@given(survey=SURVEYS, seed=st.integers(0, 9))
def test_guarantees_hold_and_the_policy_replays(algorithm, survey, seed):
    dataset = dataset_of("picking", Pool(survey))
    result = solvers.solve(dataset, algorithm.id, seed=seed)
    matching = frozenset(result.solution.matching.pairs())
    assert all(ORACLES[id](survey, matching) for id in algorithm.guarantees)
    if policy := result.details["policy"]:
        again = solvers.solve(dataset, "typed", policy=policy, repeated=False, seed=seed)
        assert again.assignment == result.assignment


@given(survey=SURVEYS, data=st.data())
def test_the_audit_of_any_division_agrees_with_the_definitions(survey, data):
    roomy = replace(survey, applicant_capacities=survey.applicant_capacities * 3)
    matching = data.draw(st.sampled_from(sorted(all_matchings(roomy), key=len, reverse=True)))
    found = audit(Pool(survey), Draft(sorted(matching), in_order=False))
    assert found.check("pareto-optimal").holds == pareto_optimal(survey, matching)
    assert found.check("envy-free-up-to-one").holds == envy_free_up_to_one(survey, matching)


@pytest.mark.parametrize("policies", CLASSES[1:])
def test_a_drawn_policy_is_any_of_its_class(policies):
    drawn = Counter(
        tuple(solvers.solve(EXAMPLE, policies, seed=seed).solution.policy) for seed in range(40)
    )
    assert set(drawn) == all_policies(policies, 2, 4)


def test_the_papers_example_and_its_explanation():
    result = solvers.solve(EXAMPLE, "typed", policy="1221")
    assert result.solution.picks == [(0, 0), (1, 2), (1, 1), (0, 3)]
    reasons = [row["reason"] for row in explain_turns(EXAMPLE.instance, result.solution, 0)]
    assert reasons[1] == "p1 went to a1 at turn 3; p2 went to a1 at turn 2."


def test_a_short_policy_repeats_unless_told_and_rounds_can_be_limited():
    assert solvers.solve(EXAMPLE, "typed", policy="a1 a0").solution.policy == [1, 0, 1, 0]
    assert solvers.solve(EXAMPLE, "typed", policy="a1", repeated=False).metrics["pairs"] == 1
    assert solvers.solve(EXAMPLE, order="given", rounds=1).solution.picks == [(0, 0), (1, 2)]


def test_the_audit_refuses_a_poor_pick_and_a_false_claim():
    pool = EXAMPLE.instance
    assert not audit(pool, Draft([(0, 1), (1, 0)])).check("valid").holds
    owners = owners_under([[0, 1, 2, 3], [0, 2, 1, 3]], [0, 1, 1, 0])
    for policies, item, shown in (
        ("balanced-alternation", 0, True),
        ("strict-alternation", 0, False),
        ("balanced-alternation", 1, False),
    ):
        claim = Claim(policies, Question("item", 0, frozenset([item])), True, "")
        draft = Draft([(owners[i], i) for i in (0, 2, 1, 3)], claim=claim)
        assert audit(pool, draft).check("shows-the-answer").holds == shown


def test_awkward_names_survive_being_typed():
    names = ("Smith, Jo", 'The "Rug"', "a: b; c", "2", "1", "Ana Li", "Ana", "Li")
    assert read_names(written(names, [0, 1, 2, 3, 4, 5, 0]), names, "policy") == [
        0,
        1,
        2,
        3,
        4,
        5,
        0,
    ]
    survey = replace(EXAMPLE.instance.survey, applicants=names[:2], places=names[2:6])
    text = written_assignment(survey, [(1, 0), (0, 1), (0, 2), (1, 3)])
    assert read_owners(text, survey) == (1, 0, 0, 1)
    assert read_names("ABBA", ("A", "B"), "policy") == [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("algorithm", "parameters", "message"),
    [
        ("typed", {"policy": "a0, a11"}, 'policy: There is no name "a11". Did you mean "a1"'),
        ("possible", {"question": "item", "items": "p0, p1"}, "one name here, not 2"),
        ("possible", {"question": "assignment", "assignment": "a0: p0"}, '"p1" has none'),
        ("necessary", {"question": "assignment", "assignment": "a0: p0; a1: p0"}, "two people"),
    ],
)
def test_bad_text_is_refused_with_its_cause(algorithm, parameters, message):
    with pytest.raises(solvers.InputError, match=message):
        solvers.solve(EXAMPLE, algorithm, **parameters)
