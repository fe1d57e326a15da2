"""A term: its dates, who is away, each person's running share, and the weeks after it."""

import datetime as dt

import streamlit as st

from dashboard.charts.rota_term import running_shares_chart
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.rewriting import sheet_of, use_tables, with_row, without_lines
from dashboard.workbench.text import plain, show_rows
from solvers.core import counted
from solvers.rota import (
    HISTORY,
    MOST_WEEKS,
    Office,
    dated_lines,
    handouts,
    previous_table,
    read_date,
    running_shares,
)
from solvers.rules import EVERYONE
from solvers.tables import export, parse_day

_ABSENCES_SHOWN = 40
_USUAL_WEEKS = 12


def term(view: View) -> None:
    office, bench = view.instance, view.bench
    start = read_date("start", bench.settings.get("start") or None, bench.settings.get("dates"))
    repeats = handouts.is_weekly(office.survey.days) or start is not None
    if repeats:
        _dates(bench, start)
    if any(day.month for day in office.survey.days):
        absences_panel(bench, office)
    elif not repeats:
        st.caption("A term needs weekdays or dates, and this rota's days are neither.")
    if office.survey.term:
        _shares(view)
        _next_weeks(view, start)


def absences_panel(bench: Bench, office: Office) -> None:
    survey, sheet = office.survey, sheet_of(bench, "absences")
    st.subheader("Who is away", anchor=False)
    names = [*survey.people, *(team.name for team in survey.teams), EVERYONE, *survey.rooms]
    first_day = survey.days[0].date or dt.date.today()

    def key(name: str) -> str:
        return bench.key(f"away-{name}-{bench.revision}")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        who = st.multiselect(
            "Away, or closed",
            list(dict.fromkeys(names)),
            key=key("who"),
            placeholder="People, teams or rooms",
        )
        first = st.date_input("From", first_day, format="YYYY-MM-DD", key=key("from"), width=140)
        last = st.date_input("To", first, format="YYYY-MM-DD", key=key(f"to-{first}"), width=140)
        add = st.button("Add the absence", disabled=not who)
    if add:
        cells = {"who": "; ".join(who), "from": str(first), "to": str(last)}
        use_tables(bench, {"absences": with_row(bench, "absences", cells)})
    if survey.previous is None:
        st.caption("Handed out already? Start on the Re-plan tab, so that few people are moved.")
    # Those from the table come first, a row each; the others are in the table of people.
    shown = [
        (number, absence)
        for number, absence in enumerate(office.term.absences)
        if absence.days or not _is_before(absence.last, survey.days[0].date)
    ][-_ABSENCES_SHOWN:]
    for number, absence in shown:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(str(absence)), width="content")
            in_table = sheet is not None and number < len(sheet)
            remove = in_table and st.button(
                "Remove", key(str(number)), type="tertiary", icon=":material/close:"
            )
        if remove and sheet is not None:
            use_tables(bench, {"absences": without_lines(sheet, {sheet.table.line(number)})})
    if len(office.term.absences) > len(shown):
        st.caption("The earlier absences are on the Data tab.")


def _is_before(text: str, date: dt.date | None) -> bool:
    day = parse_day(text)
    return bool(date and day and day.date and day.date < date)


def _dates(bench: Bench, start: dt.date | None) -> None:
    weeks = int(bench.settings.get("weeks") or 1) if start else _USUAL_WEEKS
    if start is None:
        st.markdown("Repeat the week over a term, so that people take turns at going short.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = bench.key(f"term-{start}-{weeks}")
        first = start or handouts.next_monday()
        first = st.date_input("First day", first, format="YYYY-MM-DD", key=f"{key}-day", width=140)
        count = st.number_input("Weeks", 1, MOST_WEEKS, weeks, key=f"{key}-weeks", width=140)
        plan = st.button("Plan the term", type="primary", disabled=(first, count) == (start, weeks))
        single = start is not None and st.button("Back to a single week")
    if plan:
        use_tables(bench, {}, start=str(first), weeks=count)
    elif single:
        use_tables(bench, {}, start=None, weeks=None, replan_from=None)


def _shares(view: View) -> None:
    st.subheader("Each person's running share", anchor=False)
    rows = running_shares(view.instance, view.solution)
    if rows and view.instance.survey.days:
        show_chart(running_shares_chart(rows))
    history = ", and of those before this rota" * bool(view.instance.term.history)
    st.caption(f"The days got, out of the days wanted, up to the end of each week{history}.")
    with st.expander("Days wanted and got"):
        show_rows(view.result.audit.tables[HISTORY])


def _next_weeks(view: View, start: dt.date | None) -> None:
    bench, history = view.bench, handouts.history_table(view.result)
    weeks = int(bench.settings.get("weeks") or 1)
    st.subheader("The weeks after", anchor=False)
    after = start and start + dt.timedelta(weeks=weeks)
    st.markdown(
        f"The next {counted(weeks, 'week')} would begin on {after}. Whoever went short comes "
        "first. Hand out this rota before you go on."
        if after
        else "Give this history with the next rota's tables, and whoever went short comes first."
    )
    with st.container(horizontal=True):
        plan = after is not None and st.button("Plan the next weeks")
        download("Download the history", "history.csv", lambda: export.csv_bytes(history))
        forget = bool(view.instance.term.history) and st.button("Forget the earlier history")
    if plan:
        pins = sheet_of(bench, "pins")
        tables = {
            "history": history,
            "previous": previous_table(view.instance, view.solution),
            "pins": None if pins is None else without_lines(pins, dated_lines(pins)),
        }
        use_tables(bench, tables, start=str(after), replan_from=None)
    elif forget:
        use_tables(bench, {"history": None})
