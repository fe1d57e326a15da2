"""Tables to a platform and back, and menus to rows and back."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.audit import Row
from solvers.core.parameters import Option
from solvers.core.table import Column, Role, Table
from solvers.core.words import counted
from solvers.menus.instance import MOST_CUSTOMERS, Menus, Platform
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

SUPPLIERS = Role(
    "suppliers",
    "A row for each supplier, with their score and their outside option.",
    (
        Column("name", "The supplier.", ("supplier", "provider", "seller"), required=True),
        Column(
            "score",
            "How much customers like this supplier; choosing nobody scores 1.",
            ("value", "v", "appeal", "attractiveness"),
            required=True,
        ),
        Column(
            "outside",
            "How choosy this supplier is: so many requests give an even chance of a match.",
            ("outside option", "outside score", "q", "choosiness"),
        ),
    ),
    synonyms=("providers", "sellers"),
)
SETTINGS = Role(
    "settings",
    "Optional: one row with the number of customers, and the longest menu allowed.",
    (Column("customers", "How many customers."), Column("max_length", "The longest menu allowed.")),
    required=False,
)
MENUS = Role(
    "assignment",
    "A row for each supplier on each customer's menu; a blank supplier means an empty menu.",
    (
        Column("customer", required=True),
        Column("supplier", synonyms=("name", "provider"), required=True),
    ),
)

_CUSTOMERS = Option(
    "Customers", "If blank, as in the settings table, or else one a supplier.", 0, MOST_CUSTOMERS
)
_MAX_LENGTH = Option("Longest menu allowed", "If blank, as in the settings table, or any.", 1)


def read_platform(
    reading: Reading,
    *,
    customers: Annotated[int | None, _CUSTOMERS] = None,
    max_length: Annotated[int | None, _MAX_LENGTH] = None,
) -> Platform:
    sheet, settings = reading.sheets["suppliers"], reading.sheets.get("settings")
    names, scores = sheet.names("name"), _scores(sheet)
    outside = sheet.numbers("outside", default=1, minimum=0)
    if not all(sheet.texts("outside")):
        reading.warn("Suppliers without an outside option were given 1.")
    if settings is not None and len(settings) > 1:
        settings.fault("The settings take only one row.", 1)
    if customers is None and (customers := _setting(settings, "customers", 0)) is None:
        customers = min(len(names), MOST_CUSTOMERS)
        reading.warn(f"The setting customers is not set, so {customers:,} were assumed.")
    if settings is not None and customers > MOST_CUSTOMERS:
        settings.fault(f"The limit is {MOST_CUSTOMERS:,} customers.", 0, "customers")
    max_length = max_length or _setting(settings, "max_length", 1)
    reading.raise_faults()
    return Platform(tuple(names.names), scores, outside, customers, max_length)


def write_platform(platform: Platform) -> list[Table]:
    rows = zip(platform.suppliers, platform.scores.tolist(), platform.outside.tolist(), strict=True)
    settings = [(platform.customers, platform.max_length)]
    return [
        Table.of("suppliers", ("name", "score", "outside"), rows),
        Table.of("settings", ("customers", "max_length"), settings),
    ]


def customer_names(platform: Platform) -> list[str]:
    return [str(number) for number in range(1, platform.customers + 1)]


def menu_rows(platform: Platform, menus: Menus) -> list[Row]:
    return [
        {"customer": customer, "supplier": platform.suppliers[supplier]}
        for customer, menu in zip(customer_names(platform), menus.shown, strict=True)
        for supplier in np.flatnonzero(menu).tolist()
    ]


def read_menus(platform: Platform, sheet: Sheet) -> Menus:
    """Customers are alike, so any labels will do; 1, 2, … keep their own places."""
    suppliers = sheet.lookup("supplier", NameIndex(platform.suppliers), "supplier").tolist()
    labels, customers = sheet.texts("customer"), NameIndex(customer_names(platform))
    if any(customers.find(label) is None for label in set(labels) - {""}):
        customers = NameIndex()
    shown = np.zeros((platform.customers, len(platform.suppliers)), bool)
    for row, (label, supplier) in enumerate(zip(labels, suppliers, strict=True)):
        if not label:
            sheet.fault("The customer is missing.", row, "customer")
        elif (customer := customers.add(label)) >= platform.customers:
            there = counted(platform.customers, "customer")
            sheet.fault(f'"{label}" is one too many: the data has {there}.', row, "customer")
            break
        elif supplier >= 0:
            shown[customer, supplier] = True
    return Menus(shown)


def _scores(sheet: Sheet) -> Floats:
    for row, text in enumerate(sheet.texts("score")):
        if not text:
            sheet.fault("The score is missing.", row, "score")
    return sheet.numbers("score", default=0, minimum=0)


def _setting(sheet: Sheet | None, column: str, minimum: int) -> int | None:
    values = [] if sheet is None else sheet.counts(column, -1, minimum).tolist()
    return values[0] if values and values[0] >= 0 else None
