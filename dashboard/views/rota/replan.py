"""Planning again: from a previous rota, and around pins."""

from dataclasses import replace

import streamlit as st

from dashboard.workbench.bench import Bench
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View
from dashboard.workbench.text import plain, show_error, show_rows
from solvers import InputError
from solvers.api import assignment_among, begin_reading, read
from solvers.core import Table, counted
from solvers.rota import CHANGES, Pin, pin_in_words, pins_table, previous_table
from solvers.tables import tables_from_bytes

_PINS_SHOWN = 30


def replan(view: View) -> None:
    _previous(view)
    _pins(view)


def _previous(view: View) -> None:
    previous = view.instance.survey.previous
    st.subheader("Change as little as possible", anchor=False)
    if previous is None:
        st.markdown("Start from this rota, and later changes will move as few people as they can.")
    else:
        st.markdown(f"New rotas stay close to a previous one of {counted(len(previous), 'seat')}.")
    with st.container(horizontal=True):
        keep = st.button(
            "Re-plan from this rota", type="primary", disabled=not view.result.assignment
        )
        forget = previous is not None and st.button("Forget the previous rota")
        with st.popover("Upload an earlier rota"):
            file = st.file_uploader("Its CSV or workbook, as downloaded", key=view.key("earlier"))
    if keep:
        _use(view.bench, "previous", previous_table(view.instance, view.solution))
    elif forget:
        _use(view.bench, "previous", None)
    elif file and file.file_id != st.session_state.get("rota-earlier-read"):
        table = assignment_among(tables_from_bytes(file.name, file.getvalue()))
        st.session_state["rota-earlier-read"] = file.file_id
        _use(view.bench, "previous", table)
    if previous is not None:
        show_rows(view.result.audit.tables[CHANGES], "Nothing differs from the previous rota.")


def _pins(view: View) -> None:
    office = view.instance
    survey, days = office.survey, [day.name for day in office.survey.days]
    st.subheader("Pin or forbid", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        person = pick_name("Person", survey.people, view.key("pin-who"), None, "Someone")
        day = pick_name("On", days, view.key("pin-day"), None, "Any day")
        room = pick_name("In", survey.rooms, view.key("pin-room"), None, "Any room")
        unready = person is None or (day is None and room is None)
        pinned, forbidden = (st.button(label, disabled=unready) for label in ("Pin", "Forbid"))
    pins = survey.pins
    if person is not None and (pinned or forbidden):
        pins = tuple(dict.fromkeys([*pins, Pin(person, day, room, forbidden)]))
    for number, pin in enumerate(survey.pins[-_PINS_SHOWN:]):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(pin_in_words(office, pin)), width="content")
            if st.button("Remove", key=view.key(f"unpin-{number}"), type="tertiary", icon="✖️"):
                pins = tuple(other for other in pins if other != pin)
    if len(survey.pins) > _PINS_SHOWN:
        st.caption("The earlier pins are on the Data tab.")
    if pins != survey.pins:
        _use(view.bench, "pins", pins_table(replace(survey, pins=pins)) if pins else None)


def _use(bench: Bench, role: str, table: Table | None) -> None:
    """Put a table in this role, unless that would leave the data unreadable."""
    reading = bench.load().reading
    assert reading is not None
    tables = [
        each
        for each, sheet in zip(bench.tables, reading.placed, strict=True)
        if sheet is None or sheet.role.name != role
    ]
    tables += [replace(table, role=role)] if table else []
    try:
        read(bench.problem, begin_reading(bench.problem, tables, reading.settings))
    except InputError as error:
        show_error(error)
        return
    bench.replace_tables(tables)
    bench.showing_edits = False
    st.rerun()
