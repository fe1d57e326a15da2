from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from dashboard.views.walkthrough.lessons import LESSONS, MECHANISMS
from solvers.two_sided import Market
from solvers.two_sided.steps import MOST_NAMES, walk_through
from tests.support import dataset_of
from tests.support.surveys import surveys
from tests.two_sided.brute_force import load
from tests.two_sided.strategies import with_priorities


def run(lesson, word):
    case = LESSONS[lesson].cases[word]
    return solvers.solve(solvers.load("two-sided", *case.tables), case.algorithm, seed=case.seed)


def places(lesson, word):
    return [row["place"] for row in run(lesson, word).assignment]


@pytest.mark.parametrize("algorithm", MECHANISMS)
@given(survey=surveys(5, 3) | with_priorities(surveys()), seed=st.integers(0, 9))
def test_the_steps_lead_to_what_solve_gives(algorithm, survey, seed):
    dataset = dataset_of("two-sided", Market.of(survey))
    steps = walk_through(dataset.instance, algorithm, seed)
    assert not steps[0].held
    assert steps[-1].held == set(solvers.solve(dataset, algorithm, seed=seed).solution.pairs())
    for before, step in pairwise(steps):
        assert before.struck <= step.struck
        assert before.held - step.held <= set(step.refused)
        assert not step.held & step.struck
        assert all(load(step.held, p) <= seats for p, seats in enumerate(survey.capacities))


def test_a_sentence_a_step():
    market = solvers.load("two-sided", *LESSONS["proposer"].cases["applicants"].tables).instance
    assert [step.sentence for step in walk_through(market, "applicant-optimal")][1:4] == [
        "Ana asks North, which has a free seat and says maybe.",
        "Ben asks North, but North is holding Ana.",
        "North takes Ben and lets Ana go.",
    ]


@pytest.mark.parametrize(
    ("settings", "algorithm", "message"),
    [
        ({"applicants": MOST_NAMES + 1}, "boston", "at most"),
        ({"applicants": 6, "supervisors": 2}, "applicant-optimal", "supervisors"),
        ({"applicants": 6, "places_each": 2}, "top-trading-cycles", "one place each"),
    ],
)
def test_markets_that_cannot_be_walked_through_are_refused(settings, algorithm, message):
    with pytest.raises(solvers.InputError, match=message):
        walk_through(solvers.generate("two-sided", **settings).instance, algorithm)


def test_each_lesson_makes_its_point():
    assert len({tuple(places("mechanisms", word)) for word in LESSONS["mechanisms"].cases}) == 3
    assert run("mechanisms", "boston").metrics["first_choices"] == 4
    assert [row["rank"] for row in run("proposer", "applicants").assignment] == [2, 1, 2]
    assert [row["rank"] for row in run("proposer", "places").assignment] == [3, 2, 3]
    assert [places("lying", word)[1] for word in ("truth", "lie", "deferred")] == [
        "West",
        "East",
        "East",
    ]
    assert [run("ties", word).metrics["matched"] for word in ("unlucky", "lucky")] == [2, 3]
    assert places("trading", "stable") == ["North", "East", "West"]
    assert places("trading", "efficient") == ["East", "North", "West"]
