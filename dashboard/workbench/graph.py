"""The Graph tab's bipartite graph, with its focus and its switches."""

from collections.abc import Callable
from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.graph import Graph, Node
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import plain


def graph_panel(
    view: View, graph: Graph, name: str = "graph", overview: Callable[[], go.Figure] | None = None
) -> None:
    """Draw the graph whole, or around the name that the user chose.

    A large one opens on its `overview`, or without one, around its busiest name.
    """
    keys = [view.key(f"{name}-focus-{side}") for side in (0, 1)]
    _keep_the_newer_focus(keys)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = [
            pick_name(f"Focus: {title.lower()}", names, key, None, "All")
            for title, names, key in zip(graph.titles, graph.names, keys, strict=True)
        ]
        focus = next((Node(side, i) for side, i in enumerate(chosen) if i is not None), None)
        at_a_glance = overview if graph.is_large and focus is None else None
        if graph.is_large and focus is None and not overview:
            focus = graph.busiest()
        faint = next((layer for layer in graph.layers if layer.kind == "faint"), None)
        show_faint = (
            faint
            and not (focus or at_a_glance)
            and st.toggle(faint.title, key=view.key(f"{name}-faint"))
        )
        if focus and overview and graph.is_large:
            st.button("Back to the overview", on_click=_clear, args=(keys,))
    if focus:
        whole, graph = graph, graph.around(focus)
        note = f"Showing {whole.names[focus.side][focus.number]} and those connected"
        if whole.is_large:
            note += ", or the first of them: the whole graph is too large to read"
        st.caption(plain(note) + ". Choose another name above, or click one.")
    elif not show_faint:
        graph = replace(graph, layers=[layer for layer in graph.layers if layer.kind != "faint"])
    chart_key = view.key(f"{name}-chart-{focus}")

    def focus_on_click() -> None:
        for point in st.session_state[chart_key]["selection"]["points"][:1]:
            if "customdata" in point:
                side, index = (point["customdata"][i] for i in (0, 1))
                st.session_state[keys[side]] = graph.names[side][index]
                st.session_state[keys[1 - side]] = None

    figure = at_a_glance() if at_a_glance else bipartite_chart(graph)
    show_chart(figure, chart_key, on_select=focus_on_click, selection_mode="points")
    if at_a_glance:
        st.caption("Click in a place's row to see who is there, and who would like to be.")


def _clear(keys: list[str]) -> None:
    st.session_state.update(dict.fromkeys(keys))


def _keep_the_newer_focus(keys: list[str]) -> None:
    """Choosing a name on one side clears the other."""
    sides = [key for key in keys if st.session_state.get(key)]
    if len(sides) == 2:
        older = st.session_state.get(f"{keys[0]}-side", keys[0])
        st.session_state[older] = None
        sides.remove(older)
    st.session_state[f"{keys[0]}-side"] = sides[0] if sides else keys[0]
