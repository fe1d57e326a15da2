"""Bringing answers into the tables, at moments when that disturbs nobody's editing."""

from functools import partial

import streamlit as st

from dashboard.plans import NameTakenError, Plan
from dashboard.rounds.asking import following
from dashboard.rounds.form import Form
from dashboard.rounds.intake import people_table, with_answers, with_namesakes_merged
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.keeping import draft_of, store, stored_plan, use_draft
from dashboard.workbench.text import guarded, plain
from solvers import InputError
from solvers.core import joined

REFRESH_SECONDS = 3


def take_in(bench: Bench, plan: Plan) -> None:
    """With new data, when the plan opens, on and after the Ask tab, or when the organiser says."""
    assert bench.plan is not None and plan.form is not None
    tab = st.session_state.get(f"{plan.problem}-tab", bench.tab)
    bench.wants_answers |= "Ask" in (tab, bench.tab)
    draft = draft_of(bench)
    ready = people_table(draft) is not None
    if bench.plan.version != plan.head:
        return
    if bench.wants_answers and not (ready and plan.stamp == draft.intake.stamp):
        people, form = store().people.of(plan.id), Form.of(plan.form)
        had_result = bench.saved_answer is not None
        try:
            use_draft(bench, in_turn(partial(with_answers, draft, form, people, plan.stamp)))
        except InputError:
            st.info("Answers by link are safe. They join these tables once all below is settled.")
            return
        if had_result and bench.saved_answer is None and tab != "Ask":
            st.toast("New answers have joined your tables. The earlier result is under Versions.")
    bench.wants_answers = False


def follow_tables(bench: Bench, plan: Plan, loaded: Loaded) -> None:
    """The form offers what the tables have now, and a new name on the roster gets its link."""
    assert bench.plan is not None and plan.form is not None
    key, table = f"{plan.problem}-followed", people_table(draft_of(bench))
    if not (loaded.dataset and loaded.reading and table) or bench.plan.version != plan.head:
        return
    # A workshop's seats follow the size of the room, not the tables.
    if st.session_state.get(key) != bench.revision and not plan.form["workshop"]:
        form = in_turn(partial(following, Form.of(plan.form), loaded.reading, loaded.dataset))
        with store().database.writing():
            if form.stored() != plan.form:
                store().plans.set_form(plan.id, form.stored())
            for name in table.names if form.personal else ():
                store().people.invite(plan.id, name)
        st.session_state[key] = bench.revision


def arrivals_notice(bench: Bench, plan: Plan) -> None:
    @st.fragment(run_every=REFRESH_SECONDS if plan.collecting else None)
    def notice() -> None:
        now = stored_plan(bench)
        if not (now and now.stamp != bench.intake.stamp and not bench.wants_answers):
            return
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown("**There are new or changed answers** that this page does not use yet.")
            if st.button("Use them", type="primary"):
                bench.wants_answers = True
                st.rerun()

    notice()


def blank_rows_note(bench: Bench) -> None:
    table = people_table(draft_of(bench))
    if table and (blank := [name for name in table.names if table.is_blank(name)]):
        st.caption(f"The figures count people who listed nothing: {plain(joined(blank))}.")


def namesakes(bench: Bench) -> list[int]:
    return [id for id, taken in bench.intake.taken.items() if taken.namesake]


def namesakes_question(bench: Bench, plan: Plan) -> None:
    people = [p for id in namesakes(bench) if (p := store().people.get(id)) and p.answer]
    if not people:
        return
    with st.container(border=True):
        names = [person.name for person in people]
        st.markdown(
            f"**Your tables and the answers both have {plain(joined(names))}.** For now both rows "
            "count, and the answer's has a number. Is it the same person?"
        )
        if len(people) > 1:
            chosen = st.multiselect("About", names, names, key=f"namesakes-{'-'.join(names)}")
            people = [person for person in people if person.name in chosen]
        with st.container(horizontal=True):
            same = st.button("The same: use the answer")
            different = st.button("Different: keep both")
    if same:
        use_draft(bench, with_namesakes_merged(draft_of(bench), people))
        st.rerun()
    if different:
        with guarded():
            for person in people:
                row = bench.intake.taken[person.id].row
                try:
                    store().people.correct(plan.id, person.id, row, person.answer or {})
                except NameTakenError as error:
                    raise InputError(f"{row} is taken. Rename them on the Ask tab.") from error
            bench.wants_answers = True
            st.rerun()
