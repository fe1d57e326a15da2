"""Above the result: the user's data read back, with what the reader still has to ask."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.controls import controlled
from dashboard.workbench.downloads import download
from dashboard.workbench.questions import is_asked, questions_of, show_questions
from dashboard.workbench.text import bullets, plain, show_error
from dashboard.workbench.uploads import uploads_of
from solvers import InputError
from solvers.api import read_back, reading_parameters
from solvers.core import Fault, Role, counted, only
from solvers.tables import (
    CARRY,
    TURNED,
    WORDS,
    Question,
    Reading,
    carried_headers,
    reading_bytes,
    reading_content,
    unused_columns,
)

_TITLE = "How your data was read"


def read_back_panel(bench: Bench, loaded: Loaded) -> list[Fault]:
    """Draw it, and the faults that no click settles. Those are returned."""
    questions = questions_of(bench, loaded)
    asked = [question for question in questions if not question.settled]
    counted_roles = _counted_roles(bench, loaded.reading)
    if loaded.error:
        counts = [role.counted_by for role in counted_roles]
        faults = [f for f in loaded.error.faults if not is_asked(f, asked)]
        faults = [fault for fault in faults if fault.parameter not in counts]
        if asked or counts:
            with st.container(border=True, key="read-back"):
                st.markdown("#### Before this can be solved", anchors=False)
                _open_questions(bench, loaded, _with_known_words(questions), counted_roles)
        if faults:
            show_error(InputError(*faults))
        if not bench.sample:
            _corrections(bench, loaded, questions)
        return faults
    if bench.sample and not asked:
        return []
    assert loaded.dataset is not None and loaded.reading is not None
    label = _TITLE + (f": {counted(len(asked), 'open question')}" if asked else "")
    # A misreading shows here first, so new data is read back even at the picture's expense.
    is_open = bool(asked) or any(upload.is_new for upload in uploads_of(bench))
    with st.expander(label, is_open, key=bench.key("read-back")):
        st.markdown(f"**{plain(bench.problem.describe(loaded.dataset.instance))}.** For example:")
        st.markdown(bullets(read_back(loaded.dataset, loaded.reading)))
        for sheet in loaded.reading.sheets.values():
            for guess in sheet.by_wording:
                st.markdown(f":material/info: {plain(guess)}")
        _open_questions(bench, loaded, asked, counted_roles)
        if asked:
            st.caption("Until you answer, the result below rests on what is assumed.")
        _corrections(bench, loaded, questions)
    return []


def carry_box(bench: Bench, reading: Reading) -> None:
    """For columns such as an e-mail address, which the exports may need and no solver does."""
    unused = unused_columns(reading, bench.problem.assignment)
    shown = carried_headers(bench.settings.get(CARRY), unused)

    def change(headers: list[str]) -> None:
        bench.settings[CARRY] = "; ".join(headers) or None

    if unused or shown:
        st.multiselect(
            "Columns to carry into the result and its downloads",
            list(dict.fromkeys([*unused, *shown])),
            shown,
            placeholder="None",
            width=480,
            **controlled(bench.key("carry"), shown, change),
        )


def _with_known_words(questions: Sequence[Question]) -> list[Question]:
    """The open questions. A new word is placed on a scale, so its table's other words are shown."""
    scales = {q.table for q in questions if q.taken is None and q.replies[0].parameter == WORDS}
    return [
        question
        for question in questions
        if not question.settled
        or (question.table in scales and question.replies[0].parameter == WORDS)
    ]


def _counted_roles(bench: Bench, reading: Reading | None) -> list[Role]:
    """The tables that are missing, and that a number can stand for."""
    given = [sheet.role for sheet in reading.placed if sheet is not None] if reading else []
    return [role for role in bench.problem.roles if role.counted_by and given and role not in given]


def _open_questions(
    bench: Bench, loaded: Loaded, asked: Sequence[Question], counted_roles: Sequence[Role]
) -> None:
    for role in counted_roles:
        count = bench.settings.get(role.counted_by)
        keep = partial(bench.settings.__setitem__, role.counted_by)
        st.number_input(
            f"**How many {role.counted_by} are there?** Or upload a table of {role.title}.",
            0,
            10**9,
            count,
            placeholder="Such as 12",
            width=420,
            **controlled(bench.key("count"), count, keep),
        )
    show_questions(bench, loaded, asked, "asked")


def _corrections(bench: Bench, loaded: Loaded, questions: Sequence[Question]) -> None:
    reading = loaded.reading
    if reading is None or not reading.sheets:
        return
    if not st.toggle("Correct something, or keep this reading", key=bench.key("correcting")):
        return
    settled = [question for question in questions if question.settled]
    settled.sort(key=lambda question: question.replies[0].parameter == TURNED)
    show_questions(bench, loaded, settled, "set")
    carry_box(bench, reading)

    def make() -> bytes:
        settings = only(reading_parameters(bench.problem), bench.settings)
        files = {name: upload.settings for upload in uploads_of(bench) for name in upload.tables}
        return reading_bytes(reading_content(bench.problem.id, reading, settings, files))

    hint = "Upload it beside next term's export, and that is read in the same way."
    download("Save this reading", f"{bench.problem.id}-reading.json", make, hint)
    st.caption("On the Data tab you can say what any column means, and edit the cells.")
