"""The Compare tab: algorithms side by side on the same data."""

import threading
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.charts.comparison import distribution_chart, trade_off_chart
from dashboard.workbench.background import in_background
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import comparison_downloads
from dashboard.workbench.edits import own_result
from dashboard.workbench.goal import run_settings
from dashboard.workbench.page import Page, show_chart
from dashboard.workbench.text import bullets, plain, show_rows
from solvers import Dataset, InputError, Result
from solvers.core import (
    BEST,
    Algorithm,
    Progress,
    gains_and_losses,
    objectives_table,
    reported_metrics,
)

_COMPARED_AT_FIRST = 5
_SPACES_KEPT = 2


def compare_tab(bench: Bench, dataset: Dataset, goal: Algorithm, page: Page) -> None:
    chosen = _choose(bench, dataset, goal, page)
    settings = {each.id: run_settings(bench, each) for each in chosen}
    answers = bench.answers

    def work(progress: Progress, cancel: threading.Event) -> tuple[list[Result], list[str]]:
        results, refusals = [], []
        for done, each in enumerate(chosen):
            if cancel.is_set():
                break
            progress(done / len(chosen), each.title)
            try:
                results.append(answers.solve(dataset, each.id, settings[each.id], cancel))
            except InputError as error:
                refusals.append(f"{each.title}: {error}")
        return results, refusals

    inputs = (bench.revision, repr(settings))
    answer = in_background(f"{bench.problem.id}-compare", inputs, work, "Comparing")
    if answer is None:
        return
    results, refusals = answer
    if refusals:
        st.warning(bullets(refusals))
    if own := own_result(bench, dataset):
        results = [*results, own]
    if not results:
        st.info("Choose at least one goal.")
        return
    _objectives(results)
    with st.container(horizontal=True):
        comparison_downloads(results)
    solved = [result for result in results if result.solution is not None]
    if len(solved) > 1:
        _trade_off(bench, solved, page)
        _people(bench, [result for result in solved if result.audit.standing])
    if page.comparison and solved:
        page.comparison(solved)


def _choose(bench: Bench, dataset: Dataset, goal: Algorithm, page: Page) -> list[Algorithm]:
    algorithms = bench.problem.algorithms
    misfits = {id: each.misfit(dataset.instance) for id, each in algorithms.items()}
    fitting = [id for id in algorithms if not misfits[id]]
    usual = dict.fromkeys([goal.id, *(page.compared or fitting[:_COMPARED_AT_FIRST])])
    ids = st.multiselect(
        "Goals to compare",
        fitting,
        [id for id in usual if id in fitting],
        format_func=lambda id: algorithms[id].title,
        key=bench.key("compared"),
        persist_state="session",
    )
    if reasons := [f"{algorithms[id].title}. {why}" for id, why in misfits.items() if why]:
        with st.expander(f"Goals that do not fit this data: {len(reasons)}"):
            st.markdown(bullets(reasons))
    return [algorithms[id] for id in ids if id in fitting]


def _objectives(results: Sequence[Result]) -> None:
    table = objectives_table(results, [result.title for result in results])
    rows = [[_unbroken(title), *map(_cell, cells)] for title, *cells in table.rows]
    with st.container(key="objectives"):
        st.table(pd.DataFrame(rows, columns=list(map(plain, table.header))), hide_index=True)
    st.caption(f"{BEST} marks the best of these goals, where they differ.")
    if proofs := [f"{r.title}. {r.proved}" for r in results if r.proved]:
        with st.expander("What “proved best” covers for each goal"):
            st.markdown(bullets(proofs))


def _cell(text: str) -> str:
    return f"**{_unbroken(text)}**" if BEST in text else plain(text)


def _unbroken(text: str) -> str:
    """The first words on one line, so that a phone scrolls the table and does not squeeze it."""
    return plain(text).replace(" ", "\u00a0", _SPACES_KEPT)


def _trade_off(bench: Bench, results: Sequence[Result], page: Page) -> None:
    metrics = {
        m.id: m
        for m in reported_metrics(results)
        if m.better and all(isinstance(r.metrics.get(m.id), int | float) for r in results)
    }
    if len(metrics) < 2:
        return
    ids = list(metrics)
    with st.container(horizontal=True):
        across, up = (
            st.selectbox(
                label,
                ids,
                ids.index(usual) if usual in ids else fallback,
                format_func=lambda id: metrics[id].title,
                key=bench.key(f"axis-{fallback}"),
            )
            for fallback, (label, usual) in enumerate(
                zip(("Across", "Up"), page.trade_off, strict=True)
            )
        )
    show_chart(trade_off_chart(results, metrics[across], metrics[up]))


def _people(bench: Bench, results: Sequence[Result]) -> None:
    standings = {r.title: r.audit.standing for r in results if r.audit.standing}
    if len(standings) < 2:
        return
    show_chart(distribution_chart(standings))
    st.subheader("Who gains and who loses", anchor=False)
    with st.container(horizontal=True):
        before = st.selectbox("Going from", list(standings), 0, key=bench.key("before"))
        after = st.selectbox("To", list(standings), 1, key=bench.key("after"))
    rows = gains_and_losses(standings[before], standings[after])
    gains = sum(row["change"] == "gains" for row in rows)
    measure = standings[before].title
    st.markdown(
        f"Better off: {gains:,}. Worse off: {len(rows) - gains:,}. By {plain(measure.lower())}."
    )
    show_rows(rows, "Nobody fares differently.")
