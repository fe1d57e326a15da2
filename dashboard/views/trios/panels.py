"""The Trios page's own tabs."""

import streamlit as st

from dashboard.charts.trios import MOST_BLOCKING, MOST_ROWS, search_chart, trios_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_evidence, show_rows
from solvers.core import Table
from solvers.trios import MEMBERS, Teams, explain_person

_REASONS_SHOWN = 8


def result(view: View) -> None:
    assignment_tables(view)
    st.caption("Rank 1, 2 and 3 are how each member ranks the other two as a pair; 1 is best.")
    history = view.result.details.get("history", ())
    if len(history) > 2:
        show_chart(search_chart(history))


def graph(view: View) -> None:
    cohort, key = view.instance, view.key("focus")
    teams = Teams(cohort, view.solution)
    focus = pick_name("Focus", cohort.names, key, None, "Everyone")
    blocking = teams.blocking if focus is None else teams.blocking_with(focus)
    if len(blocking) > MOST_BLOCKING:
        st.caption(f"The first {MOST_BLOCKING} of {len(blocking):,} blocking trios are drawn.")
    if len(teams.trios) + view.result.metrics["unmatched"] > MOST_ROWS:
        st.caption(f"Only {MOST_ROWS} rows are drawn. Choose a name above, or click one.")
    chart_key = view.key(f"chart-{focus}")

    def focus_on_click() -> None:
        for point in st.session_state[chart_key]["selection"]["points"][:1]:
            if "customdata" in point:
                st.session_state[key] = cohort.names[point["customdata"][0]]

    figure = trios_chart(teams, blocking[:MOST_BLOCKING], focus)
    show_chart(figure, chart_key, on_select=focus_on_click, selection_mode="points")
    _swap(view)
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    show_evidence("Why each trio blocks", teams.evidence(blocking))


def why(view: View) -> None:
    person = pick_name("Why did this person get their trio?", view.instance.names, view.key("who"))
    if person is None:
        st.caption("There is nobody yet.")
        return
    explanation = explain_person(view.instance, view.solution, person)
    st.markdown(plain(explanation.summary))
    if len(explanation.better):
        st.subheader("Pairs that they prefer, and what stands in the way", anchor=False)
        shown = explanation.better[:_REASONS_SHOWN]
        st.markdown(bullets([f"{r['pair']} (rank {r['rank']}): {r['reason']}" for r in shown]))
    if len(explanation.better) > _REASONS_SHOWN:
        with st.expander(f"All {len(explanation.better):,} pairs"):
            columns = {"pair": "pair they prefer", "reason": "what stands in the way"}
            show_rows(explanation.better, column_config=columns)


def _swap(view: View) -> None:
    names = view.instance.names
    with st.container(horizontal=True, vertical_alignment="bottom"):
        one = pick_name("Swap", names, view.key("swap-one"), None, "Someone")
        other = pick_name("With", names, view.key("swap-other"), None, "Someone else")
        swapped = st.button("Swap", disabled=None in (one, other), key=view.key("swap"))
    if swapped and one is not None and other is not None:
        new = {names[one]: names[other], names[other]: names[one]}
        rows = [[new.get(row[c], row[c]) for c in MEMBERS] for row in view.result.assignment]
        view.bench.edit(Table.of("assignment", MEMBERS, rows))
        st.rerun()
