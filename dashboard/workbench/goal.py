"""Choosing an algorithm and its parameters."""

from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.workbench.bench import Bench
from dashboard.workbench.controls import select_box
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.text import plain
from solvers import Dataset
from solvers.core import SEED, TIME_LIMIT, Algorithm, Parameter, only

_MOST_SUITED = 5


def goal_panel(bench: Bench, dataset: Dataset) -> Algorithm:
    algorithms = bench.problem.algorithms
    misfits = {id: each.misfit(dataset.instance) for id, each in algorithms.items()}
    current = bench.algorithm or bench.problem.default_algorithm(dataset.instance)
    ids = [
        id
        for id in sorted(algorithms, key=lambda id: bool(misfits[id]))
        if algorithms[id].offered == "always" or not misfits[id] or id == current
    ]
    first = [id for id in ids if algorithms[id].offered != "on request"]
    if suited := bench.problem.suited:
        fitting = [id for id in dict.fromkeys(suited(dataset.instance)) if not misfits[id]]
        first = fitting[:_MOST_SUITED]

    def choose(id: str) -> None:
        bench.algorithm, bench.showing_edits = id, False

    box, chosen = st.container(), algorithms[current]
    st.caption(plain(chosen.when), help=plain(f"Algorithm: {chosen.credit}"))
    if (suited or first != ids) and not st.toggle(
        f"Offer all {len(ids)} goals", key=bench.key("all-goals")
    ):
        ids = list(dict.fromkeys([*first, current]))
    titles = {id: algorithms[id].title + (" (does not fit)" if misfits[id] else "") for id in ids}
    with box:
        select_box("**Goal**", titles, current, choose, bench.key("goal"))
    _optional_tables_panel(bench)
    return chosen


def _optional_tables_panel(bench: Bench) -> None:
    """A table such as the reserves brings its own setting into view."""
    reading = bench.load().reading
    roles = [sheet.role for sheet in reading.sheets.values()] if reading else []
    own = [p for role in roles if not (role.required or role.layouts) for p in role.parameters]
    parameter_form(own, bench.settings, lambda name: bench.key(f"table-{name}"))


def settings_panel(bench: Bench, algorithm: Algorithm | None) -> DeltaGenerator:
    """The algorithm's and the audit's parameters, and the fold that has the rarely needed ones."""
    own = algorithm.parameters if algorithm else ()
    parameters = [p for p in (*own, *bench.problem.audit_parameters) if p.option.in_sidebar]

    def key(name: str) -> str:
        return bench.key(f"{algorithm.id if algorithm else ''}-{name}")

    parameter_form([p for p in parameters if not p.option.advanced], bench.settings, key)
    with (fold := st.expander("More settings")):
        advanced = [*(p for p in parameters if p.option.advanced), SEED, TIME_LIMIT]
        parameter_form(advanced, bench.settings, key)
    return fold


def reader_panel(bench: Bench) -> None:
    """The reader's everyday parameters. The others are on the Data tab."""
    parameter_form(everyday_reader_parameters(bench), bench.settings, bench.key)


def everyday_reader_parameters(bench: Bench) -> list[Parameter]:
    return [
        p
        for p in bench.problem.reader_parameters
        if not p.option.advanced and (not p.option.only_for or bench.algorithm in p.option.only_for)
    ]


def run_settings(bench: Bench, algorithm: Algorithm) -> dict[str, Any]:
    """The keyword arguments of `solve` for this algorithm."""
    taken = [*algorithm.parameters, *bench.problem.audit_parameters, SEED, TIME_LIMIT]
    return only(taken, bench.settings)
