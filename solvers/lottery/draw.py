"""The draw. It rests on SHA-256 alone, so anyone can repeat it from the seed and the lists."""

import hashlib
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from solvers.core.algorithm import Outcome
from solvers.core.arrays import by_name, ints
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.lottery.chances import NOTHING, Chances, matching_of
from solvers.lottery.decomposition import decomposition
from solvers.one_sided import Pool, serve_in_order
from solvers.tables.preferences import pair_rows

_MOST_LISTED_PARTS, _MOST_LISTED_PAIRS = 500, 20_000


@dataclass(frozen=True)
class Draw:
    """`method` says in words how the seed led here. `number` is the matching's, counted from 1."""

    matching: Matching
    method: str
    number: int | None = None
    ticket: float | None = None


def draw_matching(pool: Pool, chances: Chances, seed: int, run: Run) -> Draw | None:
    """One matching, with exactly these chances over all seeds; None if the run stops first."""
    if chances.samples is not None:
        return _by_order(pool, seed)
    ticket, reached = Fraction(_hashed(str(seed)), 2**256), Fraction(0)
    for number, part in enumerate(decomposition(pool, chances), 1):
        reached += part.weight
        if reached > ticket:
            method = (
                f'The SHA-256 hash of "{seed}", as a fraction of 2^256, is {float(ticket):.6f}. '
                f"With the matchings' chances laid end to end, that falls on matching {number:,}."
            )
            return Draw(matching_of(part.places), method, number, float(ticket))
        if run.should_stop():
            break
        run.report(float(reached / ticket), "Drawing")
    return None


def listed_parts(pool: Pool, chances: Chances) -> list[Row]:
    """The first matchings of the decomposition, as many as are worth reading.

    For estimated chances they are the matchings sampled, unless those were too many to keep.
    """
    survey = pool.survey
    most = min(_MOST_LISTED_PARTS, _MOST_LISTED_PAIRS // max(len(survey.applicants), 1))
    known = chances.samples is None or chances.parts is not None
    parts = decomposition(pool, chances) if most and known else ()
    return [
        {
            "matching": number,
            "probability": float(part.weight),
            "places": {
                name: survey.places[place]
                for name, place in zip(survey.applicants, part.places, strict=True)
                if place != NOTHING
            },
        }
        for number, part in enumerate(islice(parts, most), 1)
    ]


def with_draw(pool: Pool, chances: Chances, run: Run) -> Outcome[Chances]:
    """A mechanism's outcome, with the draw for the run's seed."""
    drawn = draw_matching(pool, chances, run.seed, run)
    details: Row = {"exact": chances.samples is None, "error": chances.error}
    if drawn is None:
        run.warn("The chances are complete, but the draw was not made in the time allowed.")
        return Outcome(chances, details=details)
    details |= {"draw": pair_rows(pool.survey, drawn.matching), "draw_method": drawn.method}
    details["decomposition"] = listed_parts(pool, chances)
    return Outcome(replace(chances, drawn=drawn.matching), details=details)


def _hashed(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest())


def _by_order(pool: Pool, seed: int) -> Draw:
    """The mechanism itself is run, so the draw has the true chances and not the estimates."""
    names = pool.survey.applicants
    order = sorted(range(len(names)), key=lambda a: _hashed(f"{seed}:{names[a]}"))
    chosen = serve_in_order(pool, ints(order), by_name(pool.survey.places))
    method = f'People chose in order of the SHA-256 hash of "{seed}:" and their name, lowest first.'
    return Draw(pool.matching(chosen), method)
