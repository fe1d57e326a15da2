"""Each machine's load against its capacity, and an allocation as a graph."""

from dataclasses import replace

import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Node
from dashboard.charts.market import market_graph
from dashboard.charts.style import CLEAR, GREY, SKY, WARNING, chart, literal
from solvers.core import Matching
from solvers.jobs import Stability

_MOST_MACHINES, _MOST_BLOCKS, _LONGEST_LABEL = 30, 20, 20
_BEHIND_THE_NAMES = -1


def load_chart(state: Stability) -> go.Figure:
    workload, loads = state.workload, state.machines.loads
    machines, title = (
        list(range(len(loads))),
        "Each machine's jobs, best first, against its capacity.",
    )
    if len(machines) > _MOST_MACHINES:
        machines.sort(key=lambda machine: workload.capacities[machine] - loads[machine])
        title = (
            f"The {_MOST_MACHINES} fullest of {len(loads):,} machines, against their capacities."
        )
    machines = machines[:_MOST_MACHINES]
    figure = chart(title, "Size", height=130 + 44 * len(machines))
    figure.add_trace(_jobs(state, machines))
    capacities = [workload.amount(workload.capacities[machine]) for machine in machines]
    excess = [max(loads[machine] - workload.capacities[machine], 0) for machine in machines]
    if any(excess):
        figure.add_bar(
            x=[workload.amount(units) or None for units in excess],
            base=capacities,
            orientation="h",
            width=0.94,
            zorder=_BEHIND_THE_NAMES,
            marker={
                "color": CLEAR,
                "pattern": {"shape": "/", "fgcolor": WARNING, "solidity": 0.4},
                "line": {"color": WARNING, "width": 2},
            },
            name="Over capacity",
            hoverinfo="skip",
        )
    figure.add_scatter(
        x=capacities,
        y=list(range(len(machines))),
        mode="markers",
        marker={"symbol": "line-ns", "size": 36, "line": {"width": 4, "color": GREY}},
        name="Capacity",
        zorder=_BEHIND_THE_NAMES,
        hovertext=[
            f"Capacity {workload.words(workload.capacities[m])}, load {workload.words(loads[m])}"
            for m in machines
        ],
        hoverinfo="text",
    )
    names = [literal(workload.machines[machine], _LONGEST_LABEL) for machine in machines]
    figure.update_yaxes(tickvals=list(range(len(names))), ticktext=names, autorange="reversed")
    figure.update_yaxes(showgrid=False, zeroline=False)
    return figure.update_layout(barmode="overlay", uniformtext={"minsize": 10, "mode": "hide"})


def allocation_graph(state: Stability) -> Graph:
    workload, allocation = state.workload, state.allocation
    matching = Matching(allocation.jobs, allocation.machines)
    graph = market_graph(workload.market, matching, state.blocking)
    placed, *others = graph.layers

    def amount_and_ranks(job: int, machine: int) -> str:
        rows = [row for row in state.jobs.rows[job] if allocation.machines[row] == machine]
        part, size = workload.words(state.jobs.total(rows)), workload.words(workload.sizes[job])
        return f"{part} of {size}; {placed.hover(job, machine)}"

    loads = enumerate(zip(state.machines.loads, workload.capacities, strict=True))
    return replace(
        graph,
        title=graph.title.replace("the matching", "where the jobs go"),
        titles=("Jobs", "Machines"),
        layers=[replace(placed, title="Placed", hover=amount_and_ranks), *others],
        marked=[Node(1, machine) for machine, (load, capacity) in loads if load > capacity],
        marked_title="Overfilled",
    )


def _jobs(state: Stability, machines: list[int]) -> go.Bar:
    """A block a job; on a crowded machine, one block for them all."""
    workload, blocks = state.workload, []
    for line, machine in enumerate(machines):
        rows, start = state.machines.rows[machine], 0
        for together in [rows] if len(rows) > _MOST_BLOCKS else [[row] for row in rows]:
            units, job = state.machines.total(together), state.allocation.jobs[together[0]]
            name = workload.jobs[job] if len(together) == 1 else f"{len(together):,} jobs"
            blocks.append((line, start, units, literal(name)))
            start += units
    return go.Bar(
        y=[line for line, *_ in blocks],
        base=[workload.amount(start) for _, start, _, _ in blocks],
        x=[workload.amount(units) for _, _, units, _ in blocks],
        text=[name for *_, name in blocks],
        hovertext=[f"{name}: {workload.words(units)}" for _, _, units, name in blocks],
        hoverinfo="text",
        orientation="h",
        width=0.52,
        marker={"color": SKY, "line": {"color": "white", "width": 1.5}},
        textposition="inside",
        textangle=0,
        insidetextanchor="start",
        insidetextfont={"color": "black"},
        name="Jobs",
    )
