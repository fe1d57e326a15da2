"""Policies, items and assignments as text, in both directions."""

import re
from collections.abc import Iterable, Sequence

from solvers.core.errors import Fault, InputError, nearest
from solvers.core.survey import Survey
from solvers.tables.names import NameIndex

_TOKEN = re.compile(r'\s*(?:"((?:[^"]|"")*)"\s*(?=[,;:>▷\n]|$)|([^,;:>▷\n]*))([,;:>▷\n]?)')
_NEEDS_QUOTES = re.compile(r'[,;:>▷\n"]')


def written(names: Sequence[str], numbers: Iterable[int]) -> str:
    """Names as `read_names` reads them."""
    return ", ".join(_quoted(names[number]) for number in numbers)


def written_assignment(survey: Survey, pairs: Iterable[tuple[int, int]]) -> str:
    bundles: dict[int, list[int]] = {}
    for applicant, item in pairs:
        bundles.setdefault(applicant, []).append(item)
    return "; ".join(
        f"{_quoted(survey.applicants[a])}: {written(survey.places, bundles[a])}"
        for a in sorted(bundles)
    )


def read_names(text: str, names: Sequence[str], parameter: str) -> list[int]:
    """The names in "Ana, Ben", "Ana > Ben", "Ana Ben", "1 2" or, if one letter each, "ABBA"."""
    index = NameIndex(names)
    if (whole := index.find(text)) is not None:
        return [whole]
    return [n for word, _ in _tokens(text) for n in _numbers(word, index, parameter)]


def read_one(text: str, names: Sequence[str], parameter: str) -> int:
    found = read_names(text, names, parameter)
    if len(found) != 1:
        raise _refusal(parameter, f"It takes one name here, not {len(found)}.")
    return found[0]


def read_owners(text: str, survey: Survey) -> tuple[int, ...]:
    """Each item's owner, from "Ana: Piano, Rug; Ben: Desk"."""
    applicants, items = NameIndex(survey.applicants), NameIndex(survey.places)
    owners: dict[int, int] = {}
    owner = None
    for word, separator in _tokens(text):
        if separator == ":":
            owner = _numbers(word, applicants, "assignment")[0]
            continue
        if owner is None:
            raise _refusal("assignment", "Write it as Ana: Piano, Rug; Ben: Desk.")
        for item in _numbers(word, items, "assignment"):
            if owners.setdefault(item, owner) != owner:
                raise _refusal("assignment", f'"{survey.places[item]}" goes to two people.')
    for item, name in enumerate(survey.places):
        if item not in owners:
            raise _refusal("assignment", f'Every item needs an owner, and "{name}" has none.')
    return tuple(owners[item] for item in range(len(owners)))


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def _tokens(text: str) -> list[tuple[str, str]]:
    found = ((q.replace('""', '"') or bare.strip(), end) for q, bare, end in _TOKEN.findall(text))
    return [(word, separator) for word, separator in found if word]


def _numbers(word: str, index: NameIndex, parameter: str) -> list[int]:
    """A row number stands for a name only where no name is itself a number."""
    if (exact := index.find(word)) is not None:
        return [exact]
    known = () if any(name.isdigit() for name in index.names) else range(1, len(index.names) + 1)

    def find(part: str) -> int | None:
        number = index.find(part)
        if number is None and part.isdecimal() and len(part) < 10 and int(part) in known:
            return int(part) - 1
        return number

    for parts in ([word], word.split(), list("".join(word.split()))):
        numbers = [number for number in map(find, parts) if number is not None]
        if len(numbers) == len(parts):
            return numbers
    raise _refusal(parameter, f'There is no name "{word}".', nearest(word, index.names))


def _refusal(parameter: str, message: str, suggestion: str | None = None) -> InputError:
    text = f"In the setting {parameter}: {message}"
    return InputError(Fault(text, suggestion=suggestion, parameter=parameter))
