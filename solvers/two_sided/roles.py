"""The tables of a two-sided market."""

from dataclasses import replace

from solvers.core.parameters import Option, Parameter
from solvers.core.table import Column, Role
from solvers.rules.allocation import PREVIOUS, rules_role
from solvers.tables.preferences import PAIRS, survey_roles
from solvers.tables.roles import has_columns, is_named
from solvers.two_sided.rules.kinds import KINDS

_PLACE = replace(PAIRS.columns[1], help="Every place if blank.")
_GROUP = Column(
    "group",
    "A group of the applicants. With several, an applicant must be in all of them.",
    ("groups", "type", "tags", "category"),
    required=True,
)


def _choice(name: str, title: str, help: str, labels: dict[str, str]) -> tuple[Parameter]:
    option = Option(title, help, advanced=True, labels=labels)
    return (Parameter(name, str, next(iter(labels)), option, tuple(labels)),)


def _partner(side: str, number: int) -> Column:
    names = (f"{word} {number}" for word in ("partner", "applicant", "resident", "person", "name"))
    return Column(side, f"The {side} partner.", (f"{side} partner", *names), required=True)


def _partners_place(side: str, number: int) -> Column:
    words = ("place", "hospital", "school", "programme", "program")
    names = [name for word in words for name in (f"{side} {word}", f"{word} {number}")]
    help = f"Where the {side} partner goes; blank if they stay unplaced."
    return Column(f"{side} place", help, tuple(names), required=True)


_RESERVES = Role(
    "reserves",
    "Optional: seats held for a group. Those that stay unclaimed go to the best of the rest.",
    (
        _PLACE,
        _GROUP,
        Column(
            "seats", "How many are held.", ("reserved", "reserve", "reserved seats"), required=True
        ),
    ),
    required=False,
    synonyms=("reserved seats", "reservations"),
    parameters=_choice(
        "reserve_order",
        "Which seats are filled first",
        "Filling the open seats first leaves more of the reserves to those who need them.",
        {"reserves-first": "The reserved seats", "open-first": "The open seats"},
    ),
)
_CEILINGS = Role(
    "limits",
    "Optional: the most that a place takes from a group.",
    (
        _PLACE,
        _GROUP,
        Column(
            "maximum",
            "The most from that group.",
            ("max", "ceiling", "at most", "limit"),
            required=True,
        ),
    ),
    required=False,
    synonyms=("ceilings", "quotas"),
)
_COUPLES = Role(
    "couples",
    "Optional: a row for each choice of each couple. Partners need no row among the applicants.",
    (
        _partner("first", 1),
        _partner("second", 2),
        Column("rank", "1 is best; the order of the rows if blank.", ("choice", "preference")),
        _partners_place("first", 1),
        _partners_place("second", 2),
    ),
    required=False,
    parameters=_choice(
        "couple_rule",
        "When one place would take both partners",
        "The literature has two readings, which can disagree on whether any matching is stable.",
        {
            "choice": "If it would choose both from all comers",
            "mcdermid-manlove": "If each is better than a different holder",
        },
    ),
)


def _if_named_or_headed(role: Role) -> Role:
    return replace(role, rules_out=lambda t: not (is_named(role, t) or has_columns(role, t)))


ROLES = (
    *survey_roles(
        ("capacity", "priority", "group"), ("capacity", "minimum", "supervisor", "optional")
    ),
    rules_role(KINDS, "Optional: a row for each pair that is pinned or forbidden."),
    PREVIOUS,
    _if_named_or_headed(_RESERVES),
    # A table of capacities may have this one's name.
    replace(_CEILINGS, rules_out=lambda table: not has_columns(_CEILINGS, table)),
    _if_named_or_headed(_COUPLES),
)
