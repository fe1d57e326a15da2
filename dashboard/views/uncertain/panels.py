"""The tabs of the page on uncertain preferences."""

import streamlit as st

from dashboard.charts.uncertain import contract_chart, prospects_graph, ranks_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_reasons
from solvers.uncertain import Prospects, explain_agent

_MOST_BARS = 20
_SIDES = ("Applicants", "Places")


def result(view: View) -> None:
    audit = view.result.audit
    pairs, group = audit.check("ex-ante-stable").evidence, audit.check("coalition-stable").evidence
    if len(pairs):
        show_reasons(pairs, most=3)
    elif len(group):
        st.markdown("**This group would leave together**")
        show_reasons(group)
    tables = _prospects(view).distributions
    for column, title, side, table in zip(
        st.columns(2), _SIDES, view.instance.sides, tables, strict=True
    ):
        with column:
            heading = f"{title}: the rank that waiting for the match brings"
            show_chart(ranks_chart(heading, side.names[:_MOST_BARS], table[:_MOST_BARS]))
            if len(side.names) > _MOST_BARS:
                st.caption(f"The first {_MOST_BARS} of {len(side.names):,}. The table has all.")
    assignment_tables(view)


def graph(view: View) -> None:
    graph_panel(view, prospects_graph(_prospects(view), view.result.parameters["risk_aversion"]))


def why(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        side = _SIDES.index(
            st.segmented_control(
                "Side", _SIDES, default=_SIDES[0], required=True, key=view.key("side")
            )
        )
        names = view.instance.sides[side].names
        agent = pick_name("Who", names, view.key(f"who-{side}"))
    if agent is None:
        st.caption("There is nobody on this side yet.")
        return
    risk_aversion = view.result.parameters["risk_aversion"]
    explanation = explain_agent(_prospects(view), side, agent, risk_aversion)
    st.markdown(plain(explanation.summary))
    if not explanation.offers:
        st.caption("Nobody whom they list ever lists them, so there is no contract to weigh.")
        return
    labels = [f"{offer.partner}: {offer.verdict.lower()}" for offer in explanation.offers]
    chosen = pick_name("Signing early with", labels, view.key(f"partner-{side}-{agent}"))
    offer = explanation.offers[chosen or 0]
    st.markdown(bullets(offer.reasons))
    for column, name, own in zip(
        st.columns(2), (names[agent], offer.partner), (side, 1 - side), strict=True
    ):
        with column:
            figure = contract_chart(name, offer.waiting[own], offer.signing[own])
            show_chart(figure, view.key(f"contract-{own}"))


def _prospects(view: View) -> Prospects:
    """Kept between reruns, since a large sample takes a while to sum."""
    kept = st.session_state.get("uncertain-prospects")
    if kept is None or kept.forecast is not view.solution:
        kept = st.session_state["uncertain-prospects"] = Prospects(view.instance, view.solution)
    return kept
