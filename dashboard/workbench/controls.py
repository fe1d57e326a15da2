"""Widgets that show a value which the page keeps elsewhere, and never anything else.

Streamlit does not ensure that. A keyed widget ignores a new default. And while a progress bar
ticks, the browser may send the value of a widget that is gone, which then counts as a change.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st


@dataclass
class _Widget:
    """`value` is what the browser has in it."""

    number: int
    value: Any
    offered: Any


def controlled(
    key: str, shown: Any, change: Callable[[Any], None], offered: Any = None
) -> dict[str, Any]:
    """The `key` and `on_change` for a widget whose default is `shown`.

    `change` hears only what the user chose. The widget is replaced, which closes an open list,
    only if `shown` or its `offered` options have become something that it does not show.
    """
    widget = st.session_state.get(f"{key}-control")
    if widget is None or (widget.value, widget.offered) != (shown, offered):
        widget = _Widget(widget.number + 1 if widget else 0, shown, offered)
        st.session_state[f"{key}-control"] = widget
    own_key = f"{key}-{widget.number}"

    def on_change() -> None:
        if (value := st.session_state[own_key]) != widget.value:
            widget.value = value
            change(value)

    return {"key": own_key, "on_change": on_change}


def select_box(
    label: str,
    titles: Mapping[str, str],
    shown: str | None,
    change: Callable[[Any], None],
    key: str,
    **more: Any,
) -> None:
    """A controlled choice among the keys of `titles`. It is blank if `shown` is none of them."""
    options = list(titles)
    shown = shown if shown in titles else None
    st.selectbox(
        label,
        options,
        None if shown is None else options.index(shown),
        titles.__getitem__,
        **controlled(key, shown, change, titles),
        **more,
    )
