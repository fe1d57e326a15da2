"""The options and the roster, as an organiser types them or pastes them from a sheet."""

import re

from dashboard.rounds.form import Option, clean_text
from solvers import InputError
from solvers.tables import fold

_COUNT = re.compile(r"(\d{1,9})(?: ?(?:seat|place|desk|spot|student)s?| people)?", re.IGNORECASE)
_COUNT_AFTER_COMMA = re.compile(r"([^,]+),\s*(\d{1,3})\s*(?:,|$)")
_NUMBER_WORDS = {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}
_HEADERS_OF_COUNTS = {"capacity", "seats", "places", "description"}
_ADDRESS = re.compile(r"[<(]?([^\s<>(),;]+@[^\s<>(),;]+\.[^\s<>(),;]+)[>)]?")
_HEADER_OF_NAMES = re.compile(r"(?:(?:full |first |last |sur)?name[ ,;]*)+(?:e-?mail.*)?")


def options_from_text(text: str) -> list[Option]:
    """A line each: name, capacity and description, between semicolons or tabs."""
    options: dict[str, Option] = {}
    for number, line in _lines(text):
        mark = "\t" if "\t" in line else ";"
        name, marked, rest = line.partition(mark)
        second, _, third = rest.partition(mark)
        name, second = clean_text(name), clean_text(second)
        if not options and fold(second) in _HEADERS_OF_COUNTS:
            continue
        _check_name(number, name, fold(name) in options)
        if not marked and (parts := _COUNT_AFTER_COMMA.match(name)):
            raise InputError(
                f'Line {number}: write semicolons, as in "{parts[1]}; {parts[2]}". '
                "If all of it is the name, end the line with one."
            )
        count = _COUNT.fullmatch(second)
        is_words = any(map(str.isalpha, second)) and fold(second) not in _NUMBER_WORDS
        if second and not (count or is_words):
            raise InputError(f'Line {number}: write "{second}" as a whole number, in digits.')
        description = clean_text(third if count or not second else rest)
        options[fold(name)] = Option(name, int(count[1]) if count else None, description)
    return list(options.values())


def roster_from_text(text: str) -> dict[str, str]:
    """A line each. Gives each name's e-mail address, which may be blank."""
    roster: dict[str, tuple[str, str]] = {}
    for number, line in _lines(text):
        if not roster and _HEADER_OF_NAMES.fullmatch(fold(clean_text(line))):
            continue
        address, *others = _ADDRESS.findall(line) or [""]
        if others:
            raise InputError(f"Line {number} has several addresses. Give each person a line.")
        name = clean_text(_ADDRESS.sub("", line)).strip(' ,;"') or address
        _check_name(number, name, fold(name) in roster, " If they are two, add a surname.")
        roster[fold(name)] = name, address
    return dict(roster.values())


def _lines(text: str) -> list[tuple[int, str]]:
    return [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()]


def _check_name(number: int, name: str, is_listed: bool, advice: str = "") -> None:
    if not name:
        raise InputError(f"Line {number}: the name is missing.")
    if is_listed:
        raise InputError(f"Line {number}: {name} is listed already.{advice}")
