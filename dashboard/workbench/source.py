"""Where a page's data comes from: a sample, an upload, pasted text or the generator."""

import streamlit as st

import solvers
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import template_button
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.text import plain, show_error
from sample_data import samples
from solvers import InputError
from solvers.core.run import SEED
from solvers.core.table import Table
from solvers.core.words import joined
from solvers.tables.files import tables_from_bytes


def source_panel(bench: Bench) -> None:
    panels = {"Sample": _sample, "Upload": _upload, "Type": _type, "Random": _generator}
    chosen = st.segmented_control(
        "**Data**",
        list(panels),
        default="Sample",
        required=True,
        key=f"{bench.problem.id}-source",
        persist_state="session",
        width="stretch",
    )
    try:
        panels[chosen](bench)
    except InputError as error:
        show_error(error)


def _sample(bench: Bench) -> None:
    by_title = {sample.title: sample for sample in samples(bench.problem.id)}
    key = bench.key("sample")
    st.selectbox(
        "Sample",
        list(by_title),
        list(by_title).index(bench.sample.title) if bench.sample else None,
        key=key,
        on_change=lambda: bench.open_sample(by_title[st.session_state[key]]),
        placeholder="Replace your data with a sample",
        label_visibility="collapsed",
    )
    if bench.sample:
        st.caption(plain(bench.sample.about))


def _upload(bench: Bench) -> None:
    key = f"{bench.problem.id}-upload"
    files = st.file_uploader(
        f"Tables: {joined([role.name for role in bench.problem.roles])}",
        accept_multiple_files=True,
        key=key,
    )
    template_button(bench)
    ids = [file.file_id for file in files]
    if files and ids != st.session_state.get(f"{key}-read"):
        tables = [
            table for file in files for table in tables_from_bytes(file.name, file.getvalue())
        ]
        bench.open(tables, joined([file.name for file in files]))
        st.session_state[f"{key}-read"] = ids


def _type(bench: Bench) -> None:
    problem = bench.problem
    texts = {
        role.name: st.text_area(
            f"Paste the {role.name}",
            help=role.help,
            key=f"{problem.id}-paste-{role.name}",
            persist_state="session",
        )
        for role in problem.roles
    }
    pasted = {name: text for name, text in texts.items() if text.strip()}
    if st.button("Use this text", type="primary", disabled=not pasted, width="stretch"):
        tables = [
            t for name, text in pasted.items() for t in tables_from_bytes(name, text.encode())
        ]
        bench.open(tables, "Pasted text")
    if st.button("Start with empty tables", width="stretch"):
        template = solvers.load(problem.id, samples(problem.id)[0].folder).tables()
        bench.open([Table(table.name, table.header, []) for table in template], "Typed in")


def _generator(bench: Bench) -> None:
    problem = bench.problem
    values = st.session_state.setdefault(f"{problem.id}-generator", {})
    parameters = problem.generator_parameters

    def key(name: str) -> str:
        return f"{problem.id}-generator-{name}"

    parameter_form([p for p in parameters if not p.option.advanced], values, key)
    with st.expander("More about the data"):
        parameter_form([*(p for p in parameters if p.option.advanced), SEED], values, key)
    if st.button("Generate", type="primary", width="stretch"):
        with st.spinner("Generating…"):
            bench.open(solvers.generate(problem.id, **values).tables(), "Made up at random")
