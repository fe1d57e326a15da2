"""Setting up a form, from nothing or from the tables on the page."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.plans import StoreError
from dashboard.rounds.asking import WORKING_DAYS, following, open_round
from dashboard.rounds.draft import Draft
from dashboard.rounds.form import Form, clean_text
from dashboard.rounds.intake import people_table, ready_for_answers, with_names
from dashboard.rounds.people_table import read_with_roster
from dashboard.rounds.typed_lists import options_from_text, roster_from_text
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.keeping import draft_of, keep, store, use_draft
from solvers import InputError
from solvers.core import counted
from solvers.rota import MOST_WEEKS
from solvers.tables import WEEKDAYS, Workspace

_ORIGIN = "Answers by link"
_LINKS = ("One link for everyone", "A personal link for each name")
_EXAMPLES = {
    "rota": ("Rooms", "seats", "Atrium; 4; Bright, by the window\nLibrary; 2; Quiet"),
    "other": ("Places", "places", "Robotics; 3; Build a line follower\nTides; 2; Field work"),
}


def setup_form(bench: Bench) -> None:
    """On a sample it starts a new plan. On the user's own data it adds to that."""
    problem, afresh = bench.problem.id, bench.untouched or not any(t.rows for t in bench.tables)
    st.subheader("Ask people by link", anchor=False)
    st.markdown(
        "People answer on their phones, with no account, and their answers become your table."
        if afresh
        else "The form offers what your tables have, and answers join the people there. That "
        "table is rewritten with a row for each person; scores become ranks."
    )
    with st.form(f"{problem}-setup", border=False, enter_to_submit=False, width=720):
        title = st.text_input(
            "Title of the form", placeholder=ENTRIES[problem].title, max_chars=100
        )
        lacking = problem != "roommates" and (afresh or _lacks_options(bench))
        listed = _options_box(problem) if lacking else ""
        if lacking and not afresh:
            st.caption("Leave this empty if your table is the list of places.")
        days, term = _week_boxes() if afresh and problem == "rota" else ((), {})
        roster = st.text_area(
            ("Names, one a line" if afresh else "More names, one a line") + " (optional)",
            help="With a roster you see who is missing, and can give each name its own link. "
            "An e-mail address after a name goes into the table for a mail merge.",
        )
        captions = ("With a QR code. People type their name.", "Nobody can answer as another.")
        personal = st.radio("Links", _LINKS, captions=captions, horizontal=True) == _LINKS[1]
        if not st.form_submit_button("Open the form", type="primary"):
            return
    options = options_from_text(listed)
    if afresh and lacking and not options:
        raise InputError(f"List the {'rooms' if problem == 'rota' else 'places'} first.")
    if afresh and problem == "rota" and not days:
        raise InputError("Choose at least one day.")
    name = clean_text(title)
    form = Form(problem, name or ENTRIES[problem].title, "", options, days=days, personal=personal)
    start = Draft(Workspace(problem, (), _ORIGIN, settings=term)) if afresh else draft_of(bench)
    draft, form = in_turn(partial(_prepared, start, form, roster_from_text(roster)))
    if afresh:
        bench.open([], _ORIGIN, same_plan=bench.plan is not None)
    use_draft(bench, draft)
    if (failure := keep(bench)) or bench.plan is None:
        raise StoreError(failure)
    open_round(store(), bench.plan.id, form, draft)
    if name and not store().plans.get(bench.plan.id).name:
        store().plans.rename(bench.plan.id, name)
    st.session_state[f"{problem}-next-tab"] = "Ask"
    st.rerun()


def _lacks_options(bench: Bench) -> bool:
    loaded = bench.load()
    listed = loaded.reading and bench.problem.roles[1].name in loaded.reading.sheets
    return not (loaded.dataset or listed)


def _options_box(problem: str) -> str:
    title, size, placeholder = _EXAMPLES.get(problem, _EXAMPLES["other"])
    return st.text_area(
        f"{title}, one a line: name; {size}; description",
        placeholder=placeholder,
        height=140,
        help=f"Only the name is needed; {size} are 1 if left out. Or paste from a sheet.",
    )


def _week_boxes() -> tuple[Sequence[str], dict[str, Any]]:
    week = [day[:3] for day in WEEKDAYS]
    ticked = st.pills("Days", week, selection_mode="multi", default=WORKING_DAYS)
    with st.container(horizontal=True):
        hint = "With dates, people's absences count. You can set them later, on the Term tab."
        start = st.date_input(
            "First day (optional)", None, help=hint, format="YYYY-MM-DD", width=200
        )
        weeks = st.number_input("Weeks from that day", 1, MOST_WEEKS, width=160)
    return [d for d in week if d in ticked], {"start": str(start), "weeks": weeks} if start else {}


def _prepared(draft: Draft, form: Form, roster: Mapping[str, str]) -> tuple[Draft, Form]:
    draft = with_names(ready_for_answers(draft, form), roster)
    table = people_table(draft)
    assert table is not None
    if form.personal and not table.names:
        raise InputError("Personal links need names. List them, or choose one link for everyone.")
    if len(table.names) > (most := store().database.limits.answers) and form.personal:
        raise InputError(f"A plan may have up to {counted(most, 'personal link')}.")
    ready = following(form, *read_with_roster(draft.workspace))
    if not (ready.options or ready.is_rota or ready.ranks_people):
        raise InputError("There are no places to rank. List them, or add a table of places.")
    if form.options and len(ready.options) != len(form.options):
        raise InputError("Your table lists the places already. Leave that box empty.")
    return draft, ready
