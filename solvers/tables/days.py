"""Weekdays and dates, however they are spelled."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from solvers.tables.names import unaccented

MOST_DAYS = 366
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

DateOrder = Literal["day-first", "month-first"]

_WEEKDAY_SPELLINGS = (
    "monday mondays mon mo montag lundi lun lunes lunedi maandag ma segunda seg",
    "tuesday tuesdays tues tue tu dienstag di mardi mar martes martedi dinsdag terca ter",
    "wednesday wednesdays weds wed we mittwoch mi mercredi mer miercoles mie mercoledi woensdag wo "
    "quarta qua",
    "thursday thursdays thurs thur thu th donnerstag do jeudi jeu jueves jue giovedi gio donderdag "
    "quinta qui",
    "friday fridays fri fr freitag vendredi ven viernes vie venerdi vrijdag vr sexta",
    "saturday saturdays sat sa samstag samedi sam sabado sab sabato zaterdag za",
    "sunday sundays sun su sonntag so dimanche dim domingo dom domenica zondag zo",
)
_MONTH_SPELLINGS = (
    "january jan januar janner janvier janv enero ene gennaio gen januari janeiro",
    "february feb februar fevrier fevr fev febrero febbraio februari fevereiro",
    "march mar marz mrz mars marzo maart mrt marco",
    "april apr avril avr abril abr aprile",
    "may mai mayo maggio mag mei maio",
    "june jun juni juin junio giugno giu junho",
    "july jul juli juillet juil julio luglio lug julho",
    "august aug aout agosto ago augustus",
    "september sep sept septembre septiembre settembre set setembro",
    "october oct oktober okt octobre octubre ottobre ott outubro out",
    "november nov novembre noviembre novembro",
    "december dec dezember dez decembre diciembre dic dicembre dezembro",
)
_PART_SPELLINGS = {
    "am": "am morning mornings vormittag vormittags morgens matin manana mattina ochtend manha",
    "pm": "pm afternoon afternoons nachmittag nachmittags apresmidi tarde pomeriggio middag",
    "day": "journee ganztags ganztagig giornata jornada",
    "evening": "evening evenings abend abends soir noche sera avond noite",
}
_WITH_A_PLURAL = (
    "tag",
    "woch",
    "dag",
    "ndi",
    "rdi",
    "edi",
    "udi",
    "nda",
    "rca",
    "rta",
    "nta",
    "xta",
)
_WEEKDAY = {word: n for n, words in enumerate(_WEEKDAY_SPELLINGS) for word in words.split()}
_WEEKDAY |= {f"{word}s": n for word, n in _WEEKDAY.items() if word.endswith(_WITH_A_PLURAL)}
_WEEKDAY_OF_A_DATE = _WEEKDAY | {"sex": 4}  # Alone, it is no Portuguese Friday.
_MONTH = {word: n for n, words in enumerate(_MONTH_SPELLINGS, 1) for word in words.split()}
_PARTS = {word: part for part, words in _PART_SPELLINGS.items() for word in words.split()}
_CLOCK = r"(\d{1,2})(?:(?::|h)(\d\d)(?::00)?)? ?(?:([ap])\.?m\b\.?|h\b|uhr\b)?"
_TIMES = re.compile(
    rf"(?:[ t,]| at | - )+\(?(?=\d\d?(?::|h| ?[ap]\.?m| ?uhr|-\d\d?(?: ?[ap]m|h|\)|$)))"
    rf"{_CLOCK}(?: ?(?:-|to|bis|a) ?{_CLOCK})?\)?$"
)
_MIDNIGHT = re.compile(r"[ t](00?:00(:00(\.0+)?)?|12:00(:00)? ?am) ?(z|utc|\+00:?00)?$")
_WITH_A_LABEL = re.compile(r"(?:\d{4}-\d\d-\d\d|\d\d[-./]\d\d[-./]\d{4}) ([a-z][a-z ]{0,30})")
_BEFORE_FIGURES = re.compile(r"mar\.?,? \d\d?[/.]\d\d?\.?")
_NUMBERED = re.compile(r"(day|round|slot|shift) ?(\d+)")
_NOISE = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|feiras?)\b|(?<=apres)\W(?=midi)")
_LEAP_YEAR = 2000
_LONGEST = 100


@dataclass(frozen=True)
class Day:
    """A day as the user spelled it, with what is known of it. Monday is weekday 0.

    `part` tells apart a morning from an afternoon, times of day, or numbered rounds.
    """

    name: str
    weekday: int | None = None
    month: int | None = None
    number: int | None = None
    year: int | None = None
    part: str = ""

    @property
    def date(self) -> dt.date | None:
        if self.year and self.month and self.number:
            return dt.date(self.year, self.month, self.number)
        return None

    @property
    def position(self) -> int:
        """A count of days, for sorting dates and for measuring between them."""
        return dt.date(self.year or _LEAP_YEAR, self.month or 1, self.number or 1).toordinal()

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for two spellings of one day."""
        return (self.year, self.month, self.number, None if self.month else self.weekday, self.part)

    def covers(self, other: "Day") -> bool:
        """Whether naming this day names the other: "Fri" covers every Friday."""
        if self.part and self.part != other.part:
            return False
        if self.month and other.month:
            years = self.year == other.year or not (self.year and other.year)
            return years and (self.month, self.number) == (other.month, other.number)
        return self.weekday == other.weekday and (self.weekday is not None or bool(self.part))


def weekday(number: int, short: bool = True) -> Day:
    return Day(WEEKDAYS[number][: 3 if short else None], number)


def parse_day(text: str, order: DateOrder = "day-first") -> Day | None:
    """The day that the text spells, if it spells one and nothing else."""
    name = " ".join(text.split())
    if " out of " in name:  # It is no Portuguese October.
        return None
    plain = _MIDNIGHT.sub("", unaccented(name))
    times = _TIMES.search(plain) if len(plain) < _LONGEST else None
    day = _day(name, plain[: times.start()], order) if times else None
    if times and day and day.part not in _PART_SPELLINGS:
        return replace(day, part=f"{day.part} {_time_of_day(times)}".strip())
    return _day(name, plain, order)


def is_month(text: str) -> bool:
    """Whether the text is like `March` or `März 2026`."""
    month = re.fullmatch(r"([a-z]+)\.?(?: de)?(?: \d{4})?", unaccented(text[:40]))
    return bool(month and month[1] in _MONTH)


def in_order(days: Sequence[Day]) -> list[int]:
    """The positions of the days, earliest first, whatever order they were given in."""
    weekdays = {day.weekday for day in days}
    first = 6 if 6 in weekdays and 5 not in weekdays else 0  # Some weeks start on a Sunday.
    # Dates without a year may run over the New Year: they start after their longest gap.
    yearless = sorted(day.position for day in days if day.month and not day.year)
    gaps = zip([*yearless[-1:], *yearless], yearless, strict=False)
    start = max(gaps, key=lambda gap: (gap[1] - gap[0]) % MOST_DAYS, default=(0, 0))[1]

    def when(index: int) -> tuple[int, int, str]:
        day = days[index]
        late = MOST_DAYS * (not day.year and day.position < start)
        number = day.position + late if day.month else ((day.weekday or 0) - first) % 7
        numbered = bool(_NUMBERED.match(day.part)) or day.part in _PART_SPELLINGS
        return number, len(day.part) * numbered, day.part

    return sorted(range(len(days)), key=when)


def _time_of_day(times: re.Match[str]) -> str:
    """The start, as `09:00`, and the end if there is one."""
    found = times.groups("")
    clocks = [
        f"{int(hour) % 12 + 12 * (half == 'p') if half else int(hour):02}:{minute or '00'}"
        for hour, minute, half in (found[:3], found[3:])
        if hour
    ]
    return "-".join(clocks)


def _day(name: str, plain: str, order: DateOrder) -> Day | None:
    if numbered := _NUMBERED.fullmatch(plain):
        return Day(name, part=f"{numbered[1]} {numbered[2]}")
    tokens = re.findall(
        r"[0-9]+|[^\W0-9_]+", _NOISE.sub(lambda noise: " " * noise[0].isalpha(), plain)
    )
    part = _PARTS[tokens.pop()] if tokens and tokens[-1] in _PARTS else ""
    own = _WITH_A_LABEL.fullmatch(plain)
    if own and not part and own[1] not in _WEEKDAY:  # A poll's own name for a time of day.
        tokens, part = tokens[:3], own[1]
    if len(tokens) == 1:
        return Day(name, _WEEKDAY[tokens[0]], part=part) if tokens[0] in _WEEKDAY else None
    named = None
    # "Mar" is a month in English and a weekday in French, so the month gets the first try,
    # unless the figures are a date by themselves.
    if tokens and (_BEFORE_FIGURES.fullmatch(plain) or not _date(tokens, order)):
        for at in (0, -1, len(tokens) // 2):
            if named is None and tokens[at] in _WEEKDAY_OF_A_DATE:
                named = _WEEKDAY_OF_A_DATE[tokens.pop(at)]
    if not (found := _date(tokens, order)):
        return None
    year, month, number = found
    actual = dt.date(year, month, number).weekday() if year else named
    return Day(name, actual, month, number, year, part) if named in (None, actual) else None


def likely_order(texts: Sequence[str]) -> DateOrder | None:
    """Whether these days put the day or the month first, or None if nothing tells."""
    first, second = (
        [day for text in texts if (day := parse_day(text, order))]
        for order in ("day-first", "month-first")
    )
    if len(first) != len(second) or first == second:
        return "day-first" if len(first) >= len(second) else "month-first"
    # A rota's days lie close together: 02/03, 03/03 and 04/03 are not in three months.
    spans = [_span(days) for days in (first, second)]
    if spans[0] * 2 < spans[1]:
        return "day-first"
    return "month-first" if spans[1] * 2 < spans[0] else None


def _span(days: Sequence[Day]) -> int:
    positions = [day.position for day in days if day.month]
    return max(positions) - min(positions)


def _date(tokens: Sequence[str], order: DateOrder) -> tuple[int | None, int, int] | None:
    """Year, month and day."""
    if len(tokens) not in (2, 3) or any(len(token) > 10 for token in tokens):
        return None
    numbers = [int(token) for token in tokens if token.isascii() and token.isdigit()]
    months = [_MONTH[token] for token in tokens if token in _MONTH]
    if len(numbers) + len(months) != len(tokens) or len(months) > 1:
        return None
    year = None
    year_first = len(tokens) == 3 and len(tokens[0]) == 4 and tokens[0].isdigit()
    if len(tokens) == 3:
        year = numbers.pop(0 if year_first else -1)
        year += 2000 if year < 100 else 0
    if months:
        month, number = months[0], numbers[0]
    else:
        month, number = numbers if year_first or order == "month-first" else numbers[::-1]
    try:
        dt.date(year or _LEAP_YEAR, month, number)
    except (ValueError, OverflowError):
        return None
    return (year, month, number) if year is None or 1900 <= year < 2200 else None
