"""Tables to a fleet, and back."""

import re
from typing import Annotated

import numpy as np

from solvers.core.arrays import Floats, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.table import Column, Role, Table, cell_text
from solvers.reusable.durations import SPELLINGS, read_durations
from solvers.reusable.instance import MOST_OPTIONS, Fleet
from solvers.tables.cells import reads_two_ways
from solvers.tables.moments import timelines
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

ROLES = (
    Role(
        "resources",
        "A row for each resource, with its units, its reward and how long a loan lasts.",
        (
            Column("name", "The resource.", ("resource", "item"), required=True),
            Column(
                "units",
                "How many there are; 1 if blank.",
                ("capacity", "copies", "stock", "quantity"),
                r"how many|^(number|no\.?) (of|available|in stock)|\b(qty|count)\b",
                numbers=True,
                default="there is one of each",
            ),
            Column("reward", "What one loan earns; 1 if blank.", ("price", "value", "revenue")),
            Column("duration", f"Write {SPELLINGS}.", ("durations", "usage"), required=True),
        ),
        synonyms=("inventory", "items"),
    ),
    Role(
        "requests",
        "A row for each request, with its time and the resources that would do.",
        (
            Column(
                "time",
                "A number, a time of day, or a date and time.",
                ("arrives", "arrival", "when", "timestamp", "date"),
                required=True,
            ),
            Column(
                "resources",
                "As in Laptop; Tablet. With weights, as in Laptop: 2; Tablet: 0.5.",
                ("resource", "wants", "options", "items"),
                required=True,
            ),
            Column("weights", "The weights apart, in the same order: 2; 0.5.", ("weight",)),
            Column("count", "So many equal requests; 1 if blank."),
            Column("name", "Requests are numbered if blank.", ("request", "id", "customer")),
        ),
        synonyms=("arrivals", "bookings"),
    ),
)
_OFFER_LIMIT = Option(
    "Most resources in one offer", "Where requests have weights. No limit if blank.", 1, 10**6
)
_WEIGHTED = re.compile(r"(.+?)\s*(?:[:=]\s*([^:=]+)|\(([^()]+)\))")
_TIME_OF_DAY = re.compile(r"\d{1,2}:[0-5]\d(:[0-5]\d)?( ?[ap]\.?m\.?)?", re.I)
_DATE = re.compile(r"\d[/.-]\d+[/.-]\d|\d.*[a-z]{3}.*\d|[a-z]{3}.*\d.*\d{4}", re.I)
_DAY = 86_400

Wanted = dict[int, float | None]


def read_fleet(
    reading: Reading, *, offer_limit: Annotated[int | None, _OFFER_LIMIT] = None
) -> Fleet:
    stock, asked = reading.sheets["resources"], reading.sheets["requests"]
    resources = stock.names("name")
    units, rewards = stock.counts("units", 1), stock.numbers("reward", 1, minimum=0)
    durations = read_durations(stock, "duration")
    times, counts = _times(asked), asked.counts("count", 1)
    wanted = _wanted(asked, resources)
    reading.raise_faults()
    if sum(n * max(len(w), 1) for n, w in zip(counts.tolist(), wanted, strict=True)) > MOST_OPTIONS:
        raise InputError(f"The requests list more than {MOST_OPTIONS:,} resources in all.")
    rows = np.repeat(np.arange(len(asked)), counts)
    order = np.argsort(times[rows], kind="stable")
    names = _request_names(asked.texts("name"), rows.tolist())
    lists = [sorted(wanted[row].items()) for row in rows[order].tolist()]
    weights = [weight for listed in lists for _, weight in listed]
    has_choice = any(weight is not None for weight in weights)
    if has_choice and None in weights:
        reading.warn("Some listed resources have a weight; those without one were given 1.")
    if offer_limit and not has_choice:
        reading.warn("No request has weights, so the limit on an offer's size has no effect.")
    return Fleet(
        tuple(resources.names),
        units,
        rewards,
        durations,
        tuple(names[index] for index in order.tolist()),
        times[rows[order]],
        ints(np.cumsum([0, *map(len, lists)])),
        ints([resource for listed in lists for resource, _ in listed]),
        np.array([weight or 1.0 for weight in weights]) if has_choice else None,
        offer_limit if has_choice else None,
        any(asked.number(text) is None for text in asked.texts("time")),
    )


def write_fleet(fleet: Fleet) -> list[Table]:
    listed = [fleet.resources[resource] for resource in fleet.options.tolist()]
    if fleet.weights is not None:
        weights = map(cell_text, fleet.weights.tolist())
        listed = [f"{name}: {weight}" for name, weight in zip(listed, weights, strict=True)]
    cells = ["; ".join(listed[fleet.entries(t)]) for t in range(len(fleet.requests))]
    stock = (fleet.units.tolist(), fleet.rewards.tolist(), [d.text for d in fleet.durations])
    return [
        Table.of(
            "resources",
            ("name", "units", "reward", "duration"),
            zip(fleet.resources, *stock, strict=True),
        ),
        Table.of(
            "requests",
            ("time", "resources", "name"),
            zip(fleet.times.tolist(), cells, fleet.requests, strict=True),
        ),
    ]


def split_list(text: str, resources: NameIndex) -> list[str]:
    """The parts of a cell. Commas separate only where no semicolon does and no name needs them."""
    weighted = _WEIGHTED.fullmatch(text)
    if resources.find(text) is not None or (
        weighted
        and re.fullmatch(r"[\d.,]+", weighted[2] or weighted[3])
        and resources.find(weighted[1]) is not None
    ):
        return [text]
    parts = text.split(";") if ";" in text else re.split(r"[,|]", text)
    return [part.strip() for part in parts if part.strip()]


def _wanted(sheet: Sheet, resources: NameIndex) -> list[Wanted]:
    """For each row, its resources with their weights. A weight of 0 is not acceptable."""
    rows = []
    cells = zip(sheet.texts("resources"), sheet.texts("weights"), strict=True)
    for row, (text, apart) in enumerate(cells):
        parts = [_name_and_weight(part, resources) for part in split_list(text, resources)]
        given = apart.split(";") if ";" in apart or len(parts) == 1 else re.split(r"[,|]", apart)
        if apart and len(given) != len(parts):
            sheet.fault(f"{len(parts)} resources need {len(parts)} weights.", row, "weights")
        elif apart:
            parts = [(name, weight.strip()) for (name, _), weight in zip(parts, given, strict=True)]
        wanted: Wanted = {}
        for name, written in parts:
            resource, weight = resources.find(name), sheet.number(written.replace(",", "."))
            if resource is None:
                sheet.unknown_name(name, resources, "resource", row, "resources")
            elif written and (weight is None or not (1e-9 <= weight <= 1e6 or weight == 0)):
                message = f'The weight of {name} must be from 0 to 1,000,000, not "{written}".'
                sheet.fault(message, row, "weights" if apart else "resources")
            elif weight != 0:
                wanted.setdefault(resource, weight)
        rows.append(wanted)
    return rows


def _name_and_weight(part: str, resources: NameIndex) -> tuple[str, str]:
    weighted = _WEIGHTED.fullmatch(part) if resources.find(part) is None else None
    return (weighted[1], weighted[2] or weighted[3]) if weighted else (part, "")


def _times(sheet: Sheet) -> Floats:
    """Numbers as they are; times of day and dates as hours from the first midnight."""
    texts = sheet.texts("time")
    if all(sheet.number(text) is not None for text in texts):
        return sheet.numbers("time")
    dated = any(_DATE.search(text) for text in texts)
    seconds = np.array(timelines([t if dated else f"2000-01-01 {t}" for t in texts]), np.float64)
    first = np.fmin.reduce(seconds, axis=1, keepdims=True)
    hours = (seconds - first // _DAY * _DAY) / 3600
    for row, text in enumerate(texts):
        number = sheet.number(text)
        if not dated and number is not None:
            hours[:, row] = number
        elif number is None and reads_two_ways(text):
            sheet.not_a_number(text, row, "time")
        elif (
            number is not None
            or np.isnan(hours[0, row])
            or not (dated or _TIME_OF_DAY.fullmatch(text))
        ):
            hint = "a date and time, as in other rows" if dated else "a number, 09:30 or a date"
            sheet.fault(f'"{text}" is not a time. Write {hint}.', row, "time")
    if not np.array_equal(hours[0], hours[-1], equal_nan=True):
        message = "Day and month can be read either way round. Write dates as 2025-03-01."
        sheet.fault(message, None, "time")
    if dated:
        sheet.note("Times are hours from the first midnight, and so are durations.")
    return hours[0]


def _request_names(given: list[str], rows: list[int]) -> list[str]:
    """One person may ask many times: a repeated name gets a number."""
    names, repeats = NameIndex(), dict[str, int]()
    for number, row in enumerate(rows, 1):
        name = stem = given[row] or str(number)
        while names.find(name) is not None:
            repeats[stem] = repeats.get(stem, 1) + 1
            name = f"{stem} ({repeats[stem]})"
        names.add(name)
    return names.names
