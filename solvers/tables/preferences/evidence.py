"""What a column's header and cells show, on which every layout is judged."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

from solvers.tables.cells import flag_of, number_of
from solvers.tables.columns import mostly, sample
from solvers.tables.days import parse_day
from solvers.tables.headers import closeness, is_bookkeeping, may_be_heading, words
from solvers.tables.names import NameIndex
from solvers.tables.ordinals import stated_rank
from solvers.tables.preferences.roles import APPLICANT_COLUMNS, PLACE_COLUMNS
from solvers.tables.ratings import is_rating
from solvers.tables.scales import stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import ANYTHING, MAY_BE_NO_ANSWER, phrase

_FORM_OPTION = re.compile(r"([^\[]*\[[^\[\]]*\d[^\[\]]*\][^\[\]]*|[^\[]*)\[(.+)\]\s*")
_ABOUT_ORDER = re.compile(r"\b(order|rank|prefer|choice|choose|wish)")
_OF_NUMBERS = re.compile(
    r"(your )?(score|rating|rank(ing)?|interest)( of| for| in)?", re.IGNORECASE
)
_LIST_MARK = re.compile(r"[>=;,\n]| then ")


def option_in(header: str) -> str:
    """The option of a grid's column: `North` in a form's `Rank the sites [North]`."""
    form = _FORM_OPTION.fullmatch(header)
    return form[2].strip() if form else header


def option_among(header: str, known: NameIndex) -> str:
    """As `option_in`, but `Option A` is the known `A`."""
    option = option_in(header)
    kind, _, name = option.partition(" ")
    return name if option not in known and name in known and may_be_heading(kind) else option


def question_in(header: str) -> str:
    form = _FORM_OPTION.fullmatch(header)
    return form[1] if form else ""


def shared_question(titles: Sequence[str]) -> tuple[str, list[str]] | None:
    """What headers such as `Kelp (5 = best)` all say of their numbers, and the options in them."""
    split = [title.split() for title in titles]
    if len(split) < 2 or any(map(question_in, titles)):
        return None
    before = _opening(split)
    after = _opening([own[len(before) :][::-1] for own in split])[::-1]
    options = [" ".join(own[len(before) : len(own) - len(after)]).strip(" :,") for own in split]
    if not _states_a_scale(before):  # "Lab A (rank)" is about Lab A.
        before, options = [], [" ".join([*before, option]) for option in options]
    asked = _states_a_scale(before + after) and all(options)
    whole = all(option.count("(") == option.count(")") for option in options)
    return (" ".join(before + after), options) if asked and whole else None


def _opening(lines: Sequence[Sequence[str]]) -> list[str]:
    alike = takewhile(lambda own: len(set(own)) == 1, zip(*lines, strict=False))
    return [own[0] for own in alike]


def _states_a_scale(said: Sequence[str]) -> bool:
    """Bare words and amounts may be part of the names, as "Stars" and "(5 points)" are."""
    text = " ".join(said)
    if all(map(str.isalpha, said)):
        return bool(_OF_NUMBERS.fullmatch(text))
    scale = stated_scale([text])
    amount = re.search(r"\d ?[^\W\d]", text) and not (scale.labels or scale.top)
    return bool(scale.kind or scale.verb) and not amount


def asks_for_order(header: str) -> bool:
    return bool(_ABOUT_ORDER.search(words(header)))


def chosen(sheet: Sheet, *meanings: str) -> list[int]:
    """The columns that have one of these meanings already."""
    return [index for index, taken in enumerate(sheet.meanings) if taken in meanings]


def free_columns(sheet: Sheet, known: NameIndex) -> list[int]:
    """Spare columns, but for a form's own and those that another problem would read."""
    titles = sheet.table.header
    return [i for i in sheet.spare() if not _is_reserved(titles[i]) or titles[i] in known]


@lru_cache(maxsize=4096)
def _is_reserved(title: str) -> bool:
    reserved = APPLICANT_COLUMNS + PLACE_COLUMNS[:2]
    return is_bookkeeping(title) or any(closeness(title, column) in (0, 1) for column in reserved)


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    return not (
        number_of(cell, "point") is None and stated_rank(cell) is None and flag_of(cell) is None
    )


def has_values(sheet: Sheet, index: int) -> bool:
    """Whether most of the column's cells are ranks, scores or ticks. An empty one counts."""
    cells = sample(sheet, index)
    return 2 * sum(map(is_value, cells)) >= len(cells)


def has_dates(sheet: Sheet, index: int) -> bool:
    days = (parse_day(c) or parse_day(c, "month-first") for c in sample(sheet, index)[:10])
    return mostly([day and day.year for day in days])


def is_rated(sheet: Sheet, index: int, known: NameIndex) -> bool:
    """As `has_values`, but the usual words count too, unless they are known names."""
    cells = [cell for cell in sample(sheet, index) if phrase(cell) not in MAY_BE_NO_ANSWER]
    rated = [is_value(cell) or (cell not in known and is_rating(cell)) for cell in cells]
    return 2 * sum(rated) >= len(rated) > 0 or has_values(sheet, index)


def names_listed(sheet: Sheet, index: int) -> list[tuple[str, str]]:
    """The column's answers that name something, each whole and with the first name in it."""
    return [
        (cell, _LIST_MARK.split(cell, 1)[0])
        for cell in sample(sheet, index)
        if phrase(cell) not in MAY_BE_NO_ANSWER and phrase(cell) not in ANYTHING
    ]


def lists_known(sheet: Sheet, index: int, known: NameIndex) -> bool:
    """Whether most of the column's answers are these names, or lists of them."""
    if not len(known):
        return False
    return mostly([cell in known or first in known for cell, first in names_listed(sheet, index)])
