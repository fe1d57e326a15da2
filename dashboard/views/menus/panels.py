"""The menus page's charts, tables and explanations."""

import streamlit as st

from dashboard.charts.menus import menu_graph, menu_grid, supplier_charts
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import bullets, show_rows
from solvers.menus import Outlook, customer_names, explain_supplier, menu_effects, outlook_of

_MOST_LINES = 40
_MOST_MENU_ENTRIES_LISTED = 200_000
_SHARE = st.column_config.NumberColumn(format="percent")
_FIGURE = st.column_config.NumberColumn(format="%.3f")
_SMALL_FIGURE = st.column_config.NumberColumn(format="%.2g")


def result(view: View) -> None:
    if not view.solution.shown.size:
        st.caption("Menus need at least one customer and one supplier.")
        return
    if ahead := _outlook(view):
        for column, figure in zip(
            st.columns(3), supplier_charts(view.instance, ahead), strict=True
        ):
            with column:
                show_chart(figure)
    tables = view.result.audit.tables
    name = st.pills(
        "Table",
        list(tables),
        default="By supplier",
        required=True,
        key=view.key("table"),
        label_visibility="collapsed",
    )
    rows = tables[name]
    if name == "By customer" and view.solution.shown.sum() > _MOST_MENU_ENTRIES_LISTED:
        rows = rows[: max(1, _MOST_MENU_ENTRIES_LISTED // view.result.metrics["longest_menu"])]
        st.caption(f"The first {len(rows):,} menus. The downloads have them all.")
    formats = dict.fromkeys(("chance_of_match", "chance_of_asking"), _SHARE)
    formats |= dict.fromkeys(("expected_requests", "wasted_requests"), _FIGURE)
    show_rows(rows, column_config=formats)


def graph(view: View) -> None:
    platform, menus = view.instance, view.solution
    if not menus.shown.size:
        st.caption("There are no menus to draw.")
        return
    show_chart(menu_grid(platform, menus))
    if menus.shown.sum() > _MOST_LINES:
        st.caption("As lines these menus would be too tangled to read. Why? shows any one of them.")
    elif ahead := _outlook(view):
        graph_panel(view, menu_graph(platform, menus, ahead))


def why(view: View) -> None:
    platform, menus = view.instance, view.solution
    supplier = pick_name("Explain the exposure of", platform.suppliers, view.key("why"))
    if supplier is None:
        st.caption("There is no supplier to explain.")
        return
    if ahead := _outlook(view):
        st.markdown(bullets(explain_supplier(platform, ahead, supplier)))
    customer = pick_name("Explain the menu of customer", customer_names(platform), view.key("who"))
    if customer is None:
        return
    effects = view.background(
        "effects", (view.result, customer), lambda *_: menu_effects(platform, menus, customer)
    )
    if effects:
        st.caption(
            "A request's worth is what it adds to that supplier's chance of a match, given the "
            "other menus. The change says how many more matches to expect if this one name were "
            "added or dropped."
        )
        show_rows(effects, column_config={"request_worth": _FIGURE, "change": _SMALL_FIGURE})


def _outlook(view: View) -> Outlook | None:
    return view.background(
        "outlook", view.result, lambda *_: outlook_of(view.instance, view.solution)
    )
