"""The cells of a grid as numbers, whether they hold figures, ticks or words."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from solvers.core.words import joined
from solvers.tables.cells import BLANKS, flag_of, reads_two_ways
from solvers.tables.direction import direction_of, may_be_a_name
from solvers.tables.legends import legend_levels
from solvers.tables.limits import MOST_FAULTS
from solvers.tables.names import fold
from solvers.tables.ordinals import stated_rank
from solvers.tables.questions import WORDS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import (
    BEST,
    MAYBE,
    NO,
    YES,
    grade_levels,
    is_hours,
    level_of,
    phrase,
    scale_levels,
)

MOST_WORDS = 12
"""A column with more different words than this holds remarks, and no scale."""

_LABELLED = re.compile(
    r"(-?[0-9]{1,3}) ?(?:/ ?(?:5|10)|[-–:=(.]? ?([^\W\d]\D*?)\)?)|(\D+?) ?\((-?[0-9]{1,3})\)"
)
_DEGREE = re.compile(r"\b((dis)?agree|high|low|(un)?likely|stimme|accord|acuerdo|hoch|niedrig)\b")
_POLL = re.compile(r"\b(doodle|framadate)\.")  # In a poll, a tick is always a yes.
_MANY_CELLS = 20
_CHECK_MARKS = set("✓✔☑✅")


@dataclass
class Cells:
    """Each different text in some columns: a number, or a word with its level if that is known.

    `labels` are the words that come with numbers, as in `3 - love it`. `ticks` are the words that
    say no more than yes or no, so that the question gives them their direction.
    """

    numbers: dict[str, float] = field(default_factory=dict)
    levels: dict[str, float | None] = field(default_factory=dict)
    labels: dict[int, str] = field(default_factory=dict)
    ticks: dict[str, bool] = field(default_factory=dict)
    hours: list[str] = field(default_factory=list)
    are_ranks: bool = False


def is_rating(cell: str) -> bool:
    """Whether the cell is a usual answer in words, or a number with its label."""
    return level_of(cell) is not None or bool(
        (labelled := _LABELLED.fullmatch(cell)) and not cell[len(labelled[1] or "") :][:1].isalnum()
    )


def cells_of(sheet: Sheet, texts: Iterable[str], options: Sequence[str]) -> Cells:
    """A form may tick a box by repeating its option, so the columns' `options` are ticks too."""
    cells, own = Cells(), set(map(fold, options))
    for text in texts:
        if (number := sheet.number(text)) is not None:
            cells.numbers[text] = number
        elif text in BLANKS or fold(text) in own or flag_of(text) is not None:
            cells.ticks[text] = text not in BLANKS and flag_of(text) is not False
        elif (rank := stated_rank(text)) is not None:
            cells.numbers[text], cells.are_ranks = rank, True
        elif is_hours(text):
            cells.hours.append(text)
        elif labelled := _LABELLED.fullmatch(text):
            cells.numbers[text] = number = int(labelled[1] or labelled[4])
            if label := labelled[2] or labelled[3]:
                cells.labels[number] = phrase(label)
        else:
            cells.levels[text] = None
    cells.levels = scale_levels(list(cells.levels), beside_ticks=bool(cells.ticks.keys() - BLANKS))
    if cells.are_ranks and any(cells.levels.values()) and all(map(stated_rank, cells.numbers)):
        # "Top choice" beside "Happy to" is a word of the scale.
        cells.levels |= {text: BEST - (rank - 1) / 100 for text, rank in cells.numbers.items()}
        cells.numbers, cells.are_ranks = {}, False
    if len(cells.numbers) < 5 and set(cells.numbers.values()) <= {0, 1} and not cells.are_ranks:
        cells.ticks |= {text: bool(number) for text, number in cells.numbers.items()}
    if any(_CHECK_MARKS.intersection(text) for text in cells.ticks):
        cells.ticks |= {text: False for text in cells.ticks if fold(text) == "x"}
    if cells.levels:
        cells.levels |= grade_levels([*cells.levels, *(t for t in cells.ticks if t not in BLANKS)])
    if cells.hours:  # Beside working hours, these words mean a day off.
        cells.levels |= {text: NO for text in cells.levels if phrase(text) in ("frei", "vrij")}
    cells.levels |= dict.fromkeys(cells.hours, YES)
    return cells


def word_levels(
    sheet: Sheet, cells: Cells, question: str, labels: tuple[str, str], of_days: bool = False
) -> dict[str, float | None]:
    """The level of each tick and word, in the direction of the question.

    `labels` say in the problem's terms that a tick is a yes, and that it is a no.
    """
    ticks = {text: tick for text, tick in cells.ticks.items() if text not in cells.levels}
    levels = cells.levels | {text: YES * tick for text, tick in ticks.items()}
    if any(
        level and level >= YES for level in cells.levels.values()
    ):  # Beside "want", "OK" is less.
        levels |= {text: level_of("okay") for text in ticks if fold(text) == "ok"}
        ticks = {text: tick for text, tick in ticks.items() if fold(text) != "ok"}
    legend = legend_levels(sheet.table.caption, of_days)
    explained = {text: legend[fold(text)] for text in levels if fold(text) in legend}
    if explained.keys() - cells.numbers.keys() or (
        explained and not cells.numbers.keys() - ticks.keys()
    ):
        # If the legend has only ways to say no, a blank is a yes.
        blank = NO if any(explained.values()) or any(cells.levels.values()) else YES
        return levels | ({"": blank} if "" in levels else {}) | explained
    if cells.numbers.keys() - ticks.keys() or not any(levels):
        return levels
    if direction_of(question, of_days) == "against" and (turned := _of_dislike(sheet, cells)):
        return levels | turned
    said, caption = direction_of(question, of_days), sheet.table.caption
    doubtful = not said and direction_of(caption, of_days) == "against" and may_be_a_name(caption)
    is_usual = _POLL.search(caption) or (of_days and _are_mostly_ticks(sheet, ticks))
    if doubtful and is_usual:
        doubtful, caption = False, ""
    said = said or direction_of(caption, of_days)
    corner = sheet.table.header[sheet.index("name") or 0]
    said = said or ("against" if direction_of(corner, of_days) == "against" else None)
    by_name = said is None and direction_of(sheet.table.name, of_days) == "against"
    by_name = by_name and not (is_usual and may_be_a_name(sheet.table.name))
    against = said in ("against", "last") or by_name
    if not any(ticks.values()):
        if against:
            return levels | dict.fromkeys(ticks, YES)
        if set(levels.values()) == {NO} and "" in levels:
            sheet.note('Every answer is a "no", so a blank was read as a "yes".')
            return levels | {"": YES}
        return levels
    yes, no = (
        Reply(
            label, WORDS, {text: int(YES) * (tick == way) for text, tick in sorted(ticks.items())}
        )
        for label, way in zip(labels, (True, False), strict=True)
    )
    tick = min(text for text in ticks if ticks[text])
    chosen = sheet.word_value(tick)
    taken = no if (against if chosen is None else not chosen) else yes
    settled = chosen is not None or not (by_name or doubtful or said in ("mixed", "last"))
    sheet.ask(f'What does "{tick}" mean?', (yes, no), taken, settled)
    return levels | taken.value


def _are_mostly_ticks(sheet: Sheet, ticks: Mapping[str, bool]) -> bool:
    """People are away on fewer days than they are not."""
    cells = [ticks[c] for row in sheet.table.rows[:200] for c in row[:200] if c in ticks]
    return len(cells) > _MANY_CELLS and 3 * sum(cells) > 2 * len(cells)


def _of_dislike(sheet: Sheet, cells: Cells) -> dict[str, float]:
    """Under "I would hate this", to agree is bad: the question gives such words their direction."""
    plain = {t: level for t, level in cells.levels.items() if level and _DEGREE.search(phrase(t))}
    others = [t for t, level in cells.levels.items() if t not in plain and level not in (MAYBE, NO)]
    if not plain or others or any(cells.ticks.values()):
        return {}
    turned = {text: BEST + 1 - level for text, level in plain.items()}
    replies = [
        Reply(label, WORDS, {text: int(level + 0.5) for text, level in sorted(levels.items())})
        for label, levels in (("It is not wanted", turned), ("It is wanted", plain))
    ]
    most = max(sorted(plain), key=plain.__getitem__)
    chosen = sheet.word_value(most)
    taken = replies[chosen is not None and chosen == replies[1].value[most]]
    sheet.ask(f'What does "{most}" say of an option?', replies, taken, chosen is not None)
    return turned


def word_values(
    sheet: Sheet,
    columns: Sequence[int],
    levels: Mapping[str, float | None],
    scaled: Callable[[Mapping[str, float]], Mapping[str, int]],
    replies: Mapping[int, str],
    kind: str,
) -> dict[str, float]:
    """Each word's value: the user's, or else its level as `scaled`. The others are asked about.

    `replies` label the values that a word may have, and `kind` says what a cell should be.
    """
    known = scaled({text: level for text, level in levels.items() if level is not None})
    values: dict[str, float] = {}
    for text in levels:
        chosen = sheet.word_value(text)
        values[text] = known.get(text, math.nan) if chosen is None else chosen
    spellings = {fold(text): text for text in sorted(values, reverse=True)}
    unknown = sorted(text for text in spellings.values() if math.isnan(values[text]))
    words = [text for text in unknown if not reads_two_ways(text)]
    asked = 0 < len(words) <= MOST_WORDS
    shown = [t for t in spellings.values() if t not in BLANKS and t not in unknown]
    if len(shown) <= MOST_WORDS and not all(flag_of(text) is not None for text in shown):
        for text in sorted(shown, key=lambda text: (-values[text], text)):
            _ask_value(sheet, text, values[text], replies)
    for text in words if asked else ():
        _ask_value(sheet, text, None, replies)
    if asked and len(words) > 1 and not any(known.values()):
        found = joined([f'"{word}"' for word in words], MOST_WORDS)
        example = "; ".join(f"{text}=…" for text in words)
        sheet.fault(
            f"The order of these words is not known: {found}. "
            f'Set words="{example}", from {max(replies)} for the best down to 0 for a no.',
            parameter=WORDS,
        )
    elif unknown:
        _report_cells(sheet, columns, {fold(text) for text in unknown}, kind, asked)
    return values


def note_ties(sheet: Sheet, cells: Cells, values: Mapping[str, float]) -> None:
    """Different answers may have been meant to differ, unless they only spell a yes."""
    alike: dict[float, dict[str, str]] = defaultdict(dict)
    for text, value in sorted(values.items()):
        if value > 0 and sheet.word_value(text) is None:
            is_a_yes = text in cells.ticks or is_hours(text)
            alike[value].setdefault("" if is_a_yes else phrase(text), f'"{text}"')
    for texts in alike.values():
        if len(texts) > 1:
            sheet.note(
                f"{joined(list(texts.values()))} count as equally good. "
                f"The setting {WORDS} can give each its own value."
            )


def _ask_value(sheet: Sheet, word: str, value: float | None, labels: Mapping[int, str]) -> None:
    replies: dict[float, Reply] = {
        number: Reply(label, WORDS, {word: number}) for number, label in labels.items()
    }
    if value is not None and value not in replies:
        replies[value] = Reply(f"{value:g}", WORDS, {word: value})
    taken = None if value is None else replies[value]
    sheet.ask(f'What is "{word}" worth?', tuple(replies.values()), taken, taken is not None, False)


def _report_cells(
    sheet: Sheet, columns: Sequence[int], unknown: set[str], kind: str, asked: bool
) -> None:
    """Where words are asked about, the first cell of each is enough."""
    for index in columns:
        texts = sheet.texts(index)
        wrong = {text for text in set(texts) if fold(text) in unknown}
        for row in [row for row, text in enumerate(texts) if text in wrong][: MOST_FAULTS + 1]:
            text = texts[row]
            if not asked or reads_two_ways(text):
                sheet.not_a_number(text, row, index, kind)
            elif fold(text) in unknown:
                unknown.remove(fold(text))
                message = f'"{text}" is not a {kind}. Mend it, or say what it is worth; 0 is a no.'
                choices = f'"{text}=0"', f'"{text}=5"'
                sheet.fault(message, row, index, parameter=WORDS, choices=choices)
