"""The command and the Python lines that give the page's result again."""

import shlex

import streamlit as st

from solvers import Result
from solvers.core import DEFAULT_TIME_LIMIT, GIVEN
from solvers.tables import SUFFIX


def command_and_lines(result: Result, time_limit: float) -> tuple[str, str]:
    """For the saved workspace, which holds the data and the way that it was read."""
    problem, file = result.dataset.problem, f"{result.problem}{SUFFIX}"
    declared = (*problem.algorithm(result.algorithm).parameters, *problem.audit_parameters)
    own = {
        p.name: result.parameters[p.name]
        for p in declared
        if result.parameters[p.name] != p.default
    }
    limit = {"time_limit": time_limit} if time_limit != DEFAULT_TIME_LIMIT else {}
    words = [
        "matchboard",
        "solve",
        problem.id,
        file,
        "-a",
        result.algorithm,
        "--seed",
        str(result.seed),
    ]
    words += [word for seconds in limit.values() for word in ("--time-limit", f"{seconds:g}")]
    words += [word for name, value in own.items() for word in ("-p", f"{name}={value}")]
    options = "".join(
        f", {name}={value!r}" for name, value in {"seed": result.seed, **limit, **own}.items()
    )
    lines = (
        "import matchboard\n\n"
        f"data = matchboard.load({problem.id!r}, {file!r})\n"
        f"result = matchboard.solve(data, {result.algorithm!r}{options})"
    )
    return shlex.join(words), lines


def reproducing_panel(result: Result, time_limit: float) -> None:
    if result.algorithm == GIVEN:
        return
    with st.expander("Get this result from a terminal or a notebook"):
        st.caption(
            "Press “Save workspace” in the side panel, and run one of these beside that file."
        )
        for text, language in zip(
            command_and_lines(result, time_limit), ("sh", "python"), strict=True
        ):
            st.code(text, language, wrap_lines=True)
