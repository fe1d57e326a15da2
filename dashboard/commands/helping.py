"""A command's help, with examples and without the names of Python's types."""

import re
from typing import Any

from typer.core import TyperCommand

_TYPE = re.compile(r"<[\w\[\]]+>")


class _Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [re.sub("[{}]", "", piece) for piece in super().collect_usage_pieces(ctx)]

    def get_help(self, ctx: Any) -> str:
        return _TYPE.sub(lambda label: " " * len(label[0]), super().get_help(ctx))


def examples(*lines: str) -> str:
    """The mark at the start keeps the lines as they are."""
    return "\n".join(["\b", "For example:", *(f"  matchboard {line}" for line in lines)])


def with_examples(*lines: str) -> dict[str, Any]:
    """The settings of `Typer.command` for such a help."""
    return {"cls": _Command, "epilog": examples(*lines)}
