"""Teams and rules, as sentences."""

import streamlit as st

from dashboard.views.rota.term import absences_panel
from dashboard.workbench.bench import Bench, bench_of
from dashboard.workbench.page import View
from dashboard.workbench.rewriting import sheet_of, use_tables, with_column
from dashboard.workbench.rules import conflict_panel, rule_builder, rule_list, worked_out_costs
from dashboard.workbench.text import bullets
from solvers import Result
from solvers.core import joined
from solvers.rota import KINDS, Office, costs_of_rules, day_choices, days_together, team_cells
from solvers.rules import EVERYONE


def rules(view: View) -> None:
    office = view.instance
    _builder(view.bench, office)
    if office.survey.rules:
        st.subheader("Your rules", anchor=False)
        listing = st.container()
        found = worked_out_costs(view, office.survey.rules, costs_of_rules)
        costs = {cost.rule.place: cost.in_words("day") for cost in found}
        notes = {
            rule.place: f"{days_together(office, view.solution, rule)} {costs.get(rule.place, '')}"
            for rule in office.survey.rules
        }
        with listing:
            rule_list(view.bench, view.result, office.survey.rules, notes)
    _teams(view.bench, office)


def unsolved(result: Result) -> None:
    """With no rota to show, every tab offers what can bring one back."""
    bench, office = bench_of("rota"), result.dataset.instance
    if "conflict" in result.details:
        conflict_panel(bench, result)
    with st.expander("All rules, teams and absences"):
        rule_list(bench, result, office.survey.rules, {})
        _teams(bench, office)
        if office.survey.term:
            absences_panel(bench, office)


def _builder(bench: Bench, office: Office) -> None:
    survey = office.survey
    names = list(dict.fromkeys([*(team.name for team in survey.teams), *survey.people, EVERYONE]))
    rule_builder(bench, list(KINDS.values()), names, "days", day_choices(office))


def _teams(bench: Bench, office: Office) -> None:
    survey = office.survey
    teams = {team.name: [survey.people[p] for p in team.members] for team in survey.teams}
    st.subheader("Teams", anchor=False)
    st.markdown(
        bullets([f"{name}: {joined(own, 12)}" for name, own in list(teams.items())[:40]])
        or "Give some people a team's name, and a rule can name them all at once."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = bench.key(f"team-{bench.revision}")
        known = None
        if teams:
            known = st.selectbox("Team", list(teams), None, key=key, placeholder="A new team")
        name = known or st.text_input("Team name", key=f"{key}-name").strip()
        members = st.multiselect(
            "Members", survey.people, teams.get(known or ""), key=f"{key}-of-{known}", width=280
        )
        label = "Remove the team" if known and not members else "Save the team"
        save = st.button(label, disabled=not (known or (name and members)))
    if save and name and (sheet := sheet_of(bench, "people")) is not None:
        cells = team_cells(survey, name, members)
        use_tables(bench, {"people": with_column(sheet, "team", cells)})
