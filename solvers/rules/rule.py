"""A kind of rule, and one rule of that kind."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from solvers.core.words import joined

EVERYONE = "everyone"
MOST_IMPORTANT = 5

_SLOT = re.compile(r"\{(\w+)\}")
_BY_WHO = re.compile(r"\[([^|]*)\|([^]]*)\]")
_BY_NUMBER = re.compile(r"<([^|]*)\|([^>]*)>")
_BY_SCOPE = re.compile(r"\(([^|]*)\|([^)]*)\)")
_NAMES_SPELLED_OUT = 8


class Selection(NamedTuple):
    """A cell's names as they are shown, and the numbers of all that they stand for."""

    names: tuple[str, ...] = ()
    members: tuple[int, ...] = ()

    def renumbered(self, numbers: Sequence[int]) -> "Selection":
        return Selection(self.names, tuple(sorted(numbers[member] for member in self.members)))


_NONE = Selection()


@dataclass(frozen=True)
class RuleKind:
    """The one declaration from which a rule's constraint, wording and form follow.

    `sentence` has the slots {who}, {with}, {number} and {scope}, and the kind takes those that it
    names. `[one|several]` agrees with who and `<one|several>` with the number; `(some|all)` is
    chosen by whether a scope is given. `easier` is the way in which the number asks less.
    """

    id: str
    title: str = field(compare=False)
    sentence: str = field(compare=False)
    constrain: Callable[..., None] = field(compare=False, repr=False)
    synonyms: tuple[str, ...] = field(default=(), compare=False)
    easier: Literal["lower", "higher"] | None = field(default=None, compare=False)
    fewest_members: int = field(default=1, compare=False)

    def takes(self, slot: str) -> bool:
        return slot in _SLOT.findall(self.sentence)

    @property
    def blank_scope(self) -> str:
        """The words that take the place of a blank scope, such as "any place", if there are any."""
        return dict(_BY_SCOPE.findall(self.sentence)).get("{scope}", "")

    def pieces(self, several: bool = True, number: int = 1, scoped: bool = True) -> list[str]:
        """The sentence as words, a slot's name, words, and so on."""
        text = _BY_SCOPE.sub(r"\1" if scoped else r"\2", self.sentence)
        text = _BY_WHO.sub(r"\2" if several else r"\1", text)
        return _SLOT.split(_BY_NUMBER.sub(r"\1" if number == 1 else r"\2", text))


@dataclass(frozen=True)
class Rule:
    """`others` is the column `with`. `scope` is the days or places at which the rule holds.

    A scope without names is all of them. A rule without an `importance` is a must. `table` and
    `row` say where it was written.
    """

    kind: RuleKind
    who: Selection
    others: Selection = _NONE
    scope: Selection = _NONE
    number: int = 1
    importance: int | None = None
    table: str = field(default="rules", compare=False)
    row: int = field(default=0, compare=False)

    @property
    def is_must(self) -> bool:
        return self.importance is None

    @property
    def people(self) -> set[int]:
        return {*self.who.members, *self.others.members}

    @property
    def place(self) -> str:
        if not self.row and self.table != "rules":
            return f"since {self.table} has no row for it"
        return f"row {self.row}" + ("" if self.table == "rules" else f" of {self.table}")

    def renumbered(self, people: Sequence[int]) -> "Rule":
        return replace(self, who=self.who.renumbered(people), others=self.others.renumbered(people))

    def cited(self) -> str:
        return f"“{self}” ({self.place})"

    def record(self) -> dict[str, Any]:
        return {"table": self.table, "row": self.row, "rule": str(self)}

    def __str__(self) -> str:
        others = joined(self.others.names, _NAMES_SPELLED_OUT)
        slots = {
            "who": joined(self.who.names, _NAMES_SPELLED_OUT),
            "with": f"one of {others}" if len(self.others.members) > 1 else others,
            "scope": joined(self.scope.names, _NAMES_SPELLED_OUT),
            "number": f"{self.number:,}",
        }
        everyone = self.who.names == (EVERYONE,)
        pieces = self.kind.pieces(len(self.who.members) != 1, self.number, bool(self.scope.names))
        if everyone:
            slots["who"] = "the people" if pieces[0] else "People"
        return "".join(slots[piece] if n % 2 else piece for n, piece in enumerate(pieces))
