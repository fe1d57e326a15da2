"""Rows that stand among the names and are about nobody: totals, averages and examples."""

import math
import re

from solvers.tables.cells import number_of
from solvers.tables.header_rows import Rows
from solvers.tables.headers import words
from solvers.tables.vocabulary import level_of

_ROWS_SEARCHED = 25
_ROWS_COMPARED = 200
_TOTAL = re.compile(
    r"(grand )?totals?|sum|summe|gesamt|totaal|totale|count|votes|anzahl|nombre|somme|recuento"
    r"|número|suma|conteggio|numero|somma|aantal|contagem|soma"
)
_TOTAL_OF = re.compile(
    r"((total|sum|count|number|no|anzahl|nombre|aantal|daily) .+|head ?count|demand|attendance"
    r"|(desks|seats|people|staff) (needed|used|taken|booked|in|present)|in (the )?office)"
)
_AVERAGE = re.compile(
    r"(average|avg|mean|durchschnitt|mittelwert|moyenne|media|promedio|gemiddelde?|média)( \w+)?"
)
_PLAIN_TOTAL = re.compile(r"(grand )?total[es]|totaal|summe|gesamt|(no|number) of .+|total \w+s")
_FIGURE = re.compile(r"\W?[\d.,]+ ?\W?")
_MOST_FOOTNOTES = 4
_TALLY = re.compile(r"\d+( ?[:/+(] ?\+?\d+\)?){0,2}")
_EXAMPLE = re.compile(
    r"(e\.g\.|z\. ?b\.),? .+|(example|beispiel|exemple|ejemplo)(: .+)?|.+ \((example|beispiel)\)",
    re.IGNORECASE,
)


def without_totals(rows: Rows, lines: list[int], notes: list[str]) -> tuple[Rows, list[int]]:
    """The rows, of which the first is the header, up to a total, an average or a poll's count."""
    # A poll's comments come after its count.
    ends = range(len(rows), max(len(rows) - _ROWS_SEARCHED, 2), -1)
    for end in reversed(ends):
        label = _label(rows, end - 1)
        if not _sums_up(label):
            continue
        is_last = all(_sums_up(_label(rows, row)) for row in range(end, len(rows)))
        counted = _ends_in_count(rows[:end]) and (is_last or _TOTAL.fullmatch(label))
        if (
            counted
            or (is_last and _is_plainly_a_total(label, rows[:end]))
            or (is_last and _ends_in_total(rows[:end], bool(_AVERAGE.fullmatch(label))))
        ):
            rest = " and what follows it" * (end < len(rows))
            kind = "average" if _AVERAGE.fullmatch(label) else "total"
            notes.append(f"Skipped the {kind} in row {lines[end - 1]}{rest}.")
            return rows[: end - 1], lines[: end - 1]
    return rows, lines


def without_footnotes(
    rows: Rows, lines: list[int], notes: list[str]
) -> tuple[Rows, list[int], list[str]]:
    """The rows without the sentences that stand alone below them after a gap, and those."""
    for start in range(max(len(rows) - _MOST_FOOTNOTES, 3), len(rows)):
        cells = [list(filter(None, row)) for row in rows[start:]]
        if lines[start] == lines[start - 1] + 1 or lines[start - 1] - lines[0] > 1.5 * start:
            continue
        longest = max(len(row[0].split()) for row in rows[1:start][:_ROWS_COMPARED])
        answered = sum(any(row[1:]) for row in rows[1:start][:_ROWS_COMPARED]) > 1
        if answered and all(len(own) == 1 and _is_a_sentence(own[0], longest) for own in cells):
            notes.append(f'Skipped the remark from row {lines[start]} on, "{cells[0][0][:60]}".')
            return rows[:start], lines[:start], [own[0] for own in cells]
    return rows, lines, []


def _is_a_sentence(text: str, longest_name: int) -> bool:
    said = text.split()
    small = [word for word in said if word.islower()]
    # "Maria de la Cruz" has small words too, but only short ones.
    return (
        len(said) > max(longest_name, 2)
        and 2 * len(small) >= len(said)
        and max(map(len, small)) > 3
    )


def without_example(rows: Rows, lines: list[int], notes: list[str]) -> tuple[Rows, list[int]]:
    """A sheet that is handed round often shows in its first row how to fill it in."""
    if len(rows) < 3 or not _EXAMPLE.fullmatch(rows[1][0]) or _EXAMPLE.fullmatch(rows[2][0]):
        return rows, lines
    notes.append(f'Skipped the example in row {lines[1]}, "{rows[1][0]}".')
    return [rows[0], *rows[2:]], [lines[0], *lines[2:]]


def _label(rows: Rows, row: int) -> str:
    return words(next(filter(None, rows[row]), ""))


def _sums_up(label: str) -> bool:
    return any(pattern.fullmatch(label) for pattern in (_TOTAL, _TOTAL_OF, _AVERAGE))


def _is_plainly_a_total(label: str, rows: Rows) -> bool:
    """Whether nobody would be called that, and nothing but figures stands beside it."""
    cells = list(filter(None, rows[-1]))[1:]
    plain = _PLAIN_TOTAL.fullmatch(label) or (label == "total" and len(rows) > 3)
    return (
        bool(plain and cells)
        and all(_FIGURE.fullmatch(cell) for cell in cells)
        and not _is_like_the_rest(rows)
    )


def _is_like_the_rest(rows: Rows) -> bool:
    """A firm may be called Total, and then has little more than the others have."""
    columns = [index for index, cell in enumerate(rows[-1]) if cell][1:]
    above = [[number_of(row[index]) for row in rows[1:-1][:_ROWS_COMPARED]] for index in columns]
    return " " not in _label(rows, len(rows) - 1) and all(
        (number_of(rows[-1][index]) or math.inf) <= 1.5 * max(filter(None, own), default=0)
        for index, own in zip(columns, above, strict=True)
    )


def _ends_in_count(rows: Rows) -> bool:
    """Whether the last row has numbers under columns of ticks or words."""
    columns = [index for index, cell in enumerate(rows[-1]) if cell][1:]
    above = {row[index] for row in rows[1:-1][:_ROWS_COMPARED] for index in columns} - {""}
    counts = all(_TALLY.fullmatch(rows[-1][index]) for index in columns)
    return (
        bool(above) and counts and all(level_of(c) is not None and not c.isdecimal() for c in above)
    )


def _ends_in_total(rows: Rows, averaged: bool) -> bool:
    """Whether the last row has the sums or the averages of its columns, and nothing else."""
    columns = [index for index, cell in enumerate(rows[-1]) if cell][1:]

    def agrees(index: int) -> bool:
        above = [n for row in rows[1:-1] if (n := number_of(row[index])) is not None]
        if (stated := number_of(rows[-1][index])) is None:
            return False
        if averaged:
            return bool(above) and math.isclose(sum(above) / len(above), stated, abs_tol=0.051)
        return math.isclose(sum(above), stated, rel_tol=1e-3)

    return len(rows) > 3 and bool(columns) and all(map(agrees, columns))
