"""The look that all charts share: Okabe and Ito's colours, never without a second cue."""

import html
from typing import Any

import plotly.graph_objects as go

BLUE, ORANGE, GREEN, PINK = "#2B8CCB", "#E69F00", "#009E73", "#CC79A7"
WARNING, SKY, YELLOW, GREY = "#D55E00", "#56B4E9", "#B8A800", "#8A8F98"
FAINT = "rgba(138, 143, 152, 0.35)"
CLEAR = "rgba(0, 0, 0, 0)"

_COLOURS = (BLUE, ORANGE, GREEN, PINK, WARNING, SKY, YELLOW, GREY)
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_PATTERNS = ("", "/", ".", "x", "\\", "-", "+")


def literal(text: str, longest: int | None = None) -> str:
    """Text that Plotly shows as it is. Everything from a user's file goes through it."""
    if longest and len(text) > longest:
        text = text[: longest - 1] + "…"
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def colour(series: int) -> str:
    return _COLOURS[series % len(_COLOURS)]


def line_style(series: int) -> dict[str, Any]:
    """The `line` and `marker` of the n-th series of a scatter chart."""
    return {
        "line": {"color": colour(series), "dash": _DASHES[series % len(_DASHES)]},
        "marker": {"color": colour(series), "symbol": _SYMBOLS[series % len(_SYMBOLS)], "size": 9},
    }


def bar_style(series: int) -> dict[str, Any]:
    """The `marker` of the n-th series of a bar chart."""
    pattern = {"shape": _PATTERNS[series % len(_PATTERNS)], "fillmode": "overlay", "solidity": 0.2}
    return {"marker": {"color": colour(series), "pattern": pattern}}


def chart(title: str, across: str = "", up: str = "", height: int = 380) -> go.Figure:
    """An empty figure. `title` says what to read from it; `across` and `up` label the axes."""
    return go.Figure(
        layout={
            "title": {"text": literal(title)},
            "xaxis": {"title": {"text": literal(across)}, "automargin": True},
            "yaxis": {"title": {"text": literal(up)}, "automargin": True},
            "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.0, "x": 0},
            "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
            "hoverlabel": {"namelength": -1},
            "height": height,
            "dragmode": False,
        }
    )
