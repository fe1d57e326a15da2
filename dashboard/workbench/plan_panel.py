"""A plan in the side panel and on the home page: its name, its versions, and what ends it."""

import datetime as dt
from dataclasses import replace

import streamlit as st

from dashboard.plans import KEPT_DAYS, Plan
from dashboard.rounds.draft import Draft, new_plan
from dashboard.rounds.intake import exported
from dashboard.workbench.bench import Bench
from dashboard.workbench.controls import controlled
from dashboard.workbench.keeping import (
    browser,
    open_version,
    replace_organiser_link,
    start_afresh,
    store,
)
from dashboard.workbench.text import guarded, plain
from solvers.tables import SUFFIX


def plan_panel(bench: Bench, plan: Plan) -> None:
    name_box(plan, "**Plan**")
    st.caption(f"Saved, at this page's address. {lifetime(plan)}")
    with st.container(horizontal=True, gap="xsmall"):
        menu = st.popover("Versions", key=f"{plan.problem}-versions", on_change="rerun")
        if menu.open:
            with menu:
                _versions(bench, plan)
        st.button("New plan", on_click=start_afresh, args=(bench,), help="This one stays saved.")


def name_box(plan: Plan, label: str) -> None:
    def rename(name: str) -> None:
        with guarded():
            store().plans.rename(plan.id, name)

    own = controlled(f"plan-name-{plan.id}", plan.name, rename)
    st.text_input(label, plan.name, 100, placeholder="Give it a name", **own)


def lifetime(plan: Plan) -> str:
    if store().database.path is None:
        return "It is in memory only, and ends when Matchboard stops."
    if plan.expires:
        return f"Without a name, it is deleted after {KEPT_DAYS} days without use."
    return "It is kept until you delete it." if plan.name else "It is kept while it is shared."


def moment(seconds: float) -> str:
    """In the visitor's time zone."""
    offset = dt.timedelta(minutes=-(st.context.timezone_offset or 0))
    time = dt.datetime.fromtimestamp(seconds, dt.timezone(offset))
    return f"{time.day} {time:%b %Y, %H:%M}"


def plan_actions(plan: Plan) -> None:
    name_box(plan, "Name")
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Copy", f"copy-{plan.id}", "With its answers as rows, and none of its links."):
            _copy(plan)
            st.rerun()
        st.download_button(
            "Export",
            lambda: exported(store(), store().plans.get(plan.id)).to_bytes(),
            plan.problem + SUFFIX,
            key=f"export-{plan.id}",
            help="A workspace file, answers included.",
            on_click="ignore",
        )
        hint = "Whoever has the plan's old address loses it. Links to answer and to view stay."
        if st.button("Replace its address", f"readdress-{plan.id}", hint):
            replace_organiser_link(plan)
            st.session_state[f"readdressed-{plan.id}"] = True
            st.rerun()
    if st.session_state.pop(f"readdressed-{plan.id}", False):
        st.caption("The old address no longer works.")
    sure = st.checkbox("Delete it for good, with its answers and links", key=f"sure-{plan.id}")
    if st.button("Delete", f"delete-{plan.id}", disabled=not sure):
        store().plans.delete(plan.id)
        st.rerun()


def _copy(plan: Plan) -> None:
    parts = dict(store().versions.parts(plan.id, plan.head))
    draft = Draft(exported(store(), plan), files=Draft.of(plan.problem, parts).files)
    draft = replace(draft, files=() if plan.form else draft.files)
    copy = new_plan(store(), plan.problem, parts | dict(draft.parts()), plan.origin, browser())
    store().plans.rename(copy.id, f"Copy of {plan.title}")


def _versions(bench: Bench, plan: Plan) -> None:
    assert bench.plan is not None
    for version in store().versions.of(plan.id):
        marks = " :green-badge[published]" * version.published
        with st.container(horizontal=True, vertical_alignment="center", width=460):
            st.markdown(
                f"**{version.number}.** {plain(version.change)}{marks}  \n"
                f":small[:gray[{moment(version.saved)} · {plain(version.origin)}]]"
            )
            shown = version.number == bench.plan.version
            label = "On show" if shown else "Go back"
            if st.button(label, f"version-{version.number}", disabled=shown):
                open_version(bench, plan, version.number)
                st.rerun()
