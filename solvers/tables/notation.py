"""A list of names in one cell: `North > East = West`, or `North; East; West`."""

import re
from collections.abc import Container, Iterable, Sequence

NOTHING = "()"
"""An empty tier, which keeps the ranks below it; alone, a list that is empty on purpose."""

BETWEEN_TIERS = " > "
_TIE = " = "
_NEEDS_QUOTES = re.compile(r'[>=;,|"]|^[(\[]|^-$')
_QUOTED_ITEM = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*(?=[>=;,]|$)|([^>=;,]*))([>=;,]|$)')
_QUOTE_OPENS = re.compile(r'(?:^|[>=;,])\s*"')
_NUMBER_TIER = re.compile(r"\([0-9 ]+\)|[0-9]+\b")
_NUMBERS = re.compile(rf"(?:(?:{_NUMBER_TIER.pattern}) *)+")
_LITERAL_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|([0-9]+)""")
_LITERAL = re.compile(rf"\[(?:(?:{_LITERAL_ITEM.pattern})(?:, ?|(?=\])))*\]")
_COMMA_OR_AND = re.compile(r",? (?:and|&|und|et|/) |, ?")
_MOST_MARKS_IN_A_NAME = 4


def quoted(name: str) -> str:
    """The name as it is written in a list."""
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def list_text(tiers: Iterable[Sequence[str]]) -> str:
    """A cell from tiers of names, each of them `quoted` already."""
    return BETWEEN_TIERS.join(_TIE.join(tier) or NOTHING for tier in tiers)


def has_quotes(cell: str) -> bool:
    return '"' in cell and bool(_QUOTE_OPENS.search(cell))


def quoted_tiers(cell: str) -> list[list[str]]:
    """The tiers of a cell that `has_quotes`."""
    tiers: list[list[str]] = []
    tied = False
    for item in _QUOTED_ITEM.finditer(cell):
        inside, bare, after = item.groups()
        name = bare.strip() if inside is None else inside.replace('""', '"').strip()
        if name and not (tied and tiers):
            tiers.append([])
        if name and (inside is not None or name != NOTHING):
            tiers[-1].append(name)
        tied = after == "="
    return tiers


def tiers_of(text: str, known: Container[str], strict: bool = False) -> list[list[str]]:
    """The tiers of text that has no quotes. A known name is never split.

    With `strict`, `>` and `=` divide names only between spaces, or between known names.
    """
    if text == NOTHING:
        return [[]]
    if ("=" not in text and ">" not in text) or text in known:
        return [[text]] if text else []
    tiers = _divided(text, ">", known, strict)
    return [[] if tier == NOTHING else _divided(tier, "=", known, strict) for tier in tiers]


def items_of(cell: str, mark: str, known: Container[str]) -> list[str]:
    """The cell split at `mark`, except within a known name such as `Bees, wild`."""
    pieces = cell.split(mark)
    items, start = [], 0
    while start < len(pieces):
        ends = range(min(start + _MOST_MARKS_IN_A_NAME, len(pieces)), start + 1, -1)
        whole = (end for end in ends if mark.join(pieces[start:end]) in known)
        end = start + 1 if pieces[start] in known else next(whole, start + 1)
        items.append(mark.join(pieces[start:end]).strip())
        start = end
    return [item for item in items if item]


def spaced_items(cell: str, known: Container[str]) -> list[str] | None:
    """The tiers of `3 (1 4) 2`, or of known names with only spaces between them."""
    if _NUMBERS.fullmatch(cell):
        return [_TIE.join(tier.strip("()").split()) for tier in _NUMBER_TIER.findall(cell)]
    items = cell.split()
    return items if all(item in known for item in items) else None


def literal_items(cell: str) -> list[str] | None:
    """The items of `['North', 'East']`, as a data frame saves a list."""
    if not (cell.startswith("[") and _LITERAL.fullmatch(cell)):
        return None
    return [quoted("".join(item)) for item in _LITERAL_ITEM.findall(cell)]


def worded_items(cell: str) -> list[str] | None:
    """The items of `1) North 2) East`, or of `North, then East`."""
    numbered = re.split(r"(?:^|[,;]? )(\d{1,2})[.)] ", cell)
    if len(numbered) > 3 and not numbered[0]:
        counts_up = numbered[1::2] == [str(n) for n in range(1, len(numbered) // 2 + 1)]
        return [item.strip() for item in numbered[2::2]] if counts_up else None
    return re.split(r",? (?:and )?then |, ", cell) if " then " in cell else None


def unordered_items(cell: str) -> list[str]:
    """The names in a cell, divided by the strongest mark that it has."""
    mark = next((mark for mark in ";\n|" if mark in cell), None)
    items = cell.split(mark) if mark else _COMMA_OR_AND.split(cell)
    return list(filter(None, map(str.strip, items)))


def spoken_items(cell: str, known: Container[str]) -> list[str] | None:
    """The items of `North, East and West`, if all are known names."""
    items = _COMMA_OR_AND.split(cell)
    return items if all(item in known for item in items) else None


def unnumbered(items: list[str]) -> list[str]:
    """The items of `1. North; 2. East` without their numbers."""
    rest = [item.partition(" ") for item in items]
    counted = all(head in (f"{n}.", f"{n})") for n, (head, _, _) in enumerate(rest, 1))
    return [name for _, _, name in rest] if counted else items


def _divided(text: str, sign: str, known: Container[str], strict: bool) -> list[str]:
    if sign not in text:
        return [text]
    parts = []
    for part in [text] if text in known else items_of(text, f" {sign} ", known):
        pieces = [piece.strip() for piece in part.split(sign) if piece.strip()]
        if sign not in part or part in known:
            parts.append(part)
        elif all(piece in known for piece in pieces) or not (
            strict or "<" in part or part.startswith("=")
        ):
            parts += pieces
        else:
            parts.append(part)
    return parts
