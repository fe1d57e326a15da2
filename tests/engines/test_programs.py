import threading
from itertools import product

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.core.run import Run
from solvers.engines.linear import maximise_linear
from solvers.engines.programs import Program, total

ITEMS = st.lists(st.tuples(st.integers(-5, 9), st.integers(1, 6)), min_size=1, max_size=5)


@given(ITEMS, st.integers(-1, 12), st.booleans())
def test_a_knapsack_agrees_with_enumeration(items, room, maximise):
    program = Program()
    taken = [program.variable() for _ in items]
    program.require(total(x * size for x, (_, size) in zip(taken, items, strict=True)) <= room)
    worth = 100 + total(x * value for x, (value, _) in zip(taken, items, strict=True))
    solved = program.solve(worth, Run(), maximise=maximise)
    sums = [np.array(pick) @ items for pick in product((0, 1), repeat=len(items))]
    values = [100 + value for value, size in sums if size <= room]
    if not values:
        assert solved.status == "none_exists"
        return
    assert solved.status == "optimal"
    assert round(solved.objective) == round(solved.bound) == (max if maximise else min)(values)
    assert 100 + (np.array(list(map(solved.chosen, taken))) @ items)[0] == round(solved.objective)


def test_a_cancelled_search_keeps_its_incumbent_and_is_not_called_optimal():
    # A market split problem, which branch and bound cannot finish.
    weights = np.random.default_rng(0).integers(0, 100, (6, 50)).tolist()
    program, cancel = Program(), threading.Event()
    taken = [program.variable() for _ in range(50)]
    short = [program.variable(0, None, whole=False) for _ in weights]
    for row, slack in zip(weights, short, strict=True):
        program.require(
            total(w * x for w, x in zip(row, taken, strict=True)) + slack == sum(row) // 2
        )
    solved = program.solve(total(short), Run(cancel=cancel), improved=lambda _: cancel.set())
    assert solved.status == "feasible"
    assert solved.objective > 0
    assert solved.bound is None or solved.bound < solved.objective


def test_linear_programs_report_an_optimum_or_that_there_is_none():
    gains = np.array([3.0, 2.0])
    assert maximise_linear(gains, ([[1, 1], [1, 0]], [4, 1])).objective == 9
    assert maximise_linear(gains, ([[1, 1]], [-1])).status == "none_exists"
    assert (
        maximise_linear(gains, equal=([[1, -1]], [1]), bounds=[(None, 2), (-5, 9)]).objective == 8
    )


def test_a_cancelled_linear_program_claims_nothing():
    rng, cancel = np.random.default_rng(0), threading.Event()
    cancel.set()
    rows = (rng.random((60, 60)), np.ones(60))
    assert maximise_linear(rng.random(60), rows, run=Run(cancel=cancel)).status == "timeout"


def knapsack(seed, worth_of, size_unit=1):
    """Twelve items solved, with the whole values of what was taken and of the best choice."""
    values, sizes = np.random.default_rng(seed).integers(20, 60, (2, 12))
    program, room = Program(), int(sizes.sum()) // 2
    taken = [program.variable() for _ in values]
    load = total(x * (int(size) * size_unit) for x, size in zip(taken, sizes, strict=True))
    program.require(load <= (room + 0.5) * size_unit)
    worths = [worth_of(value) for value in values.tolist()]
    objective = total(x * worth for x, worth in zip(taken, worths, strict=True))
    solved = program.solve(objective, Run(), maximise=True)
    picks = np.array(list(product((0, 1), repeat=12)))
    best = (picks[picks @ sizes <= room] @ worths).max()
    chosen = np.array([solved.chosen(x) for x in taken])
    assert chosen @ sizes <= room
    return solved, chosen @ worths, best


@pytest.mark.parametrize("unit", [1e-300, 1e-12, 1e-8, 0.1, 1e11, 1e25])
@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_does_not_depend_on_the_unit(seed, unit):
    solved, got, best = knapsack(seed, lambda value: value * unit, unit)
    assert solved.status == "optimal"
    assert [got, solved.objective, solved.bound] == pytest.approx([best] * 3, rel=1e-9, abs=0)


@pytest.mark.parametrize(("base", "unit"), [(1, 2**-30), (10**13, 1), (1000, 2**-24)])
@pytest.mark.parametrize("seed", range(3))
def test_small_differences_between_large_values_count(seed, base, unit):
    solved, got, best = knapsack(seed, lambda value: base + value * unit)
    assert (solved.status, got) == ("optimal", best)


def test_values_too_far_apart_to_tell_are_not_called_optimal():
    solved, got, best = knapsack(0, lambda value: 1e13 if value > 50 else value * 1e-8)
    assert solved.status == "feasible"
    assert got <= best < solved.bound


@pytest.mark.parametrize("unit", [1e-12, 1e25])
def test_a_linear_optimum_does_not_depend_on_the_unit(unit):
    found = maximise_linear(np.array([3.0, 2.0]) * unit, ([[1, 1], [1, 2], [2, 1]], [4, 7, 7]))
    assert found.values.tolist() == pytest.approx([3, 1])
    assert found.objective == pytest.approx(11 * unit, rel=1e-9, abs=0)


def test_the_caller_may_use_highs_with_other_threads_before_and_after():
    def callers_own():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 3)
        highs.maximize(highs.addIntegral(0, 5))
        return highs.getObjectiveValue()

    highspy.Highs.resetGlobalScheduler(True)
    assert callers_own() == 5
    assert knapsack(0, int)[0].status == "optimal"
    assert callers_own() == 5
    assert maximise_linear(np.ones(1), ([[1]], [4])).objective == 4
    assert callers_own() == 5
