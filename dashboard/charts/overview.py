"""A whole market at a glance: each place's demand, its seats, and where blocking pairs gather."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.style import (
    BLUE,
    CLEAR,
    FAINT,
    GREY,
    ORANGE,
    PINK,
    SKY,
    WARNING,
    chart,
    literal,
)
from solvers.core import Ints, Matching, Survey, by_name, counted

_PLACES_SHOWN = 20
_SHOWN_FOR_TROUBLE = 8
_MOST_TICKS = 8
_ROW_PIXELS = 21
_STRIP_PIXELS = 40
_OUTCOMES = ("First choice", "Second choice", "Other", "No place")
OUTCOME_STYLES = tuple(
    {"color": colour, "pattern": {"shape": shape, "fillmode": "overlay", "solidity": 0.2}}
    for colour, shape in ((BLUE, ""), (SKY, "/"), (GREY, "."), (PINK, "|"))
)


@dataclass(frozen=True)
class Demand:
    """By place. A first choice that is shared among tied places counts in parts.

    `filled` has a row each for first, second and lower choices.
    """

    names: Sequence[str]
    seats: Ints
    first_choices: np.ndarray
    filled: Ints
    blocks: Ints
    cut_offs: Ints | None
    unplaced: int
    minimums: Ints

    @classmethod
    def of(
        cls,
        survey: Survey,
        matching: Matching,
        blocked: Ints,
        cut_offs: Ints | None = None,
        ranks: Ints | None = None,
    ) -> "Demand":
        """`blocked` has the place of each blocking pair, and `cut_offs` 0 where there is none.

        `ranks` are those of the matching's rows, where the lists of places do not tell them.
        """
        lists, count = survey.applicant_lists, len(survey.places)
        best = lists.ranks == lists.ranks[lists.starts[lists.owners]]
        shares = 1 / np.bincount(lists.owners[best], minlength=len(lists))[lists.owners[best]]
        ranks = lists.rank_of(matching.applicants, matching.places) if ranks is None else ranks
        tiers = np.where((ranks == 0) | (ranks > 2), 2, ranks - 1)
        filled = np.bincount(tiers * count + matching.places, minlength=3 * count).reshape(3, count)
        wanted = np.bincount(lists.options[best], shares, count)
        blocks = np.bincount(blocked, minlength=count)
        unplaced = len(lists) - len(np.unique(matching.applicants))
        seats, minimums = survey.capacities, survey.minimums
        return cls(survey.places, seats, wanted, filled, blocks, cut_offs, unplaced, minimums)

    @property
    def closed(self) -> np.ndarray:
        return (self.minimums > 0) & ~self.filled.any(axis=0)

    def shown(self) -> Ints:
        """The most over-subscribed first, with some that close or at which most pairs block."""
        pressure = self.first_choices / np.maximum(self.seats, 0.5)
        order = np.lexsort((by_name(self.names), -pressure))
        blocked = order[np.argsort(-self.blocks[order], kind="stable")][:_SHOWN_FOR_TROUBLE]
        closed = order[self.closed[order]][:_SHOWN_FOR_TROUBLE]
        chosen = dict.fromkeys(np.r_[blocked[self.blocks[blocked] > 0], closed, order].tolist())
        return order[np.isin(order, list(chosen)[:_PLACES_SHOWN])]

    def in_words(self, place: int) -> str:
        words = (
            f"{self.names[place]}: first choice of {self.first_choices[place]:,.0f}; "
            f"{self.filled[:, place].sum():,} of {counted(int(self.seats[place]), 'seat')} filled"
        )
        if self.minimums[place]:
            words += f"; needs at least {self.minimums[place]:,}"
        if self.cut_offs is not None and self.cut_offs[place]:
            words += f"; the last applicant taken has rank {self.cut_offs[place]:,} on its list"
        return words + f"; {counted(int(self.blocks[place]), 'blocking pair')}" * bool(
            self.blocks[place]
        )


def overview_chart(demand: Demand) -> go.Figure:
    """A point's `customdata` is the side 1 and its place, as in the bipartite graph."""
    places = demand.shown()
    rows, hidden = np.arange(len(places)), len(demand.names) - len(places)
    up = f"Places ({len(places)} of {len(demand.names):,})" if hidden else "Places"
    plot_pixels = _STRIP_PIXELS + _ROW_PIXELS * max(len(places), 7)
    figure = chart(_title(demand, places), "Applicants", up, 90 + plot_pixels)
    _add_everyone(figure, demand, _STRIP_PIXELS / plot_pixels)
    common = {
        "y": rows,
        "customdata": [(1, place) for place in places.tolist()],
        "hovertext": [literal(demand.in_words(place)) for place in places],
        "hoverinfo": "text",
    }
    # Only the diamond answers, and it does so anywhere in its row: a bar may be too thin to hit.
    bars = {"orientation": "h", "y": rows, "hoverinfo": "skip"}
    for marker, counts in zip(OUTCOME_STYLES, demand.filled[:, places], strict=False):
        figure.add_bar(x=counts, marker=marker, showlegend=False, **bars)
    empty = np.maximum(demand.seats - demand.filled.sum(axis=0), 0)[places]
    outline = {"color": CLEAR, "line": {"color": GREY, "width": 1}}
    figure.add_bar(x=empty, name="Empty seats", marker=outline, **bars)
    if (needy := np.flatnonzero(demand.minimums[places])).size:
        tick = {"symbol": "line-ns-open", "size": 14, "color": WARNING, "line": {"width": 3}}
        figure.add_scatter(
            x=demand.minimums[places][needy],
            y=needy,
            mode="markers",
            marker=tick,
            name="Minimum",
            hoverinfo="skip",
        )
    diamond = {
        "color": ORANGE,
        "symbol": "diamond",
        "size": 10,
        "line": {"width": 1, "color": FAINT},
    }
    wanted = demand.first_choices[places]
    figure.add_scatter(x=wanted, mode="markers", marker=diamond, name="Ranked it first", **common)
    if demand.blocks.any():
        marker = {"color": WARNING, "pattern": {"shape": "x", "fillmode": "overlay"}}
        figure.add_bar(
            x=demand.blocks[places],
            showlegend=False,
            marker=marker,
            xaxis="x2",
            **bars | common,
        )
        second = {"domain": (0.78, 1), "title": {"text": "Blocking pairs"}, "anchor": "y"}
        figure.update_layout(xaxis={"domain": (0, 0.74)}, xaxis2=second)
    labels = [literal(demand.names[place], 22) + _remark(demand, place) for place in places]
    figure.layout.yaxis.update(
        tickvals=rows, ticktext=labels, range=(len(rows) - 0.5, -0.5), zeroline=False
    )
    figure.layout.xaxis.rangemode = "nonnegative"
    if max(wanted.max(initial=0), demand.seats[places].max(initial=0)) <= _MOST_TICKS:
        figure.layout.xaxis.dtick = 1  # Plotly would mark half people.
    # Just beyond the corner, the legend may use the room above the names too, as a phone needs.
    figure.update_layout(legend={"x": 1.001, "y": 1.001, "xanchor": "right"})
    figure.update_xaxes(fixedrange=True).update_yaxes(fixedrange=True)
    return figure.update_layout(hovermode="y", barmode="stack", legend_traceorder="normal")


def _add_everyone(figure: go.Figure, demand: Demand, share: float) -> None:
    """A strip for the whole market, in the top `share` of the plot. The legend has its counts."""
    counts = [*demand.filled.sum(axis=1).tolist(), demand.unplaced]
    strip = {"y": ["All applicants"], "orientation": "h", "xaxis": "x3", "yaxis": "y3"}
    for outcome, marker, count in zip(_OUTCOMES, OUTCOME_STYLES, counts, strict=True):
        name = f"{outcome}: {count:,}"
        figure.add_bar(x=[count], name=name, marker=marker, hoverinfo="skip", **strip)
    figure.update_layout(
        xaxis3={"anchor": "y3", "visible": False, "range": (0, max(sum(counts), 1))},
        yaxis3={"anchor": "x3", "domain": (1 - 0.7 * share, 1), "automargin": True},
        yaxis_domain=(0, 1 - share),
    )


def place_in_words(name: str) -> str:
    """A bare number would be taken for a count."""
    return "place " * name.isdecimal() + name


def _remark(demand: Demand, place: int) -> str:
    if demand.closed[place]:
        return " · does not run"
    known = demand.cut_offs is not None and demand.cut_offs[place]
    return f" · last taken: rank {known:,}" if known else ""


def _title(demand: Demand, places: Ints) -> str:
    if not len(places):
        return "There are no places"
    top, worst = places[0], int(demand.blocks.argmax())
    name = place_in_words(demand.names[top])
    wanted, seats = round(demand.first_choices[top]), int(demand.seats[top])
    lead = "Most over-subscribed is" if wanted > seats else "Most in demand is"
    title = f"{lead} {name}: the first choice of {wanted:,}, with {counted(seats, 'seat')}."
    if demand.blocks.any():
        name = place_in_words(demand.names[worst])
        share = f"{demand.blocks[worst]:,} of {demand.blocks.sum():,}"
        title += f" Most blocking pairs are at {name}: {share}."
    return title
