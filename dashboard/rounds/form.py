"""What a plan asks, and the checking of what somebody has entered."""

import datetime as dt
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import zip_longest
from typing import Any, NamedTuple

from solvers.core import counted
from solvers.tables import WEEKDAYS, NameIndex, fold

ASKING_PROBLEMS = ("rota", "one-sided", "two-sided", "roommates", "lottery")
LONGEST_NAME = 80
MOST_ABSENCES = 12
_YEARS = range(2000, 2100)
# In a table these stand for everybody or for nothing, so they cannot name one person.
_NO_NAMES = {"everyone", "everybody", "all", "anyone", "anybody", "nobody", "no one", "none", "n/a"}
# Controls, halves of characters, and marks that turn the text around them.
_UNPRINTABLE = {"Cc", "Cs"}
_DIRECTION_MARKS = dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)])

Fields = Mapping[str, Sequence[str]]
Answer = dict[str, Any]
"""`choices`, best first; for a rota also `days` wanted, `can_come`, and spans `away`."""


class Option(NamedTuple):
    name: str
    capacity: int | None = None
    description: str = ""


@dataclass(frozen=True)
class Form:
    """People rank from `least` to `most` of the options; None is all. A rota has `days` too.

    If it is `personal`, each name has a link of its own and there is no shared one. `dates`
    are a rota's first and last, if it has any. Nobody may take the name of one of the `groups`,
    since a rule about it could then mean either.
    """

    problem: str
    title: str
    intro: str = ""
    options: Sequence[Option] = ()
    least: int = 1
    most: int | None = None
    days: Sequence[str] = ()
    per_week: bool = True
    personal: bool = False
    workshop: bool = False
    dates: Sequence[str] = ()
    groups: Sequence[str] = ()

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> "Form":
        return cls(**{**stored, "options": [Option(*option) for option in stored["options"]]})

    def stored(self) -> dict[str, Any]:
        lists = {name: list(getattr(self, name)) for name in ("days", "dates", "groups")}
        return asdict(self) | lists | {"options": list(map(list, self.options))}

    def with_people(self, names: Sequence[str]) -> "Form":
        """Roommates rank the roster, and whoever has answered since."""
        known = {fold(option.name) for option in self.options}
        others = [Option(name) for name in names if fold(name) not in known]
        return replace(self, options=sorted([*self.options, *others], key=lambda o: fold(o.name)))

    @property
    def is_rota(self) -> bool:
        return self.problem == "rota"

    @property
    def ranks_people(self) -> bool:
        return self.problem == "roommates"

    @property
    def most_choices(self) -> int:
        return len(self.options) if self.most is None else min(self.most, len(self.options))

    @property
    def least_choices(self) -> int:
        """Nobody is made to name a roommate or a room."""
        return 0 if self.is_rota or self.ranks_people else min(self.least, self.most_choices)


@dataclass
class Entry:
    """`mistakes` are by field, and by `choice-0` or `away-0` for one of several."""

    name: str
    answer: Answer = field(default_factory=dict)
    mistakes: dict[str, str] = field(default_factory=dict)


def clean_text(text: str) -> str:
    letters = (" " if unicodedata.category(c) in _UNPRINTABLE else c for c in text)
    return " ".join("".join(letters).translate(_DIRECTION_MARKS).split())


def checked_entry(form: Form, fields: Fields, name: str | None = None) -> Entry:
    """`name` is given for somebody who cannot change theirs."""
    entry = Entry(name or clean_text(_first(fields, "name")))
    if name is None:
        _check_name(form, entry)
    if form.is_rota:
        _check_days(form, fields, entry)
        _check_absences(fields, entry)
    _check_choices(form, fields.get("choice", ()), entry)
    return entry


def fields_of(name: str, answer: Answer | None) -> Fields:
    """A stored answer as the fields that would give it."""
    answer = answer or {}
    return {
        "name": [name],
        "choice": answer.get("choices", []),
        "days": [str(answer.get("days", ""))],
        "day": answer.get("can_come", []),
        "away_from": [first for first, _ in answer.get("away", ())],
        "away_to": [last for _, last in answer.get("away", ())],
    }


def in_words(answer: Answer) -> list[str]:
    lines = []
    if "days" in answer:
        days = ", ".join(answer["can_come"]) or "no day"
        lines.append(f"Wants {counted(answer['days'], 'day')}. Can come on {days}.")
    if away := answer.get("away"):
        lines.append(f"Away {absences_text(away)}.")
    if choices := answer["choices"]:
        ranked = "  ".join(f"{rank}. {name}" for rank, name in enumerate(choices, 1))
        lines.append(f"Rooms: {ranked}" if "days" in answer else ranked)
    return lines or ["No choices."]


def absences_text(spans: Sequence[Sequence[str]]) -> str:
    return "; ".join(" to ".join(dict.fromkeys(span)) for span in spans)


def absences_outside(form: Form, answer: Answer) -> list[list[str]]:
    """Those that touch none of the rota's dates, as a slip in the year would."""
    if not form.dates:
        return []
    begins, ends = form.dates
    return [
        [first, last] for first, last in answer.get("away", ()) if last < begins or first > ends
    ]


def date_in_words(date: dt.date | str) -> str:
    date = dt.date.fromisoformat(str(date))
    return f"{WEEKDAYS[date.weekday()][:3]} {date.day} {date:%b %Y}"


def ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if number % 100 // 10 == 1 else number % 10, "th")
    return f"{number}{ending}"


def _first(fields: Fields, name: str) -> str:
    return next(iter(fields.get(name, ())), "")


def _check_name(form: Form, entry: Entry) -> None:
    if not any(letter.isalnum() for letter in entry.name):
        entry.mistakes["name"] = "Enter your name."
    elif len(entry.name) > LONGEST_NAME:
        entry.mistakes["name"] = f"A name may have up to {LONGEST_NAME} characters."
    elif fold(entry.name) in _NO_NAMES or fold(entry.name) in form.groups:
        entry.mistakes["name"] = "This word cannot stand for one person. Add your surname."


def _check_choices(form: Form, texts: Sequence[str], entry: Entry) -> None:
    options = NameIndex(option.name for option in form.options)
    positions: dict[str, int] = {}
    for position, text in enumerate(texts):
        if not text.strip():
            continue
        number, mistake = options.find(text), None
        if number is None:
            mistake = f"“{clean_text(text)[:LONGEST_NAME]}” is not on the list. Choose again."
        elif (name := options.names[number]) in positions:
            mistake = f"{name} is already your {ordinal(positions[name] + 1)} choice."
        elif form.ranks_people and fold(name) == fold(entry.name):
            mistake = "This is you. Choose somebody else."
        else:
            positions[name] = position
        if mistake:
            entry.mistakes[f"choice-{position}"] = mistake
    entry.answer["choices"] = list(positions)
    if len(positions) > form.most_choices:
        entry.mistakes["choice"] = f"Choose at most {form.most_choices}."
    elif sum(bool(text.strip()) for text in texts) < form.least_choices:
        entry.mistakes["choice"] = f"Choose at least {form.least_choices}."


def _check_days(form: Form, fields: Fields, entry: Entry) -> None:
    ticked, text = set(fields.get("day", ())), _first(fields, "days").strip()
    can_come = [day for day in form.days if day in ticked]
    wanted = int(text) if text.isdecimal() and len(text) < 4 else None
    if ticked - set(can_come):
        entry.mistakes["day"] = "The days on offer have changed. Check your ticks."
    if wanted is None:
        entry.mistakes["days"] = "Say how many days you want, as a whole number."
    elif wanted > len(can_come):
        entry.mistakes["day"] = (
            f"You want {counted(wanted, 'day')} and have ticked {len(can_come) or 'none'}. "
            "Tick more days, or ask for fewer."
        )
    entry.answer |= {"days": wanted, "can_come": can_come}


def _check_absences(fields: Fields, entry: Entry) -> None:
    pairs = zip_longest(fields.get("away_from", ()), fields.get("away_to", ()), fillvalue="")
    spans = entry.answer["away"] = []
    for position, texts in enumerate(pairs):
        first, last = (text.strip() for text in texts)
        if not (first or last):
            continue
        begins, ends, mistake = _date(first), _date(last or first), None
        if not first:
            mistake = "Give the first day too."
        elif begins is None or ends is None:
            mistake = "Write a date as year, month and day, such as 2026-03-02."
        elif ends < begins:
            mistake = "The last day is before the first."
        elif len(spans) == MOST_ABSENCES:
            mistake = f"There is room for {MOST_ABSENCES} absences."
        else:
            spans.append([str(begins), str(ends)])
        if mistake:
            entry.mistakes[f"away-{position}"] = mistake


def _date(text: str) -> dt.date | None:
    try:
        date = dt.date.fromisoformat(text)
    except ValueError:
        return None
    return date if date.year in _YEARS else None
