"""A live workshop: the room ranks a few places on their phones, and that market is played.

The page's address is on the projector, so it never holds the plan's key.
"""

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.plans import KeyKind, Person, Plan
from dashboard.rounds.asking import open_round
from dashboard.rounds.draft import Draft, new_plan
from dashboard.rounds.form import Form, clean_text
from dashboard.rounds.intake import ready_for_answers
from dashboard.rounds.typed_lists import options_from_text
from dashboard.rounds.workshop import room_market
from dashboard.workbench.bench import bench_of
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.keeping import browser, store
from dashboard.workbench.sharing import links
from dashboard.workbench.text import guarded, plain
from solvers import InputError
from solvers.core import SEED, Table, counted
from solvers.tables import Workspace
from solvers.two_sided import MOST_NAMES

_ORIGIN = "A workshop"
_PROBLEM = "two-sided"
_PLAN, _PLAYED = "workshop-plan", "workshop-played"
_PLAYED_AT_FIRST = 8


def room_to_play() -> tuple[tuple[Table, ...], int] | None:
    """The market and its seed, once the presenter plays it. Until then this draws the page."""
    plan = _own_workshop()
    if plan is None or plan.form is None:
        _setup()
        return None
    form, settings = Form.of(plan.form), st.session_state.setdefault("walkthrough-settings", {})
    people: list[Person] | None = st.session_state.get(_PLAYED)
    if people is None:
        _collect(plan, form, settings.get("seed", 0))
        return None
    with st.sidebar:
        most, shown = min(len(people), MOST_NAMES), len(people)
        if len(people) > _PLAYED_AT_FIRST:
            hint = "Drawn by lottery, with the seats cut to match. Compare uses everyone."
            shown = st.slider("People to play", 2, most, _PLAYED_AT_FIRST, help=hint)
        parameter_form([SEED], settings, lambda name: f"walkthrough-{name}")
        st.button("Back to the code", on_click=st.session_state.pop, args=(_PLAYED,))
        _compare_button(form, people, settings.get("seed", 0))
    who = f"{shown} of the {len(people)}, drawn by lottery. " * (shown < len(people))
    st.caption(f"{who}Each place ranks the people by a lottery of its own.")
    return room_market(form, people, settings.get("seed", 0), shown), settings.get("seed", 0)


def _own_workshop() -> Plan | None:
    """After a reload, it is this browser's latest."""
    if _PLAN not in st.session_state:
        plans = store().plans.of_browser(browser() or "")
        own = (plan.key for plan in plans if plan.collecting and (plan.form or {})["workshop"])
        st.session_state[_PLAN] = next(own, "")
    return store().plans.with_key(st.session_state[_PLAN])


def _setup() -> None:
    st.session_state.pop(_PLAYED, None)
    with st.form("workshop", border=False, enter_to_submit=False, width=600):
        title = st.text_input("Question", "Where would you like to go?", 100)
        hint = (
            "Write “Lisbon; 4” to give one four seats. Otherwise the seats are shared out evenly."
        )
        listed = st.text_area("Places, one a line", "Lisbon\nOslo\nKyoto", 130, help=hint)
        if not st.form_submit_button("Show the code", type="primary"):
            return
    options = options_from_text(listed)
    if not 2 <= len(options) <= MOST_NAMES:
        raise InputError(f"List from 2 to {MOST_NAMES} places.")
    form = Form(_PROBLEM, clean_text(title) or _ORIGIN, options=options, workshop=True)
    draft = ready_for_answers(Draft(Workspace(_PROBLEM, (), _ORIGIN)), form)
    plan = new_plan(store(), _PROBLEM, draft.parts(), _ORIGIN, browser())
    open_round(store(), plan.id, form, draft)
    st.session_state[_PLAN] = plan.key
    st.rerun()


def _collect(plan: Plan, form: Form, seed: int) -> None:
    links.reach_warning()
    url = links.link(KeyKind.ANSWER, store().keys.of(plan.id, KeyKind.ANSWER) or "")
    left, right = st.columns([2, 3])
    left.image(links.qr_code(url), width=400)

    @st.fragment(run_every=2)
    def count() -> None:
        with guarded():
            people = [person for person in store().people.of(plan.id) if person.answer]
            st.header(f":primary[{counted(len(people), 'answer')}]", anchor=False)
            with st.container(horizontal=True):
                if st.button("Play this market", type="primary", disabled=not people):
                    st.session_state[_PLAYED] = people
                    st.rerun()
                _compare_button(form, people, seed)

    with right:
        st.header(plain(form.title), anchor=False)
        links.show_link(url, "answer-link")
        count()
        if st.button("Close it, and start another", type="tertiary"):
            store().plans.set_collecting(plan.id, False)
            st.session_state[_PLAN] = ""
            st.rerun()


def _compare_button(form: Form, people: list[Person], seed: int) -> None:
    """It opens a copy, whose address leads to none of the workshop's links."""
    if st.button("Compare the goals", disabled=not people):
        bench = bench_of(_PROBLEM)
        bench.open(room_market(form, people, seed), "The room's wishes")
        bench.algorithm, bench.settings = None, {"seed": seed}
        st.session_state[f"{_PROBLEM}-tab"] = "Compare"
        st.switch_page(ENTRIES[_PROBLEM].file)
