"""The Ask tab: the form's links, the answers as they arrive, and who is missing."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard.plans import KeyKind, Plan
from dashboard.rounds.form import Form, clean_text, in_words
from dashboard.rounds.intake import people_table, with_names
from dashboard.rounds.typed_lists import roster_from_text
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from dashboard.workbench.keeping import draft_of, store, stored_plan, use_draft
from dashboard.workbench.plan_panel import moment
from dashboard.workbench.sharing import links
from dashboard.workbench.sharing.arrivals import REFRESH_SECONDS
from dashboard.workbench.sharing.one_answer import one_answer
from dashboard.workbench.sharing.setup import setup_form
from dashboard.workbench.text import guarded, plain, show_rows
from solvers import InputError
from solvers.core import counted, joined
from solvers.tables import fold

_MISSING_NAMED = 60


def ask_tab(bench: Bench, plan: Plan | None) -> None:
    if plan is None or plan.form is None:
        setup_form(bench)
        return
    form = Form.of(plan.form)
    links.reach_warning()
    _links(bench, plan, form)
    if form.problem == "two-sided":
        st.caption(
            "The form asks the applicants. Give the places' lists on the Data tab; a place that "
            "has one takes only those on it."
        )

    @st.fragment(run_every=REFRESH_SECONDS if plan.collecting else None)
    def arrivals() -> None:
        with guarded():
            if stored_plan(bench):
                _answers(bench, plan)

    arrivals()
    one_answer(bench, plan, form)
    panel = st.expander("Change the form, or add names", key="change-form", on_change="rerun")
    if panel.open:
        with panel, guarded():
            _change_form(bench, plan, form)


def _links(bench: Bench, plan: Plan, form: Form) -> None:
    left, right = st.columns([3, 1])
    key = store().keys.of(plan.id, KeyKind.ANSWER)
    url = key and links.link(KeyKind.ANSWER, key)
    with left:
        st.subheader(f"The form is {'open' if plan.collecting else 'closed'}", anchor=False)
        if plan.collecting:
            how = "Send this link, or show the code." if url else "Each name has its own link."
            st.markdown(f"{how} Keep this page's address to yourself.")
        else:
            st.markdown("Nobody can add or change an answer. People's own pages still open.")
        if url:
            links.show_link(url, "answer-link")
        with st.container(horizontal=True):
            if url:
                download("Download the code", "form.png", lambda: links.qr_code(url))
                links.replace_button(plan, KeyKind.ANSWER)
            else:
                links.merge_button(bench, store().people.of(plan.id))
            if st.button("Close the round" if plan.collecting else "Open the round again"):
                store().plans.set_collecting(plan.id, not plan.collecting)
                st.rerun()
    if url:
        right.image(links.qr_code(url), width=200)


def _answers(bench: Bench, plan: Plan) -> None:
    people = store().people.of(plan.id)
    answered = sorted((p for p in people if p.answer), key=lambda person: -person.stamp)
    st.subheader(f"{counted(len(answered), 'answer')} so far", anchor=False)
    table, done = people_table(draft_of(bench)), {fold(person.name) for person in answered}
    if table:
        personal, taken = Form.of(plan.form or {}).personal, bench.intake.taken.values()
        done |= {fold(each.row) for each in taken if each.replaced is None}
        asked = [name for name in table.names if personal or table.is_blank(name)]
        if missing := [name for name in asked if fold(name) not in done]:
            named = plain(joined(missing, _MISSING_NAMED))
            st.markdown(f"**Still missing: {len(missing):,}.** {named}")
    rows = [
        {
            "name": p.name,
            "answer": " ".join(in_words(p.answer or {})),
            "when": moment(p.answered or 0),
        }
        for p in answered
    ]
    show_rows(rows, "They appear here as they arrive.")


def _change_form(bench: Bench, plan: Plan, form: Form) -> None:
    with st.form("form-settings", border=False, enter_to_submit=False):
        title = st.text_input("Title", form.title, max_chars=100)
        intro = st.text_area("A word to those who answer", form.intro, max_chars=2000)
        least, most, options = form.least, form.most, form.options
        if not form.is_rota:
            with st.container(horizontal=True):
                if not form.ranks_people:
                    least = st.number_input("Fewest choices", 1, value=least, width=180)
                most = st.number_input("Most choices", 1, value=most, placeholder="All", width=180)
        if options and not form.ranks_people:
            st.caption("Names and seats follow the tables: change them on the Data tab.")
            rows = [(option.name, option.description) for option in options]
            frame = pd.DataFrame(rows, columns=["name", "description"], dtype="string")
            texts = st.data_editor(frame, disabled=["name"], hide_index=True)["description"]
            pairs = zip(options, texts.fillna(""), strict=True)
            options = [option._replace(description=clean_text(text)) for option, text in pairs]
        names = roster_from_text(st.text_area("Names to add to the roster, one a line"))
        if not st.form_submit_button("Save the form"):
            return
    if most and least > most and not form.is_rota:
        raise InputError("The fewest choices cannot be more than the most.")
    if names and people_table(draft_of(bench)) is None:
        raise InputError("Mend the table of people first.")
    changed = replace(form, title=clean_text(title) or form.title, intro=intro.strip())
    store().plans.set_form(
        plan.id, replace(changed, least=least, most=most, options=options).stored()
    )
    if names:
        use_draft(bench, with_names(draft_of(bench), names))
    st.toast("The form is saved.")
    st.rerun()
