"""Setting up an experiment: from a preset, from a file, or from nothing."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.workbench.controls import select_box
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.text import plain, show_error
from solvers import InputError
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.core import SEED, TIME_LIMIT, Parameter, cell_text, only
from solvers.experiments import (
    MOST_SWEPT,
    REPLICATES,
    Experiment,
    find_experiment,
    parameters_for,
    presets,
    suggested_values,
)

_FIRST_PRESET = "stability-price"
_LIMITS = (REPLICATES, SEED, TIME_LIMIT)
_ALGORITHMS_AT_FIRST = 3


@dataclass
class Draft:
    """The form's content, which outlives visits to other pages. `sweep` holds typed text."""

    start: Experiment
    preset: str | None = None
    edition: int = 0
    algorithms: list[str] = field(default_factory=list)
    sweep: dict[str, str] = field(default_factory=dict)
    fixed: dict[str, Any] = field(default_factory=dict)
    limits: dict[str, Any] = field(default_factory=dict)

    def open(self, start: Experiment, preset: str | None = None) -> None:
        self.start, self.preset, self.algorithms = start, preset, list(start.algorithms)
        self.sweep = {name: cell_text(values) for name, values in start.sweep.items()}
        self.fixed = dict(start.fixed)
        self.limits = {each.name: getattr(start, each.name) for each in _LIMITS}
        self.edition += 1

    def key(self, name: str) -> str:
        return f"experiments-{name}-{self.edition}"


def experiment_form() -> Experiment | None:
    """What the form says, or None while it shows what to mend."""
    if "experiments-draft" not in st.session_state:
        draft = st.session_state["experiments-draft"] = Draft(find_experiment(_FIRST_PRESET))
        draft.open(draft.start, _FIRST_PRESET)
    draft = st.session_state["experiments-draft"]
    _starting_point(draft)
    parameters = _design(draft)
    fixed = {name: each for name, each in parameters.items() if name not in draft.sweep}
    with st.sidebar:
        parameter_form(_LIMITS[:1], draft.limits, draft.key)
        with st.expander("Settings that stay fixed"):
            parameter_form(fixed.values(), draft.fixed, lambda name: draft.key(f"fixed-{name}"))
            parameter_form(_LIMITS[1:], draft.limits, draft.key)
    given = only(fixed.values(), draft.fixed)
    try:
        experiment = draft.start.changed(
            algorithms=draft.algorithms,
            sweep={name: re.findall(r"[^\s,;]+", text) for name, text in draft.sweep.items()},
            fixed={name: value for name, value in given.items() if value not in (None, "")},
            **draft.limits,
        )
    except InputError as error:
        show_error(error)
        return None
    if experiment.fingerprint != draft.start.fingerprint:
        return experiment.changed(title="", about="")
    return experiment


def setting_titles(parameters: Iterable[Parameter]) -> dict[str, str]:
    """A title for each name. They differ, since a menu tells its options apart by their text."""
    titles = {each.name: each.option.title for each in parameters}
    uses = Counter(titles.values())
    return {name: title + f" ({name})" * (uses[title] > 1) for name, title in titles.items()}


def _starting_point(draft: Draft) -> None:
    select_box(
        "**Start from a study**",
        presets(),
        draft.preset,
        lambda id: draft.open(find_experiment(id), id),
        draft.key("preset"),
        placeholder="Your own",
    )
    with st.sidebar, st.expander("Open an experiment's file"):
        file = st.file_uploader("A TOML file", key=draft.key("upload"), max_upload_size=1)
        if file:
            try:
                draft.open(Experiment.from_toml(file.getvalue(), file.name))
                st.rerun()
            except InputError as error:
                show_error(error)


def _design(draft: Draft) -> dict[str, Parameter]:
    """Draw the choice of problem, algorithms and sweep; give the parameters that they take."""

    def change_problem(id: str) -> None:
        problem = find_problem(id)
        draft.open(Experiment(problem.id, tuple(problem.algorithms)[:_ALGORITHMS_AT_FIRST]))

    problem = draft.start.declared
    with st.sidebar:
        titles = {id: ENTRIES[id].title for id in PROBLEM_IDS}
        select_box("**Problem**", titles, problem.id, change_problem, draft.key("problem"))
        titles = {id: each.title for id, each in problem.algorithms.items()}
        draft.algorithms = _choose_some(
            "**Goals to compare**", titles, draft.algorithms, draft.key("goals")
        )
        parameters = {each.name: each for each in parameters_for(problem, draft.algorithms)}
        titles = setting_titles(parameters.values())
        key = draft.key(f"swept-{list(titles)}")
        swept = _choose_some("**Settings to vary**", titles, list(draft.sweep), key, MOST_SWEPT)
        draft.sweep = {name: _values_box(draft, parameters[name], titles[name]) for name in swept}
    return parameters


def _choose_some(
    label: str, titles: dict[str, str], chosen: list[str], key: str, most: int | None = None
) -> list[str]:
    kept = [id for id in chosen if id in titles]
    return st.multiselect(label, list(titles), kept, titles.__getitem__, key, max_selections=most)


def _values_box(draft: Draft, parameter: Parameter, title: str) -> str:
    return st.text_input(
        f"Values: {plain(title.lower())}",
        draft.sweep.get(parameter.name, cell_text(suggested_values(parameter))),
        key=draft.key(f"values-{parameter.name}"),
        help=plain(f"Separated by commas. {parameter.describe()}"),
    )
