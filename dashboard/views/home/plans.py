"""This browser's plans."""

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.plans import KEPT_DAYS, Plan
from dashboard.workbench.keeping import ADDRESS, browser, store
from dashboard.workbench.plan_panel import moment, plan_actions
from dashboard.workbench.text import guarded, plain

_SHOWN_AT_FIRST = 4


def own_plans() -> None:
    token = browser()
    plans = store().plans.of_browser(token) if token else []
    if not plans:
        return
    st.subheader("Your plans", anchor=False)
    with st.container(border=True, gap="xsmall", key="plans"):
        for plan in plans[:_SHOWN_AT_FIRST]:
            _row(plan)
        if older := plans[_SHOWN_AT_FIRST:]:
            more = st.expander(f"{len(older):,} more", key="older-plans", on_change="rerun")
            with more:
                for plan in older if more.open else ():
                    _row(plan)
    ends = (
        f"An unnamed one is deleted after {KEPT_DAYS} days without use, unless it is collecting "
        "or published."
        if store().database.path
        else "They are in memory only, and end when Matchboard stops."
    )
    st.caption(f"Only this browser lists them. A plan's address opens it anywhere. {ends}")


def _row(plan: Plan) -> None:
    entry = ENTRIES[plan.problem]
    marks = " :blue-badge[collecting]" * plan.collecting
    marks += " :green-badge[published]" * bool(plan.publication)
    marks += " :gray-badge[unnamed]" * bool(plan.expires)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"**{plain(plan.title)}**"
        st.page_link(entry.file, label=label, icon=entry.icon, query_params={ADDRESS: plan.key})
        st.markdown(f":small[:gray[{entry.title} · {moment(plan.used)}]]{marks}")
        menu = st.popover("Manage", key=f"manage-{plan.id}", on_change="rerun")
    if menu.open:
        with menu, guarded():
            plan_actions(plan)
