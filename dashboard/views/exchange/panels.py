"""The kidney exchange page's own tabs."""

from functools import partial

import streamlit as st

from dashboard.charts.exchange import MOST_DRAWN, exchanges_chart, prospects_chart, served_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View, show_chart, timed
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_evidence
from solvers.core import joined
from solvers.exchange import prospects, why_person


def result(view: View) -> None:
    if view.result.metrics["worst_case"] is None and "worst_case" in view.result.details:
        st.markdown(
            f"The search found that {view.result.details['worst_case']:,} still receive in the "
            "worst case. This pool is too large for the independent check to confirm that."
        )
    show_chart(served_chart(view.instance, view.solution))
    swapping = {"donor": "from", "patient": "to", "transplants": "transfers"}
    assignment_tables(view, None, **(swapping if view.instance.is_swap else {}))


def graph(view: View) -> None:
    focus = pick_name("Focus", view.instance.members, view.key("focus"), None, "Everyone")
    if (count := len(view.result.audit.tables["Exchanges"])) > MOST_DRAWN:
        st.caption(f"{MOST_DRAWN} of {count:,} exchanges are drawn. Choose a name to see theirs.")
    show_chart(exchanges_chart(view.instance, view.solution, focus))
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)


def why(view: View) -> None:
    pool, waiting = view.instance, view.result.unmatched
    names = list(dict.fromkeys([*pool.patients, *pool.donors]))
    first = names.index(waiting[0]["patient"]) if waiting else 0
    chosen = pick_name("Explain the result for", names, view.key("who"), first)
    if chosen is None:
        return
    if view.result.status == "invalid":
        show_evidence("Mend these first", view.result.audit.check("valid").evidence)
        return
    work = timed(view.bench, view.result, partial(why_person, pool, view.solution, names[chosen]))
    if lines := view.background("why", (view.result, chosen), work):
        st.markdown(f"**{plain(lines[0])}**\n\n{bullets(lines[1:])}")


def what_if(view: View) -> None:
    work = timed(view.bench, view.result, partial(prospects, view.instance))
    if not (found := view.background("prospects", view.result.seed, work, "Solving again")):
        return
    show_chart(prospects_chart(found))
    st.caption("Each bar is solved again so that the most people receive, whatever your goal.")
    if any(each.kind == "altruist" for each in found):
        st.caption(
            "One added altruist suits the same people as a typical donor in this pool. "
            "The other suits everyone, which shows the most that an altruist can add."
        )
    if unknown := [each.change.lower() for each in found if each.transplants is None]:
        st.caption(
            f"Not tried, since there are too many exchanges to list: {plain(joined(unknown))}."
        )
