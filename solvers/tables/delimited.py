"""Text to rows of cells: CSV, TSV and what gets pasted."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from solvers.core.errors import Fault, InputError
from solvers.tables.cells import number_of
from solvers.tables.formulas import unguarded
from solvers.tables.headers import is_heading, is_size, may_be_heading
from solvers.tables.limits import MOST_BYTES, MOST_CELLS, MOST_ROWS, refuse_over

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_FENCE = re.compile(r"^```\w*[ \t]*(?=\r?$)", re.MULTILINE)
_RULE = re.compile(r"^\|?(?: *:?-{3,}:? *\|)+[ :-]*(?=\r?$)", re.MULTILINE)
_NAME_AND_LIST = re.compile(r'([^:,;\t|">→]+)(?::| ->| →)(?: (.*))?')
_NAME_DASH_LIST = re.compile(r'([^:,;\t|">→]+?)(?: [-–—](?: (.*))?)')
_EDGES = re.compile(r"^ +| +(?=\r?$)", re.MULTILINE)
_WHOLE = r'("[^"\r\n]*"|\A# [^\r\n]*)'  # Quoted text, and a comment at the top.
_GAP = {False: re.compile(rf"{_WHOLE}|[ \t]+"), True: re.compile(rf"{_WHOLE}| {{2,}}")}
_SAVED_BY_NUMPY = re.compile(r"-?\d\.\d{18}e\+0\d")
_ROWS_SAMPLED = 60
_SAMPLE_SIZE = 2**20

# One place's list may name every applicant.
csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))


def split_rows(name: str, text: str, separator: str | None = None) -> list[Sequence[str]]:
    """Every row, the empty ones too, so that a row's position is its number in a spreadsheet."""
    refuse_over(MOST_ROWS, max(text.count("\n"), text.count("\r")), "rows", name)
    if text.lstrip().startswith("```"):
        text = _FENCE.sub("", text)
    if separator == "space":
        aligned = _is_aligned(_first_lines(text))
        text = _GAP[aligned].sub(lambda gap: gap[1] or "\t", _EDGES.sub("", text))
    mark = "\t" if separator == "space" else SEPARATORS.get(separator or "")
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r':
        text, mark = text[declared.end() :], mark or declared[1]
    mark = mark or _likeliest(text[:_SAMPLE_SIZE])
    refuse_over(MOST_CELLS, text.count(mark), "cells", name)
    return _parsed(name, _RULE.sub("", text) if mark == "|" else text, mark)


class _Cells(dict[str, str]):
    """Each cell cleaned. A name that comes up a million times is then held once."""

    def __missing__(self, text: str) -> str:
        cell = unguarded(text.strip()) if "'" in text else text.strip()
        if cell[-4:-1] == "e+0" and _SAVED_BY_NUMPY.fullmatch(cell) and float(cell).is_integer():
            cell = str(int(float(cell)))
        self[text] = cell
        return cell


def _reader(text: str, mark: str, strict: bool = False) -> Iterator[list[str]]:
    """Cells may have white space at their ends."""
    # A StringIO would take four bytes a character.
    data = io.BytesIO(text.encode())
    if '"' not in text:
        lines = io.TextIOWrapper(data, "utf-8")
        return (line.split(mark) if line != "\n" else [] for line in lines)
    lines = io.TextIOWrapper(data, "utf-8", newline="")
    return csv.reader(lines, delimiter=mark, skipinitialspace=mark != " ", strict=strict)


def _parsed(name: str, text: str, mark: str) -> list[Sequence[str]]:
    # Tuples, since the garbage collector would visit millions of lists again and again.
    cleaned = _Cells().__getitem__
    try:
        return [tuple(map(cleaned, row)) for row in _reader(text, mark, strict=True)]
    except csv.Error:
        rows: list[Sequence[str]] = [tuple(map(cleaned, row)) for row in _reader(text, mark)]
    # Text after a closing quote is harmless, but a quote left open swallows the rows below it.
    breaks = (n for n, row in enumerate(rows, 1) if any(re.search("[\r\n]", c) for c in row))
    if (row := next(breaks, None)) is not None:
        raise InputError(Fault("A quotation mark is opened and not closed.", name, row))
    return rows


def _likeliest(sample: str) -> str:
    """The separator that splits the most rows, and then the one that splits them most evenly."""

    def merit(mark: str) -> tuple[int, int, int]:
        rows = list(islice(filter(None, _reader(sample, mark)), _ROWS_SAMPLED))
        if sum(map(len, rows)) == len(rows):
            return 0, 0, 0
        first = next(index for index, row in enumerate(rows) if len(row) > 1)
        if any(is_heading(row[0]) for row in rows[:first]) and first == 1:
            return -1, 0, 0
        widths = Counter(len(row) for row in rows[first:] if len(row) > 1)
        headed = any(is_heading(cell) for row in rows[first : first + 5] for cell in row[:20])
        return 1 + headed, widths.total(), max(widths.values())

    return max(SEPARATORS.values(), key=merit)


def is_spaced(text: str) -> bool:
    """Whether spaces stand between the cells, and not within one column of names."""
    lines = _first_lines(text)
    if len(lines) < 2 or any(mark in line for line in lines for mark in SEPARATORS.values()):
        return False
    if _is_aligned(lines):
        return True
    first, *rest = rows = [_GAP[False].sub(lambda g: g[1] or "\t", s).split("\t") for s in lines]
    if len(first) > 1 and all(cell[0] == cell[-1] == '"' for cell in first):  # As R writes it.
        return True
    if len(first) > 2 and all(
        len(r) == len(first) and all(map(str.isdecimal, r[1:])) for r in rest
    ):
        return True
    if may_be_heading(first[0]) and len({row[0] for row in rows}) > 1:
        # "Project name" heads one column, and "name capacity" two.
        return any(
            is_heading(cell) or is_size(cell) or cell[-1].isdigit()
            for cell in first[1:]
            if cell != "name"
        )
    if any(all(len(r) > at and number_of(r[at]) is not None for r in rest) for at in (1, 2)):
        # "Room 1" above "Room 2" is one column.
        return len(first) > 1 and len({row[0] for row in rows}) > 1
    # Options repeat from row to row, while the words of people's names seldom do.
    uses = Counter(cell for row in rows for cell in row[1:])
    again = sum(count for count in uses.values() if count > 1)
    return len({row[0] for row in rows}) == len(rows) and len(uses) > 1 and 2 * again > uses.total()


def _first_lines(text: str) -> list[str]:
    lines = text[:_SAMPLE_SIZE].splitlines()[text.startswith("# ") :]
    return list(filter(None, map(str.strip, lines)))[:_ROWS_SAMPLED]


def _is_aligned(lines: Sequence[str]) -> bool:
    """Whether runs of spaces divide every line alike, so that a single space is within a name."""
    widths = {len(re.findall(" {2,}", line)) for line in lines}
    if widths == {1} and _come_in_any_order([line.split("  ", 1) for line in lines], " "):
        return False  # The wide gap only follows the name.
    if len(widths) == 1 or 0 in widths:
        return 0 not in widths
    # Lists may differ in length, so long as each cell begins under a header.
    first, *rest = ({gap.end() for gap in re.finditer(" {2,}", line)} for line in lines)
    return all(starts <= first for starts in rest)


def names_and_lists(text: str) -> list[list[str]] | None:
    """Lines such as `Ana: North, East`, if that is all there is."""
    if text.count("\n") + text.count("\r") > MOST_ROWS:
        return None
    marked = any(mark in text[:1000] for mark in (": ", " -> ", " → "))
    if marked and (rows := _split_lines(text, _NAME_AND_LIST)):
        plain = not any(re.search(r"[,;>=(]| then | or | and ", listed) for _, listed in rows)
        spaced = plain and _come_in_any_order(rows, " ")
        return [[name, *listed.split()] for name, listed in rows] if spaced else rows
    # A dash may be part of a name, as in "P1 - Kelp,3".
    rows = _split_lines(text, _NAME_DASH_LIST)
    return rows if rows and _come_in_any_order(rows, "[,;>]") else None


def _come_in_any_order(rows: list[list[str]], mark: str) -> bool:
    """Whether the items change places, as choices do and the words of a name do not."""
    lists = (re.split(mark, listed)[:_ROWS_SAMPLED] for _, listed in rows[:_ROWS_SAMPLED])
    items = [[item.strip() for item in own if re.search(r"[^\W\d]", item)] for own in lists]
    later = {item for own in items for item in own[1:]}
    moved = sum(own[0] in later for own in items if own)
    if mark == " " and moved and all(item.islower() for own in items for item in own):
        return 2 * moved >= len(items)  # The words of a name would have capitals.
    if mark != " " and 2 * moved <= sum(map(bool, items)):
        return False
    pairs = {pair for own in items for pair in combinations(own, 2)}
    return any(first != second and (second, first) in pairs for first, second in pairs)


def _split_lines(text: str, pattern: re.Pattern[str]) -> list[list[str]] | None:
    rows = []
    for line in io.StringIO(text, newline=None):
        line = "" if line.startswith("# ") else line
        match = pattern.fullmatch(line.strip())
        if line.strip() and not match:
            return None
        rows.append([cell.strip() for cell in match.groups("")] if match else ["", ""])
    return rows
