"""Loans as rows, and back."""

import math

import numpy as np

from solvers.core.arrays import ints
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.table import Column, Role
from solvers.reusable.instance import Fleet, Loans
from solvers.reusable.read import split_list
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet

LOANS = Role(
    "assignment",
    "A row for each request and the resource that it gets; a blank resource means none. "
    "Where `returns` is blank, the loan is taken to be as short as it can be.",
    (
        Column("request", synonyms=("name", "id", "customer"), required=True),
        Column("resource", synonyms=("item",), required=True),
        Column("returns", "When the unit comes back, or never.", ("return", "back")),
        Column("offered", "What the request was shown, as in Laptop; Tablet."),
        Column("time", "Taken from the requests."),
        Column("reward", "Taken from the resources."),
    ),
)


def loan_rows(fleet: Fleet, loans: Loans) -> list[Row]:
    offered = _offered(fleet, loans)
    columns = (loans.requests.tolist(), loans.resources.tolist(), loans.returns.tolist())
    return [
        _row(fleet, request, offered)
        | {
            "resource": fleet.resources[resource],
            "returns": "never" if returns == math.inf else returns,
            "reward": float(fleet.rewards[resource]),
        }
        for request, resource, returns in sorted(zip(*columns, strict=True))
    ]


def unserved_rows(fleet: Fleet, loans: Loans) -> list[Row]:
    offered = _offered(fleet, loans)
    unserved = np.flatnonzero(np.bincount(loans.requests, minlength=len(fleet.requests)) == 0)
    return [_row(fleet, request, offered) for request in unserved.tolist()]


def read_loans(fleet: Fleet, sheet: Sheet) -> Loans:
    """The loans as given, whatever rules they break."""
    names = NameIndex(fleet.resources)
    requests = sheet.lookup("request", NameIndex(fleet.requests), "request").tolist()
    resources = sheet.lookup("resource", names, "resource").tolist()
    kept, returns, offers = [], [], []
    cells = zip(requests, resources, sheet.texts("returns"), sheet.texts("offered"), strict=True)
    for row, (request, resource, back, offered) in enumerate(cells):
        if request < 0:
            if resource >= 0 and not sheet.texts("request")[row]:
                sheet.fault("The request is missing.", row, "request")
            continue
        for name in split_list(offered, names):
            if (shown := names.find(name)) is None:
                sheet.unknown_name(name, names, "resource", row, "offered")
            else:
                offers.append((request, shown))
        if resource < 0:
            continue
        time = math.inf if fold(back) == "never" else sheet.number(back)
        if back and time is None:
            sheet.fault(f'"{back}" is neither a number nor "never".', row, "returns")
        kept.append(row)
        returns.append(
            fleet.times[request] + fleet.durations[resource].shortest if time is None else time
        )
        offers += [] if offered else [(request, resource)]
    return Loans(
        ints(requests)[kept],
        ints(resources)[kept],
        np.array(returns, np.float64),
        Matching.from_pairs(dict.fromkeys(offers)),
    )


def _offered(fleet: Fleet, loans: Loans) -> dict[int, list[str]]:
    offered: dict[int, list[str]] = {}
    for request, resource in sorted(loans.offers.pairs()) if fleet.has_choice else ():
        offered.setdefault(request, []).append(fleet.resources[resource])
    return offered


def _row(fleet: Fleet, request: int, offered: dict[int, list[str]]) -> Row:
    row: Row = {"request": fleet.requests[request], "time": float(fleet.times[request])}
    if fleet.has_choice:
        row["offered"] = "; ".join(offered.get(request, ())) or None
    return row | {"resource": None, "returns": None, "reward": None}
