"""Tables to a market or a queue, and back."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.table import Table
from solvers.core.words import joined
from solvers.payments.instance import NOBODY, ONE_GROUP, TWO_SIDES, Market, Queue, present
from solvers.payments.roles import GRID
from solvers.tables.cells import BLANKS
from solvers.tables.columns import has_numbers
from solvers.tables.headers import is_unnamed
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import NameIndex, look_alikes
from solvers.tables.reading import Reading
from solvers.tables.roles import is_named
from solvers.tables.sheet import Sheet

MOST_PAIRS, MOST_AGENTS, LONGEST_QUEUE = 25_000_000, 1_000_000, 20_000
_CURRENCY = re.compile(r"[$€£¥₹]")
_SLIPS_NAMED = 3


def read_instance(reading: Reading) -> Market | Queue:
    sheets = reading.sheets
    kinds = [name for name in ("values", "games", "coalitions", "queue") if name in sheets]
    if len(kinds) > 1:
        names = joined([sheets[kind].table.name for kind in kinds])
        raise InputError(f"{names} are tables of different problems. Give only one of them.")
    if "players" in sheets and kinds != ["games"]:
        raise InputError("A table of players needs a table of games: player, opponent and value.")
    sheet = sheets[kinds[0]]
    if kinds == ["queue"]:
        return _queue(sheet)
    if kinds == ["games"]:
        return _market(reading, sheet, ONE_GROUP, ("player", "opponent"), sheets.get("players"))
    if kinds == ["coalitions"]:
        columns = _name_columns(sheet, ("first", "second", "third"))
        reading.raise_faults()
        sides = tuple(sheet.table.header[sheet.meanings.index(column)] for column in columns)
        if sides != columns and not is_named(sheet.role, sheet.table):
            advice = 'For two sides, head their columns "buyer" and "seller".'
            sheet.note(f"Took {joined(sides)} for three sides. {advice}")
        return _market(reading, sheet, sides, columns)
    if _is_grid(sheet):
        return _grid(reading, sheet)
    if not sheet.has("value") and len(sheet.meanings) == 3 and sheet.meanings[2] is None:
        _take(sheet, 2, "value")
    if not sheet.has("value"):
        sheet.fault('There is no column "value". It says what a buyer and seller make together.')
    return _market(reading, sheet, TWO_SIDES, _name_columns(sheet, TWO_SIDES))


def write_instance(instance: Market | Queue) -> list[Table]:
    if isinstance(instance, Queue):
        people = zip(
            instance.names, instance.arrivals.tolist(), instance.costs.tolist(), strict=True
        )
        return [Table.of("queue", ("name", "arrival", "cost"), people)]
    market, names = instance, np.array([*instance.names, None], object)
    rows = np.column_stack([names[market.members], market.values.astype(object)]).tolist()
    if len(market.sides) == 1:
        players = zip(market.names, market.capacities.tolist(), strict=True)
        return [
            Table.of("games", (*market.columns, "value"), rows),
            Table.of("players", ("name", "capacity"), players),
        ]
    for agent in np.setdiff1d(np.arange(len(market.names)), market.members):
        rows.append([None] * (len(market.sides) + 1))
        rows[-1][market.side_of[agent]] = names[agent]
    name = "values" if len(market.sides) == 2 else "coalitions"
    return [Table.of(name, (*market.sides, "value"), rows)]


def instance_sentences(instance: Market | Queue) -> list[str]:
    if isinstance(instance, Queue):
        return [
            f"{name} arrives in period {arrival}, "
            f"and each period of waiting costs them {instance.words(cost)}."
            for name, arrival, cost in zip(
                instance.names[:3], instance.arrivals, instance.costs, strict=False
            )
        ]
    sentences, values = [], instance.values.tolist()
    for deal in np.unique(np.linspace(0, len(instance.values) - 1, 3, dtype=int))[
        : len(instance.values)
    ]:
        agents = present(instance.members[deal])
        who = joined([f"{instance.sides[instance.side_of[a]]} {instance.names[a]}" for a in agents])
        sentences.append(f"{who[0].upper()}{who[1:]} could make {instance.words(values[deal])}.")
    return sentences


def amounts(sheet: Sheet, columns: Sequence[str | int], minimum: float = -LARGEST_NUMBER) -> Floats:
    """A row of numbers for each column, NaN for a blank. One currency's sign is passed over."""
    at = {sheet.index(column) for column in columns}
    marked = {text for column in columns for text in set(sheet.texts(column))}
    signs = set(_CURRENCY.findall("".join(marked)))
    bare = {
        t: _CURRENCY.sub("", t).strip() or t
        for t in marked
        if len(signs) == 1 and _CURRENCY.search(t)
    }
    if bare := bare | dict.fromkeys(marked & BLANKS - {""}, ""):
        rows = [
            [bare.get(c, c) if i in at else c for i, c in enumerate(row)]
            for row in sheet.table.rows
        ]
        sheet = sheet.over(replace(sheet.table, rows=rows))
    found = [sheet.numbers(column, minimum=minimum) for column in columns]
    return np.reshape(found, (len(columns), len(sheet)))


def _queue(sheet: Sheet) -> Queue:
    if len(sheet) > LONGEST_QUEUE:
        sheet.fault(f"A queue may have up to {LONGEST_QUEUE:,} people.")
    if not sheet.has("arrival"):
        sheet.note("There is no column of arrivals, so all arrive in period 1.")
    for column in filter(sheet.has, ("arrival", "cost")):
        for row in (row for row, text in enumerate(sheet.texts(column)) if text in BLANKS):
            sheet.fault(f"The {column} is missing.", row, column)
    names = tuple(sheet.names("name").names)
    return Queue(names, sheet.counts("arrival", 1), amounts(sheet, ["cost"], minimum=0)[0])


def _take(sheet: Sheet, index: int, meaning: str) -> None:
    sheet.claim(index, meaning)
    sheet.note(f'Took the column "{sheet.table.header[index]}" for "{meaning}".')


def _name_columns(sheet: Sheet, wanted: tuple[str, ...]) -> tuple[str, ...]:
    """Sides may have any headers, if the columns are just as many."""
    lacking = [meaning for meaning in wanted if not sheet.has(meaning)]
    spare = [index for index in sheet.spare() if not sheet.is_bookkeeping(index)]
    if lacking and len(spare) != len(lacking):
        sheet.fault(f"It is not clear which columns hold the names. Head them {joined(wanted)}.")
        return wanted
    for index, meaning in zip(spare, lacking, strict=False):
        if len(wanted) == 2:
            _take(sheet, index, meaning)
        sheet.claim(index, meaning)
    return wanted


def _is_grid(sheet: Sheet) -> bool:
    if sheet.has("value") or (sheet.has("buyer") and sheet.has("seller")):
        return False
    if len(sheet.meanings) != 3:
        return True
    corner = _corner(sheet)
    repeats = len(set(sheet.texts(corner))) < len(sheet)
    return not repeats and has_numbers(sheet, 0 if corner else 1, 0)


def _corner(sheet: Sheet) -> int:
    return next((i for i, meaning in enumerate(sheet.meanings) if meaning in TWO_SIDES), 0)


def _grid(reading: Reading, sheet: Sheet) -> Market:
    """Rows are buyers, unless the corner says that they are sellers."""
    corner, down = _corner(sheet), "seller" if sheet.has("seller") else "buyer"
    if not sheet.has(down):
        sheet.note('Took the rows for buyers. If they are sellers, write "seller" in the corner.')
    sheet.claim(corner, down)
    columns = [
        index
        for index, meaning in enumerate(sheet.meanings)
        if meaning == GRID or (meaning is None and not sheet.is_bookkeeping(index))
    ]
    across = NameIndex()
    for position, index in enumerate(columns):
        sheet.claim(index, GRID)
        if across.add(title := sheet.table.header[index]) != position:
            sheet.fault(f'"{title}" heads two columns.', None, index)
        elif is_unnamed(title):
            sheet.fault("This column has no name at its head.", None, index)
    if not columns:
        sheet.fault("There are no values. Give the columns buyer, seller and value, or a grid.")
    names, values = [sheet.names(corner).names, across.names], amounts(sheet, columns).T
    reading.raise_faults()
    if down == "seller":
        names, values = names[::-1], values.T
    listed = ~np.isnan(values)
    return Market.of(TWO_SIDES, names, ints(np.argwhere(listed)), values[listed])


def _market(
    reading: Reading,
    sheet: Sheet,
    sides: tuple[str, ...],
    columns: Sequence[str],
    players: Sheet | None = None,
) -> Market:
    """A row with one name and no value only says that this agent is there."""
    reading.raise_faults()
    if players is None:
        names = [NameIndex() for _ in sides]
        found = [_numbered(sheet.texts(c), names[i % len(sides)]) for i, c in enumerate(columns)]
        if len(sides) == 1:
            sheet.note("There is no table of players, so each plays at most one game.")
    else:
        names = [players.names("name")]
        found = [sheet.lookup(column, names[0], "player") for column in columns]
    members, (values,) = np.column_stack(found), amounts(sheet, ["value"])
    capacities = None if players is None else players.counts("capacity", 1)
    reading.raise_faults()
    _refuse_bad_rows(sheet, columns, np.sort(members) if len(sides) == 1 else members, values)
    _check_names(reading, sheet, names)
    reading.raise_faults()
    listed = ~np.isnan(values)
    return Market.of(sides, [n.names for n in names], members[listed], values[listed], capacities)


def _numbered(texts: Sequence[str], names: NameIndex) -> Ints:
    return ints([NOBODY if text in BLANKS else names.add(text) for text in texts])


def _refuse_bad_rows(sheet: Sheet, columns: Sequence[str], members: Ints, values: Floats) -> None:
    named, valued = (members != NOBODY).sum(axis=1), ~np.isnan(values)
    for row in np.flatnonzero(~valued & (named > 1)).tolist():
        sheet.fault("The value is missing.", row, "value")
    for row in np.flatnonzero(valued & (named < (2 if len(columns) == 2 else 1))).tolist():
        blank = next(c for c in columns if sheet.table.rows[row][sheet.meanings.index(c)] in BLANKS)
        sheet.fault("The name is missing.", row, blank)
    if "opponent" in columns:
        for row in np.flatnonzero((members[:, 0] == members[:, 1]) & (named == 2)).tolist():
            sheet.fault("A player cannot play against themself.", row, "opponent")
    rows = np.flatnonzero(valued)[np.lexsort(members[valued].T)]
    repeats = np.flatnonzero((members[rows[1:]] == members[rows[:-1]]).all(axis=1))
    for earlier, row in zip(rows[repeats].tolist(), rows[repeats + 1].tolist(), strict=True):
        if values[row] != values[earlier]:
            sheet.fault(f"Row {sheet.table.line(earlier)} gives the same names another value.", row)
    if len(repeats):
        sheet.note("A deal that is listed twice counts once.")
        values[rows[repeats + 1]] = np.nan


def _check_names(reading: Reading, sheet: Sheet, sides: Sequence[NameIndex]) -> None:
    if sum(map(len, sides)) > MOST_AGENTS:
        sheet.fault(f"The limit is {MOST_AGENTS:,} names.")
    elif len(sides) == 2 and len(sides[0]) * len(sides[1]) > MOST_PAIRS:
        sheet.fault(f"Buyers times sellers may be at most {MOST_PAIRS:,}.")
    else:
        for one, other in [pair for side in sides for pair in look_alikes(side.names)][
            :_SLIPS_NAMED
        ]:
            reading.warn(f'"{one}" and "{other}" were taken for two names. Is one of them a slip?')
