"""Tables to a pool, and chances to rows and back."""

from fractions import Fraction
from typing import Annotated

from solvers.core.audit import Row
from solvers.core.table import Column, Role
from solvers.lottery.chances import Chances
from solvers.one_sided import CAPACITY, Pool, read_pool
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

CHANCES = Role(
    "assignment",
    "A row for each applicant and place with a chance, written as 0.25, 25% or 1/4.",
    (
        *PAIRS.columns,
        Column("probability", "1 if no row has one.", ("chance", "share", "p")),
        Column("drawn", "Not read."),
    ),
)
_SIMPLE_DENOMINATOR = 10**6


def read_lottery(reading: Reading, *, capacity: Annotated[int | None, CAPACITY] = None) -> Pool:
    return read_pool(reading, capacity=capacity)


def chance_rows(pool: Pool, chances: Chances) -> list[Row]:
    survey, pairs = pool.survey, chances.pairs
    ranks = pool.lists.rank_of(pairs.applicants, pairs.places).tolist()
    drawn = None if chances.drawn is None else set(chances.drawn.pairs())
    entries = zip(pairs.pairs(), ranks, chances.exact, strict=True)
    return [
        {
            "applicant": survey.applicants[a],
            "place": survey.places[p],
            "rank": rank or None,
            "probability": float(chance),
            "drawn": None if drawn is None else (a, p) in drawn,
        }
        for (a, p), rank, chance in sorted(entries, key=lambda e: (e[0][0], e[1], e[0][1]))
    ]


def read_chances(pool: Pool, sheet: Sheet) -> Chances:
    """The chances as given, whatever rules they break."""
    applicants = sheet.lookup("applicant", NameIndex(pool.survey.applicants), "applicant").tolist()
    places = sheet.lookup("place", NameIndex(pool.survey.places), "place").tolist()
    chances: dict[tuple[int, int], Fraction] = {}
    cells = zip(sheet.texts("applicant"), sheet.texts("probability"), strict=True)
    certain = not any(sheet.texts("probability"))
    for row, (name, text) in enumerate(cells):
        pair, chance = (applicants[row], places[row]), _chance(sheet, text)
        if chance is None or not 0 <= chance <= 1:
            sheet.fault(f'"{text}" is not a chance from 0 to 1.', row, "probability")
        elif not text and not certain and places[row] >= 0:
            sheet.fault("The chance is missing.", row, "probability")
        elif not name and places[row] >= 0:
            sheet.fault("The applicant is missing.", row, "applicant")
        elif pair in chances:
            sheet.fault("This applicant and place already have a row.", row, "place")
        elif min(pair) >= 0:
            chances[pair] = chance
    return Chances.of(chances)


def _chance(sheet: Sheet, text: str) -> Fraction | None:
    """A decimal that is a simple fraction to a dozen digits, as 0.333333333333 is, means that."""
    above, slash, below = text.replace("%", "/100").partition("/")
    numerator = sheet.number(above.strip()) if text else 1
    denominator = sheet.number(below.strip()) if slash else 1
    if numerator is None or not denominator:
        return None
    typed = Fraction(repr(numerator)) / Fraction(repr(denominator))
    simple = typed.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if simple and abs(simple - typed) < 1e-12 else typed
