import threading
from itertools import product

import numpy as np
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
