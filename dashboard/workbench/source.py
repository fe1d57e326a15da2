"""Where a page's data comes from: a sample, an upload, pasted text or the generator."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import solvers
from dashboard.rounds.form import ASKING_PROBLEMS
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.controls import select_box
from dashboard.workbench.downloads import template_button
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.text import plain, show_error
from dashboard.workbench.uploads import forget_answers, open_uploads
from dashboard.workbench.workspace import open_workspace, workspace_button
from sample_data import samples
from solvers import InputError
from solvers.core import SEED, Role, Table, joined, only
from solvers.tables import MOST_BYTES, is_paperwork, is_workspace

ASK, UPLOAD = "Ask by link", "Upload"
_LARGE_DROP_AREA = """<style>.st-key-drop-area [data-testid=stFileUploaderDropzone] {
    min-height: 11rem; align-items: center; justify-content: center; border: 2px dashed #8A8F98;
}</style>"""
# The widget would name its own limit, which is a workspace's and not a table's.
_SIZE_LIMIT = """<style>.st-key-{key} [data-testid=stFileUploaderDropzoneInstructions] {{
    > * {{ display: none; }}
    &::after {{ content: "Up to {megabytes} MB per file"; font-size: 0.875rem; opacity: 0.75; }}
}}</style>"""
_RANDOM = "Made up at random"


def source_panel(bench: Bench, main_area: DeltaGenerator) -> str:
    """Gives the source that is chosen. The first files are asked for in the `main_area`."""
    panels: dict[str, Callable[[Bench], None]] = {
        "Sample": _sample,
        UPLOAD: partial(_upload, main_area),
        "Type": _type,
        "Random": _generator,
    }
    if bench.problem.id in ASKING_PROBLEMS:
        panels[ASK] = _ask
    key = f"{bench.problem.id}-source"
    if key not in st.session_state:
        st.session_state[key] = _source_of(bench)
    st.segmented_control(
        "**Data**",
        list(panels),
        required=True,
        key=key,
        persist_state="session",
        width="stretch",
        on_change=_show_ask_tab,
        args=(bench,),
    )
    chosen: str = st.session_state[key]
    try:
        panels[chosen](bench)
    except InputError as error:
        show_error(error)
    if not bench.sample:
        st.caption(f"In use: {plain(bench.origin)}")
    workspace_button(bench)
    return chosen


def _source_of(bench: Bench) -> str:
    """Where the data came from, for a page that opens on a plan."""
    if bench.plan is None:
        return "Sample"
    return ASK if bench.intake.table else "Random" if bench.origin == _RANDOM else "Upload"


def _show_ask_tab(bench: Bench) -> None:
    if st.session_state[f"{bench.problem.id}-source"] == ASK and bench.plan:
        st.session_state[f"{bench.problem.id}-next-tab"] = "Ask"


def _ask(bench: Bench) -> None:
    st.caption(
        "Collect people's answers with a form" + (", on the Ask tab." if bench.plan else ".")
    )


def _sample(bench: Bench) -> None:
    by_title = {sample.title: sample for sample in samples(bench.problem.id)}

    def choose(title: str) -> None:
        forget_answers(bench)
        bench.open_sample(by_title[title])

    select_box(
        "Sample",
        {title: title for title in by_title},
        bench.sample.title if bench.sample else None,
        choose,
        bench.key("sample"),
        placeholder="Look at a sample",
        label_visibility="collapsed",
    )
    if bench.sample:
        st.caption(plain(bench.sample.about))


def _upload(main_area: DeltaGenerator, bench: Bench) -> None:
    key, area = f"{bench.problem.id}-upload", st.container()
    # It is one widget in either place, so it takes its files along to the side panel.
    if bench.untouched and not st.session_state.get(key):
        area = main_area.container(key="drop-area")
        area.html(_LARGE_DROP_AREA)
    area.html(_SIZE_LIMIT.format(key=key, megabytes=MOST_BYTES // 2**20))
    roles = bench.problem.roles
    # Places and donors need no table of their own, but most people have one.
    usual = [role.title for role in roles if role.required or role.name in ("places", "donors")]
    others = [role.title for role in roles if role.title not in usual]
    also = f" This page can also read {joined(others, len(others))}." if others else ""
    files = area.file_uploader(
        f"Drop your tables here: {joined(usual)}",
        accept_multiple_files=True,
        key=key,
        help="CSV files or workbooks, in any order and under any names, of up to "
        f"{MOST_BYTES // 2**20} MB each, perhaps with a saved reading; or a saved workspace."
        + also,
    )
    template_button(bench)
    ids = [file.file_id for file in files]
    if not files or ids == st.session_state.get(f"{key}-read"):
        return
    # Of two files with one name, the later is the mended one.
    data = {file.name: file.getvalue() for file in files}
    with st.spinner("Opening the files…"):
        if not open_workspace(bench, files[-1].name, data[files[-1].name]):
            data = {name: each for name, each in data.items() if not is_workspace(name, each)}
            data = {name: each for name, each in data.items() if not is_paperwork(name)} or data
            open_uploads(bench, data, joined(list(data)))
    st.session_state[f"{key}-read"] = ids


def _type(bench: Bench) -> None:
    problem = bench.problem
    texts = {role.name: _paste_box(bench, role) for role in problem.roles[:2]}
    if rare := problem.roles[2:]:
        with st.expander("More tables"):
            texts |= {role.name: _paste_box(bench, role) for role in rare}
    # The button is never disabled, since a text box gives its text only once it is left.
    if st.button("Use this text", type="primary", width="stretch"):
        pasted = {name: text.encode() for name, text in texts.items() if text.strip()}
        if not pasted:
            raise InputError("Paste cells from a spreadsheet into a box above first.")
        open_uploads(bench, pasted, "Pasted text")
    if st.button("Start with empty tables", width="stretch"):
        sample = samples(problem.id)[0]
        settings = only(problem.reader_parameters, sample.parameters)
        template = solvers.load(problem.id, sample.folder, **settings).tables()
        forget_answers(bench)
        bench.open([Table(table.name, table.header, []) for table in template], "Typed in")
        st.session_state[f"{problem.id}-tab"] = "Data"


def _paste_box(bench: Bench, role: Role) -> str:
    key = f"{bench.problem.id}-paste-{role.name}"
    return st.text_area(f"Paste the {role.title}", help=role.help, key=key, persist_state="session")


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
            tables = in_turn(lambda: solvers.generate(problem.id, **values).tables())
        forget_answers(bench)
        bench.open(tables, _RANDOM, same_plan=bench.origin == _RANDOM)
