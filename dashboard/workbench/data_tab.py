"""The Data tab: each table, to read and to edit."""

import streamlit as st

from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.grid import edit_table
from dashboard.workbench.text import plain


def data_tab(bench: Bench, loaded: Loaded) -> None:
    st.caption(
        "Double-click a cell to change it; the last row adds one. Your files stay as they are."
    )
    for index, table in enumerate(bench.tables):
        st.markdown(f"**{plain(table.name)}**")
        if changed := edit_table(table, bench.key(f"grid-{index}")):
            bench.replace_table(index, changed)
            st.rerun()
