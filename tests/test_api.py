import threading
from dataclasses import replace

import pytest

import solvers
from solvers.core.algorithm import Outcome
from solvers.core.preferences import Matching
from tests.support import table


@pytest.fixture
def tied():
    def load(*rows):
        applicants = table("applicants", "\n".join(["name,preferences", *rows]))
        return solvers.load("two-sided", applicants, table("places", "name,capacity\nNorth,1"))

    return load


def test_the_public_surface():
    functions = {"load", "solve", "compare", "check", "generate"}
    assert set(solvers.__all__) == functions | {"Dataset", "Result", "InputError", "Fault"}


def test_ties_follow_the_seed_and_not_the_row_order(tied):
    def winners(dataset):
        results = [solvers.solve(dataset, "applicant-optimal", seed=seed) for seed in range(12)]
        assert "seed 3" in results[3].warnings[-1]
        return [result.assignment[0]["applicant"] for result in results]

    forwards = winners(tied("Ana,North", "Ben,North"))
    assert forwards == winners(tied("Ben,North", "Ana,North"))
    assert set(forwards) == {"Ana", "Ben"}


@pytest.mark.parametrize(("pairs", "check"), [([], "stable"), ([(0, 0), (1, 0)], "valid")])
def test_an_answer_that_fails_its_audit_is_never_returned(tied, monkeypatch, pairs, check):
    dataset = tied("Ana,North", "Ben,North")
    honest = dataset.problem.algorithm("applicant-optimal")
    wrong = replace(honest, function=lambda *_: Outcome(Matching.from_pairs(pairs)))
    monkeypatch.setitem(dataset.problem.algorithms, honest.id, wrong)
    with pytest.raises(AssertionError, match=f'failed its audit "{check}"'):
        solvers.solve(dataset, honest.id)


def test_an_algorithm_that_does_not_fit_is_refused_with_the_reason():
    dataset = solvers.load(
        "two-sided", table("applicants", "name,capacity,preferences\nAna,2,N > E")
    )
    with pytest.raises(solvers.InputError, match="one place each"):
        solvers.solve(dataset, "boston")
    assert "boston" not in [result.algorithm for result in solvers.compare(dataset)]


def test_a_goal_that_is_offered_on_request_is_compared_only_when_asked_for():
    dataset = solvers.generate("one-sided", applicants=6, places=6)
    assert not dataset.problem.algorithm("popular-condensed").misfit(dataset.instance)
    assert "popular-condensed" not in [result.algorithm for result in solvers.compare(dataset)]


def test_a_readers_parameter_is_sent_to_load():
    with pytest.raises(solvers.InputError, match="budget shapes the data: give it to load"):
        solvers.solve(solvers.generate("rota"), "advice", budget=4)


def test_a_cancelled_comparison_returns_the_results_so_far(tied):
    cancel = threading.Event()
    results = solvers.compare(
        tied("Ana,North"), ["boston", "max-size"], progress=lambda *_: cancel.set(), cancel=cancel
    )
    assert [result.algorithm for result in results] == ["boston"]


def test_check_takes_the_rows_of_a_result_and_names_an_unknown_person(tied):
    dataset = tied("Ana,North", "Ben,North")
    assert solvers.check(dataset, [{"applicant": "ben", "place": "North"}]).metrics["matched"] == 1
    assert solvers.check(dataset, []).metrics["blocking_pairs"] == 2
    with pytest.raises(solvers.InputError, match=r'row 2, column "applicant".*"Ana"'):
        solvers.check(dataset, [{"applicant": "Anna", "place": "North"}])
