"""Headers of several rows, as polls, survey tools and tidy workbooks write them, made one."""

import re
from collections import Counter
from collections.abc import Sequence

from solvers.tables.cells import flag_of, number_of
from solvers.tables.days import is_month, parse_day
from solvers.tables.direction import direction_of
from solvers.tables.headers import (
    AT_LEAST,
    FROM,
    HOW_MANY_FIT,
    UP_TO,
    is_bookkeeping,
    is_heading,
    is_record,
    is_size,
    may_be_heading,
    words,
)
from solvers.tables.ordinals import names_a_choice, position
from solvers.tables.scales import stated_scale
from solvers.tables.vocabulary import is_hours, level_of

Rows = Sequence[Sequence[str]]

_QUESTION_CODE = re.compile(r"Q(ID)?\d+[\w.#]*")
_NO_LABEL = {"", "Response", "Open-Ended Response"}
_STEM = re.compile(r"(.{2,})(?: - |->|\?[.: ]*|: )([^\[\]]{1,200})", re.DOTALL)
_FIRST_STEM = re.compile(r"(.{2,}?) - ([^\[\]]{1,200})", re.DOTALL)
_RATED = re.compile(
    r"((?:rank(?:ing)?|rating|rate|score|points|stars|interest|preference|pref|bid|schulnote"
    r"|bewertung"
    r"|punkte|punteggio|valutazione|puntuación|puntos|pontuação|pontos|punten|classement|rang"
    r"|cost|distance|commute|(?:travel|commute|journey) time|minutes|km|miles)"
    r"(?: (?:of|for|in|to|from|für|pour|para))?)[ _]+([^\[\]()]+)",
    re.IGNORECASE,
)
_IN_WORDS = re.compile(r" ?- (Text[eo]?|Testo|Tekst)", re.IGNORECASE)
_DATA_TYPE = re.compile(
    r"(var)?char\(\d+\)|text|str(ing)?|int(eger|64)?|float(64)?|bool(ean)?|date", re.IGNORECASE
)
_A_COUNT = re.compile(
    r"^(number|nombre|n[uú]mero|anzahl|aantal|m(in|ax)(i|ima\w+|imum)?|students|people|pupils)\b"
)
_GROUPED_RANK = re.compile(r"(.+) - Ranks - (.+?) - (.+) - Rank")
_UNIT = re.compile(r"\(.+\)")
_MOST_TIERS = 3
_ROWS_COMPARED = 200


def header_of(rows: Rows, top: int) -> tuple[list[str], int, int]:
    """The header that is in or around row `top`, its first row, and the first row below it."""
    codes = sum(bool(_QUESTION_CODE.fullmatch(cell)) for cell in rows[top])
    below = rows[top + 1 : top + 3]
    if len(below) == 2 and below[1][0].startswith('{"ImportId"'):
        return with_options(below[0], surely=True), top, top + 3
    if codes and below and (_are_questions(rows[top], below[0]) or _respell(rows[top], below[0])):
        return with_options(below[0], surely=True), top, top + 2
    if len(below) == 2 and _is_a_pivot(rows[top], *below):
        titles = [f"{above} [{cell}]" for above, cell in zip(rows[top], below[0], strict=True)]
        return [below[1][0], *titles[1:]], top, top + 3
    start, end = top, top + 1
    while end - start < _MOST_TIERS and end < len(rows) and _goes_on(rows, end):
        end += 1
    while start and end - start < _MOST_TIERS and _is_needed(rows[start - 1], rows[start]):
        start -= 1
    header = list(rows[end - 1])
    for upper in reversed(rows[start : end - 1]):
        header = _joined(upper, header)
    return with_options(_with_ratings_named(header)), start, end


def with_options(header: Sequence[str], surely: bool = False) -> list[str]:
    """`Rank them - Kelp` as `Rank them [Kelp]`, where several columns share the question."""
    header = [
        _GROUPED_RANK.sub(r"Rank in \2 [\3]", t) if t.endswith(" - Rank") else t for t in header
    ]
    split = [_STEM.fullmatch(title) if len(title) < 1000 else None for title in header]
    split = _with_dashes_in_options(header, split)
    stems = Counter(parts[1] for parts in split if parts)
    shared = {stem for stem, uses in stems.items() if uses > 1 and (surely or _asks(stem))}
    if not shared:  # "Rank Kelp, Rank Moss, Rank Reed"
        split = [_RATED.fullmatch(title[:300]) for title in header]
        split = [parts if parts and position(parts[2]) is None else None for parts in split]
        stems = Counter(parts[1] for parts in split if parts)
        shared = {stem for stem, uses in stems.items() if uses > 2 - (" " in stem)}
    return [
        f"{parts[1]} [{parts[2].strip()}]" if parts and parts[1] in shared else title
        for title, parts in zip(header, split, strict=True)
    ]


def _with_dashes_in_options(
    header: Sequence[str], split: list[re.Match[str] | None]
) -> list[re.Match[str] | None]:
    """Split at the first dash where the last would leave "Rank - Art - Day" without its fellows."""
    stems = Counter(parts[1] for parts in split if parts)
    early = [
        parts and _FIRST_STEM.fullmatch(title) for title, parts in zip(header, split, strict=True)
    ]
    uses = Counter(parts[1] for parts in early if parts)
    lone = {
        a[1]
        for a, b in zip(early, split, strict=True)
        if a and b and stems[b[1]] == 1 < uses[a[1]] and _asks(a[1])
    }
    return [a if a and a[1] in lone else b for a, b in zip(early, split, strict=True)]


def _with_ratings_named(header: list[str]) -> list[str]:
    """Moodle's fair allocation has `Kelp`, a score, and then `Kelp - Text` and its result."""
    rated = {
        title
        for title, text, result in zip(header, header[1:], header[2:], strict=False)
        if title and text.startswith(title) and result.startswith(title)
        if _IN_WORDS.fullmatch(text.removeprefix(title))
    }
    return [f"Rating [{title}]" if title in rated else title for title in header]


def _asks(text: str) -> bool:
    scale = stated_scale([text])
    return bool(scale.kind or scale.verb or "?" in text or direction_of(text, of_days=True))


def _are_questions(codes: Sequence[str], row: Sequence[str]) -> bool:
    """Whether the row has the wording of the questions that the header only numbers."""
    asked = [text for code, text in zip(codes, row, strict=True) if _QUESTION_CODE.fullmatch(code)]
    worded = any(is_heading(text) or "?" in text or _STEM.fullmatch(text[:1000]) for text in asked)
    return worded and all(asked) and not any(map(is_heading, codes[:20]))


def _is_a_pivot(values: Sequence[str], options: Sequence[str], index: Sequence[str]) -> bool:
    """A data frame's pivot has a row for what the values are, their columns, and its index."""
    same = not values[0] and len(set(values[1:])) == 1 and len(values) > 2
    return same and all(options) and bool(index[0]) and not any(index[1:])


def _respell(codes: Sequence[str], row: Sequence[str]) -> bool:
    """Whether "Start Date" stands under "StartDate", and so on."""
    return sum(a != b and words(a) == words(b) for a, b in zip(codes, row, strict=True)) > 2


def _has_spans(row: Sequence[str]) -> bool:
    """Whether a cell stands over several columns: it is repeated, or blanks follow it."""
    start = next(index for index, cell in enumerate(row) if cell)
    return "" in row[start:] or len(set(row[start:])) < len(row) - start


def _goes_on(rows: Rows, index: int) -> bool:
    """Whether this row belongs to the header above it."""
    upper, row, body = rows[index - 1], rows[index], rows[index + 1 : index + _ROWS_COMPARED]
    if not body or tuple(row) == tuple(upper):
        return False
    if any(map(is_month, upper[:60])) and not row[0] and _are_days_of(upper, row):
        return True
    if not row[0] and _NO_LABEL.intersection(filter(None, row)):  # As SurveyMonkey writes it.
        return True
    if _has_spans(upper) and (_has_no_records(upper, row, body) or _has_bounds(row, body)):
        return True
    if _has_spans(upper) and row[0] != upper[0] and words(row[0]) == "name":
        return True
    if _labels_numbers(row, body) or _is_under_groups(upper, row, body):
        return True
    seen = {cell for each in body for cell in each[:60]}
    cells = [cell for cell in row[:60] if cell]
    if any(c in seen or number_of(c) is not None or flag_of(c) is not None for c in cells):
        return False
    if row[0] and len(cells) > 1 and all(map(_UNIT.fullmatch, cells)):
        return True
    if row[0] in ("", upper[0]) and body[-1][0]:
        return _has_spans(upper) or not upper[0] or bool(row[0])
    headings = sum(may_be_heading(cell) or names_a_choice(cell) for cell in cells)
    plain = any(map(is_heading, cells)) or any(map(names_a_choice, cells))
    return plain and headings > 1 and (_has_spans(upper) or not any(map(is_heading, upper[:20])))


def _labels_numbers(row: Sequence[str], body: Rows) -> bool:
    """Whether a word such as "number" or "maxi", or a database's types, head the columns."""
    if all(map(_DATA_TYPE.fullmatch, row)):
        return True
    figures = any(map(str.isdecimal, "".join(row[:20])))
    return (
        not figures
        and len(body) > 1
        and any(
            (_A_COUNT.search(cell.lower()) or is_size(cell))
            and all(number_of(r[index]) is not None for r in body[:2])
            for index, cell in enumerate(row[:20])
        )
    )


def _is_under_groups(upper: Sequence[str], row: Sequence[str], body: Rows) -> bool:
    """Whether days or options stand under labels such as "Week 1", and over the answers."""
    if upper[0] or not _has_spans(upper) or any(map(parse_day, upper[:60])):
        return False
    cells = [cell for each in body[:5] for cell in each[1:60] if cell]
    worded = all(cell and number_of(cell) is None and level_of(cell) is None for cell in row[:60])
    if worded and cells and all(number_of(cell) is not None for cell in cells):
        return True
    return sum(bool(parse_day(cell)) for cell in row[:60]) > 2 and not any(
        map(parse_day, body[0][:60])
    )


def _has_no_records(upper: Sequence[str], row: Sequence[str], body: Rows) -> bool:
    """Whether the row lacks the ids and addresses that a form gives to every answer."""
    own = [i for i, title in enumerate(upper[:20]) if is_record(title) and all(r[i] for r in body)]
    return len(own) > 1 and all(row[index] in ("", "?") for index in (0, *own))


def _has_bounds(row: Sequence[str], body: Rows) -> bool:
    """Whether a word for a size, or words for "at least" and "at most", stand over numbers."""
    over_numbers = [
        cell.lower()
        for index, cell in enumerate(row[:20])
        if number_of(body[0][index]) is not None and not any(map(str.isdecimal, cell))
    ]
    ends = (AT_LEAST, HOW_MANY_FIT)
    bounds = all(any(re.search(end, cell[:100]) for cell in over_numbers) for end in ends)
    return bounds or any(map(is_size, over_numbers))


def filled_on(row: Sequence[str]) -> list[str]:
    """Each blank as the cell before it."""
    cells = list(row)
    for index in range(1, len(cells)):
        cells[index] = cells[index] or cells[index - 1]
    return cells


def _are_days_of(months: Sequence[str], row: Sequence[str]) -> bool:
    pairs = [(m, cell) for m, cell in zip(filled_on(months), row, strict=True) if cell and m]
    return any(is_month(month) and parse_day(f"{cell} {month}") for month, cell in pairs[:60])


def _is_needed(upper: Sequence[str], row: Sequence[str]) -> bool:
    """Whether a row above the header is part of it, and no title."""
    cells = [cell for above, cell in zip(filled_on(upper), row, strict=True) if above and cell]
    if upper[0] or not cells:
        return False
    repeats = len(set(cells)) < len(cells) and len(set(upper) - {""}) > 1
    opposed = {"for", "against"} <= {direction_of(cell) for cell in upper[:60]}
    return repeats or opposed or all(map(is_hours, cells)) or _are_days_of(upper, row)


def _is_a_size(cell: str, uses: Counter[str]) -> bool:
    return uses[cell] == 1 and is_size(cell) and " " not in cell and "max" not in cell.lower()


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    spans, uses = _has_spans(upper), Counter(lower)
    under = {cell for above, cell in zip(upper, lower, strict=True) if above and cell}
    same_for_all = not spans and len(under) == 1
    ranged = all(any(re.fullmatch(end, c.lower()) for c in lower[:60]) for end in (FROM, UP_TO))
    typed = all(map(_DATA_TYPE.fullmatch, lower))
    pairs = zip(filled_on(upper), lower, strict=True)
    over_options = {above for above, cell in pairs if cell and not may_be_heading(cell)}
    titles = []
    for own, above, cell in zip(upper, filled_on(upper), lower, strict=True):
        if cell in _NO_LABEL or cell in (above, "?") or typed or (same_for_all and own):
            titles.append(own)
        elif own and _UNIT.fullmatch(cell):
            titles.append(f"{own} {cell}")
        elif not above or is_bookkeeping(cell) or is_heading(cell) or _is_a_size(cell, uses):
            titles.append(cell)
        elif (ranged or is_size(above)) and re.fullmatch(f"{FROM}|{UP_TO}", cell.lower()):
            titles.append(f"{above} {cell}")
        elif is_month(above) and (day := re.match(r"\D*\d*\.?", cell)):
            titles.append(f"{day[0]} {above}{cell[day.end() :]}")
        elif cell.isdecimal() and words(above) in ("choice", "choices", "choix", "wunsch", "keuze"):
            titles.append(f"{above} {cell}")
        elif _asks(above) and not names_a_choice(cell) and above in over_options:
            titles.append(f"{above} [{cell}]")
        elif uses[cell] > 1 or is_hours(cell) or parse_day(above) or _asks(above):
            titles.append(f"{above} {cell}")
        else:
            titles.append(cell if spans or may_be_heading(cell) else f"{above} {cell}")
    return titles
