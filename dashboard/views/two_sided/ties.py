"""What breaking ties for size has gained, and what it costs."""

import streamlit as st

from dashboard.charts.ties import search_chart
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import plain


def search_panel(view: View) -> None:
    """Draws nothing for a result that did not break ties for size."""
    details = view.result.details
    if "tie_break_cost" not in details:
        return
    st.subheader("What the ties decided", anchor=False)
    if "trace" in details:
        show_chart(search_chart(details["trace"]), view.key("search"))
    st.info(plain(details["tie_break_cost"]))
