"""Small pieces of English for verdicts, warnings and explanations."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import islice


class Hinted(str):
    """A message that a `setting`, such as "fill=true", would answer.

    The command shows how to type it. A page has a control for it, and shows the words alone.
    """

    setting: str


def hinted(message: str, setting: str) -> Hinted:
    words = Hinted(message)
    words.setting = setting
    return words


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """A number with its noun: "1 seat", "1,200 seats"."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def joined(names: Sequence[str], most: int = 6, word: str = "and") -> str:
    """Names as a phrase: "Ana, Ben and Cy", or the first few "and 12 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} {word} {len(names) - most:,} more"
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {word} {names[-1]}"


def examples(kinds: Iterable[Hashable], most: int = 3) -> list[int]:
    """A few early positions, of different kinds where there are such."""
    early = list(islice(kinds, 200))
    firsts = [early.index(kind) for kind in dict.fromkeys(early)]
    return sorted(list(dict.fromkeys([*firsts, *range(len(early))]))[:most])
