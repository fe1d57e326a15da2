"""Planning again: from a previous rota, and around pins."""

import datetime as dt
from functools import partial

import streamlit as st

from dashboard.workbench.background import in_turn
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View
from dashboard.workbench.rewriting import sheet_of, use_tables, with_row, without_lines
from dashboard.workbench.text import guarded, plain, show_reasons, show_rows
from solvers.api import assignment_among
from solvers.core import counted
from solvers.rota import CHANGES, TO_TELL, day_choices, pins_as_written, previous_table
from solvers.tables import MOST_BYTES, tables_from_bytes

_PINS_SHOWN = 30
_PEOPLE_TOLD = 60


def replan(view: View) -> None:
    _previous(view)
    _pins(view)


def whom_to_tell(view: View) -> None:
    """Nothing for a rota that follows one of earlier dates, since all of it is news."""
    rows = view.result.audit.tables.get(TO_TELL)
    if rows and not view.instance.survey.carried_over:
        st.subheader("Whom to tell", anchor=False)
        show_reasons(rows, _PEOPLE_TOLD)


def _previous(view: View) -> None:
    bench, survey = view.bench, view.instance.survey
    previous, dates = survey.previous, [day.date for day in survey.days if day.date]
    st.subheader("Change as little as possible", anchor=False)
    if previous is None:
        st.markdown("Start from this rota, and later changes will move as few people as they can.")
    else:
        text = f"New rotas stay close to a previous one of {counted(len(previous), 'seat')}."
        past = view.instance.term.past
        st.markdown(
            text + (f" Up to {plain(survey.days[past[-1]].name)} is left alone." if past else "")
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        since = None
        if dates and len(dates) == len(survey.days):
            today = dt.date.today() if dates[0] <= dt.date.today() <= dates[-1] else dates[0]
            since = st.date_input(
                "Leave alone the days before",
                today,
                format="YYYY-MM-DD",
                key=view.key(f"since-{dates[0]}"),
                width=200,
            )
        keep = st.button(
            "Re-plan from this rota", type="primary", disabled=not view.result.assignment
        )
        forget = previous is not None and st.button("Forget the previous rota")
        with st.popover("Upload an earlier rota"):
            file = st.file_uploader(
                "Its CSV or workbook, as downloaded",
                key=view.key("earlier"),
                max_upload_size=MOST_BYTES // 2**20,
            )
    replan_from = str(since) if since and since > dates[0] else None
    if keep:
        table = previous_table(view.instance, view.solution)
        use_tables(bench, {"previous": table}, replan_from=replan_from)
    elif forget:
        use_tables(bench, {"previous": None}, replan_from=None)
    elif file and file.file_id != st.session_state.get("rota-earlier-read"):
        with guarded():  # A file that cannot be read must not take the rest of the tab with it.
            tables = in_turn(partial(tables_from_bytes, file.name, file.getvalue()))
            st.session_state["rota-earlier-read"] = file.file_id
            use_tables(bench, {"previous": assignment_among(tables)}, replan_from=replan_from)
    if previous is not None:
        whom_to_tell(view)
        show_rows(view.result.audit.tables[CHANGES], "Nothing differs from the previous rota.")


def _pins(view: View) -> None:
    bench, survey, days = view.bench, view.instance.survey, day_choices(view.instance)
    st.subheader("Pin or forbid", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        person = pick_name("Person", survey.people, view.key("pin-who"), None, "Someone")
        day = pick_name("On", days, view.key("pin-day"), None, "Any day")
        room = pick_name("In", survey.rooms, view.key("pin-room"), None, "Any room")
        unready = person is None or (day is None and room is None)
        pinned, forbidden = (st.button(label, disabled=unready) for label in ("Pin", "Forbid"))
    if person is not None and (pinned or forbidden):
        cells = {
            "person": survey.people[person],
            "day": "" if day is None else days[day],
            "room": "" if room is None else survey.rooms[room],
            "rule": "forbid" if forbidden else "pin",
        }
        use_tables(bench, {"pins": with_row(bench, "pins", cells)})
    if (sheet := sheet_of(bench, "pins")) is None:
        return
    for line, wording in list(pins_as_written(sheet).items())[-_PINS_SHOWN:]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(wording), width="content")
            remove = st.button(
                "Remove", key=view.key(f"unpin-{line}"), type="tertiary", icon=":material/close:"
            )
        if remove:
            use_tables(bench, {"pins": without_lines(sheet, {line})})
    if len(sheet) > _PINS_SHOWN:
        st.caption("The earlier pins are on the Data tab.")
