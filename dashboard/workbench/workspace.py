"""Saving a bench as a workspace, and opening one."""

from dataclasses import replace

import streamlit as st

from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from dashboard.workbench.text import plain
from solvers import InputError
from solvers.tables import SUFFIX, Workspace, is_workspace, read_workspace


def open_workspace(bench: Bench, name: str, data: bytes) -> bool:
    """Whether the file was a workspace. One that cannot be opened leaves the bench as it was."""
    if not is_workspace(name, data):
        return False
    saved = in_turn(lambda: read_workspace(name, data, bench.problem.id))
    use_workspace(bench, replace(saved, origin=saved.origin or name))
    return True


def use_workspace(bench: Bench, saved: Workspace) -> None:
    if saved.algorithm is not None:
        bench.problem.algorithm(saved.algorithm)
    bench.open(saved.tables, saved.origin)
    bench.algorithm, bench.settings = saved.algorithm, dict(saved.settings)
    bench.edits, bench.showing_edits = saved.edits, saved.showing_edits


def workspace_button(bench: Bench) -> None:
    if refusal := _refusal(bench):
        st.button("Save workspace", disabled=True)
        st.caption(plain(refusal))
        return
    hint = "Your tables, settings and hand edits in one file. Upload it to carry on later."
    download(
        "Save workspace", bench.problem.id + SUFFIX, lambda: workspace_of(bench).to_bytes(), hint
    )


def workspace_of(bench: Bench) -> Workspace:
    return Workspace(
        bench.problem.id,
        bench.tables,
        bench.origin,
        bench.algorithm,
        dict(bench.settings),
        bench.edits,
        bench.showing_edits,
    )


def _refusal(bench: Bench) -> str:
    """Why it cannot be saved. That is found beforehand, since a failed download gives no reason."""
    key, inputs = f"{bench.problem.id}-unsaved", (bench.tables, bench.edits)
    if st.session_state.get(key, (None,))[0] != inputs:
        refusal = ""
        try:
            in_turn(workspace_of(bench).to_bytes)
        except InputError as error:
            refusal = str(error)
        st.session_state[key] = inputs, refusal
    return st.session_state[key][1]
