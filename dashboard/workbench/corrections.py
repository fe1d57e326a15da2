"""Select boxes that correct how a table was read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.workbench.bench import Bench
from dashboard.workbench.controls import select_box
from dashboard.workbench.text import plain
from dashboard.workbench.uploads import Upload, read_again
from solvers.core import Parameter
from solvers.tables import (
    COLUMNS,
    IGNORED,
    Reply,
    Sheet,
    file_parameters_for,
    meanings_of,
    with_reply,
    without_corrections,
)

_AUTOMATIC = "Automatic"
_COLUMNS_AT_ONCE = 12
_BOX_WIDTH = 210
_WIDE_BOX = 320


def role_and_layout(bench: Bench, index: int, sheet: Sheet | None, unsure: bool) -> None:
    table = bench.tables[index]
    roles = {role.name: role.title for role in bench.problem.roles}
    current = None if unsure else IGNORED if sheet is None else sheet.role.name
    set_role = partial(_set_role, bench, index)
    _select(bench, f"role-{index}", "Table of", [*roles, IGNORED], current, set_role, roles)
    if sheet is not None and sheet.role.layouts and not unsure:

        def set_layout(layout: str) -> None:
            bench.replace_table(index, replace(table, layout=layout))

        layouts = sheet.role.layouts
        _select(bench, f"layout-{index}", "Layout", layouts, sheet.layout, set_layout)


def column_boxes(bench: Bench, index: int, sheet: Sheet) -> None:
    """What each column is taken for. A wide table offers its columns one at a time."""
    header = sheet.table.header
    shown: Sequence[int] = range(len(header))
    with st.container(horizontal=True):
        if len(header) > _COLUMNS_AT_ONCE:
            key = bench.key(f"which-column-{index}")
            shown = [st.selectbox("Column", shown, 0, header.__getitem__, key, width=_BOX_WIDTH)]
        for column in shown:
            current = sheet.meanings[column] or IGNORED
            meanings = list(dict.fromkeys([*meanings_of(sheet.role), current]))
            change = partial(_set_meaning, bench, index, sheet, header[column])
            label = plain(header[column][:60])
            _select(bench, f"meaning-{index}-{column}", label, meanings, current, change)


def file_boxes(bench: Bench, index: int, upload: Upload) -> None:
    st.caption("A change here reads the file again, without your edits to it.")
    with st.container(horizontal=True):
        for parameter in file_parameters_for(upload.data):
            change = partial(read_again, bench, upload, parameter.name)
            value = upload.settings.get(parameter.name)
            _parameter_box(bench, f"file-{index}", parameter, value, change)


def reader_boxes(bench: Bench, parameters: Sequence[Parameter]) -> None:
    with st.container(horizontal=True):
        for parameter in parameters:
            value = bench.settings.get(parameter.name, parameter.default)
            change = partial(_set_setting, bench, parameter.name)
            _parameter_box(bench, "reader", parameter, value, change, width=_WIDE_BOX)


def undo_button(bench: Bench, index: int) -> None:
    table = bench.tables[index]
    if (untouched := without_corrections(table)) != table:
        undo = partial(bench.replace_table, index, untouched)
        st.button("Undo my corrections", bench.key(f"undo-{index}"), on_click=undo)


def _select(
    bench: Bench,
    name: str,
    label: str,
    options: Sequence[str],
    current: str | None,
    change: Callable[[Any], None],
    labels: Mapping[str, str] | None = None,
    **more: Any,
) -> None:
    titles = {option: (labels or {}).get(option, option) for option in options}
    more = {"width": _BOX_WIDTH, "placeholder": "Choose", **more}
    select_box(label, titles, current, change, bench.key(name), **more)


def _parameter_box(
    bench: Bench,
    name: str,
    parameter: Parameter,
    value: Any,
    change: Callable[[Any], None],
    width: int = _BOX_WIDTH,
) -> None:
    option = parameter.option
    choices = parameter.choices or [str(row) for row in range(1, 31)]
    _select(
        bench,
        f"{name}-{parameter.name}",
        option.title,
        [_AUTOMATIC, *choices] if parameter.default is None else choices,
        _AUTOMATIC if value is None else str(value),
        lambda chosen: change(None if chosen == _AUTOMATIC else parameter.parse(chosen)),
        option.labels,
        help=option.help or None,
        width=width,
    )


def _set_setting(bench: Bench, name: str, value: Any) -> None:
    bench.settings[name] = value


def _set_role(bench: Bench, index: int, role: str) -> None:
    tables = [replace(t, role=None) if t.role == role != IGNORED else t for t in bench.tables]
    tables[index] = replace(tables[index], role=role, layout=None, meanings={})
    bench.replace_tables(tables)


def _set_meaning(bench: Bench, index: int, sheet: Sheet, header: str, meaning: str) -> None:
    reply = Reply(meaning, COLUMNS, {header: meaning})
    bench.replace_table(index, with_reply(bench.tables[index], sheet.role, reply))
