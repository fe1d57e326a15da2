import threading

import pytest

from dashboard.workbench.side_by_side import side_by_side


def ignore(*_):
    pass


def test_a_slow_goal_holds_up_no_later_one_which_gets_the_time_that_is_left():
    later_ran, given = threading.Event(), []

    def slow(_):
        assert later_ran.wait(60)

    def later(seconds):
        given.append(seconds)
        later_ran.set()

    side_by_side({"slow": slow, "later": later}, 0.8, ignore, threading.Event())
    assert 0 <= given[0] <= 0.7


def test_nothing_starts_after_a_cancel():
    cancel = threading.Event()
    tasks = {"first": lambda _: cancel.set(), "second": lambda _: pytest.fail("It started.")}
    side_by_side(tasks, 600, ignore, cancel)
    assert cancel.is_set()


def test_a_goal_that_fails_is_not_passed_over():
    with pytest.raises(ZeroDivisionError):
        side_by_side({"wrong": lambda _: 1 / 0}, 1, ignore, threading.Event())
