"""Listed names with their ranks and their cells, and from those to preference lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.preferences import Preferences
from solvers.core.words import counted, joined
from solvers.tables.limits import MOST_FAULTS
from solvers.tables.names import NameIndex, look_alikes
from solvers.tables.preferences.completion import completed, others_will_do
from solvers.tables.questions import WORDS, Reply
from solvers.tables.sheet import Sheet

ANY_OTHER = "\0any"
"""The spelling of an answer such as "No preference"."""

NO_ANSWER_GIVEN, ANY_WILL_DO = 0, 3
REMARKS = {NO_ANSWER_GIVEN: "No answer", ANY_WILL_DO: "Any other will do"}
"""What a text in a list may be worth, if it is no name."""

_MOST_ASKED = 5
_MOST_NAMES_COMPARED = 3000
_CONNECTIVE = re.compile(r"(?:^| )(?:or|and|but(?: not)?|except|not|only|maybe|/) ", re.IGNORECASE)


@dataclass(frozen=True)
class Entries:
    """Entry i lists `spellings[options[i]]`, and is in `rows[i]` and `columns[i]` of its sheet.

    One owner's entries are in order of rank. A row of -1 means that the name is in the header.
    `stated` flags the owners who answered, if only with an empty list. `avoided` and `least` are
    the same owners' lists of what they must not get, and of what they want least.
    """

    spellings: Sequence[str]
    owners: Ints
    options: Ints
    ranks: Ints
    rows: Ints
    columns: Ints
    stated: Flags
    scores: Floats | None = None
    avoided: "Entries | None" = None
    least: "Entries | None" = None

    @classmethod
    def none(cls, owners: int) -> "Entries":
        empty = ints([])
        return cls([], empty, empty, empty, empty, empty, np.zeros(owners, bool))

    def only(self, kept: Flags | Ints) -> "Entries":
        arrays = ("owners", "options", "ranks", "rows", "columns")
        scores = None if self.scores is None else self.scores[kept]
        return replace(self, scores=scores, **{name: getattr(self, name)[kept] for name in arrays})


def to_lists(
    sheet: Sheet, entries: Entries, options: NameIndex, kind: str, closed: bool
) -> Preferences:
    """Unless `closed`, names that are new are added to `options`."""
    open_ended = np.zeros(len(entries.stated), bool)
    if ANY_OTHER in entries.spellings:
        anything = entries.options == entries.spellings.index(ANY_OTHER)
        open_ended[entries.owners[anything]] = True
        entries = entries.only(~anything)
    wishes = _resolved(sheet, entries, options, kind, closed)
    least, avoided = (
        None if each is None else _resolved(sheet, each, options, kind, closed)
        for each in (entries.least, entries.avoided)
    )
    if not closed:
        note_look_alikes(sheet, options)
        _note_sentences(sheet, options)
    if entries.avoided or entries.least:
        open_ended |= others_will_do(sheet, bool(len(wishes.options)))
    elif not open_ended.any():
        return wishes
    return completed(sheet, wishes, avoided, least, open_ended, len(options), kind == "person")


def _resolved(
    sheet: Sheet, entries: Entries, options: NameIndex, kind: str, closed: bool
) -> Preferences:
    find = options.find if closed else options.add
    numbers = options.numbers(entries.spellings)
    for at in np.flatnonzero(numbers < 0).tolist():
        if (text := entries.spellings[at]) != ANY_OTHER and (number := find(text)) is not None:
            numbers[at] = number
    if (numbers < 0).any() and (unknown := numbers[entries.options] < 0).any():
        _report_unknown(sheet, entries.only(unknown), options, kind)
        entries = entries.only(~unknown)
    entries = _without_repeats(sheet, replace(entries, options=numbers[entries.options]))
    return Preferences.from_entries(
        len(entries.stated), entries.owners, entries.options, entries.ranks, entries.scores
    )


def note_look_alikes(sheet: Sheet, names: NameIndex) -> None:
    """Where no table declares the names, a slip of the pen makes a new one."""
    if len(names) <= _MOST_NAMES_COMPARED and (pairs := look_alikes(names.names)):
        shown = "; ".join(f'"{one}" and "{other}"' for one, other in pairs[:4])
        sheet.note(f"These look alike, and are read as different names: {shown}.")


def _note_sentences(sheet: Sheet, names: NameIndex) -> None:
    """Nor is "anything but North" likely to be the name of a place."""
    split = ((name, _CONNECTIVE.split(name[:200])) for name in names.names)
    found = [f'"{n}"' for n, parts in split if parts[1:] and any(part in names for part in parts)]
    if found:
        sheet.note(
            f"These mention another name, and are read as names of their own: {joined(found)}."
        )


def _report_unknown(sheet: Sheet, unknown: Entries, options: NameIndex, kind: str) -> None:
    if sheet.settings.get("unknown") == "drop":
        names = [f'"{unknown.spellings[option]}"' for option in np.unique(unknown.options)]
        dropped = counted(len(unknown.options), "listing")
        sheet.note(f"Dropped {dropped} of a {kind} that is in no table: {joined(names)}.")
        return
    texts = [unknown.spellings[option] for option in np.unique(unknown.options)[:_MOST_ASKED]]
    remarks = [text for text in texts if " " in text and text[1:].islower()]
    for text in remarks:
        replies = [Reply(label, WORDS, {text: value}) for value, label in REMARKS.items()]
        sheet.ask(f'What is "{text}"?', replies, with_fault=False)
    cells = np.column_stack([unknown.rows, unknown.columns, unknown.options])
    for row, column, option in np.unique(cells, axis=0)[: MOST_FAULTS + 1].tolist():
        text = unknown.spellings[option]
        hint = {"parameter": WORDS, "choices": tuple(f'"{text}={n}"' for n in REMARKS)}
        sheet.unknown_name(
            text,
            options,
            kind,
            None if row < 0 else row,
            column,
            **(hint if text in remarks else {}),
        )


def _without_repeats(sheet: Sheet, entries: Entries) -> Entries:
    pairs = entries.owners * (entries.options.max(initial=0) + 1) + entries.options
    if np.diff(np.sort(pairs)).all():
        return entries
    kept = np.zeros(len(pairs), bool)
    kept[np.unique(pairs, return_index=True)[1]] = True
    lists = counted(len(np.unique(entries.owners[~kept])), "list repeats", "lists repeat")
    if not sheet.has("terms"):  # A place may be listed once for each of its terms.
        sheet.note(f"{lists} a choice; it keeps its best position.")
    return entries.only(kept)
