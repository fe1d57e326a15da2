"""Lists that are given as ranks or scores: a grid, or one pair a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.tables.headers import words
from solvers.tables.limits import LARGEST_NUMBER, MOST_FAULTS, MOST_PAIRS, refuse_over
from solvers.tables.names import NameIndex, distinct, fold
from solvers.tables.notation import NOTHING
from solvers.tables.preferences.entries import Entries
from solvers.tables.preferences.layouts import BLANKS, option_in, question_in
from solvers.tables.preferences.ordinals import stated_rank
from solvers.tables.preferences.roles import KINDS
from solvers.tables.sheet import Sheet

_SAYS = {
    "rank": re.compile(r"\b(rank(s|ed|ing|ings)?|order|rang|reihenfolge)\b"),
    "score": re.compile(r"\b(scor(e|es|ing)|rat(e|ing|ings)|points|utilit(y|ies)|stars)\b"),
}
# What a question says of its scale outweighs its verb: "Rank these from 1 (worst) to 5".
_LINK = r"(?:(?:is|being|means|for|as|the|your) )*"
_BEST, _WORST = r"(?:best|most|highest|first|top|favou?rite)\b", r"(?:worst|least|lowest|low|not)\b"
_SCALE = {
    "rank": re.compile(rf"\b1 {_LINK}{_BEST}|\b(?:[2-9]|10) {_LINK}{_WORST}"),
    "score": re.compile(rf"\b1 {_LINK}{_WORST}|\b(?:[2-9]|10) {_LINK}(?:best|highest|most pref)"),
}
_LABELLED = re.compile(r"([0-9]{1,3}) ?(?:\(\D*\)|[-–=:] ?[^\W\d]\D*)")
_NOT_RATED = {"n/a", "na", "#n/a", "nan", "none", "not ranked", "not interested"}


@dataclass(frozen=True)
class _Column:
    """`values` has 0 for what is not acceptable."""

    values: Floats
    filled: Flags
    says_rank: bool


def grid_entries(sheet: Sheet, columns: Sequence[int], turned: bool = False) -> Entries:
    """A list for each row or, if the grid is `turned`, for each column."""
    titles = [sheet.table.header[index] for index in columns]
    headings = NameIndex()
    for number, (index, title) in enumerate(zip(columns, titles, strict=True)):
        if headings.add(option_in(title)) < number:
            sheet.fault(f'"{option_in(title)}" has more than one column.', column=index)
    read = [_column(sheet, index) for index in columns]
    listed = sum(int(np.count_nonzero(column.values)) for column in read)
    refuse_over(MOST_PAIRS, listed, "listed pairs", sheet.table.name)
    grid = np.column_stack([column.values for column in read])
    rows, across = np.nonzero(grid)
    values, in_column = grid[rows, across], ints(columns)[across]
    stated = np.column_stack([column.filled for column in read]).sum(axis=0 if turned else 1) > 0
    owners, options = (across, rows) if turned else (rows, across)
    hints = " ".join([*dict.fromkeys(map(question_in, titles)), *_corner(sheet)])
    kind = "rank" if any(c.says_rank for c in read) else _kind(sheet, owners, values, hints)
    sheet.remarks.append(f"The cells are {KINDS[kind].lower()}.")
    spellings = sheet.texts("name") if turned else list(map(option_in, titles))
    if turned:
        in_column = np.full(len(rows), sheet.index("name"))
    else:
        rows = np.full(len(rows), -1)
    order, ranks = _ranked(owners, values if kind == "rank" else -values)
    scores = values[order] if kind == "score" else None
    cells = rows[order], in_column[order]
    return Entries(spellings, owners[order], options[order], ranks, *cells, stated, scores)


def pair_entries(sheet: Sheet, columns: Sequence[int], owner_of_row: Ints, size: int) -> Entries:
    """With both a rank and a score, the rank is taken as it stands and the score goes with it."""
    option, *valued = columns
    texts = sheet.texts(option)
    refuse_over(MOST_PAIRS, len(texts), "listed pairs", sheet.table.name)
    (_, *spellings), codes = distinct(chain([""], texts))
    options = codes[1:] - 1
    nothing = spellings.index(NOTHING) if NOTHING in spellings else -1
    column = _column(sheet, valued[0]) if valued else None
    values = (options != nothing) * 1.0 if column is None else column.values
    for row in np.flatnonzero((options < 0) & (values > 0))[: MOST_FAULTS * bool(valued)]:
        sheet.fault("The option is missing.", int(row), option)
    rows = np.flatnonzero((options >= 0) & (values > 0) & (owner_of_row >= 0))
    owners, values = owner_of_row[rows], values[rows]
    kind = sheet.meanings[valued[0]] if valued else "rank"
    if column is None:
        sheet.note("There is no column of ranks or scores, so each list is one tie.")
    elif kind == "value":
        kind = "rank" if column.says_rank else _kind(sheet, owners, values, "")
        sheet.claim(valued[0], kind)
    order, ranks = _ranked(owners, values if kind == "rank" else -values)
    rows, scores = rows[order], values[order] if kind == "score" else None
    if len(valued) == 2:
        scores, written = sheet.numbers(valued[1], 0)[rows], values[order]
        ranks = ints(written) if (written % 1 == 0).all() and (written < 2**20).all() else ranks
    stated = np.zeros(size, bool)
    stated[owner_of_row[(options >= 0) & (owner_of_row >= 0)]] = True
    cells = rows, np.full(len(rows), option)
    return Entries(spellings, owners[order], options[rows], ranks, *cells, stated, scores)


def _corner(sheet: Sheet) -> list[str]:
    index = sheet.index("name")
    return [] if index is None else [sheet.table.header[index]]


def _column(sheet: Sheet, index: int) -> _Column:
    texts = sheet.texts(index)
    parsed, says_rank = {}, False
    for text in set(texts):
        value = sheet.number(text)
        if value is None and (rank := stated_rank(text)) is not None:
            value, says_rank = rank, True
        elif value is None and (labelled := _LABELLED.fullmatch(text)):
            value = int(labelled[1])
        elif value is None and (text in BLANKS or fold(text) in _NOT_RATED):
            value = 0
        elif value is None:
            value = sheet.flag(text)
        parsed[text] = value if value is not None and 0 <= value <= LARGEST_NUMBER else np.nan
    values = np.fromiter(map(parsed.__getitem__, texts), np.float64, len(texts))
    for row in np.flatnonzero(np.isnan(values))[: MOST_FAULTS + 1].tolist():
        if sheet.number(texts[row]) is None:
            sheet.not_a_number(texts[row], row, index, "rank or a score")
        else:
            message = f"{texts[row]} is not from 0 (not acceptable) to {LARGEST_NUMBER:,}."
            sheet.fault(message, row, index)
    return _Column(
        np.nan_to_num(values), np.fromiter(map(bool, texts), bool, len(texts)), says_rank
    )


def _ranked(owners: Ints, costs: Floats) -> tuple[Ints, Ints]:
    """The order by owner and then by cost, and in that order the tier of each entry."""
    order = np.lexsort((costs, owners))
    owners, costs = owners[order], costs[order]
    tiers = np.cumsum(np.diff(costs, prepend=np.inf) != 0)
    return order, tiers - tiers[np.searchsorted(owners, owners)] + 1


def _said_in(header: str) -> str | None:
    text = words(header)
    for patterns in (_SCALE, _SAYS):
        said = [kind for kind, pattern in patterns.items() if pattern.search(text)]
        if said:
            return said[0] if len(said) == 1 else None
    return None


def _kind(sheet: Sheet, owners: Ints, values: Floats, header: str) -> str:
    """Whether the numbers are ranks or scores. If nothing says, the user is asked."""
    own_parameter = "cells" if sheet.role.name != "places" else "place_cells"
    if chosen := sheet.settings.get(own_parameter):
        return chosen
    if said := _said_in(header):
        return said
    if (values % 1).any():
        return "score"
    order, tiers = _ranked(owners, values)
    counts_up = np.array_equal(values[order], tiers)
    if chosen := sheet.settings.get("cells"):
        if counts_up and chosen == "score" and tiers.max(initial=0) > 1:
            sheet.note("Read as scores, though they look like ranks; place_cells=rank changes it.")
        return chosen
    if not counts_up:
        message = "The numbers may be ranks (1 is best) or scores (the highest is best)."
        sheet.fault(message, parameter=own_parameter, choices=("rank", "score"))
    return "rank"
