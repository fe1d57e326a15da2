"""Settings that the page offers when the data calls for them, with what they would gain."""

from functools import partial

import numpy as np
import streamlit as st

from dashboard.workbench.background import in_background
from dashboard.workbench.bench import Bench
from dashboard.workbench.page import View, timed
from dashboard.workbench.text import plain, show_reasons
from solvers import Result
from solvers.core import counted
from solvers.one_sided import gain_from_closing, moves_between


def closing_offer(bench: Bench, result: Result) -> None:
    if not result.dataset.instance.needed.any():
        return
    work = timed(bench, result, partial(gain_from_closing, result))
    slot, label = f"{bench.problem.id}-closing", "Seeing what closing places would gain"
    if (gain := in_background(slot, (bench.revision, result), work, label)) is None:
        return
    solved = result.solution is not None
    with st.container(border=True):
        lead = "The minimums hold people back." if solved else "There is a way out."
        st.markdown(f"**{lead}** If a place could close instead: {plain(gain.figures)}.")
        _switch(bench, "Let places close", "may_close")
        if solved:
            with st.expander("Who would move"):
                show_reasons(moves_between(result.dataset.instance, result.solution, gain.then))


def filling_offer(view: View) -> None:
    pool = view.instance
    silent = int(((np.diff(pool.lists.starts) == 0) & (pool.survey.applicant_capacities > 0)).sum())
    free = sum(pool.survey.capacities.tolist()) > len(view.solution)
    if silent and free and not pool.fill:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"{counted(silent, 'applicant')} listed nothing, and seats are free.")
            _switch(view.bench, "Give them free seats", "fill")


def _switch(bench: Bench, label: str, setting: str) -> None:
    if st.button(label, bench.key(f"offer-{setting}"), type="primary"):
        bench.settings[setting] = True
        st.rerun()
