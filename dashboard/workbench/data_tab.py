"""The Data tab: each table, how it was read, and the means to mend both."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from dashboard.workbench import corrections, reshaping
from dashboard.workbench.bench import Bench, Loaded
from dashboard.workbench.data_downloads import data_downloads
from dashboard.workbench.forms import parameter_form
from dashboard.workbench.goal import everyday_reader_parameters
from dashboard.workbench.grid import edit_table
from dashboard.workbench.text import bullets, plain
from dashboard.workbench.uploads import upload_behind
from solvers.core import Fault, counted, joined
from solvers.tables import IGNORED, ROLE, WORDS, Sheet

_FAULTS_BESIDE_A_GRID = 8


def data_tab(bench: Bench, loaded: Loaded) -> None:
    st.caption(
        "Double-click a cell to change it. The last row adds a row; to remove one, tick it at its "
        "left edge and press Delete. Your files stay as they are."
    )
    sheets = loaded.reading.placed if loaded.reading else [None] * len(bench.tables)
    faults = loaded.error.faults if loaded.error else ()
    for index, (table, sheet) in enumerate(zip(bench.tables, sheets, strict=True)):
        with st.container(border=True, key=f"table-{index}"):
            if table.header:
                _table(bench, index, sheet, [fault for fault in faults if fault.file == table.name])
            else:
                _unreadable_file(bench, index)
    reshaping.add_table_buttons(bench, loaded)
    _reader_settings(bench)
    if loaded.dataset:
        data_downloads(bench, loaded.dataset)


def _table(bench: Bench, index: int, sheet: Sheet | None, faults: Sequence[Fault]) -> None:
    table = bench.tables[index]
    st.markdown(f"**{plain(table.name)}** · {counted(len(table.rows), 'row')}")
    reading = bench.load().reading
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if reading and index in reading.joined:
            st.markdown("Read as further columns of the people's table.")
        else:
            unsure = any(fault.parameter == ROLE for fault in faults)
            corrections.role_and_layout(bench, index, sheet, unsure)
        reshaping.columns_menu(bench, index, sheet)
    _show_faults(
        [fault for fault in faults if fault.row or not (fault.choices or fault.parameter == WORDS)]
    )
    if changed := edit_table(table, bench.key(f"grid-{index}"), numbered=True):
        bench.replace_table(index, changed)
        st.rerun()
    notes = table.notes if sheet is None else [_columns_taken(sheet), *sheet.notes()]
    if any(notes):
        st.caption("  \n".join(plain(note) for note in notes if note))
    key = bench.key(f"correct-{index}")
    panel = st.expander("Correct how this was read", key=key, on_change="rerun")
    if not panel.open:
        return
    with panel:
        if sheet is not None:
            corrections.column_boxes(bench, index, sheet)
        if upload := upload_behind(bench, table):
            corrections.file_boxes(bench, index, upload)
        with st.container(horizontal=True):
            corrections.undo_button(bench, index)
            reshaping.remove_button(bench, index, "Remove this table")


def _unreadable_file(bench: Bench, index: int) -> None:
    table = bench.tables[index]
    st.markdown(f"**{plain(table.name)}** · not read")
    if upload := upload_behind(bench, table):
        _show_faults([fault for fault in upload.faults if not fault.choices])
        corrections.file_boxes(bench, index, upload)
    reshaping.remove_button(bench, index, "Go on without this file")


def _show_faults(faults: Sequence[Fault]) -> None:
    lines = [str(replace(fault, file=None, choices=())) for fault in faults[:_FAULTS_BESIDE_A_GRID]]
    lines = [line[0].upper() + line[1:] for line in lines]
    if len(faults) > len(lines):
        lines.append(f"… and {len(faults) - len(lines):,} more.")
    if lines:
        st.warning(bullets(lines) if len(lines) > 1 else plain(lines[0]))


def _columns_taken(sheet: Sheet) -> str:
    """What the columns were taken for, where their headers do not say just that."""
    columns = defaultdict(list)
    for title, meaning in zip(sheet.table.header, sheet.meanings, strict=True):
        if meaning not in (None, IGNORED, title.casefold()):
            columns[meaning].append(f'"{title}"')
    taken = [f"{joined(titles, 3)} as {meaning}" for meaning, titles in columns.items()]
    return f"Read {'; '.join(taken)}." if taken else ""


def _reader_settings(bench: Bench) -> None:
    everyday = everyday_reader_parameters(bench)
    advanced = [p for p in bench.problem.reader_parameters if p not in everyday]
    if not advanced:
        return
    panel = st.expander("More about reading", key=bench.key("reading"), on_change="rerun")
    if not panel.open:
        return
    with panel:
        corrections.reader_boxes(bench, [p for p in advanced if p.choices])
        parameter_form([p for p in advanced if not p.choices], bench.settings, bench.key)
