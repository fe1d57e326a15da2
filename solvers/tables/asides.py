"""Section headings and footnotes, which stand among the names with nothing beside them."""

import re
from collections.abc import Sequence
from itertools import chain, count, islice, pairwise, takewhile

from solvers.core.table import Table
from solvers.core.words import counted, joined
from solvers.tables.columns import mostly, sample
from solvers.tables.headers import may_be_heading
from solvers.tables.names import fold, unaccented
from solvers.tables.questions import WORDS, Reply
from solvers.tables.relations import mentioned
from solvers.tables.sheet import Sheet

_SKIPPED, _A_NAME = 0, 5
_REMARK = re.compile(
    r"(\*+|†) ?[^\s*]+ [^*]+|(nb|n\.b|ps|notes?|hinweis|remarque|nota|source|last updated?)[.:] .+"
    r"|\w[^:]*:|[-=_]{2,} ?\w.*[-=_]{2,}"
)
_SECTION = re.compile(
    r"(year|grade|class|group|team|section|floor|cohort|klasse|jahrgang|gruppe|classe|groupe|grupo"
    r"|curso|gruppo|klas|groep|turma) (\d{1,4}[a-z]?|[a-z])|\w+ (years|floor)"
    r"|girls|boys|women|men|(under|post)graduates|late entries|waiting list"
)
_SENTENCE = re.compile(r".+ [a-z]{2,}[.!?]")
_WORDS_IN_A_SENTENCE, _LINES_OF_A_HEADING = 6, 2
# Such sheets are kept by hand, and so are short.
_FIRST_ROWS, _LAST_ROWS, _MOST_SECTIONS = 2000, 25, 30


def drop_asides(sheet: Sheet, others: Sequence[Table]) -> None:
    """Skip the rows that are plainly about nobody, and ask about those that may be.

    A name alone is as a rule someone who has not answered, so it takes another sign.
    """
    table, columns = sheet.table, sheet.role.columns
    at = sheet.index(columns[0].name) if columns else None
    if at is None or table.turned is False or len(table.header) < 2:
        return
    _drop_spare_lines(sheet, at)
    table, size = sheet.table, len(sheet)
    searched = chain(
        range(min(size, _FIRST_ROWS)), range(max(size - _LAST_ROWS, _FIRST_ROWS), size)
    )
    texts = {row: _lone_text(table.rows[row], at) for row in searched}
    lone = {row: text for row, text in texts.items() if text}
    names = [name for row in texts if row not in lone and (name := table.rows[row][at])][:200]
    if not lone or not names:
        return
    plain, doubtful = _suspects(table, lone, names)
    if not (plain or doubtful):
        return
    beside = [i for i in range(1, len(table.header)) if i != at]
    listed = mentioned(table, [i for i in beside if not _has_sentences(sheet, i)])
    listed = listed.union(*map(mentioned, others))
    dropped: set[int] = set()
    for rows, default in ((plain, _SKIPPED), (doubtful, _A_NAME)):
        dropped |= _skipped(
            sheet, {r: lone[r] for r in rows if fold(lone[r]) not in listed}, default
        )
    if dropped:
        shown = joined([f'"{lone[row][:60]}" in row {table.line(row)}' for row in sorted(dropped)])
        sheet.note(f"Skipped as a heading or a remark: {shown}.")
        sheet.drop_rows(dropped)


def _has_sentences(sheet: Sheet, index: int) -> bool:
    """A word in somebody's remark does not show that it is a name."""
    return mostly([_SENTENCE.fullmatch(cell[:300]) for cell in sample(sheet, index)[:20]])


def _drop_spare_lines(sheet: Sheet, at: int) -> None:
    """A sign-up sheet is numbered in advance, and its last lines may have stayed empty."""
    rows = sheet.table.rows
    if not at or not rows or any(rows[-1][1:]):
        return
    if all(row[0].removesuffix(".0").rstrip(".") == str(n) for n, row in enumerate(rows, 1)):
        spare = {number for number, row in enumerate(rows) if not any(row[1:])}
        sheet.note(f"Skipped {counted(len(spare), 'row')} with only a running number.")
        sheet.drop_rows(spare)


def _lone_text(row: Sequence[str], at: int) -> str:
    """The row's only text, if that is its name or its first cell."""
    text, *rest = [*islice(filter(None, row), 2)] or [""]
    return text if not rest and text in (row[0], row[at]) and any(map(str.isalpha, text)) else ""


def _suspects(table: Table, lone: dict[int, str], names: list[str]) -> tuple[list[int], list[int]]:
    """The rows whose wording gives them away, and those that only stand out or stand apart."""
    longest = max(len(name.split()) for name in names)
    openings = {fold(name).partition(" ")[0] for name in names}
    in_capitals = mostly([name.upper() == name for name in names], 0.2)

    def is_worded(text: str) -> bool:
        said = unaccented(text[:300])
        like_the_rest = fold(text).partition(" ")[0] in openings
        return not like_the_rest and bool(_REMARK.fullmatch(said) or _SECTION.fullmatch(said))

    def stands_apart(row: int) -> bool:
        return row > 0 and table.line(row) > table.line(row - 1) + 1 and _is_mostly_packed(table)

    def is_unlike_the_names(text: str) -> bool:
        """One word among full names, or "Visiting staff"."""
        short = " " not in text and len(names) > 2 and all(" " in name for name in names)
        return short or (may_be_heading(text) and not any(map(may_be_heading, names)))

    figures = any(map(str.isdecimal, "".join(names)))
    plain = [
        row
        for row, text in lone.items()
        if is_worded(text) or (stands_apart(row) and not figures and re.search(r" \d", text))
    ]
    blocks = [[*takewhile(lone.__contains__, count(r))] for r in lone if not r or stands_apart(r)]
    titled = [
        block
        for block in blocks
        if len(block) <= _LINES_OF_A_HEADING and block[-1] + 1 < len(table.rows)
        if any(_SENTENCE.fullmatch(lone[r][:300]) or is_unlike_the_names(lone[r]) for r in block)
    ]
    # The table and each part after an empty line open with a title, and perhaps a line about it.
    if len(titled) > 1 and titled == blocks and 0 in lone and any(b[1:] for b in blocks):
        plain = sorted({*plain, *chain.from_iterable(blocks)})
    rest = [row for row in lone if row not in plain]
    capitals = [r for r in rest if lone[r].isupper() and len(lone[r]) > 1 and not in_capitals]
    if _head_sections(capitals, len(table.rows)):
        plain, rest = plain + capitals, [row for row in rest if row not in capitals]
    if _head_sections(rest, len(table.rows)) and len(table.rows) > 2 * len(rest):
        return plain, rest
    return plain, [
        row
        for row in rest
        if row in capitals
        or len(lone[row].split()) >= max(_WORDS_IN_A_SENTENCE, 2 * longest)
        or (row + 1 == len(table.rows) and _is_a_phrase(lone[row], longest))
        or _SENTENCE.fullmatch(lone[row][:300])
        or stands_apart(row)
        or is_unlike_the_names(lone[row])
    ]


def _is_a_phrase(text: str, longest: int) -> bool:
    return len(text.split()) > max(longest, 2) and any(map(str.islower, text.split()))


def _head_sections(rows: list[int], size: int) -> bool:
    """Whether the table begins with one of these rows, and each has other rows below it."""
    spaced = all(below - above > 1 for above, below in pairwise([*rows, size]))
    return 1 < len(rows) <= _MOST_SECTIONS and rows[0] == 0 and spaced


def _is_mostly_packed(table: Table) -> bool:
    """Some files have an empty line after every row."""
    return table.line(len(table.rows) - 1) - table.line(0) < 2 * (len(table.rows) - 1)


def _skipped(sheet: Sheet, texts: dict[int, str], default: int) -> set[int]:
    """Record the decision about these rows, and give those to skip."""
    if not texts:
        return set()
    said = {row: sheet.word_value(text) for row, text in texts.items()}
    skipped = {row for row, own in said.items() if (default if own is None else own) == _SKIPPED}
    replies = [
        Reply(label, WORDS, dict.fromkeys(texts.values(), value))
        for value, label in ((_A_NAME, "A name"), (_SKIPPED, "A heading or a remark, to skip"))
    ]
    shown = joined([f'"{text[:60]}"' for text in texts.values()], 3)
    settled = default == _SKIPPED or None not in said.values()
    question = f"Nothing stands beside {shown}. What is that?"
    sheet.ask(question, replies, replies[bool(skipped)], settled)
    return skipped
