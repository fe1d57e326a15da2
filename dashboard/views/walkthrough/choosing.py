"""What to walk through: a lesson, which a link can name, or the user's own market."""

from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.views.walkthrough.lessons import LESSONS, MECHANISMS, Case, tables_from_text
from dashboard.views.walkthrough.room import room_to_play
from dashboard.workbench.bench import bench_of
from dashboard.workbench.forms import parameter_form
from solvers.core import SEED, Table

_OWN, _ROOM = "own", "room"
_MARKETS = {_OWN: "Your own market", _ROOM: "Ask the room"}
_HOW = {
    _OWN: "Type or paste the lists in the side panel.",
    _ROOM: "The room ranks a few places on their phones, and that market is played here.",
}
_SOURCES = ("Typed here", "From the two-sided page")


def chosen_case(heading: DeltaGenerator) -> Case | None:
    """Draws the choices; None while the room is asked. The page's address names what is shown."""
    titles = {id: lesson.title for id, lesson in LESSONS.items()} | _MARKETS
    with st.sidebar.container(gap="xsmall"):
        st.markdown("**Lesson**")
        id = _one_of(titles, st.query_params.get("lesson"), "walkthrough-lesson", "stretch")
    lesson = LESSONS.get(id)
    cases = {word: case.title for word, case in lesson.cases.items()} if lesson else MECHANISMS
    heading.markdown(lesson.point if lesson else _HOW[id], width="stretch")
    buttons, room = st.container(horizontal=True, gap="xsmall"), None
    if id == _ROOM and (room := room_to_play()) is None:
        _link(lesson=id)
        return None
    # Lessons share the names of cases, so the address of another lesson says nothing of this one.
    linked = st.query_params.get("case") if st.query_params.get("lesson", id) == id else None
    with buttons:
        word = _one_of(cases, linked, f"walkthrough-case-{id}", "content")
    _link(lesson=id, case=word)
    if room:
        return Case(MECHANISMS[word], word, room[0], seed=room[1])
    if lesson is None:
        return _own_case(word)
    st.sidebar.caption("The page's address links to this lesson and case.")
    return lesson.cases[word]


def _one_of(
    titles: dict[str, str], linked: str | None, key: str, width: Literal["content", "stretch"]
) -> str:
    """Buttons, since a radio group would keep the arrow keys that step through the run."""
    chosen = st.session_state.setdefault(key, linked if linked in titles else next(iter(titles)))
    for id, title in titles.items():
        st.button(
            f"**{title}**" if id == chosen else title,
            f"{key}-{id}",
            on_click=st.session_state.update,
            args=({key: id},),
            type="primary" if id == chosen else "secondary",
            width=width,
        )
    return chosen


def _link(**words: str) -> None:
    if st.query_params.to_dict() != words:
        st.query_params.from_dict(words)


def _own_case(algorithm: str) -> Case:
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
