"""The decisions behind a reading, each with the replies that would change it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

COLUMNS, WORDS, TURNED = "columns", "words", "turned"
BLANK = "blank"
"""How the parameter `words` spells an empty cell."""


class Reply(NamedTuple):
    """A value for a parameter of reading. Those of COLUMNS and WORDS are mappings."""

    label: str
    parameter: str
    value: Any


@dataclass(frozen=True)
class Question:
    """A decision about one table. `taken` is the reply that the reading went on with.

    Without one, the reading cannot go on. If it is not `settled`, it is only a default.
    """

    table: str
    role: str
    text: str
    replies: tuple[Reply, ...]
    taken: Reply | None = None
    settled: bool = False

    def setting(self, reply: Reply) -> str:
        """The reply as the value of its parameter on the command line."""
        if isinstance(reply.value, Mapping):
            items = (f"{key or BLANK}={value}" for key, value in reply.value.items())
            return f'"{self.role}: {"; ".join(items)}"'
        return f'"{self.role}={reply.value}"' if reply.parameter == TURNED else str(reply.value)

    @property
    def alternatives(self) -> str:
        others = [reply for reply in self.replies if reply != self.taken]
        return "; ".join(f"{r.label}: {r.parameter}={self.setting(r)}" for r in others)

    @property
    def warning(self) -> str:
        """For a default: what was asked, what was assumed, and the settings that change it."""
        assert self.taken is not None
        return (
            f"{self.table}: {self.text} Assumed: {self.taken.label}. "
            f"To change that, set one of these. {self.alternatives}."
        )
