"""The declared tables and columns of a rental market."""

from dataclasses import replace

from solvers.core.table import Column, Role
from solvers.tables.preferences import PAIRS, survey_roles

_CUSTOMERS, _TITLES, _CAPACITIES = survey_roles(
    (), ("capacity",), places_rank=False, called=("customers", "titles")
)
_WHO = Column("applicant", synonyms=("customer", "name", "person", "member"), required=True)
_WHAT = Column("place", synonyms=("title", "item", "option"), required=True)
_WHEN = ("day", "time", "round", "week")
_OF_TITLES = (
    Column("release", "The first period in which it can be lent; 1 if blank.", ("released",)),
    Column("popularity", "Its weight among new wishes at its release; 1 if blank."),
    Column("half_life", "Days in which its popularity halves; never if blank.", ("half-life",)),
)
_PLAN = Column("plan", "The customer's plan.", ("subscription",))

ROLES = (
    replace(_CUSTOMERS, columns=(*_CUSTOMERS.columns, _PLAN)),
    replace(
        _TITLES, columns=(*_TITLES.columns, *_OF_TITLES), synonyms=(*_TITLES.synonyms, "titles")
    ),
    _CAPACITIES,
    Role(
        "values",
        "What a title is worth to a customer in a period. What has no row is worth nothing.",
        (
            _WHO,
            _WHAT,
            Column("period", "Every other period if blank.", _WHEN),
            Column("value", synonyms=("worth", "score", "utility"), required=True),
        ),
        required=False,
        synonyms=("valuations",),
    ),
    Role(
        "updates",
        "A row for each change to a list, from the start of its period.",
        (
            Column("period", synonyms=_WHEN, required=True),
            _WHO,
            Column(
                "add or remove",
                synonyms=("action", "change", "update", "add/remove", "operation", "op"),
                required=True,
            ),
            _WHAT,
            Column("rank", "Where a new title goes; at the end if blank.", ("position",)),
        ),
        required=False,
        synonyms=("changes",),
    ),
    Role(
        "plans",
        "A row for each subscription plan. With this table, a period is a day.",
        (
            Column("name", "The plan.", ("plan",), required=True),
            Column("at_once", "Titles held at once; 1 if blank.", ("items at once",), "at once"),
            Column(
                "a_month",
                "Titles in each 30 days; no limit if blank.",
                ("items a month", "per month", "items per month", "monthly"),
            ),
            Column(
                "return_time",
                "Days until a title is back, as in exponential(7); 1 if blank.",
                ("return times", "returns", "duration", "return"),
            ),
            Column("new_wishes", "Titles that a customer adds a month; none if blank."),
        ),
        required=False,
        synonyms=("subscriptions",),
    ),
)

SCHEDULE = replace(
    PAIRS,
    help="A row for each loan. Where `returns` is blank, the loan is as short as it can be.",
    columns=(
        _WHO,
        _WHAT,
        Column("period", synonyms=_WHEN, required=True),
        Column("returns", "The period in which the copy is free again.", ("return", "back")),
        Column("rank", "Worked out again from the preferences."),
        Column("value", "Worked out again."),
    ),
)
