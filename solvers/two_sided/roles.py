"""The tables of a two-sided market."""

from dataclasses import replace

from solvers.core.parameters import Option, Parameter
from solvers.core.table import Column, Role, Table
from solvers.rules.allocation import PREVIOUS, rules_role
from solvers.tables.headers import closeness
from solvers.tables.names import fold
from solvers.tables.preferences import PAIRS, survey_roles
from solvers.tables.roles import has_columns, is_named
from solvers.two_sided.columns import NEIGHBOUR, STICKINESS, SYSTEM, TERMS
from solvers.two_sided.rules.kinds import KINDS

_PLACE = replace(PAIRS.columns[1], help="Every place if blank.")
_RANK = Column("rank", "1 is best; the order of the rows if blank.", ("choice", "preference"))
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
    help = f"Where the {side} partner goes; blank if they go without."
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
        _RANK,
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
_PRICED = Role(
    "pairs",
    "Optional: what pairs cost, and those that a stable matching must or must not have.",
    (
        *PAIRS.columns[:2],
        Column("cost", "What the pair costs; 0 if blank.", ("price",)),
        Column("forced", "Yes if the matching must have the pair."),
        Column("forbidden", "Yes if it must not."),
        Column(
            "condition",
            "Forced or forbidden, instead of those two columns.",
            ("status", "forced or forbidden", "forced forbidden", "rule"),
        ),
    ),
    required=False,
    synonyms=("costs",),
    supplement=True,
)
_BLOCKS = Role(
    "blocks",
    'Optional: blocks of seats, each on its own terms. The applicants need a column "terms".',
    (
        PAIRS.columns[1],
        Column("order", "The lowest is filled first; the order of the rows if blank.", ("block",)),
        Column("seats", "How many the block has.", ("capacity",), required=True),
        replace(TERMS, help="What the block offers, best first, as in funded > fee-paying."),
        Column("preferences", "The block's own list; the place's if blank."),
    ),
    required=False,
    synonyms=("seat blocks",),
    supplement=True,
)
_NEIGHBOURS = Role(
    "neighbours",
    'Optional: the choices of those who name someone in the applicants\' column "neighbour".',
    (
        PAIRS.columns[0],
        _RANK,
        PAIRS.columns[1],
        Column("with", "Together or alone; either if blank.", ("together",), required=True),
    ),
    required=False,
    synonyms=("neighbors",),
    supplement=True,
)


def _if_named_or_headed(role: Role) -> Role:
    return replace(role, rules_out=lambda t: not (is_named(role, t) or has_columns(role, t)))


def _has(table: Table, *columns: Column) -> bool:
    return any(closeness(title, c) is not None for title in table.header[:60] for c in columns)


def _is_of_pairs(table: Table) -> bool:
    """Lists, rules and a previous matching may have a pair a row too, and even a cost."""
    if (
        not has_columns(_PRICED, table)
        or _has(table, _RANK, Column("score"))
        or is_named(PREVIOUS, table)
    ):
        return False
    cost, forced, forbidden, condition = _PRICED.columns[2:]
    if _has(table, forced, forbidden) or not is_named(_PRICED, table):
        return _has(table, forced, forbidden)
    stated = (fold(cell) in ("forced", "forbidden") for row in table.rows for cell in row)
    return _has(table, cost) or (
        _has(table, condition) and not _has(table, Column("rule")) and any(stated)
    )


def _is_of_blocks(table: Table) -> bool:
    """A table of places may have seats and terms too, and even be called blocks."""
    if not has_columns(_BLOCKS, table):
        return False
    in_lists = (":" in cell for row in table.rows[:300] for cell in row)
    if is_named(_BLOCKS, table):
        return _has(table, TERMS) or any(in_lists)
    return _has(table, TERMS) and _has(table, _BLOCKS.columns[1])


def _is_of_neighbours(table: Table) -> bool:
    said = (fold(cell) in ("together", "alone") for row in table.rows[:300] for cell in row)
    if is_named(_NEIGHBOURS, table):
        return has_columns(PAIRS, table)
    return has_columns(_NEIGHBOURS, table) and any(said)


def _with_meanings(role: Role) -> Role:
    own = {"applicants": (STICKINESS, NEIGHBOUR, TERMS), "supervisors": ()}.get(
        role.name, (SYSTEM,)
    )
    return replace(role, other_meanings=(*role.other_meanings, *(column.name for column in own)))


_SIDES = survey_roles(
    ("capacity", "priority", "group"), ("capacity", "minimum", "supervisor", "optional")
)
ROLES = (
    *map(_with_meanings, _SIDES),
    rules_role(KINDS, "Optional: a row for each pair that is pinned or forbidden."),
    PREVIOUS,
    _if_named_or_headed(_RESERVES),
    # A table of capacities may have this one's name.
    replace(_CEILINGS, rules_out=lambda table: not has_columns(_CEILINGS, table)),
    _if_named_or_headed(_COUPLES),
    replace(_PRICED, rules_out=lambda table: not _is_of_pairs(table)),
    replace(_BLOCKS, rules_out=lambda table: not _is_of_blocks(table)),
    replace(_NEIGHBOURS, rules_out=lambda table: not _is_of_neighbours(table)),
)
