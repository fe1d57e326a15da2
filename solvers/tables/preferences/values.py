"""Lists that are given as ranks, scores or words: a grid, or one pair a row."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.tables.cells import flag_of
from solvers.tables.direction import direction_of
from solvers.tables.headers import is_unnamed
from solvers.tables.limits import LARGEST_NUMBER, MOST_FAULTS, MOST_PAIRS, refuse_over
from solvers.tables.names import NameIndex, distinct, fold, unaccented
from solvers.tables.notation import NOTHING
from solvers.tables.preferences.entries import ANY_OTHER, Entries
from solvers.tables.preferences.evidence import chosen, option_in, question_in, shared_question
from solvers.tables.preferences.kinds import just_above_zero, kind_of_numbers, tiers_by_cost
from solvers.tables.preferences.pair_columns import is_total
from solvers.tables.preferences.roles import CONFLICT
from solvers.tables.questions import WORDS, Reply
from solvers.tables.ratings import Cells, cells_of, note_ties, word_levels, word_values
from solvers.tables.scales import FROM_ZERO, RANK, SCORE, Scale, is_unexplained, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import BEST, NO, NO_ANSWER, level_of, phrase
from solvers.tables.wording.likeness import LIKELY, SURE, Topic, worded_like

_TICKS = ("It is wanted", "It is not wanted")
_KIND = "rank or a score"
_DISLIKED = 2
_OF_A_SCALE = re.compile(r"\d|=|\b(high|low|number|zahl|chiffre|numero|nombre|getal|cijfer)")


@dataclass(frozen=True)
class _Values:
    """By row and column, the value, with NaN for a blank or a no. A better word has more."""

    grid: Floats
    filled: Flags
    cells: Cells
    in_words: bool


def grid_entries(
    sheet: Sheet, columns: Sequence[int], known: Container[str] = (), turned: bool = False
) -> Entries:
    """A list for each row or, if the grid is `turned`, for each column."""
    titles = [sheet.table.header[index] for index in columns]
    shared = None if any(title in known for title in titles[:60]) else shared_question(titles)
    options = shared[1] if shared else grid_options(sheet, columns)
    headings = NameIndex()
    for index, option in zip(columns, options, strict=True):
        if len(headings) > headings.add(option):
            sheet.fault(f'"{option}" has more than one column.', column=index)
    corner = [sheet.table.header[index] for index in chosen(sheet, "name")[:1]]
    questions = [*(shared[:1] if shared else dict.fromkeys(map(question_in, titles))), *corner]
    read = _values(sheet, columns, options, questions[0])
    refuse_over(MOST_PAIRS, int((read.grid > 0).sum()), "listed pairs", sheet.table.name)
    valued = ~np.isnan(read.grid)
    rows, across = np.nonzero(valued)
    owners = across if turned else rows
    kept, ranks, scores = _ranked(sheet, owners, read.grid[valued], read, questions)
    rows, across = rows[kept], across[kept]
    stated = np.asarray((read.filled | valued).any(axis=0 if turned else 1))
    if turned:
        named = np.full(len(rows), sheet.index("name") or 0)
        return Entries(sheet.texts("name"), across, rows, ranks, rows, named, stated, scores)
    cells = np.full(len(rows), -1), ints(columns)[across]
    return Entries(options, rows, across, ranks, *cells, stated, scores)


def grid_options(sheet: Sheet, columns: Sequence[int]) -> list[str]:
    """Without a header, the options are named 1, 2, 3."""
    titles = [sheet.table.header[index] for index in columns]
    if all(map(is_unnamed, titles)):
        return [str(number) for number in range(1, len(titles) + 1)]
    return list(map(option_in, titles))


def pair_entries(
    sheet: Sheet, columns: Sequence[int], owner_of_row: Ints, size: int, known: NameIndex
) -> Entries:
    """With both a rank and a score, the rank is taken as it stands and the score goes with it."""
    if not columns:
        return Entries.none(size)
    option, *valued = columns
    texts = sheet.texts(option)
    refuse_over(MOST_PAIRS, len(texts), "listed pairs", sheet.table.name)
    (_, *spellings), codes = distinct(chain([""], texts))
    options = codes[1:] - 1
    stated = np.zeros(size, bool)
    stated[owner_of_row[(options >= 0) & (owner_of_row >= 0)]] = True
    nothing = {
        number
        for number, text in enumerate(spellings)
        if _is_no_answer(text) and (text not in known or (text == NOTHING and not valued))
    }
    named = (options >= 0) & ~np.isin(options, list(nothing)) & ~_in_conflict(sheet)
    if valued:
        read = _values(sheet, valued[:1], (), sheet.table.header[valued[0]])
        for row in np.flatnonzero((options < 0) & (read.grid[:, 0] > 0))[:MOST_FAULTS].tolist():
            sheet.fault("The name is missing.", row, option)
    else:
        sheet.note("There is no column of ranks or scores, so each list is one tie.")
        read = _Values(np.ones((len(texts), 1)), np.ones((len(texts), 1), bool), Cells(), True)
    rows = np.flatnonzero(named & ~np.isnan(read.grid[:, 0]) & (owner_of_row >= 0))
    questions = [sheet.table.header[index] for index in valued[:1]]
    values = read.grid[rows, 0]
    kept, ranks, scores = _ranked(sheet, owner_of_row[rows], values, read, questions, valued[:1])
    rows = rows[kept]
    if len(valued) == 2:
        scores, written = sheet.numbers(valued[1], 0)[rows], values[kept]
        ranks = ints(written) if (written % 1 == 0).all() and (written < 2**20).all() else ranks
    # No entry has these spellings now, and they must not become places.
    spellings = [ANY_OTHER if n in nothing else text for n, text in enumerate(spellings)]
    cells = rows, np.full(len(rows), option)
    entries = Entries(spellings, owner_of_row[rows], options[rows], ranks, *cells, stated, scores)
    sparse = len(texts) < size * max(len(spellings), len(known))
    if not (valued and read.in_words and sparse):
        return entries
    return _with_dislikes_last(entries, sheet.texts(valued[0]), rows)


def _with_dislikes_last(entries: Entries, answers: Sequence[str], rows: Ints) -> Entries:
    """Whoever gives a row to what they dislike would rather have something that has no row."""
    against = {text for text in set(answers) if direction_of(text) == "against"}
    against = {text for text in against if 0 < (level_of(text) or 0) <= _DISLIKED}
    disliked = np.array([answers[row] in against for row in rows.tolist()], bool)
    if not disliked.any():
        return entries
    return replace(entries.only(~disliked), least=entries.only(disliked))


def _is_no_answer(text: str) -> bool:
    return text == NOTHING or (not text[-1].isdigit() and phrase(text) in NO_ANSWER)


def _in_conflict(sheet: Sheet) -> Flags:
    """The rows that a column such as "conflict" rules out, whatever their bid."""
    for index in sheet.spare():
        if direction_of(sheet.table.header[index]) == "against":
            cells = set(sheet.texts(index))
            if len(cells) < 8 and all(level_of(cell) is not None for cell in cells):
                sheet.claim(index, CONFLICT)
    ruled_out = np.zeros(len(sheet), bool)
    for index in chosen(sheet, CONFLICT):
        texts = sheet.texts(index)
        said = {t: flag_of(t) is not False and phrase(t) != "none" for t in set(texts)}
        ruled_out |= np.array([said[text] and not _is_no_answer(text) for text in texts], bool)
    return ruled_out


def _values(sheet: Sheet, columns: Sequence[int], options: Sequence[str], question: str) -> _Values:
    texts, codes = sheet.block(columns)
    cells = cells_of(sheet, texts, options)
    levels = word_levels(sheet, cells, question, _TICKS)
    # Ones and zeros are ticks, unless a header or the user makes them ranks or scores.
    said = sheet.meanings[columns[0]] in (RANK, SCORE) or any(
        map(sheet.settings.get, ("cells", "place_cells"))
    )
    ones = [text for text, number in cells.numbers.items() if number == 1 and levels.get(text)]
    said = bool((said or stated_scale([question]).kind) and ones and not sheet.table.words)
    in_words = not (cells.numbers.keys() - cells.ticks.keys() or said)
    if in_words:
        top = max(int(BEST), len(set(levels.values())) - 1)
        replies = {n: f"{n} (best)" if n == top else str(n) if n else "No" for n in range(top + 1)}
        parsed = word_values(sheet, columns, levels, _whole_levels, replies, _KIND)
        note_ties(sheet, cells, parsed)
        parsed = {text: value or np.nan for text, value in parsed.items()}
    else:
        parsed = _among_numbers(sheet, columns, cells)
    values = np.array([parsed[text] for text in texts], np.float64)
    if (beyond := np.abs(values) > LARGEST_NUMBER).any():
        for at, row in np.argwhere(beyond[codes.T])[: MOST_FAULTS + 1].tolist():
            message = f"{values[codes[row, at]]:g} is beyond {LARGEST_NUMBER:,}."
            sheet.fault(message, row, columns[at])
        values[beyond] = np.nan
    return _Values(values[codes], np.array(list(map(bool, texts)), bool)[codes], cells, in_words)


def _whole_levels(levels: Mapping[str, float]) -> dict[str, int]:
    """Whole numbers in the order of the levels: the nearest ones, where that keeps them apart."""
    found = sorted(set(levels.values()) - {NO})
    whole = [int(level + 0.5) for level in found]
    if len(set(whole)) < len(found):
        whole = list(range(max(int(BEST), len(found)) + 1))[-len(found) :]
    numbers = dict(zip(found, whole, strict=True))
    return {text: numbers.get(level, 0) for text, level in levels.items()}


def _among_numbers(sheet: Sheet, columns: Sequence[int], cells: Cells) -> dict[str, float]:
    """Among numbers, a word can be a no. What any other is worth, only the user knows."""
    levels: dict[str, float | None] = {
        text: None if level else level for text, level in cells.levels.items()
    }
    for text, tick in cells.ticks.items():
        if text not in cells.numbers:
            levels[text] = float(tick and _is_a_one(sheet, text, cells))
    replies = {0: "No"} | {n: str(n) for n in range(1, 6)}
    words = word_values(
        sheet, columns, levels, lambda known: {t: int(n) for t, n in known.items()}, replies, _KIND
    )
    numbers = cells.numbers
    if sheet.table.words:
        chosen_values = {text: sheet.word_value(text) for text in numbers}
        numbers = numbers | {t: v or np.nan for t, v in chosen_values.items() if v is not None}
    return numbers | {text: value or np.nan for text, value in words.items()}


def _is_a_one(sheet: Sheet, tick: str, cells: Cells) -> bool:
    """Among ranks or scores, an x crosses an option out, as a rule."""
    if max(cells.numbers.values()) <= 1:
        return True
    replies = Reply("A no", WORDS, {tick: 0}), Reply("The number 1", WORDS, {tick: 1})
    said = sheet.word_value(tick)
    is_one = fold(tick) != "x" if said is None else bool(said)
    sheet.ask(
        f'What is "{tick}" among the numbers?',
        replies,
        replies[is_one],
        said is not None or not is_one,
    )
    if said is None and not is_one:
        sheet.note(f'Among the numbers, "{tick}" was read as a no.')
    return is_one


def _worded(question: str, chance: float = SURE) -> str | None:
    """Not for a stated scale, in which the order of the words matters."""
    return (
        None
        if _OF_A_SCALE.search(unaccented(question))
        else worded_like(question, Topic.VALUE, chance)
    )


def _by_wording(sheet: Sheet, question: str, scale: Scale) -> Scale:
    """The scale of a header such as "Suitability" or "Drive time"."""
    settled = sheet.settings.get("cells") or scale.is_unclear or scale.is_marks
    worded = None if settled else _worded(question)
    if worded not in ("high-is-best", "low-is-best"):
        return replace(scale, is_unclear=True)
    is_cost = worded == "low-is-best"
    sheet.note_wording(question.strip(), f"The {'lowest' if is_cost else 'highest'} number is best")
    return replace(scale, kind=RANK if is_cost else SCORE, is_cost=is_cost)


def _ranked(
    sheet: Sheet,
    owners: Ints,
    values: Floats,
    read: _Values,
    questions: Sequence[str],
    column: Sequence[int] = (),
) -> tuple[Ints, Ints, Floats | None]:
    """The acceptable entries by owner and rank, with their ranks and their scores if any.

    `column` is that of the values, where there is one pair a row.
    """
    if read.in_words:
        # A word means the same from everyone: "if need be" is nobody's first choice.
        kept = np.flatnonzero(values > 0)
        ranks = ints(np.unique(-values[kept], return_inverse=True)[1]) + 1
        order = np.lexsort((ranks, owners[kept]))
        return kept[order], ranks[order], None
    scale = stated_scale(questions, read.cells.labels)
    if scale.kind is None:
        corner = sheet.table.header[0] * (sheet.meanings[0] == "name")
        stated = corner * bool(stated_scale([corner]).labels)
        by_title = stated_scale([sheet.table.caption, stated])
        scale = (
            by_title
            if by_title.kind or (by_title.verb and by_title.labels and not scale.labels)
            else scale
        )
    if scale.kind is None and questions and is_unexplained(questions[0]):
        scale = _by_wording(sheet, questions[0], scale)
    elif (
        scale.verb == SCORE
        and not scale.is_stated
        and _worded(questions[0], LIKELY) == "low-is-best"
    ):
        scale = replace(scale, kind=None, is_unclear=True, is_cost=True)  # As "Risk score" is.
    said = SCORE if column and is_total(sheet, column[0]) else None
    said = RANK if read.cells.are_ranks else said
    kind = kind_of_numbers(sheet, owners, values, scale, said, column)
    refused = np.isin(values, scale.refusals)
    if kind == SCORE and scale.is_about_zero and sheet.word_value("0") is None:
        values = np.where(values == 0, just_above_zero(values), values)
    values = values + (kind == FROM_ZERO)
    kept = np.flatnonzero((values > 0) & ~refused)
    order, ranks = tiers_by_cost(owners[kept], values[kept] * (-1 if kind == SCORE else 1))
    return kept[order], ranks, values[kept][order] if kind == SCORE else None
