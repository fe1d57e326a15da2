"""A search for the largest stable matching: size and bound against time."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from dashboard.charts.style import chart, line_style


def search_chart(trace: Sequence[Mapping[str, Any]]) -> go.Figure:
    """`trace` begins with what a lottery places, and ends where the search did."""
    first, last = trace[0], trace[-1]
    figure = chart(_title(first["size"], last["size"], last["bound"]), "Seconds", "Placed", 320)
    seconds = [point["seconds"] for point in trace]
    figure.add_scatter(
        x=seconds,
        y=[point["size"] for point in trace],
        text=[point["stage"] for point in trace],
        name="Best so far",
        mode="lines+markers",
        line_shape="hv",
        hovertemplate="%{y:,} placed after %{x:.3f} s: %{text}<extra></extra>",
        **line_style(0),
    )
    # Most gains come in the first moments of a long search, which an even scale would hide.
    tenfold = len(trace) > 4 and seconds[-1] > 30 * seconds[0]
    if tenfold:
        figure.update_xaxes(type="log", dtick=1, title_text="Seconds, each step tenfold")
    levels = {
        "Bound": [point["bound"] for point in (first, *trace)],
        "Lottery": [first["size"]] * (1 + len(trace)),
    }
    for series, (name, sizes) in enumerate(levels.items(), 1):
        figure.add_scatter(
            x=[seconds[0] if tenfold else 0, *seconds],
            y=sizes,
            name=name,
            mode="lines",
            line_shape="hv",
            hovertemplate=f"{name}: %{{y:,}}<extra></extra>",
            **line_style(series),
        )
    # Without this, a short range gets ticks at fractions of a person.
    figure.update_yaxes(tickformat=",d", dtick=1 if first["bound"] - first["size"] < 8 else None)
    return figure


def _title(by_lottery: int, size: int, bound: int) -> str:
    found = f"A lottery placed {by_lottery:,}; the search placed {size - by_lottery:,} more."
    if size == by_lottery:
        found = f"The search placed no more than the lottery's {size:,}."
    elif not by_lottery:
        found = f"A lottery missed a minimum; the search met them all and placed {size:,}."
    if size == bound:
        return f"{found} No stable matching places more."
    return f"{found} No stable matching places more than {bound:,}."
