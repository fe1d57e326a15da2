"""The payments page's own tabs."""

from functools import partial

import streamlit as st

from dashboard.charts.payments import (
    deals_chart,
    fractions_chart,
    queue_chart,
    sales_graph,
    shares_chart,
)
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_evidence, show_rows
from solvers import Result
from solvers.core import Table
from solvers.payments import Ledger, Market, Queue


def result(view: View) -> None:
    show_chart(shares_chart(view.result))
    assignment_tables(view, None, **_labels(view.instance))


def graph(view: View) -> None:
    market = view.instance
    if isinstance(market, Queue):
        show_chart(queue_chart(view.result.assignment))
    elif len(market.sides) == 2:
        _own_price(view)
        if view.result.status != "invalid":
            graph_panel(view, sales_graph(Ledger(market, view.solution)))
    else:
        focus = pick_name("Focus", market.labels, view.key("focus"), None, "Everyone")
        show_chart(deals_chart(Ledger(market, view.solution), focus))
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    if isinstance(market, Market):
        show_evidence("Who would break away", view.result.audit.check("stable").evidence)


def why(view: View) -> None:
    instance = view.instance
    names = instance.names if isinstance(instance, Queue) else instance.labels
    if (chosen := pick_name("Explain the result for", names, view.key("who"))) is None:
        return
    explain = partial(view.result.why, names[chosen])
    if lines := view.background("why", (view.result, chosen), lambda *_: explain()):
        st.markdown(f"**{plain(lines[0])}**\n\n{bullets(lines[1:])}")


def unsolved(result: Result) -> None:
    if result.status != "none_exists":
        st.caption("Allow more time under “More settings”.")
        return
    market, proof = result.dataset.instance, result.details
    show_chart(fractions_chart(market, proof["fractional_deals"]))
    st.markdown(
        "Stable shares must give the members of every deal at least what it is worth. The "
        "part-time deals keep nobody busy for more than their time, so such shares would add up to "
        f"at least {market.words(proof['fractional_value'])}. But there is at most "
        f"{market.words(proof['best_value'])} to share."
    )
    show_rows(proof["fractional_deals"], column_config=_labels(market))
    st.info("The goal “Most value, split equally” shows the best deals, and who would break away.")


def _own_price(view: View) -> None:
    """Change one seller's share, and leave the rest of the deal to the buyer."""
    rows = view.result.assignment
    with st.container(horizontal=True, vertical_alignment="bottom"):
        deals = [f"{row['buyer']} buys from {row['seller']}" for row in rows]
        chosen = pick_name("Try your own price", deals, view.key("own-deal"), None, "Choose a deal")
        share = st.number_input(
            "The seller's share",
            value=None if chosen is None else float(rows[chosen]["seller_share"]),
            step=1.0,
            format="%g",
            disabled=chosen is None,
            key=view.key(f"own-share-{chosen}"),
        )
        pressed = st.button("Check it", disabled=share is None, key=view.key("own-price"))
    if pressed:
        priced = [
            (row["buyer"], row["seller"], share if index == chosen else row["seller_share"])
            for index, row in enumerate(rows)
        ]
        view.bench.edit(Table.of("assignment", ("buyer", "seller", "seller_share"), priced))
        st.rerun()


def _labels(instance: Market | Queue) -> dict[str, str]:
    """Three sides go by the user's own names for them."""
    if isinstance(instance, Queue) or len(instance.sides) < 3:
        return {}
    sides = dict(zip(instance.columns, instance.sides, strict=True))
    return sides | {f"{column}_share": f"{side} share" for column, side in sides.items()}
