"""Tables to a cohort, and back."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.table import Column, Role, Table
from solvers.core.words import counted, hinted, joined
from solvers.tables.names import NameIndex
from solvers.tables.preferences import read_lists
from solvers.tables.preferences.roles import ACROSS, GRID, ONE_LIST, PAIR_ROWS
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.trios.audit import MEMBERS
from solvers.trios.derive import RULES, Rule, completed, derive
from solvers.trios.instance import Cohort, Trios

_PARTNERS = ("partner 1", "partner 2")
PREFERENCES = Role(
    "preferences",
    "A row for each pair that a person would join, or a row a person with a list of individuals.",
    (
        Column("name", "Who ranks.", ("person", "player", "agent"), required=True),
        Column("side", "One of three; leave it out for one group.", ("role", "type", "gender")),
        Column("partner 1", "One of the pair.", ("partner1", "first partner", "partner", "option")),
        Column("partner 2", "The other of the pair.", ("partner2", "second partner")),
        Column("rank", "1 is best; equal ranks tie; blank or 0 is not acceptable."),
        Column("score", "Instead of a rank: higher is better."),
        Column("preferences", "Instead of pairs: individuals, best first.", ("choices", "ranking")),
    ),
    synonyms=("people", "pairs", "rankings"),
    layouts=(ACROSS, ONE_LIST, PAIR_ROWS, GRID),
)
ASSIGNMENT = Role(
    "assignment",
    "A row for each trio. A row with one name is someone left out.",
    (
        *(
            Column(name, synonyms=(f"person {i}", f"name {i}", f"member{i}"), required=True)
            for i, name in enumerate(MEMBERS, 1)
        ),
        *(Column(f"rank {i}", "Worked out again from the preferences.") for i in (1, 2, 3)),
    ),
)
_RULE = Option(
    "Rank a pair by",
    "Used where people rank individuals, not pairs.",
    labels={rule: wording.capitalize() for rule, wording in RULES.items()},
)
_UNLISTED = Option(
    "A pair that someone did not list is",
    advanced=True,
    labels={"unacceptable": "Not acceptable", "last": "Tied for last place"},
)


def read_cohort(
    reading: Reading,
    *,
    rule: Annotated[Rule, _RULE] = "sum",
    unlisted: Annotated[Literal["unacceptable", "last"], _UNLISTED] = "unacceptable",
) -> Cohort:
    sheet = reading.sheets["preferences"]
    people, owners = _people(sheet)
    reading.raise_faults()
    sides, side_of = _sides(sheet, people, owners)
    reading.raise_faults()
    group = tuple(people.names), sides, side_of
    if sheet.has("partner 1"):
        sheet.layout = PAIR_ROWS
    if sheet.has("partner 2"):
        listings = _listings(sheet, people, owners, _PARTNERS, side_of if sides else None)
        reading.raise_faults()
        cohort = Cohort.of(*group, *listings)
    else:
        lists = _individuals(sheet, people, owners, side_of if sides else None)
        reading.raise_faults()
        cohort = derive(*group, lists, rule)
    if unlisted == "last":
        return completed(cohort)
    if dropped := len(cohort.owners) - cohort.members.size:
        message = (
            f"Dropped {counted(dropped, 'listed pair')}, since a trio needs all three to list it. "
            "A setting can make a pair that someone did not list their last choice instead."
        )
        reading.warn(hinted(message, "unlisted=last"))
    return cohort


def write_cohort(cohort: Cohort) -> list[Table]:
    names = cohort.names
    listed: list[list[tuple]] = [[] for _ in names]
    listings = zip(
        cohort.owners.tolist(), cohort.partners.tolist(), cohort.tiers.tolist(), strict=True
    )
    for owner, (one, other), rank in listings:
        listed[owner].append((names[one], names[other], str(rank)))
    side = [(cohort.sides[number],) if cohort.sides else () for number in cohort.side_of]
    rows = [
        [name, *side[person], *listing]
        for person, name in enumerate(names)
        for listing in listed[person] or [("", "", "")]
    ]
    header = ("name", *(["side"] if cohort.sides else []), *_PARTNERS, "rank")
    return [Table("preferences", header, rows)]


def read_trios(cohort: Cohort, sheet: Sheet) -> Trios:
    """The trios as given, whatever rules they break; a repeated row counts once."""
    people = NameIndex(cohort.names)
    rows = np.column_stack([sheet.lookup(column, people, "person") for column in MEMBERS])
    given = np.sum([[bool(text) for text in sheet.texts(column)] for column in MEMBERS], axis=0)
    for row in np.flatnonzero(given == 2).tolist():
        sheet.fault("A trio needs three names.", row)
    return ints(np.unique(np.sort(rows[(rows >= 0).all(axis=1)], axis=1), axis=0))


def _people(sheet: Sheet) -> tuple[NameIndex, Ints]:
    people, texts = NameIndex(), sheet.texts("name")
    for row in (row for row, text in enumerate(texts) if not text):
        sheet.fault("The name is missing.", row, "name")
    return people, ints([people.add(text) for text in texts])


def _sides(sheet: Sheet, people: NameIndex, owners: Ints) -> tuple[tuple[str, ...], Ints]:
    """A person's side need be given in only one of their rows."""
    sides, side_of = NameIndex(), np.full(len(people), -1)
    for row, (text, owner) in enumerate(zip(sheet.texts("side"), owners.tolist(), strict=True)):
        if text and side_of[owner] not in (-1, sides.add(text)):
            earlier = sides.names[side_of[owner]]
            sheet.fault(f'{people.names[owner]} is already on the side "{earlier}".', row, "side")
        elif text:
            side_of[owner] = sides.add(text)
    if not len(sides):
        return (), np.zeros(len(people), np.int64)
    if len(sides) != 3:
        found = joined([f'"{side}"' for side in sides.names])
        sheet.fault(f"There must be three sides or none, not {found}.", column="side")
    first_rows = np.unique(owners, return_index=True)[1]
    for person in np.flatnonzero(side_of < 0):
        sheet.fault(f"{people.names[person]} has no side.", int(first_rows[person]), "side")
    return tuple(sides.names), side_of


def _listings(
    sheet: Sheet, people: NameIndex, owners: Ints, columns: tuple[str, ...], side_of: Ints | None
) -> tuple[Ints, Ints, np.ndarray]:
    """The owner, the partners and the cost of each row that lists someone."""
    partners = np.column_stack([sheet.lookup(column, people, "person") for column in columns])
    given = np.array([[bool(text) for text in sheet.texts(column)] for column in columns], bool)
    for row in np.flatnonzero(given.any(axis=0) & ~given.all(axis=0)).tolist():
        sheet.fault("A pair needs two names.", row, columns[int(given[0, row])])
    if sheet.has("rank"):
        costs = sheet.numbers("rank", 0, minimum=0)
    elif sheet.has("score"):
        costs = -sheet.numbers("score", 0)
    else:
        sheet.fault('There is no column "rank" or "score".')
        costs = np.zeros(len(sheet))
    named = (partners >= 0).all(axis=1)
    together = np.column_stack([owners, partners])
    kinds = np.sort(together if side_of is None else side_of[together], axis=1)
    for row in np.flatnonzero(named & (np.diff(kinds, axis=1) == 0).any(axis=1)).tolist():
        sheet.fault(_clash([people.names[p] for p in together[row]], side_of), row, columns[0])
    kept = named & (costs != 0)
    return owners[kept], partners[kept], costs[kept]


def _individuals(
    sheet: Sheet, people: NameIndex, owners: Ints, side_of: Ints | None
) -> Preferences:
    """A list a person, from a row a partner or a row a person."""
    if sheet.has("partner 1"):
        owners, partners, costs = _listings(sheet, people, owners, _PARTNERS[:1], side_of)
        order = np.argsort(costs, kind="stable")
        kept = order[
            np.unique((owners * len(people) + partners[:, 0])[order], return_index=True)[1]
        ]
        ranks = np.unique(costs[kept], return_inverse=True)[1] + 1
        return Preferences.from_entries(len(people), owners[kept], partners[kept, 0], ranks)
    sheet.names("name")
    lists = read_lists(sheet, people, "person", closed=True)
    if lists is None:
        sheet.fault(
            'There are no preferences. Add the columns "partner 1", "partner 2" and "rank".'
        )
        return Preferences.from_tiers([])
    if len(lists) == len(people):
        kind = np.arange(len(people)) if side_of is None else side_of
        for entry in np.flatnonzero(kind[lists.owners] == kind[lists.options]):
            owner, option = int(lists.owners[entry]), lists.options[entry]
            sheet.fault(_clash([people.names[owner], people.names[option]], side_of), owner)
    return lists


def _clash(names: list[str], side_of: Ints | None) -> str:
    return f"{joined(names)} must be " + (
        "different people." if side_of is None else "on different sides."
    )
