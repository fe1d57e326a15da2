"""The applicants' column `terms`, the table `blocks`, and an assignment with terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solvers.core.errors import Fault, nearest
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import counted
from solvers.tables import notation
from solvers.tables.names import NameIndex
from solvers.tables.preferences import read_pairs
from solvers.tables.preferences.roles import PAIR_ROWS
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.two_sided.columns import TERMS, claim, ranks_in
from solvers.two_sided.contracts.signed import Signed, ranked_blocks
from solvers.two_sided.couples.lists import with_lists
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import Contract, SeatBlock
from solvers.two_sided.review import titled

_LAYOUT = "With blocks of seats, the applicants' table needs a row a choice: name,place,terms,rank."


def read_contracts(
    reading: Reading, survey: Survey
) -> tuple[Survey, tuple[Contract, ...], tuple[SeatBlock, ...]]:
    """With the survey in which a place has the rank of its best terms, and its blocks' seats."""
    asking, sheet = reading.sheets["applicants"], reading.sheets.get("blocks")
    if sheet is None or not len(sheet):
        return survey, (), ()
    if not (asking.has(TERMS.name) and asking.layout == PAIR_ROWS and asking.has("rank")):
        asking.fault(_LAYOUT)
        reading.raise_faults()
    terms = NameIndex([""])
    blocks = _blocks(sheet, survey, terms)
    reading.raise_faults()
    survey = _with_seats(reading, survey, blocks)
    contracts = _contracts(asking, survey, terms, [block for _, block in blocks])
    lists: dict[int, dict[int, int]] = {a: {} for a in range(len(survey.applicants))}
    for contract in reversed(contracts):
        lists[contract.applicant][contract.place] = contract.rank
    return with_lists(survey, lists), contracts, tuple(block for _, block in blocks)


def ties_in_blocks(market: Market) -> Iterator[Fault]:
    names = market.survey.applicants
    for block, ranking in (each for own in ranked_blocks(market) for each in own):
        first: dict[tuple[int, int], Contract] = {}
        for contract, key in ranking.items():
            if (other := first.setdefault(key, contract)) != contract:
                yield Fault(
                    f"{market.survey.places[block.place]} ranks {names[other.applicant]} and "
                    f"{names[contract.applicant]} equally. Contracts need lists without ties."
                )
                break


def contract_tables(market: Market, applicants: Table) -> tuple[Table, Table]:
    """The table of applicants with a row for each contract, and the table of blocks."""
    survey, own = market.survey, defaultdict[int, list[tuple[object, ...]]](list)
    for applicant, place, terms, rank in market.policy.contracts:
        own[applicant].append((survey.places[place], terms, rank))
    kept = [i for i, title in enumerate(applicants.header) if title != "preferences"]
    rows = [
        (*(row[i] for i in kept), *choice)
        for applicant, row in enumerate(applicants.rows)
        for choice in own[applicant] or [("", "", "")]
    ]
    header = (*(applicants.header[i] for i in kept), "place", "terms", "rank")
    blocks = [
        (
            survey.places[block.place],
            order,
            block.seats,
            _cell(() if block.own else block.terms),
            _cell([f"{survey.applicants[a]}: {terms}" for a, terms in block.own]),
        )
        for order, block in enumerate(market.policy.blocks, 1)
    ]
    columns = ("place", "order", "seats", "terms", "preferences")
    return Table.of("applicants", header, rows), Table.of("blocks", columns, blocks)


def read_signed(market: Market, sheet: Sheet) -> Signed:
    """The contracts as given, whatever rules they break."""
    pairs = read_pairs(market.survey, sheet)
    if not claim(sheet, TERMS) and len(pairs):
        sheet.fault('There is no column "terms", which says on what terms each place is had.')
    known = NameIndex(["", *(terms for block in market.policy.blocks for terms in block.terms)])
    rows = zip(
        sheet.lookup("applicant", NameIndex(market.survey.applicants), "applicant").tolist(),
        sheet.lookup("place", NameIndex(market.survey.places), "place").tolist(),
        sheet.lookup(TERMS.name, known, "kind of terms").tolist(),
        strict=True,
    )
    return Signed.of({(a, p, known.names[max(t, 0)]) for a, p, t in rows if min(a, p) >= 0})


def _cell(names: Sequence[str]) -> str:
    return " > ".join(map(notation.quoted, names))


def _items(sheet: Sheet, text: str, row: int, column: str) -> list[str]:
    tiers = notation.quoted_tiers(text)
    if any(len(tier) > 1 for tier in tiers):
        sheet.fault("A block cannot have ties. Write its order as A > B.", row, column)
    return [item for tier in tiers for item in tier]


def _blocks(sheet: Sheet, survey: Survey, terms: NameIndex) -> list[tuple[int, SeatBlock]]:
    """With their rows, by place and then in order. `terms` gains those that they name."""
    places = sheet.lookup("place", NameIndex(survey.places), "place").tolist()
    seats, order = sheet.counts("seats", 0).tolist(), sheet.numbers("order", 0).tolist()
    names, found = NameIndex(survey.applicants), []
    needed = ["place", "seats", *["order"] * any(sheet.texts("order"))]
    for column in needed:
        for row in [row for row, text in enumerate(sheet.texts(column)) if not text]:
            sheet.fault("This cell is blank.", row, column)
    cells = zip(sheet.texts("terms"), sheet.texts("preferences"), strict=True)
    for row, (offered, listed) in enumerate(cells):
        kinds = [terms.names[terms.add(text)] for text in _items(sheet, offered, row, "terms")]
        entries = []
        for item in _items(sheet, listed, row, "preferences"):
            name, _, own = (item, "", "") if kinds else item.rpartition(":")
            if not kinds and not (name and own.strip()):
                message = f'"{item}" has no terms. Write "{item}: funded", or fill in the terms.'
                sheet.fault(message, row, "preferences")
            elif (applicant := names.find(name.strip())) is None:
                sheet.unknown_name(name.strip(), names, "applicant", row, "preferences")
            else:
                entries.append((applicant, terms.names[terms.add(own.strip())]))
        if not (kinds or listed):
            sheet.fault("The terms are missing.", row, "terms")
        entries = [(a, kind) for kind in kinds for a, _ in entries] if kinds else entries
        ranked = tuple(dict.fromkeys(entries))
        offers = tuple(dict.fromkeys([kind for _, kind in ranked] or kinds))
        found.append((row, SeatBlock(places[row], seats[row], offers, ranked)))
    return sorted(found, key=lambda each: (each[1].place, order[each[0]]))


def _with_seats(reading: Reading, survey: Survey, blocks: list[tuple[int, SeatBlock]]) -> Survey:
    """Where no capacities are given, the blocks give them."""
    stated = any(s.has("capacity") for role, s in reading.sheets.items() if role != "applicants")
    seats, last_rows = survey.capacities.copy(), {block.place: row for row, block in blocks}
    seats[list(last_rows)] = 0
    for _, block in blocks:
        seats[block.place] += block.seats
    for place, row in last_rows.items():
        if stated and seats[place] != survey.capacities[place]:
            has = counted(int(survey.capacities[place]), "seat")
            message = f"{survey.places[place]} has {has}, but its blocks have {seats[place]:,}."
            reading.sheets["blocks"].fault(message, row, "seats")
    return replace(survey, capacities=seats)


def _contracts(
    sheet: Sheet, survey: Survey, terms: NameIndex, blocks: Sequence[SeatBlock]
) -> tuple[Contract, ...]:
    names, known = NameIndex(survey.applicants), NameIndex(survey.places)
    offered: dict[int, set[str]] = defaultdict(set)
    for block in blocks:
        offered[block.place].update(block.terms)
    places = [known.find(text) for text in sheet.texts("option")]
    found = zip(map(names.find, sheet.texts("name")), places, strict=True)
    owners = [-1 if owner is None or place is None else owner for owner, place in found]
    ranks, rows, contracts = ranks_in(sheet, owners), dict[object, int](), []
    for row, (owner, place, text) in enumerate(
        zip(owners, places, sheet.texts("terms"), strict=True)
    ):
        if owner < 0 or place is None:
            continue
        own = text if (number := terms.find(text)) is None else terms.names[number]
        where, rank = survey.places[place], ranks[row]
        if own not in (on_offer := offered[place] or {""}):
            lack = f'{where} has no block of seats on the terms "{own}".'
            message = lack if own else "The terms are missing."
            sheet.fault(message, row, "terms", suggestion=nearest(own, on_offer))
        elif (earlier := rows.setdefault((owner, place, own), row)) != row:
            sheet.fault(f"Row {sheet.table.line(earlier)} has {titled(where, own)} already.", row)
        elif (earlier := rows.setdefault((owner, rank), row)) != row:
            message = f"Row {sheet.table.line(earlier)} has this rank. Contracts cannot be tied."
            sheet.fault(message, row, "rank")
        else:
            contracts.append(Contract(owner, place, own, rank))
    return tuple(sorted(contracts, key=lambda contract: (contract.applicant, contract.rank)))
