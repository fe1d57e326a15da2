"""Adding, renaming and removing columns and tables, for data that is typed on the page."""

from dataclasses import replace

import streamlit as st

from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.text import plain
from solvers.core import Role, Table
from solvers.tables import Sheet, fold


def columns_menu(bench: Bench, index: int, sheet: Sheet | None) -> None:
    menu = st.popover("Change columns", key=bench.key(f"columns-{index}"), on_change="rerun")
    if not menu.open:
        return
    table = bench.tables[index]

    def key(name: str) -> str:
        return bench.key(f"{name}-{index}-{bench.revision}")

    with menu:
        if sheet is not None and (
            unused := [c for c in sheet.role.columns if not sheet.has(c.name)]
        ):
            st.caption("  \n".join(f"**{plain(c.name)}** {plain(c.help)}" for c in unused))
        with st.form(key("add"), border=False):
            title = st.text_input("New column")
            added = st.form_submit_button("Add") and _is_new(title, table)
        with st.form(key("change"), border=False):
            positions = range(len(table.header))
            column = st.selectbox(
                "Existing column", positions, format_func=table.header.__getitem__
            )
            name = st.text_input("New name")
            with st.container(horizontal=True):
                renamed = st.form_submit_button("Rename") and _is_new(name, table)
                removed = st.form_submit_button("Remove", disabled=len(table.header) == 1)
    if added:
        table = replace(
            table, header=(*table.header, title.strip()), rows=[[*row, ""] for row in table.rows]
        )
    elif renamed:
        table = replace(
            table, header=(*table.header[:column], name.strip(), *table.header[column + 1 :])
        )
    elif removed:
        rows = [[*row[:column], *row[column + 1 :]] for row in table.rows]
        table = replace(table, header=table.header[:column] + table.header[column + 1 :], rows=rows)
    else:
        return
    meanings = {text: m for text, m in table.meanings.items() if text in table.header}
    bench.replace_table(index, replace(table, meanings=meanings))
    st.rerun()


def remove_button(bench: Bench, index: int, label: str) -> None:
    def remove() -> None:
        bench.replace_tables([*bench.tables[:index], *bench.tables[index + 1 :]])

    st.button(label, bench.key(f"remove-{index}"), on_click=remove)


def add_table_buttons(bench: Bench, loaded: Loaded) -> None:
    present = loaded.reading.sheets if loaded.reading else {}
    missing = [role for role in bench.problem.roles if role.name not in present]
    with st.container(horizontal=True):
        for role in missing:
            key = bench.key(f"add-{role.name}")
            if st.button(f"Add the {role.title} table", key, role.help):
                bench.replace_tables([*bench.tables, _new_table(role, loaded)])
                st.rerun()


def _new_table(role: Role, loaded: Loaded) -> Table:
    """What the data implies for this role, such as the places that are listed; else a blank."""
    implied = loaded.dataset.tables() if loaded.dataset else []
    blank = Table(role.name, tuple(column.name for column in role.columns), [])
    return replace(next((t for t in implied if t.name == role.name), blank), role=role.name)


def _is_new(title: str, table: Table) -> bool:
    if not title.strip():
        st.text("Type a name for the column.")
    elif fold(title) in map(fold, table.header):
        st.text("There is a column of that name already.")
    else:
        return True
    return False
