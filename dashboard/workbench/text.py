"""Showing words and rows so that a user's names stay text."""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.plans import StoreError
from solvers import InputError
from solvers.core import Row, cell_text, counted

UNEXPECTED = "Matchboard could not finish this part. Your data is safe"
ROWS_SHOWN = 5000
_FAULTS_SHOWN = 30
_KEY = re.compile(r"[a-z]+(_[a-z]+)+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds emoji codes, links and arrows after escapes are gone; a word joiner hides them.
_FOUND_AFTER_ESCAPES = re.compile(r":(?=[\w+/-]+:|//)|www(?=\.)|@(?=\w)|[<>~-](?=[-=>])", re.I)


def plain(text: str) -> str:
    """Markdown that shows exactly this text. Everything from a user's file goes through it."""
    broken = _FOUND_AFTER_ESCAPES.sub(lambda match: match[0] + "\u2060", " ".join(text.split()))
    return _PUNCTUATION.sub(lambda match: "\\" + match[0], broken)


def bullets(lines: Sequence[str]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def reported_failure() -> str:
    """Log the exception that is being handled, and give what the user is told of it."""
    logging.getLogger("matchboard").exception("A part of the page failed")
    return f"{UNEXPECTED}; the terminal that runs Matchboard has the details."


@contextmanager
def guarded() -> Iterator[None]:
    """Turn bad input into its message, and keep a bug in one part from taking the page down."""
    try:
        yield
    except InputError as error:
        show_error(error)
    except StoreError as error:
        st.error(plain(str(error)))
    except Exception:
        st.error(reported_failure())


def show_error(error: InputError) -> None:
    faults = [str(fault) for fault in error.faults[:_FAULTS_SHOWN]]
    if len(error.faults) > _FAULTS_SHOWN:
        faults.append(f"… and {len(error.faults) - _FAULTS_SHOWN:,} more.")
    heading = f"**{counted(len(error.faults), 'thing')} to mend**\n\n"
    st.error(plain(faults[0]) if len(faults) == 1 else heading + bullets(faults))


def show_rows(rows: Sequence[Row], empty: str = "None.", **options: Any) -> None:
    """Rows as a sortable table. Long ones are cut, and say so."""
    if not len(rows):
        st.caption(empty)
        return
    shown = [
        {key: cell_text(v) if isinstance(v, list | tuple) else v for key, v in row.items()}
        for row in rows[:ROWS_SHOWN]
    ]
    frame = pd.DataFrame(shown).convert_dtypes()
    for column in frame.select_dtypes("object", exclude="string"):
        frame[column] = [cell_text(row.get(column)) for row in shown]
    # Keys such as `chance_of_match` are for programs; people get spaces.
    labels = {key: key.replace("_", " ") for key in frame if _KEY.fullmatch(key)}
    for key, own in options.pop("column_config", {}).items():
        label = own.get("label") or labels.get(key) if isinstance(own, dict) else None
        labels[key] = own | {"label": label} if label else own
    st.dataframe(frame, hide_index=True, placeholder="–", column_config=labels, **options)
    if len(rows) > ROWS_SHOWN:
        st.caption(f"The first {ROWS_SHOWN:,} of {len(rows):,} rows. The downloads have them all.")


def show_evidence(heading: str, rows: Sequence[Row]) -> None:
    """Reasons under a heading, or nothing if there are none."""
    if len(rows):
        st.subheader(heading, anchor=False)
        show_reasons(rows)


def show_reasons(rows: Sequence[Row], most: int = 12) -> None:
    """The `reason` of each row, as sentences that wrap."""
    st.markdown(bullets([row["reason"] for row in rows[:most]]))
    if len(rows) > most:
        st.caption(f"And {len(rows) - most:,} more.")
