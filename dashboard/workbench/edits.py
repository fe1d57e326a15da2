"""The user's own assignment: changed by hand, or made elsewhere."""

from dataclasses import replace
from functools import partial

import streamlit as st

import solvers
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.forms import pick_name
from dashboard.workbench.grid import edit_table
from dashboard.workbench.page import View
from dashboard.workbench.text import show_error
from solvers import Dataset, InputError, Result
from solvers.api import assignment_among
from solvers.core import Survey, Table, only
from solvers.tables import MOST_BYTES, fold, tables_from_bytes


def own_result(bench: Bench, dataset: Dataset) -> Result | None:
    """The audit of the user's assignment, if there is one. It may raise InputError."""
    if bench.edits is None:
        return None
    settings = only(bench.problem.audit_parameters, bench.settings)
    key, inputs = f"{bench.problem.id}-own-result", (bench.revision, bench.edits, settings)
    if st.session_state.get(key, (None,))[0] != inputs:
        audit = partial(solvers.check, dataset, bench.edits, **settings)
        st.session_state[key] = inputs, in_turn(audit)
    return st.session_state[key][1]


def edits_switch(bench: Bench) -> None:
    """Lets the user go back to the algorithm's answer without losing their own."""
    if bench.edits is None:
        return

    def flip() -> None:
        bench.showing_edits = not bench.showing_edits

    label = "Back to the computed answer" if bench.showing_edits else "Show my own assignment"
    st.button(label, on_click=flip, key=bench.key("edits-switch"))


def own_assignment_panel(view: View) -> None:
    bench = view.bench
    panel = st.expander(
        "Change it by hand, or check one made elsewhere", key=view.key("own"), on_change="rerun"
    )
    if not panel.open:
        return
    with panel:
        st.caption(view.dataset.assignment.help)
        key = f"{bench.problem.id}-listing"
        if st.session_state.get(key, (None,))[0] is not view.result:
            st.session_state[key] = view.result, view.result.listing()
        own = bench.edits if bench.showing_edits else None
        edit_assignment(bench, own or st.session_state[key][1])
        _upload(bench)


def edit_assignment(bench: Bench, table: Table) -> None:
    if changed := edit_table(table, bench.key("assignment")):
        bench.edit(changed)
        st.rerun()


def name_columns(bench: Bench, table: Table, dataset: Dataset) -> None:
    """For an assignment that was made elsewhere, under other headers."""
    needed, titles = dataset.assignment.required_columns, [fold(text) for text in table.header]
    if set(needed) <= set(titles) or len(titles) < len(needed):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = [
            st.selectbox(
                f"The column with the {name}",
                range(len(titles)),
                titles.index(name) if name in titles else None,
                format_func=table.header.__getitem__,
                key=bench.key(f"column-of-{name}-{table.header}"),
                width=240,
            )
            for name in needed
        ]
        used = st.button("Use these columns", disabled=len(set(chosen) - {None}) < len(needed))
    if used:
        names = dict(zip(chosen, needed, strict=True))
        header = [
            names.get(index, f"other {text}" if fold(text) in needed else text)
            for index, text in enumerate(table.header)
        ]
        bench.edit(replace(table, header=tuple(header)))
        st.rerun()


def move_panel(view: View, survey: Survey) -> None:
    """Move one applicant, for problems whose rows have an `applicant` and a `place`."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        applicant = pick_name("Move", survey.applicants, view.key("move-who"), None, "Someone")
        place = pick_name("To", survey.places, view.key("move-to"), None, "No place")
        moved = st.button("Move", disabled=applicant is None, key=view.key("move"))
    if moved and applicant is not None:
        name, target = survey.applicants[applicant], None if place is None else survey.places[place]
        rows = [(row["applicant"], row["place"]) for row in view.result.assignment]
        own = [row for row in rows if row[0] == name]
        # Someone who takes several places keeps those that still fit.
        keeps = 0 if target is None else max(int(survey.applicant_capacities[applicant]) - 1, 0)
        rows = [*(row for row in rows if row[0] != name), *own[:keeps], (name, target)]
        view.bench.edit(Table.of("assignment", ("applicant", "place"), rows))
        st.rerun()


def _upload(bench: Bench) -> None:
    key = bench.key("assignment-upload")
    file = st.file_uploader(
        "An assignment made elsewhere", key=key, max_upload_size=MOST_BYTES // 2**20
    )
    if file and file.file_id != st.session_state.get(f"{key}-read"):
        try:
            tables = in_turn(partial(tables_from_bytes, file.name, file.getvalue()))
        except InputError as error:
            show_error(error)
            return
        st.session_state[f"{key}-read"] = file.file_id
        bench.edit(assignment_among(tables))
        st.rerun()
