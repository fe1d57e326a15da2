"""The cells of a grid of days as ratings from 0 to 5, whatever scale they were given on."""

from collections.abc import Mapping, Sequence

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.rota.read.cells import subjects
from solvers.rota.read.roles import HOURS, KINDS_OF_NUMBERS
from solvers.rota.survey import TOP
from solvers.tables.headers import words
from solvers.tables.questions import WORDS, Reply
from solvers.tables.ratings import Cells, cells_of, note_ties, word_levels, word_values
from solvers.tables.scales import RANK, SCORE, Scale, label_level, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import MAYBE, YES, level_of

CAN_COME = "They can come"
_TICKS = (CAN_COME, "They cannot come")
_REPLIES = {0: "Cannot come", 3: "If need be", 4: "Can come", TOP: "Suits best"}
_KIND = f"yes, a no or a rating from 1 to {TOP}"
_QUESTION = "What are the numbers under the days?"


def day_ratings(sheet: Sheet, columns: Mapping[int, str]) -> Ints:
    """By person and column. `columns` have their days' names, and all ask the same question."""
    indices = list(columns)
    question = _question(sheet.table.header[indices[0]], columns[indices[0]])
    cells = cells_of(sheet, sheet.block(indices)[0], list(columns.values()))
    levels = word_levels(sheet, cells, question, _TICKS, of_days=True)
    values = word_values(sheet, indices, levels, _of_levels, _REPLIES, _KIND)
    note_ties(sheet, cells, values)
    if cells.hours:
        sheet.note(f'Hours such as "{min(cells.hours)}" are not used: each counts as a whole day.')
    if cells.numbers.keys() - cells.ticks.keys():
        values |= _of_numbers(sheet, indices, cells, question)
    elif 1 in cells.numbers.values():
        sheet.note("Under the days there is nothing above 1, so 1 was read as yes.")
    for text in [text for text, value in values.items() if value > TOP]:
        for index in indices:
            for row in [row for row, cell in enumerate(sheet.texts(index)) if cell == text][:100]:
                sheet.fault(f'"{text}" is not a {_KIND}.', row, index)
    known = {text: int(value) if 0 <= value <= TOP else 0 for text, value in values.items()}
    grid = [[known[cell] for cell in sheet.texts(index)] for index in indices]
    return ints(grid).reshape(len(indices), len(sheet)).T


def _question(header: str, day: str) -> str:
    """The header without its day, whose figures are no part of a scale."""
    return header.replace(day, " ") if day in subjects(header) else header


def _of_levels(levels: Mapping[str, float]) -> dict[str, int]:
    """A plain yes is the top, unless something better is said too."""
    top = max(levels.values(), default=0) < YES + 0.5
    return {
        text: TOP if top and level >= YES - 0.5 else int(level + 0.5)
        for text, level in levels.items()
    }


def _of_numbers(
    sheet: Sheet, columns: Sequence[int], cells: Cells, question: str
) -> dict[str, float]:
    scale = stated_scale([question], cells.labels)
    if scale.kind is None and stated_scale([sheet.table.caption]).kind:
        scale = stated_scale([sheet.table.caption])
    rows = [
        sorted(number for index in columns if (number := cells.numbers.get(row[index], 0)) > 0)
        for row in sheet.table.rows
    ]
    ranked = all(row == list(range(1, len(row) + 1)) for row in rows)
    most = max(cells.numbers.values())
    kind, settled = sheet.settings.get("cells") or (RANK if cells.are_ranks else scale.kind), True
    if kind is None:
        kind, settled = _by_numbers(sheet, cells, question, rows, ranked)
        if kind != HOURS and scale.labels and scale.is_unclear:
            settled = False  # A label that is not understood may turn the scale round.
    replies = {each: Reply(label, "cells", each) for each, label in KINDS_OF_NUMBERS.items()}
    offered = list(replies.values())
    # As ratings out of 5, none of these would let anybody come.
    low = kind == SCORE and most <= 2 and not scale.labels and not sheet.settings.get("cells")
    if low := low and (sheet.settings.get("day_threshold") or MAYBE) > most:
        offered.append(Reply("1 is maybe and 2 is yes", WORDS, {"1": int(MAYBE), "2": TOP}))
        settled = sheet.word_value("2") is not None
        replies[SCORE] = offered[-1]
    sheet.ask(_QUESTION, offered, replies.get(kind or ""), settled)
    if kind == HOURS:
        sheet.note("The numbers of hours are not used: each counts as a whole day.")
    is_order = ranked or cells.are_ranks or scale.verb == RANK or sheet.settings.get("cells")
    top = _top(scale, most, rescaled=bool(scale.kind or sheet.settings.get("cells")))

    def rating(number: float) -> float:
        if number <= 0 or number in scale.refusals or kind is None:
            return 0
        if kind == HOURS:
            return TOP
        if low:
            return TOP if number == 2 else MAYBE
        if kind == RANK and is_order:
            return max(TOP + 1 - number, MAYBE)  # Every day that is ranked will do.
        if kind == SCORE and ranked and scale.verb == RANK:
            return max(TOP - most + number, MAYBE)
        label = scale.labels.get(int(number))
        if top < TOP and label and (level := level_of(label)) is not None:
            return _of_levels({label: level})[label]
        score = top + 1 - number if kind == RANK else number
        if top == TOP and (score % 1 or score > TOP):
            return np.inf
        return TOP if top == 1 else max(int(1.5 + (TOP - 1) * (score - 1) / (top - 1)), 1)

    chosen = {text: sheet.word_value(text) for text in cells.numbers}
    return {
        text: rating(cells.numbers[text]) if own is None else own for text, own in chosen.items()
    }


def _top(scale: Scale, most: float, rescaled: bool) -> float:
    """The end of the scale: a label there is extreme, and "3 = fine" is not."""
    label = scale.labels.get(scale.top or 0)
    level = None if label is None else label_level(label)
    if scale.top and (label is None or (level is not None and abs(level - MAYBE) >= 1)):
        return max(scale.top, most)
    return TOP if most <= TOP or not rescaled else max(10, most)


def _by_numbers(
    sheet: Sheet, cells: Cells, question: str, rows: list[list[float]], ranked: bool
) -> tuple[str | None, bool]:
    """The kind that the numbers suggest, if any, and whether that settles it."""
    numbers = [number for row in rows for number in row]
    most, fractions = max(numbers, default=0), any(number % 1 for number in numbers)
    if "hours" in words(f"{question} {sheet.table.caption}").split():
        return HOURS, True
    if most <= 1:
        return HOURS, not fractions
    if any(cells.ticks[text] for text in cells.ticks) or any(cells.levels.values()):
        return SCORE, True
    several = sum(len(row) > 1 for row in rows)
    if ranked and (most > TOP or (most < TOP and several > 2)):
        return RANK, False
    if most > TOP:
        usual = max(set(numbers), key=numbers.count)
        return (HOURS if most <= 24 and (7 <= usual <= 8.5 or fractions) else None), False
    return SCORE, not ranked
