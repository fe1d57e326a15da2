"""Small pieces of English for verdicts, warnings and explanations."""

from collections.abc import Sequence


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """A number with its noun: "1 seat", "1,200 seats"."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def joined(names: Sequence[str], most: int = 6) -> str:
    """Names as a phrase: "Ana, Ben and Cy", or the first few "and 12 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"
