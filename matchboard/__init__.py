"""Matchboard for notebooks: everything in `solvers`, and the page's figures."""

from typing import TYPE_CHECKING

from solvers import Dataset, Fault, InputError, Result, check, compare, generate, load, solve

if TYPE_CHECKING:
    import plotly.graph_objects as go

__all__ = [
    "Dataset",
    "Fault",
    "InputError",
    "Result",
    "check",
    "compare",
    "figures",
    "generate",
    "load",
    "solve",
]


def figures(result: Result) -> "dict[str, go.Figure]":
    """A result's Plotly figures by name. A result without an assignment has none.

    `overview` is there for the rota, two-sided, one-sided and roommates problems, `outcomes`
    wherever people's lots can be compared, and `graph` where the pairs are few enough to read.
    """
    from dashboard.charts.figures import figures_of

    if not isinstance(result, Result):
        raise InputError("figures takes one result. From a comparison, pick one: results[0].")
    return figures_of(result)
