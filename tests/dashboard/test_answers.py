import threading

import solvers
from dashboard.workbench.answers import Answers


def test_a_goal_is_solved_once_for_its_settings():
    dataset, answers, going = solvers.generate("two-sided"), Answers(), threading.Event()
    first = answers.solve(dataset, "boston", {"seed": 1, "time_limit": 9}, going)
    assert answers.solve(dataset, "boston", {"time_limit": 9, "seed": 1}, going) is first
    assert answers.solve(dataset, "boston", {"seed": 2, "time_limit": 9}, going).seed == 2
    assert answers.solve(dataset, "max-size", {"seed": 1}, going).algorithm == "max-size"


def test_a_cancelled_answer_is_not_kept():
    dataset, answers, cancel = solvers.generate("two-sided"), Answers(), threading.Event()
    cancel.set()
    stopped = answers.solve(dataset, "boston", {}, cancel)
    assert answers.solve(dataset, "boston", {}, threading.Event()) is not stopped
