"""The yes-or-no choices of one week, in terms of which each rule states its constraint."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from solvers.core.arrays import Flags, Ints

Inequality = tuple[Mapping[int, int], int]
"""A sum of choices, and the least that it may be."""


@dataclass
class Choices:
    """A choice is a variable's number. `days` are the rule's days in the week.

    `ahead` are those of them that are not past. Rooms that are alike may be merged into one block:
    `largest` and `open_rooms` are by block and day. A rule must then allow all that it could allow
    in the rooms themselves.
    """

    days: Sequence[int]
    ahead: Sequence[int]
    absent: Flags
    available: Flags
    largest: Ints
    open_rooms: Ints
    visits: Mapping[tuple[int, int], int]
    seats: Mapping[tuple[int, int], Mapping[int, int]]
    new: Callable[[], int]
    inequalities: list[Inequality] = field(default_factory=list)

    def comings(self, people: Iterable[int], *days: int) -> list[int]:
        """The choices to be in, of those who can be."""
        return [self.visits[p, d] for p in people for d in days if (p, d) in self.visits]

    def by_block(self, people: Iterable[int], *days: int) -> dict[int, list[int]]:
        """The choices to sit in each block."""
        blocks: dict[int, list[int]] = {}
        for person in people:
            for day in days:
                for block, seat in self.seats.get((person, day), {}).items():
                    blocks.setdefault(block, []).append(seat)
        return blocks

    def at_least(self, number: int, choices: Sequence[int]) -> None:
        if number > 0:
            self.inequalities.append((dict.fromkeys(choices, 1), number))

    def at_most(self, number: int, choices: Sequence[int]) -> None:
        if number < len(choices):
            self.inequalities.append((dict.fromkeys(choices, -1), -number))

    def only_if(self, choice: int, any_of: Sequence[int]) -> None:
        if choice not in any_of:
            self.inequalities.append(({**dict.fromkeys(any_of, 1), choice: -1}, 0))

    def one_block(self, blocks: Mapping[int, Sequence[int]]) -> None:
        """All of these seats that are taken are in the same block."""
        used = [self.new() for _ in blocks]
        self.at_most(1, used)
        for use, seats in zip(used, blocks.values(), strict=True):
            for seat in seats:
                self.only_if(seat, [use])
