"""What to walk through: a lesson, which a link can name, or the user's own market."""

import streamlit as st

from dashboard.panels.walkthrough.lessons import LESSONS, MECHANISMS, Case, tables_from_text
from dashboard.workbench.bench import bench_of
from dashboard.workbench.forms import parameter_form
from solvers.core.run import SEED
from solvers.core.table import Table

_OWN = "own"
_SOURCES = ("Typed here", "From the two-sided page")


def chosen_case() -> Case:
    """Draws the choices. The page's address keeps naming what is shown."""
    titles = {id: lesson.title for id, lesson in LESSONS.items()} | {_OWN: "Your own market"}
    _start_from_link("lesson", list(titles), "walkthrough-lesson")
    id = st.sidebar.radio(
        "**Lesson**",
        list(titles),
        format_func=titles.__getitem__,
        key="walkthrough-lesson",
        persist_state="session",
    )
    if id == _OWN:
        _link(lesson=id)
        return _own_case()
    lesson, key = LESSONS[id], f"walkthrough-case-{id}"
    st.sidebar.caption("The page's address links to this lesson and case.")
    _start_from_link("case", list(lesson.cases), key)
    with st.container(horizontal=True, vertical_alignment="center"):
        word = st.segmented_control(
            "Case",
            list(lesson.cases),
            format_func=lambda word: lesson.cases[word].title,
            required=True,
            key=key,
            persist_state="session",
            label_visibility="collapsed",
        )
        st.markdown(lesson.point)
    _link(lesson=id, case=word)
    return lesson.cases[word]


def _start_from_link(name: str, choices: list[str], key: str) -> None:
    linked = st.query_params.get(name)
    st.session_state.setdefault(key, linked if linked in choices else choices[0])


def _link(**words: str) -> None:
    if st.query_params.to_dict() != words:
        st.query_params.from_dict(words)


def _own_case() -> Case:
    algorithm = st.segmented_control(
        "Mechanism",
        list(MECHANISMS),
        default=next(iter(MECHANISMS)),
        format_func=MECHANISMS.__getitem__,
        required=True,
        key="walkthrough-mechanism",
        persist_state="session",
        label_visibility="collapsed",
    )
    settings = st.session_state.setdefault("walkthrough-settings", {})
    with st.sidebar:
        source = st.radio("**Data**", _SOURCES, key="walkthrough-source", persist_state="session")
        typed = source == _SOURCES[0]
        texts = [_text_area(table) for table in LESSONS["proposer"].cases["places"].tables if typed]
        parameter_form([SEED], settings, lambda name: f"walkthrough-{name}")
    tables = tables_from_text(*texts) if typed else _from_the_two_sided_page()
    return Case(MECHANISMS[algorithm], algorithm, tables, seed=settings.get("seed", 0))


def _text_area(example: Table) -> str:
    return st.text_area(
        example.name.capitalize(),
        "\n".join(",".join(row) for row in (example.header, *example.rows)),
        height=130,
        help="A row each, best first. Write a tie as North = East.",
        key=f"walkthrough-{example.name}",
        persist_state="session",
    )


def _from_the_two_sided_page() -> tuple[Table, ...]:
    loaded = bench_of("two-sided").load()
    if loaded.error:
        raise loaded.error
    assert loaded.dataset
    return tuple(loaded.dataset.tables())
