"""Bad input, reported with its place and its cause."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

_FAULTS_IN_MESSAGE = 50


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input.

    `row` counts as a spreadsheet does. A fault with `choices` is a question: giving `parameter`
    one of them settles it.
    """

    message: str
    file: str | None = None
    row: int | None = None
    column: str | None = None
    suggestion: str | None = None
    parameter: str | None = None
    choices: tuple[str, ...] = ()

    def __str__(self) -> str:
        parts = [
            self.file,
            None if self.row is None else f"row {self.row}",
            None if self.column is None else f'column "{self.column}"',
        ]
        place = ", ".join(part for part in parts if part)
        text = f"{place}: {self.message}" if place else self.message
        if self.suggestion:
            text += f' Did you mean "{self.suggestion}"?'
        if self.choices:
            text += " Set " + " or ".join(f"{self.parameter}={c}" for c in self.choices) + "."
        return text


class InputError(ValueError):
    """The input cannot be used. `faults` holds every cause that was found."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(f) if isinstance(f, str) else f for f in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_FAULTS_IN_MESSAGE]]
        if len(self.faults) > _FAULTS_IN_MESSAGE:
            lines.append(f"… and {len(self.faults) - _FAULTS_IN_MESSAGE:,} more.")
        return "\n".join(lines)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` most likely misspells."""
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def unknown_choice(kind: str, word: str, known: Iterable[str]) -> InputError:
    """The error for a problem, algorithm or parameter that does not exist."""
    names = list(known)
    listed = f"Choose from: {', '.join(names)}." if names else "None is taken here."
    message = f'There is no {kind} "{word}". {listed}'
    return InputError(Fault(message, suggestion=nearest(word, names)))


def number_of_name(name: str, names: Sequence[str]) -> int:
    if name not in names:
        raise InputError(
            Fault(f'There is nobody called "{name}".', suggestion=nearest(name, names))
        )
    return names.index(name)
