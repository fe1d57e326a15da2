"""The Compare tab: algorithms side by side on the same data."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.comparison import distribution_chart, trade_off_chart
from dashboard.charts.figures import overlay_graph
from dashboard.charts.graph import MOST_NAMES
from dashboard.workbench.answers import goal_key
from dashboard.workbench.background import forget, in_background
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import comparison_downloads
from dashboard.workbench.edits import own_result
from dashboard.workbench.goal import run_settings
from dashboard.workbench.page import Page, show_chart
from dashboard.workbench.side_by_side import side_by_side
from dashboard.workbench.text import bullets, plain, show_rows
from solvers import Dataset, InputError, Result
from solvers.core import (
    BEST,
    DEFAULT_TIME_LIMIT,
    GIVEN,
    TIME_LIMIT,
    Algorithm,
    Progress,
    gains_and_losses,
    main_trade_off,
    objectives_table,
    reported_metrics,
    standing_of,
    trade_off_in_words,
)

_COMPARED_AT_FIRST = 5
_SPACES_KEPT = 2


def compare_tab(bench: Bench, dataset: Dataset, goal: Algorithm, page: Page) -> None:
    lead = st.container()
    results = _solved_so_far(bench, dataset, _choose(bench, dataset, goal, page))
    if own := own_result(bench, dataset):
        results = [*results, own]
    if not results:
        return
    solved = [result for result in results if result.solution is not None]
    with lead:
        if words := trade_off_in_words(results):
            st.markdown(f"#### {plain(words)}", anchors=False)
        if len(solved) > 1:
            _trade_off(bench, solved, page)
    _objectives(results)
    _use_buttons(bench, [r for r in solved if r.algorithm not in (goal.id, GIVEN)])
    with st.container(horizontal=True):
        comparison_downloads(results)
    _people(bench, [result for result in solved if result.audit.standing])
    if page.comparison and solved:
        page.comparison(solved)


def _solved_so_far(bench: Bench, dataset: Dataset, chosen: Sequence[Algorithm]) -> list[Result]:
    """The results that have finished. The rest are drawn as they come."""
    revision, found = st.session_state.get(bench.key("columns"), (None, {}))
    settings = {each.id: run_settings(bench, each) for each in chosen}
    keys = {each.id: goal_key(each.id, settings[each.id]) for each in chosen}
    found, answers = found if revision == bench.revision else {}, bench.answers
    slot = f"{bench.problem.id}-compare"
    for key in set(found) - set(keys.values()):
        del found[key]
        forget(slot)
    st.session_state[bench.key("columns")] = bench.revision, found

    def solve(goal: Algorithm, cancel: threading.Event, seconds: float) -> None:
        try:
            result = answers.solve(dataset, goal.id, settings[goal.id], cancel, seconds=seconds)
            if result.stopped != "cancelled":
                found[keys[goal.id]] = result
        except InputError as error:
            found[keys[goal.id]] = f"{goal.title}: {error}"

    def work(progress: Progress, cancel: threading.Event) -> None:
        tasks = {g.title: partial(solve, g, cancel) for g in chosen if keys[g.id] not in found}
        limit = settings[chosen[0].id].get(TIME_LIMIT.name, DEFAULT_TIME_LIMIT)
        side_by_side(tasks, limit, progress, cancel)

    if len(found) < len(chosen):
        inputs = bench.revision, *keys.values()
        in_background(
            slot, inputs, work, "Comparing", lambda: len(found) or None, "Still comparing"
        )
    elif not chosen:
        st.info("Choose at least one goal.")
    columns = [found[key] for key in keys.values() if key in found]
    if refusals := [column for column in columns if isinstance(column, str)]:
        st.warning(bullets(refusals))
    return [column for column in columns if isinstance(column, Result)]


def _use_buttons(bench: Bench, results: Sequence[Result]) -> None:
    def use(algorithm: str) -> None:
        bench.algorithm, bench.showing_edits = algorithm, False
        st.session_state[f"{bench.problem.id}-next-tab"] = "Result"

    if results:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown("Use this one:", width="content")
            for result in results:
                key = bench.key(f"use-{result.algorithm}")
                st.button(plain(result.title), key, on_click=use, args=(result.algorithm,))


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
    headlines = {metric.title for metric in reported_metrics(results) if metric.headline}
    telling = [
        row
        for row in table.rows
        if row[0] == "Answer" or (row[0] in headlines and len(set(row[2:])) > 1)
    ]
    with st.container(key="objectives"):
        _show_table(table.header, telling)
    st.caption(f"The main figures on which these goals differ. {BEST} marks the best.")
    with st.expander("All figures and checks"):
        _show_table(table.header, table.rows)
    if proofs := [f"{r.title}. {r.proved}" for r in results if r.proved]:
        with st.expander("What “proved best” covers for each goal"):
            st.markdown(bullets(proofs))


def _show_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    cells = [[_unbroken(title), *map(_cell, rest)] for title, *rest in rows]
    st.table(pd.DataFrame(cells, columns=list(map(plain, header))), hide_index=True)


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
    ids, told = list(metrics), main_trade_off(results)
    axes = (told.lost.id, told.gained.id) if told and told.lost else page.trade_off
    picture = st.container()
    with st.container(horizontal=True):
        across, up = (
            st.selectbox(
                label,
                ids,
                ids.index(usual) if usual in ids else fallback,
                format_func=lambda id: metrics[id].title,
                key=bench.key(f"axis-{fallback}-{usual}"),
            )
            for fallback, (label, usual) in enumerate(zip(("Across", "Up"), axes, strict=True))
        )
    with picture:
        show_chart(trade_off_chart(results, metrics[across], metrics[up]).update_layout(height=340))


def _people(bench: Bench, results: Sequence[Result]) -> None:
    standings = {r.title: standing for r in results if (standing := standing_of(r))}
    if len(standings) < 2:
        return
    show_chart(distribution_chart(standings))
    st.subheader("Who gains and who loses", anchor=False)
    first, *others = (standing.costs for standing in standings.values())
    unlike = (n for n, other in enumerate(others, 1) if not np.array_equal(first, other))
    differing = next(unlike, 1)
    with st.container(horizontal=True):
        before = st.selectbox("Going from", list(standings), 0, key=bench.key("before"))
        after = st.selectbox("To", list(standings), differing, key=bench.key(f"after-{differing}"))
    rows = gains_and_losses(standings[before], standings[after])
    gains = sum(row["change"] == "gains" for row in rows)
    measure = standings[before].title
    st.markdown(
        f"Better off: {gains:,}. Worse off: {len(rows) - gains:,}. By {plain(measure.lower())}."
    )
    by_title = {result.title: result for result in results}
    if graph := overlay_graph(by_title[before], by_title[after]):
        show_chart(
            bipartite_chart(replace(graph, hollow_title="Gets no replacement")),
            bench.key("overlay"),
        )
    elif len(rows) > MOST_NAMES:
        st.caption("Too many people differ to draw the two results over each other.")
    show_rows(rows, "Nobody fares differently.")
