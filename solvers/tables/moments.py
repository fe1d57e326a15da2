"""Which of a form's answers came last."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from solvers.core.table import Table
from solvers.tables.cells import number_of
from solvers.tables.headers import is_email, is_timestamp
from solvers.tables.names import fold

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?<![\d:+-])(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.? ?m\b\.?)?"
    r" ?(?:gmt|utc)?(?:([+-])(\d{1,2}):?(\d\d)?)?"
)
_SERIAL_ORIGIN = datetime(1899, 12, 30)


def superseded_answers(table: Table, names: Sequence[str]) -> dict[int, list[int]]:
    """For each name's latest row, its earlier ones, where a timestamp shows which is which.

    Answers from different e-mail addresses may be those of namesakes, and supersede nothing.
    """
    stamp = next((index for index, text in enumerate(table.header) if is_timestamp(text)), None)
    if stamp is None:
        return {}
    answers = defaultdict(list)
    for row, text in enumerate(names):
        answers[fold(text)].append(row)
    repeated = [rows for name, rows in answers.items() if name and len(rows) > 1]
    lines = timelines([row[stamp] for row in table.rows]) if repeated else []
    emails = [index for index, text in enumerate(table.header) if is_email(text)]
    found = {}
    for rows in repeated:
        senders = (len({fold(table.rows[row][i]) for row in rows} - {""}) for i in emails)
        last = {_latest(rows, times) for times in lines}
        if len(last) == 1 and max(senders, default=0) <= 1 and (latest := last.pop()) is not None:
            found[latest] = [row for row in rows if row != latest]
    return found


def _latest(rows: list[int], times: list[float | None]) -> int | None:
    known = sorted((time, row) for row in rows if (time := times[row]) is not None)
    return known[-1][1] if len(known) == len(rows) and known[-1][0] > known[-2][0] else None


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
