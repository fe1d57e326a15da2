"""The reader's questions and decisions, each answered or overruled by a click."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.text import plain
from dashboard.workbench.uploads import read_again, upload_behind
from solvers.core import Fault
from solvers.tables import COLUMNS, FILE_PARAMETERS, TURNED, WORDS, Question, Reply, with_reply

_MOST_SHOWN = 30
_SHORT_REPLIES = 45
_A_LINE = 2000
"""In pixels: wider than the page, so that the buttons start on the next line."""


def questions_of(bench: Bench, loaded: Loaded) -> list[Question]:
    """Every decision of the reading, and each fault that a choice of parameter would settle."""
    questions = loaded.reading.questions if loaded.reading else []
    asked = {(question.table, question.text) for question in questions}
    declared = {p.name: p for p in (*FILE_PARAMETERS, *bench.problem.reader_parameters)}
    found: dict[tuple[str, str], Question] = {}
    for table in bench.tables:
        upload = upload_behind(bench, table)
        faults = loaded.error.faults if loaded.error else ()
        for fault in faults if table.header or not upload else upload.faults:
            parameter = declared.get(fault.parameter or "")
            if not (parameter and fault.choices and fault.file == table.name):
                continue
            if (table.name, fault.message) in asked or (
                parameter in FILE_PARAMETERS and not upload
            ):
                continue
            labels = parameter.option.labels or {}
            replies = (
                Reply(labels.get(c, c.capitalize()), parameter.name, c) for c in fault.choices
            )
            question = Question(table.name, "", fault.message, tuple(replies))
            found.setdefault((table.name, parameter.name), question)
    return [*found.values(), *questions]


def is_asked(fault: Fault, questions: Sequence[Question]) -> bool:
    """Whether a question stands for this fault, so that it need not be shown as an error too."""
    return any(
        question.table == fault.file
        and (question.text in fault.message or question.replies[0].parameter == fault.parameter)
        for question in questions
        if question.taken is None
    )


def show_questions(bench: Bench, loaded: Loaded, questions: Sequence[Question], name: str) -> None:
    """Each with a button for every reply. The one in use is marked."""
    several = len({question.table for question in questions}) > 1
    for number, question in enumerate(questions[:_MOST_SHOWN]):
        where = f" :small[:gray[{plain(question.table)}]]" * (several or not question.settled)
        row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        # Long replies would wrap around their question.
        fits = sum(len(reply.label) for reply in question.replies) < _SHORT_REPLIES
        row.markdown(f"**{plain(question.text)}**{where}", width="content" if fits else _A_LINE)
        with row:
            for position, reply in enumerate(question.replies):
                in_use = reply == question.taken
                mark = "" if not in_use else " ✓" if question.settled else " (assumed)"
                st.button(
                    plain(reply.label) + mark,
                    # A click on a button of an earlier reading must not answer another question.
                    key=bench.key(f"{name}-{bench.revision}-{number}-{position}"),
                    type="primary" if in_use and question.settled else "secondary",
                    on_click=_answer(bench, loaded, question, reply),
                )
    if len(questions) > _MOST_SHOWN:
        st.caption(f"And {len(questions) - _MOST_SHOWN:,} more. The Data tab has every column.")


def _answer(bench: Bench, loaded: Loaded, question: Question, reply: Reply) -> Callable[[], None]:
    index = next((i for i, table in enumerate(bench.tables) if table.name == question.table), 0)
    table = bench.tables[index]
    if reply.parameter in (COLUMNS, WORDS, TURNED):
        assert loaded.reading is not None
        role = loaded.reading.sheets[question.role].role
        return partial(bench.replace_table, index, with_reply(table, role, reply))
    upload = upload_behind(bench, table)
    if upload and any(parameter.name == reply.parameter for parameter in FILE_PARAMETERS):
        return partial(read_again, bench, upload, reply.parameter, reply.value)
    return partial(bench.settings.__setitem__, reply.parameter, reply.value)
