"""The organiser corrects or removes one answer, under the same checks as the form's."""

import re

import streamlit as st

from dashboard.plans import NameTakenError, Person, Plan
from dashboard.rounds.form import Fields, Form, absences_text, checked_entry
from dashboard.workbench.bench import Bench
from dashboard.workbench.forms import pick_name
from dashboard.workbench.keeping import store
from dashboard.workbench.sharing.links import own_link
from dashboard.workbench.text import guarded
from solvers import InputError


def one_answer(bench: Bench, plan: Plan, form: Form) -> None:
    panel = st.expander("Correct or remove an answer", key="one-answer", on_change="rerun")
    if not panel.open:
        return
    with panel, guarded():
        people = store().people.of(plan.id)
        chosen = pick_name("Whose", [p.name for p in people], f"whose-{plan.id}", None, "Someone")
        if chosen is None:
            return
        person = people[chosen]
        if form.ranks_people:
            form = form.with_people([each.name for each in people])
        own_link(plan, person)
        with st.form(f"answer-{person.id}-{person.stamp}", border=False, enter_to_submit=False):
            fields = _fields(form, person)
            with st.container(horizontal=True):
                saved = st.form_submit_button("Save the correction", type="primary")
                removed = st.form_submit_button("Remove this answer", disabled=not person.answer)
        if saved:
            _correct(plan, form, person, fields)
        if removed:
            store().people.remove_answer(plan.id, person.id)
        if saved or removed:
            bench.wants_answers = True
            st.rerun()


def _fields(form: Form, person: Person) -> Fields:
    answer = person.answer or {}
    fields = {"name": [st.text_input("Name", person.name, disabled=person.invited)]}
    if form.is_rota:
        fields["days"] = [str(st.number_input("Days wanted", 0, value=answer.get("days", 0)))]
        ticked = [day for day in answer.get("can_come", ()) if day in form.days]
        fields["day"] = st.multiselect("Can come on", form.days, ticked)
        example = "2026-03-02 to 2026-03-06; 2026-04-17"
        away = st.text_input("Away", absences_text(answer.get("away", ())), placeholder=example)
        spans = [re.split(r"\s+to\s+", span, maxsplit=1) for span in away.split(";")]
        fields["away_from"], fields["away_to"] = [s[0] for s in spans], [s[-1] for s in spans]
    if form.most_choices:
        names = [option.name for option in form.options]
        chosen = [name for name in answer.get("choices", ()) if name in names]
        fields["choice"] = st.multiselect("Choices, best first", names, chosen)
    return fields


def _correct(plan: Plan, form: Form, person: Person, fields: Fields) -> None:
    entry = checked_entry(form, fields, person.name if person.invited else None)
    if entry.mistakes:
        raise InputError(*entry.mistakes.values())
    try:
        store().people.correct(plan.id, person.id, entry.name, entry.answer)
    except NameTakenError as error:
        raise InputError(f"Somebody else is called {entry.name} already.") from error
