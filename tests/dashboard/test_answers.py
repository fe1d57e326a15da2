import threading

import pytest

import solvers
from dashboard.workbench.answers import Answers

TIED = {"applicants": 300, "places": 60, "ties": 0.5}


def test_a_goal_is_solved_once_for_its_settings():
    dataset, answers, going = solvers.generate("two-sided"), Answers(), threading.Event()
    first = answers.solve(dataset, "boston", {"seed": 1, "time_limit": 9}, going)
    assert answers.solve(dataset, "boston", {"time_limit": 9, "seed": 1}, going) is first
    assert answers.solve(dataset, "boston", {"seed": 2, "time_limit": 9}, going).seed == 2
    assert answers.solve(dataset, "max-size", {"seed": 1}, going).algorithm == "max-size"


@pytest.mark.parametrize(("algorithm", "cut_short"), [("largest-stable", True), ("boston", False)])
def test_an_answer_is_kept_unless_cancelling_cut_it_short(algorithm, cut_short):
    dataset, answers, cancel = solvers.generate("two-sided", **TIED), Answers(), threading.Event()
    cancel.set()
    first = answers.solve(dataset, algorithm, {}, cancel)
    assert (answers.solve(dataset, algorithm, {}, threading.Event()) is not first) == cut_short
