import threading
import time

import pytest

import solvers
from dashboard.workbench.jobs import Job, Slots

PATIENCE = 60


def present():
    return True


class Endless:
    """Work that goes on until it is stopped, and counts its starts."""

    def __init__(self):
        self.starts = threading.Semaphore(0)

    def __call__(self, progress, cancel):
        progress(0.5, "half way")
        self.starts.release()
        cancel.wait()
        return "best so far"

    def started(self):
        return self.starts.acquire(timeout=PATIENCE)


def test_cancelled_work_gives_its_best_so_far():
    work = Endless()
    job = Job(work, present, Slots.of(1, 1))
    assert work.started()
    assert (job.fraction, job.message, job.waiting) == (0.5, "half way", False)
    job.cancel()
    assert job.done.wait(PATIENCE)
    assert job.value == "best so far"


def test_quick_work_passes_long_work_which_waits_for_its_turn():
    pool = Slots.of(1, 1, quick_seconds=0.05)
    first, second = Endless(), Endless()
    running = Job(first, present, pool)
    assert first.started()
    queued = Job(second, present, pool)
    assert second.started()

    quick = Job(lambda *_: "done", present, pool)
    assert quick.done.wait(PATIENCE)
    assert quick.value == "done"
    assert not running.done.is_set()
    # It frees its quick place first, and joins the queue only once its work has stopped.
    deadline = time.monotonic() + PATIENCE
    while not queued.waiting and time.monotonic() < deadline:
        time.sleep(0.01)
    assert (queued.waiting, queued.value) == (True, None)

    running.cancel()
    assert second.started()
    queued.cancel()
    assert queued.done.wait(PATIENCE)
    assert queued.value == "best so far"


@pytest.mark.parametrize("solves", [False, True])
@pytest.mark.parametrize("cancelled", [False, True])
def test_work_that_cannot_stop_makes_room_and_its_answer_stands(cancelled, solves):
    pool, answers = Slots.of(1, 0, quick_seconds=0.05), []
    began, may_end = threading.Event(), threading.Event()

    def deaf(_, cancel):
        began.set()
        may_end.wait(PATIENCE)
        if solves:
            answers.append(solvers.solve(solvers.generate("two-sided"), "boston", cancel=cancel))
        else:
            answers.append("whole")
        return answers[-1]

    slow = Job(deaf, present, pool)
    assert began.wait(PATIENCE)
    if cancelled:
        slow.cancel()
    assert Job(lambda *_: None, present, pool).done.wait(PATIENCE / 2)
    assert not answers
    may_end.set()
    assert slow.done.wait(PATIENCE)
    assert answers == [slow.value]


def test_the_work_of_a_visitor_who_left_is_stopped():
    work, here = Endless(), [True]
    job = Job(work, lambda: here[0], Slots.of(1, 1, grace_seconds=0))
    assert work.started()
    here[0] = False
    assert job.done.wait(PATIENCE)
    assert job.abandoned


def test_an_error_is_kept_for_the_page_and_frees_its_place():
    pool = Slots.of(1, 1)
    failed, after = Job(lambda *_: 1 / 0, present, pool), Job(lambda *_: 1, present, pool)
    assert failed.done.wait(PATIENCE)
    assert after.done.wait(PATIENCE)
    assert isinstance(failed.error, ZeroDivisionError)
