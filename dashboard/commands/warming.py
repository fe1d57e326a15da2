"""Getting ready at start-up, so that no visitor waits for an import or a kernel."""

import pkgutil
import time
from importlib import import_module

import dashboard.views
import solvers
from dashboard.charts.style import chart
from dashboard.workbench.jobs import SHARED_POOL
from sample_data import samples
from solvers.api import load_with
from solvers.catalog import PROBLEM_IDS
from solvers.core import compiling_all

_SECONDS_A_SOLVE = 10


def import_pages() -> None:
    """Call this before any thread starts: two threads that import at once can clash."""
    import_module("dashboard.workbench.layout")
    for module in pkgutil.walk_packages(dashboard.views.__path__, "dashboard.views."):
        if not module.name.endswith(".script"):
            import_module(module.name)


@compiling_all()
def warm_up() -> None:
    """Solve what each page opens on, and then every other algorithm on a sample that it fits."""
    chart("").add_scatter().add_bar().to_json()
    waiting = []
    for id in PROBLEM_IDS:
        datasets = [load_with(id, [sample.folder], sample.parameters) for sample in samples(id)]
        _solve(datasets[0], samples(id)[0].algorithm)
        for each in datasets[0].problem.algorithms.values():
            waiting += [(d, each.id) for d in datasets if not each.misfit(d.instance)][:1]
    for dataset, algorithm in waiting:
        _solve(dataset, algorithm)


def _solve(dataset: solvers.Dataset, algorithm: str | None) -> None:
    # Only one thread can compile at a time, and visitors come first.
    while SHARED_POOL.unfinished:
        time.sleep(0.1)
    solvers.solve(dataset, algorithm, time_limit=_SECONDS_A_SOLVE)
