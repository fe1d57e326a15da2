"""The tables of the four kinds of problem, and of their results."""

from solvers.core.table import Column, Role, Table
from solvers.payments.instance import Market, Queue
from solvers.tables.headers import closeness, is_bookkeeping
from solvers.tables.roles import has_columns, is_named

GRID = "option"
_WORTH = ("surplus", "worth", "valuation", "gain", "profit", "weight", "amount")
_BUYER = Column("buyer", "The buyer.", ("buyer id", "buyer name", "bidder", "customer"))
_SELLER = Column(
    "seller", "The seller.", ("seller id", "seller name", "supplier", "vendor", "item")
)
_VALUE = Column("value", "What the deal is worth to its members together.", _WORTH, required=True)
_PLAYER = Column("player", "One of the two.", ("player 1", "home", "team", "team 1"), required=True)
_OPPONENT = Column(
    "opponent", "The other.", ("player 2", "away", "partner", "team 2"), required=True
)
_PERSON = Column("name", "The person.", ("person", "customer", "job"), required=True)
_THREE = ("first", "second", "third")


def _has(table: Table, column: Column) -> bool:
    return any(closeness(title, column) is not None for title in table.header[:60])


def _is_of_another_kind(table: Table) -> bool:
    if _has(table, _BUYER) and _has(table, _SELLER) and not is_named(COALITIONS, table):
        return False
    if _has(table, _VALUE) and sum(not is_bookkeeping(title) for title in table.header) == 4:
        return True
    if has_columns(GAMES, table) or has_columns(QUEUE, table):
        return True
    if is_named(VALUES, table):
        return False
    return _has(table, PLAYERS.columns[1]) or any(is_named(role, table) for role in ROLES[1:])


VALUES: Role = Role(
    "values",
    "A row for each buyer and seller with their value, or a grid with a row for each buyer.",
    (_BUYER, _SELLER, Column(_VALUE.name, _VALUE.help, _WORTH)),
    synonyms=("valuations", "surplus"),
    other_meanings=(GRID,),
    rules_out=_is_of_another_kind,
    replaced_by=("games", "players", "coalitions", "queue"),
)
GAMES = Role(
    "games",
    "For one group, in place of values: a row for each game that two players could play.",
    (_PLAYER, _OPPONENT, _VALUE),
    required=False,
    synonyms=("fixtures",),
)
PLAYERS = Role(
    "players",
    "With games: a row for each player, with the most games that they can play.",
    (
        Column("name", "The player.", ("player", "team", "club"), required=True),
        Column(
            "capacity",
            "The most games that they can play; 1 if blank.",
            ("games", "max games", "limit"),
            numbers=True,
            default="each plays one game",
        ),
    ),
    required=False,
    synonyms=("teams", "clubs"),
)
COALITIONS = Role(
    "coalitions",
    "For three sides, in place of values: a column for each side, and a row for each trio, pair or "
    "single that is worth something.",
    (*(Column(name, f"Someone from the {name} side, or a blank.") for name in _THREE), _VALUE),
    required=False,
    synonyms=("trios",),
)
QUEUE = Role(
    "queue",
    "For a queue, in place of values: a row for each person, with their arrival and waiting cost.",
    (
        _PERSON,
        Column(
            "arrival", "The period in which they arrive.", ("arrival period", "arrives", "period")
        ),
        Column(
            "cost",
            "What each period of waiting costs them.",
            ("waiting cost", "cost per period", "cost of waiting"),
            required=True,
        ),
    ),
    required=False,
)
ROLES = (VALUES, GAMES, PLAYERS, COALITIONS, QUEUE)


def _settlement(help: str, *members: Column) -> Role:
    names = [Column(each.name, synonyms=each.synonyms, required=True) for each in members]
    shares = [
        Column(f"{each.name}_share", synonyms=("price",) * (each is _SELLER)) for each in members
    ]
    help += " One share of a row may be blank, and is then what the others leave."
    return Role("assignment", help, (*names, Column("value", "Looked up again."), *shares))


SALES = _settlement("A row for each buyer and seller who deal, with their shares.", _BUYER, _SELLER)
_RESULTS = {
    1: _settlement("A row for each game played, with the two shares.", _PLAYER, _OPPONENT),
    2: SALES,
    3: _settlement("A row for each deal made, with its members' shares.", *map(Column, _THREE)),
}
_TIMETABLE = Role(
    "assignment",
    "A row for each person, with the period in which they are served and what they pay.",
    (
        _PERSON,
        Column("period", synonyms=("served", "turn"), required=True),
        Column("payment", "0 if blank.", ("pays",)),
        *(Column(name, "Worked out again.") for name in ("waits", "waiting_cost")),
    ),
)


def result_role(instance: Market | Queue) -> Role:
    return _TIMETABLE if isinstance(instance, Queue) else _RESULTS[len(instance.sides)]
