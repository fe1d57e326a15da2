"""The Rules tab: rules as sentences, places that may close, filling, and a later round."""

import streamlit as st

from dashboard.views.one_sided.offers import closing_offer
from dashboard.workbench.bench import Bench, bench_of
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.page import View
from dashboard.workbench.rewriting import use_tables
from dashboard.workbench.rules import conflict_panel, costed_rules, rule_builder, rule_list
from dashboard.workbench.text import bullets
from solvers import Result
from solvers.core import Table, joined
from solvers.one_sided import KINDS, Pool, costs_of_rules
from solvers.rules import EVERYONE

_GROUPS_SHOWN = 40


def has_conditions(pool: Pool) -> bool:
    """Whether the data has more than lists and capacities, of the sort that rules go with."""
    more = pool.rules or pool.survey.groups or pool.slots or pool.survey.minimums.any()
    return bool(more) or pool.fill or pool.previous is not None


def rules(view: View) -> None:
    bench, pool = view.bench, view.instance
    _builder(bench, pool)
    costed_rules(view, pool.rules, costs_of_rules)
    _settings(bench, pool)
    _groups(pool)
    _later_round(view)


def unsolved(result: Result) -> None:
    """With no allocation to show, every tab offers what can bring one back."""
    bench, pool = bench_of("one-sided"), result.dataset.instance
    if result.status == "none_exists":
        closing_offer(bench, result)
    if "conflict" in result.details:
        conflict_panel(bench, result)
    elif result.algorithm == "popular" and result.status == "none_exists":
        st.markdown("If a few applicants are left out, an allocation of the others can win.")
        if st.button("Show whom to set aside"):
            bench.algorithm = "popular-condensed"
            st.rerun()
    elif result.status != "none_exists" or not pool.needed.any():
        st.caption("This goal gave no assignment. Choose another, or see Compare.")
    if has_conditions(pool):
        with st.expander("All rules and settings"):
            rule_list(bench, result, pool.rules, {})
            _settings(bench, pool)


def _builder(bench: Bench, pool: Pool) -> None:
    survey = pool.survey
    names = [*(group.name for group in survey.groups), *survey.applicants, EVERYONE]
    places = dict.fromkeys([*pool.titles, *survey.places])
    rule_builder(bench, list(KINDS.values()), list(dict.fromkeys(names)), "place", list(places))


def _settings(bench: Bench, pool: Pool) -> None:
    closing_matters = pool.needed.any() or bench.settings.get("may_close")
    shown = ["fill", "may_close"] if closing_matters else ["fill"]
    own = [p for p in bench.problem.reader_parameters if p.name in shown]
    with st.container(horizontal=True, gap="large"):
        parameter_form(own, bench.settings, lambda name: bench.key(f"rules-{name}"))


def _groups(pool: Pool) -> None:
    names = pool.survey.applicants
    lines = [
        f"{group.name}: {joined([names[member] for member in group.members], 12)}"
        for group in pool.survey.groups[:_GROUPS_SHOWN]
    ]
    st.subheader("Groups", anchor=False)
    st.markdown(
        bullets(lines)
        or "Give the applicants' table a column “group”, and a rule can name a whole group."
    )


def _later_round(view: View) -> None:
    bench, has_previous = view.bench, view.instance.previous is not None
    st.subheader("Late changes", anchor=False)
    st.markdown(
        "Once people know their places, start from this allocation. After any change, as few "
        "move as the goal allows. With “Keep the previous allocation”, which then appears in the "
        "side panel, nobody moves who can stay."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        start = st.button("Start from this allocation", disabled=not view.result.assignment)
        forget = has_previous and st.button("Forget the previous allocation")
    if start:
        columns = ("applicant", "place", "slot")[: 3 if view.instance.slots else 2]
        rows = [[row[column] for column in columns] for row in view.result.assignment]
        use_tables(bench, {"previous": Table.of("previous", columns, rows)})
    elif forget:
        use_tables(bench, {"previous": None}, keep_previous=False)
