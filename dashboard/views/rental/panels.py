"""The panels of the rentals page."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from dashboard.charts.intervals import interval_chart
from dashboard.charts.rental import days_chart, period_graph, worst_served_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.over_time import run_like, show_intervals, time_slider
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import plain, show_reasons, show_rows
from solvers import Result
from solvers.core import GIVEN, Row, estimate
from solvers.rental import (
    METRICS,
    another_copy,
    by_replicate,
    explain_customer,
    replay,
    tallies_of,
    worst_served,
)

_PERIODS_IN_A_GRID = 12
_METRICS = {metric.id: metric for metric in METRICS}


def result(view: View) -> None:
    rental, loans = view.instance, view.result.assignment
    own: dict[str, Sequence[Row]] = {}
    if rental.terms.plans:
        show_chart(days_chart(tallies_of(rental, view.solution)[0]))
    elif loans and loans[-1]["period"] <= _PERIODS_IN_A_GRID:
        blank = {f"period {period}": None for period in range(1, loans[-1]["period"] + 1)}
        grid = {name: {"customer": name, **blank} for name in rental.survey.applicants}
        for loan in loans:
            grid[loan["applicant"]][f"period {loan['period']}"] = loan["place"]
        own["Who gets what, and when"] = list(grid.values())
    assignment_tables(view, own, applicant="customer", place="title")


def graph(view: View) -> None:
    rental, schedule = view.instance, view.solution
    periods = np.union1d(np.arange(1, rental.periods + 1), schedule.periods)
    label, start = ("Day", 0.5) if rental.terms.plans else ("Period", 0.0)
    period = time_slider(view, label, periods, start)
    graph_panel(view, period_graph(rental, schedule, next(replay(rental, schedule, [int(period)]))))


def why(view: View) -> None:
    rental, names = view.instance, view.instance.survey.applicants
    skips = tallies_of(rental, view.solution)[0].skips_by_customer
    customer = pick_name("Customer", names, view.key("why"), int(skips.argmax()) if names else 0)
    if customer is None:
        st.caption("Choose a customer.")
        return
    stories = view.background(
        "why", (view.result, customer), lambda *_: explain_customer(rental, view.solution, customer)
    )
    if stories:
        show_reasons(stories, most=120)


def copies(view: View) -> None:
    shown = view.result
    st.markdown(
        "Which titles most deserve another copy? Those with most skips per copy come first."
    )
    show_rows(shown.audit.tables["By title"], column_config={"place": "title"})
    if shown.algorithm == GIVEN:
        return
    if not st.toggle("Try one more copy of each of the first five", key=view.key("try-copies")):
        return
    algorithm = view.dataset.problem.algorithm(shown.algorithm)
    purchases = view.background(
        "copies",
        shown,
        lambda progress, cancel: another_copy(
            view.instance,
            view.solution,
            algorithm,
            shown.parameters,
            run_like(shown, progress, cancel),
        ),
        "Running again with more copies",
    )
    if purchases:
        st.markdown(plain(f"Another copy of {purchases[0].title} does most for its own queue."))
        show_rows(
            [
                {
                    "title": each.title,
                    "its own skips saved": each.own.show(1),
                    "all skips saved": each.overall.show(1),
                }
                for each in purchases
            ]
        )
        st.caption("± is half a 95% interval. A title not reached in the time limit is left out.")
    elif purchases is not None:
        st.caption("No title is skipped, or no run ended within the time limit.")


def comparison(results: Sequence[Result]) -> None:
    rental = results[0].dataset.instance
    tallies = {each.title: tallies_of(rental, each.solution) for each in results}
    worst = {title: worst_served(own).mean(axis=0) for title, own in tallies.items()}
    show_chart(worst_served_chart(worst))
    ceilings = [each.solution.ceiling for each in results if each.solution.ceiling is not None]
    bound = min(ceilings, default=None)
    if not rental.terms.plans:
        values = {each.title: estimate([each.metrics["value"]]) for each in results}
        title = "Total value by the deadline, against a bound that knows the future"
        show_chart(interval_chart(title, "Total value", values, bound))
        return
    st.subheader("On the same wishes and return times", anchor=False)
    figures = {
        r.title: by_replicate(rental, tallies[r.title]) for r in results if r.algorithm != GIVEN
    }
    for id in ("skips", "worst_skips", "value_1") if figures else ():
        samples = {title: own[id] for title, own in figures.items()}
        show_intervals(_METRICS[id], samples, bound if id == "value_1" else None)
