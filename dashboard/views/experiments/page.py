"""The Experiments page: set one up, run it, and watch it fill in."""

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.views.experiments.form import experiment_form
from dashboard.views.experiments.outcome import show_outcome
from dashboard.workbench.background import forget, in_background
from dashboard.workbench.downloads import download
from dashboard.workbench.text import guarded, plain
from solvers.core import counted
from solvers.experiments import Experiment, Results, Workers, cores, run_experiment

MOST_RUNS = 20_000
_REFRESH_SECONDS = 1.5
_SLOT = "experiments-run"
# All visitors share these. One core is left for serving pages.
_WORKERS = Workers(max(1, cores() - 1))


def experiments_page() -> None:
    st.title(ENTRIES["experiments"].title, anchor=False)
    st.markdown(
        "Which goal does best, and how does that change with the size or shape of the problem? "
        "Run the goals on many made-up cases, and compare their means."
    )
    with guarded():
        experiment = experiment_form()
        if experiment:
            _controls(experiment)
    if results := st.session_state.get(_SLOT):
        with guarded():
            _follow(results, experiment)


def _controls(experiment: Experiment) -> None:
    runs = experiment.cell_count * len(experiment.algorithms)
    if experiment.about:
        st.markdown(plain(experiment.about))
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Run", type="primary", disabled=runs > MOST_RUNS, key="experiments-start"):
            forget(_SLOT)
            st.session_state[_SLOT] = _kept_from(st.session_state.get(_SLOT), experiment)
        hint = "Run it on a larger computer or a cluster: matchboard experiment experiment.toml"
        download("Download its file", "experiment.toml", experiment.to_toml().encode, hint)
        st.caption(
            f"{counted(len(experiment.algorithms), 'goal')} on each of "
            f"{counted(experiment.cell_count, 'case')}."
        )
    if runs > MOST_RUNS:
        st.info(f"This page does at most {MOST_RUNS:,} runs. The command takes the file for more.")


def _kept_from(earlier: Results | None, experiment: Experiment) -> Results:
    """New results, with the cells that an earlier run of the same experiment finished."""
    results = Results(experiment)
    if earlier and earlier.experiment.fingerprint == experiment.fingerprint:
        cells = earlier.cells.copy().items()
        results.cells.update((c, rows) for c, rows in cells if c.replicate <= experiment.replicates)
    return results


def _follow(results: Results, planned: Experiment | None) -> None:
    # The cells live outside the work, so work that is stopped and started again loses none.
    ended = results.is_complete or in_background(
        _SLOT,
        (results.experiment.fingerprint, results.experiment.replicates),
        lambda progress, cancel: run_experiment(
            results, _WORKERS, progress=progress, cancel=cancel
        ),
        "Running",
    )
    if planned != results.experiment:
        st.info("The settings have changed since these results. Press Run to renew them.")
    if ended:
        _show(results)
    else:
        st.fragment(_show, run_every=_REFRESH_SECONDS)(results)


def _show(results: Results) -> None:
    with guarded():
        done, total = len(results.cells), results.experiment.cell_count
        extent = f"{done:,} of {counted(total, 'instance')}" + ("" if done == total else " so far")
        st.subheader(f"Results: {extent}", anchor=False)
        show_outcome(results)
