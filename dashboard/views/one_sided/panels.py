"""The one-sided page's own parts."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.charts.figures import overview_of
from dashboard.charts.one_sided import (
    allocation_graph,
    bounds_chart,
    profile_chart,
)
from dashboard.views.one_sided.offers import closing_offer, filling_offer
from dashboard.workbench.edits import move_panel
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart, timed
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import plain, show_evidence, show_reasons, show_rows
from dashboard.workbench.what_if import what_if
from solvers import Result
from solvers.one_sided import MOVES, beside_bounds, bounds_apply, explain_applicant, skips

_PLACES_IN_FULL = 6


def result(view: View) -> None:
    pool = view.instance
    closing_offer(view.bench, view.result)
    filling_offer(view)
    show_evidence(MOVES, view.result.audit.tables.get(MOVES, ()))
    show_chart(overview_of(view.result), view.key("overview"))
    left, right = st.columns([3, 2], gap="large")
    with left:
        assignment_tables(view, filled="not on their list")
    with right:
        if len(pool.lists):
            metrics, unplaced = view.result.metrics, len(view.result.unmatched)
            show_chart(profile_chart(metrics["profile"], unplaced, metrics.get("filled", 0)))
    if trades := view.result.details.get("trades"):
        with st.expander("The trades, in order"):
            show_rows(trades)


def graph(view: View) -> None:
    audit = view.result.audit
    moves = audit.check("pareto-optimal").evidence
    drawn = allocation_graph(view.instance, view.solution, moves)
    graph_panel(view, drawn, overview=partial(overview_of, view.result))
    if view.instance.titles == view.instance.survey.places:
        move_panel(view, view.instance.survey)
    show_evidence("Broken rules", audit.check("valid").evidence)
    show_evidence("The moves", moves)


def why(view: View) -> None:
    pool, matching = view.instance, view.solution
    if broken := view.result.audit.check("valid").evidence:
        st.markdown("This assignment cannot be explained until it keeps every rule.")
        show_reasons(broken)
        return
    names = pool.survey.applicants
    worst_off = int(skips(pool, matching).argmax()) if names else None
    applicant = pick_name("Applicant", names, view.key("why"), worst_off)
    if applicant is None:
        return
    inputs = applicant, matching.applicants.tobytes(), matching.places.tobytes()
    work = timed(view.bench, view.result, partial(explain_applicant, pool, matching, applicant))
    explanation = view.background("why", inputs, work)
    if explanation is None:
        return
    st.markdown(plain(explanation.summary))
    for row in explanation.rows[:_PLACES_IN_FULL]:
        with st.container(border=True):
            heading = f"**Rank {row['rank']}: {plain(row['place'])}**"
            st.markdown(f"{heading}  \n{plain(row['holders'])} {plain(row['cost'])}")
            if row["moves"]:
                show_reasons(row["moves"])
    if rest := explanation.rows[_PLACES_IN_FULL:]:
        show_rows([{key: row[key] for key in ("rank", "place", "cost", "holders")} for row in rest])
    if explanation.rows:
        more = f" {explanation.more:,} more places are not shown." if explanation.more else ""
        st.caption(
            "Each chain of moves is the one that costs the others least, of those that leave this "
            f"person better off if there are any.{more}"
        )


def questions(view: View) -> None:
    if view.instance.subjects:
        st.caption(
            "Here a seat is one more teacher in all, and each subject keeps its seats. "
            "The Rules tab shows what the seats of each subject cost."
        )
    what_if(view)


def bounds(results: Sequence[Result]) -> None:
    st.subheader("How bad could it be?", anchor=False)
    rows = beside_bounds(results)
    if not rows:
        st.caption("The shares of the best possible are not worked out for this data.")
        return
    show_chart(bounds_chart(rows))
    if bounds_apply(results[0].dataset.instance):
        st.caption(
            "Worst cases are from Abraham, Chen, Kumar and Mirrokni. Samples named “Worst case” "
            "come close to them. Where no worst case is shown, none is promised. Their 50% for the "
            "points of “Choose one after another” is not shown, since it does not hold."
        )
    else:
        st.caption("The known worst cases assume one place each, and no supervisors or minimums.")
    with st.expander("As a table"):
        shares = st.column_config.NumberColumn(format="percent")
        show_rows(rows, column_config={"here": shares, "worst case": shares})
