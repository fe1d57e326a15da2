"""Charts of workers who come and go."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph
from dashboard.charts.intervals import LIMIT_LINE
from dashboard.charts.market import market_graph
from dashboard.charts.style import BLUE, FAINT, GREEN, GREY, WARNING, chart, literal
from solvers.arrivals import Crowd, Decisions, Moment

_WORKERS_DRAWN = 40
_MARKS = {
    "Pencilled in": {"symbol": "circle-open", "color": GREEN, "size": 8, "line": {"width": 2}},
    "Matched": {"symbol": "circle", "color": BLUE, "size": 12},
    "Matched, in a blocking pair": {"symbol": "diamond", "color": WARNING, "size": 13},
    "No task": {"symbol": "x", "color": GREY, "size": 10},
    "No task, in a blocking pair": {"symbol": "x", "color": WARNING, "size": 12},
}


def moment_graph(crowd: Crowd, moment: Moment) -> Graph:
    """The matching so far, among the workers who have come."""
    graph = market_graph(crowd.market, moment.final, moment.blocking)
    matched, *others = graph.layers
    pencilled = replace(
        matched,
        kind="marked",
        title="Pencilled in",
        left=moment.pencilled.applicants,
        right=moment.pencilled.places,
    )
    arrived = np.flatnonzero(crowd.arrives <= moment.time)
    return replace(
        graph,
        title=f"Those who have come by time {moment.time:g}. {graph.title}",
        titles=("Workers", "Tasks"),
        layers=[matched, pencilled, *others],
        shown=(arrived, np.arange(len(crowd.survey.places))),
    )


def timeline_chart(
    crowd: Crowd, decisions: Decisions, unstable: set[int], time: float | None = None
) -> go.Figure:
    """A bar for each stay, and a mark for each decision; of a large crowd, those near `time`."""
    queue = np.lexsort((crowd.leaves, crowd.arrives))
    end = 0 if time is None else int(np.searchsorted(crowd.arrives[queue], time, "right"))
    workers = queue[max(0, end - _WORKERS_DRAWN) :][:_WORKERS_DRAWN].tolist()
    rows = {worker: row for row, worker in enumerate(workers)}
    part = f" ({len(rows)} of {len(queue):,} workers)" if len(rows) < len(queue) else ""
    title = f"Who was present, and when they were matched{part}"
    figure = chart(title, "Time", height=130 + 26 * len(rows))
    figure.add_scatter(
        x=[x for w in workers for x in (crowd.arrives[w], crowd.leaves[w], None)],
        y=[y for row in rows.values() for y in (row, row, None)],
        mode="lines",
        line={"color": FAINT, "width": 14},
        name="Present",
        hoverinfo="skip",
    )
    marks: dict[str, list[int]] = {name: [] for name in _MARKS}
    for index in np.flatnonzero(np.isin(decisions.workers, workers)).tolist():
        kind = "Matched" if decisions.tasks[index] >= 0 else "No task"
        if decisions.final[index]:
            marks[kind + ", in a blocking pair" * (decisions.workers[index] in unstable)].append(
                index
            )
        elif kind == "Matched":
            marks["Pencilled in"].append(index)
    tasks = [*crowd.survey.places, ""]
    for name, made in marks.items():
        figure.add_scatter(
            x=decisions.times[made],
            y=[rows[worker] for worker in decisions.workers[made].tolist()],
            mode="markers" if name == "Pencilled in" else "markers+text",
            text=[literal(tasks[task], 20) for task in decisions.tasks[made].tolist()],
            textposition="middle right",
            cliponaxis=False,
            marker=_MARKS[name],
            name=name,
            hoverinfo="text+name+x",
        )
    if time is not None:
        figure.add_vline(time, line=LIMIT_LINE)
    first, last = crowd.arrives[workers].min(), crowd.leaves[workers].max()
    room = (last - first) or 1
    figure.update_xaxes(range=[first - room / 20, last + room / 3], showgrid=True)
    return figure.update_yaxes(
        tickvals=list(rows.values()),
        ticktext=[literal(crowd.survey.applicants[worker], 24) for worker in workers],
        range=[len(rows) - 0.4, -0.6],
        showgrid=False,
        zeroline=False,
    )
