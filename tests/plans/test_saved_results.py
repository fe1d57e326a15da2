import json

import pytest

import solvers
from sample_data import samples
from solvers.api import load_with, restored_result, result_bytes
from solvers.catalog import PROBLEM_IDS
from tests.support import table


@pytest.mark.parametrize("id", PROBLEM_IDS)
def test_a_restored_result_says_all_that_the_solved_one_did(id):
    sample = samples(id)[0]
    first, again = (load_with(id, [sample.folder], sample.parameters) for _ in range(2))
    result = solvers.solve(first, sample.algorithm)
    assert restored_result(again, result_bytes(result)).to_dict() == result.to_dict()


@pytest.mark.parametrize(
    ("problem", "id"), [("rota", "lab-term"), ("one-sided", "course-projects")]
)
def test_a_result_under_rules_is_restored_too(problem, id):
    (sample,) = [each for each in samples(problem) if each.id == id]
    first, again = (load_with(problem, [sample.folder], sample.parameters) for _ in range(2))
    result = solvers.solve(first, time_limit=1)
    assert restored_result(again, result_bytes(result)).to_dict() == result.to_dict()


def pool(lists):
    return solvers.load("one-sided", table("applicants", f"name,preferences\n{lists}"))


def test_a_result_for_other_data_or_of_another_shape_is_not_used():
    dataset = pool("Ana,A > B\nBen,B > A")
    data = result_bytes(solvers.solve(dataset))
    assert restored_result(pool("Ana,A > B\nBen,A > B"), data) is None
    assert restored_result(dataset, data.replace(b"Matching", b"Renamed")) is None
    assert restored_result(dataset, data[:-9]) is None


@pytest.mark.parametrize("name", ["os.getcwd", "solvers.api.loading.Path"])
def test_a_saved_result_names_nothing_outside_the_package(name):
    dataset = pool("Ana,A")
    content = json.loads(result_bytes(solvers.solve(dataset))) | {"details": {"function": name}}
    assert restored_result(dataset, json.dumps(content).encode()) is None


def test_a_proof_that_none_exists_is_kept():
    people = table("people", "name,preferences\nA,B > C\nB,C > A\nC,A > B")
    result = solvers.solve(solvers.load("roommates", people), "stable")
    restored = restored_result(result.dataset, result_bytes(result))
    assert (restored.status, restored.verdict) == ("none_exists", result.verdict)
