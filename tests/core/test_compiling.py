import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core import compiling_all
from solvers.core.compiling import Kernel


@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [("two-sided", "place-optimal"), ("one-sided", "fair"), ("one-sided", "max-weight")],
)
@given(seed=st.integers(0, 999), applicants=st.integers(1, 25))
def test_a_light_kernel_answers_alike_compiled_or_not(problem, algorithm, seed, applicants):
    dataset = solvers.generate(problem, seed=seed, applicants=applicants, places=6)
    with compiling_all():
        compiled = solvers.solve(dataset, algorithm)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Kernel, "__call__", Kernel.interpreted)
        assert solvers.solve(dataset, algorithm).solution == compiled.solution


@pytest.mark.parametrize("problem", ["two-sided", "one-sided"])
def test_a_small_file_is_solved_without_the_large_libraries(problem):
    script = (
        f"import sys, solvers; made = solvers.generate({problem!r}, applicants=60);"
        f"solvers.solve(solvers.load({problem!r}, *made.tables())).to_dict(); print(*sys.modules)"
    )
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "numpy" in imported
    assert not imported & {"numba", "pandas", "scipy", "networkx", "highspy"}
