from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.picking import search
from solvers.picking.draft import Question
from solvers.picking.profile import Profile
from solvers.picking.questions import find_policy
from tests.picking.brute_force import CLASSES, all_policies, dataset_from, owners_under

SIZES = [(3, 6), (2, 6), (2, 4), (4, 4), (3, 5), (3, 4), (2, 5), (4, 5), (3, 2), (1, 2), (2, 1)]


def random_lists(seed, people, items):
    """Tastes from nearly the same to independent."""
    rng = np.random.default_rng(seed)
    noise = rng.choice([0.7, 2, 50]) * rng.normal(size=(people, items))
    return np.argsort(np.arange(items) + noise).tolist()


def questions_with_answers(lists, outcomes, person):
    """Every question about the person and many about the whole, with its answer in each outcome."""
    items = range(len(lists[0]))
    bundles = {frozenset(i for i in items if owners[i] == person) for owners in outcomes}
    for chosen in (frozenset(c) for size in items for c in combinations(items, size + 1)):
        kind = "item" if len(chosen) == 1 else "subset"
        yield Question(kind, person, chosen), {chosen <= bundle for bundle in bundles}
        yield Question("set", person, chosen), {chosen == bundle for bundle in bundles}
    balanced = {owners_under(lists, p) for p in all_policies("balanced", len(lists), len(items))}
    arbitrary = np.random.default_rng(0).integers(len(lists), size=(20, len(items))).tolist()
    for owners in balanced | outcomes | set(map(tuple, arbitrary)):
        yield Question("assignment", owners=owners), {owners == each for each in outcomes}


@pytest.mark.parametrize("size", SIZES, ids=str)
@settings(max_examples=settings().max_examples // 15)
@given(seed=st.integers(0, 10**6))
def test_every_answer_agrees_with_enumeration(size, seed):
    lists = random_lists(seed, *size)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_PROBES", seed % 2)  # Or luck would answer for the exact search.
        for policies in CLASSES:
            allowed = all_policies(policies, *size)
            outcomes = {owners_under(lists, policy) for policy in allowed}
            for question, answers in questions_with_answers(lists, outcomes, seed % size[0]):
                for wanted in (True, False):
                    policy, _ = find_policy(Profile(lists), policies, question, wanted, Run(seed))
                    assert (policy is not None) == (wanted in answers), (policies, question, wanted)
                    if policy is not None:
                        assert tuple(policy) in allowed, (policies, question, wanted)
                        picks = [(a, i) for i, a in enumerate(owners_under(lists, policy))]
                        assert question.holds(picks) == wanted, (policies, question, wanted)


EXAMPLE = [[0, 1, 2, 3], [0, 2, 1, 3]]


@pytest.mark.parametrize(
    ("algorithm", "asked", "answer", "status"),
    [
        ("possible", {"question": "set", "items": "p0, p3"}, True, "feasible"),
        ("possible", {"question": "subset", "items": "p2, p3"}, False, "none_exists"),
        ("necessary", {"question": "item", "items": "p0"}, False, "feasible"),
        (
            "necessary",
            {"question": "item", "items": "p1", "policies": "strict-alternation"},
            True,
            "optimal",
        ),
        (
            "possible",
            {"question": "assignment", "assignment": "a0: p1 p3; a1: p0, p2"},
            True,
            "feasible",
        ),
    ],
)
def test_an_answer_has_its_status_and_a_policy_that_replays(algorithm, asked, answer, status):
    dataset = dataset_from(EXAMPLE)
    result = solvers.solve(dataset, algorithm, applicant="a0", **asked)
    assert (result.details["answer"], result.status) == (answer, status)
    if status != "none_exists":
        replayed = solvers.solve(dataset, "typed", policy=result.details["policy"])
        assert replayed.assignment == result.assignment


@pytest.mark.parametrize(
    ("algorithm", "policies"), [("possible", "balanced"), ("necessary", "balanced")]
)
def test_a_stopped_search_gives_no_answer(algorithm, policies):
    items = "p0" if algorithm == "necessary" else "p2"
    asked = {"policies": policies, "question": "item", "items": items, "time_limit": 0}
    result = solvers.solve(dataset_from(EXAMPLE), algorithm, **asked)
    assert (result.status, result.details["answer"]) == ("timeout", None)
