"""Parameters, declared once in a function's signature and parsed from text or values."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from solvers.core.errors import Fault, InputError, unknown_choice

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Option:
    """How a keyword-only argument is shown: `k: Annotated[int, Option("Power")] = 1`.

    `advanced` folds it away on the page; `labels` gives choices their plain names. A reader's
    parameter with `only_for` is in view for those algorithms, and folded away for the others.
    One that is not `in_sidebar` is for the command and the API: the page has a panel instead.
    """

    title: str
    help: str = ""
    minimum: float | None = None
    maximum: float | None = None
    advanced: bool = False
    slider: bool = False
    labels: Mapping[str, str] | None = None
    only_for: tuple[str, ...] = ()
    in_sidebar: bool = True


@dataclass(frozen=True)
class Parameter:
    """A named setting. `kind` is int, float, bool or str; a default of None means "not set"."""

    name: str
    kind: type
    default: Any
    option: Option
    choices: tuple[str, ...] = ()

    def parse(self, value: Any) -> Any:
        """The value in its declared type, or an InputError that says what is allowed."""
        if self.default is None and value in (None, ""):
            return None
        text = str(value).strip()
        if self.choices:
            if text.lower() not in self.choices:
                raise self._refusal(value, "one of " + ", ".join(self.choices))
            return text.lower()
        if self.kind is bool:
            if text.lower() not in _BOOLEANS:
                raise self._refusal(value, "true or false")
            return _BOOLEANS[text.lower()]
        return text if self.kind is str else self._number(text)

    def describe(self) -> str:
        """What it means, its choices and its default, for help and the docs."""
        choices = f"One of {', '.join(self.choices)}." if self.choices else ""
        shown = str(self.default).lower() if self.kind is bool else self.default
        default = "" if self.default in (None, "") else f"Default {shown}."
        parts = (f"{self.option.title}.", self.option.help, choices, default)
        return " ".join(part for part in parts if part)

    def _number(self, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number) or (self.kind is int and not number.is_integer()):
            raise self._refusal(text, "a whole number" if self.kind is int else "a number")
        low, high = self.option.minimum, self.option.maximum
        if low is not None and number < low:
            raise self._refusal(text, f"at least {low:,}")
        if high is not None and number > high:
            raise self._refusal(text, f"at most {high:,}")
        return self.kind(number)

    def _refusal(self, value: Any, allowed: str) -> InputError:
        message = f'The setting {self.name} must be {allowed}, not "{value}".'
        return InputError(Fault(message, parameter=self.name))


def parameters_of(function: Callable[..., Any]) -> tuple[Parameter, ...]:
    """The parameters that a function declares as annotated keyword-only arguments."""
    hints = get_type_hints(function, include_extras=True)
    found = []
    for argument in inspect.signature(function).parameters.values():
        if argument.kind is not argument.KEYWORD_ONLY:
            continue
        kind, option = get_args(hints[argument.name])
        if get_origin(kind) in (Union, UnionType):
            (kind,) = (member for member in get_args(kind) if member is not NoneType)
        choices = get_args(kind) if get_origin(kind) is Literal else ()
        found.append(
            Parameter(argument.name, str if choices else kind, argument.default, option, choices)
        )
    return tuple(found)


def settle(parameters: Iterable[Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """A value for each parameter: the given one, parsed, or else its default."""
    return {p.name: p.parse(given[p.name]) if p.name in given else p.default for p in parameters}


def only(parameters: Iterable[Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given values that these parameters take."""
    return {p.name: given[p.name] for p in parameters if p.name in given}


def refuse_unknown(parameters: Iterable[Parameter], given: Mapping[str, Any]) -> None:
    known = dict.fromkeys(parameter.name for parameter in parameters)
    for name in given:
        if name not in known:
            raise unknown_choice("setting", name, known)
