"""Which of a form's answers came last."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from solvers.tables.cells import number_of
from solvers.tables.names import fold

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?<![\d:+-])(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.? ?m\b\.?)?"
    r" ?(?:gmt|utc)?(?:([+-])(\d{1,2}):?(\d\d)?)?"
)
_SERIAL_ORIGIN = datetime(1899, 12, 30)


def timelines(texts: Sequence[str]) -> list[list[float | None]]:
    """The cells as seconds, once for each order of day and month that reads the most of them.

    An answer is later than another only if it is so on every timeline.
    """
    readings = [[_seconds(text, day_first) for text in texts] for day_first in (True, False)]
    fewest = min(reading.count(None) for reading in readings)
    return [reading for reading in readings if reading.count(None) == fewest]


def _seconds(text: str, day_first: bool) -> float | None:
    if (serial := number_of(text)) is not None:
        return serial * 86400
    text = fold(text[:80])
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, day_first)
    if day is None:
        return None
    return (day - _SERIAL_ORIGIN + (_time(clock) if clock else timedelta())).total_seconds()


def _day(text: str, day_first: bool) -> datetime | None:
    numbers = [int(digits) for digits in re.findall(r"[0-9]+", text)]
    named = [number for number, month in enumerate(_MONTHS, 1) if month in text]
    if len(numbers) + len(named) != 3 or len(named) > 1:
        return None
    if numbers[0] > 31:
        year, month, day = numbers[0], [*named, numbers[1]][0], numbers[-1]
    elif named:
        month, (day, year) = named[0], numbers
    else:
        day, month, year = numbers if day_first else (numbers[1], numbers[0], numbers[2])
    try:
        return datetime(year + 2000 * (year < 100), month, day)
    except (ValueError, OverflowError):
        return None


def _time(clock: re.Match[str]) -> timedelta:
    hour, minute, second, half, sign, ahead, minutes_ahead = clock.groups("")
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    offset = timedelta(hours=int(ahead or 0), minutes=int(minutes_ahead or 0))
    shown = timedelta(hours=hours, minutes=int(minute), seconds=float(second or 0))
    return shown + offset if sign == "-" else shown - offset
