"""PrefLib's .soc, .soi, .toc, .toi and .cat files to tables."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.tables.limits import MOST_FAULTS, MOST_PAIRS, MOST_UNPACKED_BYTES, refuse_over
from solvers.tables.names import NameIndex
from solvers.tables.notation import list_text, quoted
from solvers.tables.roles import STAND_IN

SUFFIXES = (".soc", ".soi", ".toc", ".toi", ".cat")

_SIGNATURE = re.compile(r"^# *(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) *:", re.M)
_ALTERNATIVE = re.compile(r"# *ALTERNATIVE NAME ([0-9]{1,9}) *:(.*)")
_COUNT = re.compile(r"# *NUMBER (ALTERNATIVES|VOTERS) *: *([0-9]{1,18})")
_VOTE = re.compile(r"([0-9]{1,18}) *:([0-9{},\s]*)")
_TIER = re.compile(r"\{([^{}]*)\}|([0-9]+)|([{}])")


class _Allowance(NamedTuple):
    """A count costs the file a few digits, so what it may stand for grows with the file."""

    unit: str
    free: int
    per_character: int
    most: int

    def limit(self, text: str) -> int:
        return min(self.free + self.per_character * len(text), self.most)

    def check(self, amount: int, name: str, text: str) -> None:
        refuse_over(self.most, amount, self.unit, name)
        if amount > (limit := self.limit(text)):
            message = (
                f"This file stands for {amount:,} {self.unit}. "
                f"The limit for a PrefLib file of its length is {limit:,}."
            )
            raise InputError(Fault(message, name))


_VOTERS = _Allowance("voters", 100_000, 10, 2_000_000)
_ALTERNATIVES = _Allowance("alternatives", 100_000, 1, 2_000_000)
_PAIRS = _Allowance("listed pairs", 1_000_000, 100, MOST_PAIRS)
_CHARACTERS = _Allowance("characters of lists", 20_000_000, 2000, MOST_UNPACKED_BYTES)


def is_preflib(name: str, text: str) -> bool:
    return name.lower().endswith(SUFFIXES) or bool(_SIGNATURE.search(text[:4096]))


def preflib_tables(name: str, text: str, notes: Sequence[str]) -> list[Table]:
    """The voters' lists, and the alternatives, which stand in for a table of places."""
    refuse_over(MOST_PAIRS, text.count(",") + text.count("\n"), "listed pairs", name)
    lines = [line.strip() for line in text.splitlines()]
    stated, places = _counts(lines), alternative_names(name, text, lines)
    written = {number: quoted(place) for number, place in places.items()}
    faults: list[Fault] = []
    votes, voters, pairs, characters = [], 0, 0, 0
    for row, line in enumerate(lines, 1):
        if not line or line.startswith("#") or len(faults) == MOST_FAULTS:
            continue
        try:
            count, tiers = _vote(line, written)
        except ValueError as error:
            faults.append(Fault(str(error), name, row))
            continue
        pairs += count * sum(map(len, tiers))
        # An empty tier is written too.
        characters += count * sum(sum(map(len, tier)) or 1 for tier in tiers)
        if count and characters <= _CHARACTERS.limit(text):
            votes.append((row, count, list_text(tiers)))
        voters += count
    if faults:
        raise InputError(*faults)
    for allowance, amount in ((_VOTERS, voters), (_PAIRS, pairs), (_CHARACTERS, characters)):
        allowance.check(amount, name, text)
    if stated.get("VOTERS", voters) != voters:
        notes = [*notes, f"The header counts {stated['VOTERS']:,} voters; there are {voters:,}."]
    each = [(row, cell) for row, count, cell in votes for _ in range(count)]
    rows = [[str(number), cell] for number, (_, cell) in enumerate(each, 1)]
    return [
        Table(name, ("name", "preferences"), rows, [row for row, _ in each], tuple(notes)),
        Table(name + STAND_IN, ("name",), [[place] for place in places.values()]),
    ]


def _counts(lines: list[str]) -> dict[str, int]:
    return {found[1]: int(found[2]) for line in lines if (found := _COUNT.fullmatch(line))}


def alternative_names(name: str, text: str, lines: list[str]) -> dict[str, str]:
    """Each alternative's name, by its number. One without a name of its own shows its number."""
    stated = _counts(lines).get("ALTERNATIVES", 0)
    _ALTERNATIVES.check(stated, name, text)
    found = (_ALTERNATIVE.fullmatch(line) for line in lines)
    given = {str(int(match[1])): match[2].strip() for match in found if match}
    if len(given) < stated:
        given = {str(number): "" for number in range(1, stated + 1)} | given
    if not given:
        raise InputError(Fault("A PrefLib file needs a line # NUMBER ALTERNATIVES.", name))
    taken = NameIndex()
    for number, own in given.items():
        given[number] = f"{own} ({number})" if own and own in taken else own or number
        taken.add(given[number])
    return given


def _vote(line: str, names: dict[str, str]) -> tuple[int, list[list[str]]]:
    vote = _VOTE.fullmatch(line)
    if not vote:
        raise ValueError('A line must be a count and a list, as in "2: 3,{1,4},2".')
    tiers = []
    for tied, single, stray in _TIER.findall(vote[2]):
        numbers = (tied or single).replace(",", " ").split()
        if stray:
            raise ValueError("The curly brackets do not pair up.")
        if unknown := [number for number in numbers if number not in names]:
            raise ValueError(f"There is no alternative {unknown[0]}.")
        tiers.append([names[number] for number in numbers])
    return int(vote[1]), tiers
