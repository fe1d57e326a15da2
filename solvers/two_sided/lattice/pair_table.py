"""The table `pairs`: what a pair costs, and whether it is forced or forbidden."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from solvers.core.audit import Check, Row
from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet
from solvers.two_sided.policy import PricedPair


def read_priced_pairs(sheet: Sheet | None, survey: Survey) -> tuple[PricedPair, ...]:
    if sheet is None:
        return ()
    applicants = sheet.lookup("applicant", NameIndex(survey.applicants), "applicant").tolist()
    places = sheet.lookup("place", NameIndex(survey.places), "place").tolist()
    costs, said = sheet.numbers("cost", 0).tolist(), list(map(fold, sheet.texts("condition")))
    forced, forbidden = sheet.flags("forced"), sheet.flags("forbidden")
    blank = {side: [not text for text in sheet.texts(side)] for side in ("applicant", "place")}
    rows: dict[tuple[int, int], int] = {}
    found = []
    for row, pair in enumerate(zip(applicants, places, strict=True)):
        must, barred = (
            forced[row] or said[row] == "forced",
            forbidden[row] or said[row] == "forbidden",
        )
        if missing := [side for side, cells in blank.items() if cells[row]]:
            sheet.fault(f"The {missing[0]} is missing.", row, missing[0])
        elif said[row] not in ("", "forced", "forbidden"):
            sheet.fault(f'"{said[row]}" is neither forced nor forbidden.', row, "condition")
        elif must and barred:
            sheet.fault("A pair cannot be both forced and forbidden.", row, "forbidden")
        elif min(pair) >= 0 and rows.setdefault(pair, row) != row:
            sheet.fault(f"Row {sheet.table.line(rows[pair])} has this pair already.", row)
        else:
            found.append(PricedPair(*pair, costs[row], bool(must), bool(barred)))
    return tuple(found)


def pair_tables(survey: Survey, pairs: Sequence[PricedPair]) -> Iterator[Table]:
    rows = [
        (survey.applicants[a], survey.places[p], cost, forced or None, forbidden or None)
        for a, p, cost, forced, forbidden in pairs
    ]
    if rows:
        yield Table.of("pairs", ("applicant", "place", "cost", "forced", "forbidden"), rows)


def cost_of(pairs: Sequence[PricedPair], matching: Matching) -> float:
    """A pair without a row costs nothing."""
    held = set(matching.pairs())
    cost = float(sum(Decimal(repr(pair.cost)) for pair in pairs if pair[:2] in held))
    return int(cost) if cost.is_integer() else cost


def conditions_check(survey: Survey, pairs: Sequence[PricedPair], matching: Matching) -> Check:
    held, evidence = set(matching.pairs()), list[Row]()
    for pair in pairs:
        if pair.forbidden if pair[:2] in held else pair.forced:
            who, where = survey.applicants[pair.applicant], survey.places[pair.place]
            fault = f"{who} has {where}, which is forbidden."
            reason = fault if pair.forbidden else f"{who} does not have {where}, which is forced."
            evidence.append({"applicant": who, "place": where, "reason": reason})
    return Check.unless("keeps-pairs", "Has every forced pair, and no forbidden one", evidence)
