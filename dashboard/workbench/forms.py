"""Widgets made from declared parameters, and for choosing a name."""

from collections.abc import Callable, Iterable, MutableMapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from dashboard.workbench.controls import controlled, select_box
from solvers import InputError
from solvers.core import Parameter, nearest
from solvers.tables import NameIndex

_NAMES_IN_A_MENU = 5000


def parameter_form(
    parameters: Iterable[Parameter], values: MutableMapping[str, Any], key: Callable[[str], str]
) -> None:
    """A widget a parameter. `values` gives what they show, and keeps what the user changes."""
    for parameter in parameters:
        try:
            shown = parameter.parse(values.get(parameter.name, parameter.default))
        except InputError:  # Left by another algorithm's parameter of the same name.
            shown = values[parameter.name] = parameter.default
        _widget(parameter, shown, partial(_keep, values, parameter), key(parameter.name))


def pick_name(
    label: str, names: Sequence[str], key: str, first: int | None = 0, placeholder: str = "Choose"
) -> int | None:
    """The position of the chosen name. Very many names are typed, not listed."""
    first = first if names else None
    if len(names) <= _NAMES_IN_A_MENU:
        chosen = st.selectbox(label, names, first, key=key, placeholder=placeholder)
        return None if chosen is None else names.index(chosen)
    start = "" if first is None else names[first]
    typed = st.text_input(label, start, key=key, placeholder="Type a name")
    found = NameIndex(names).find(typed) if typed else None
    if typed and found is None:
        near = nearest(typed, names)
        st.text("There is no such name." + (f' Did you mean "{near}"?' if near else ""))
    return found


def _keep(values: MutableMapping[str, Any], parameter: Parameter, chosen: Any) -> None:
    values[parameter.name] = parameter.default if chosen in (None, "") else chosen


def _widget(parameter: Parameter, value: Any, change: Callable[[Any], None], key: str) -> None:
    option, kind = parameter.option, parameter.kind
    common: dict[str, Any] = {"label": option.title, "help": option.help or None}
    if parameter.choices:
        titles = {each: (option.labels or {}).get(each, each) for each in parameter.choices}
        select_box(
            titles=titles, shown=value, change=change, key=key, placeholder="Automatic", **common
        )
        return
    if kind is bool:
        st.toggle(value=bool(value), **common, **controlled(key, bool(value), change))
        return
    if kind is str:
        st.text_input(value=value or "", **common, **controlled(key, value or "", change))
        return
    common |= controlled(key, value, change)
    common["min_value"] = None if option.minimum is None else kind(option.minimum)
    common["max_value"] = None if option.maximum is None else kind(option.maximum)
    if option.slider:
        st.slider(value=value, **common)
        return
    common["placeholder"] = "Automatic" if parameter.default is None else None
    if kind is int:
        st.number_input(value=value, step=1, **common)
    else:
        fraction = option.maximum is not None and option.maximum <= 1
        st.number_input(value=value, step=0.05 if fraction else 1.0, format="%g", **common)
