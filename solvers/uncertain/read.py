"""Tables to a prior, and back."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.table import Column, Role, Table
from solvers.core.words import joined
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS, list_cells, read_lists
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.uncertain.instance import TOLERANCE, Beliefs, Forecast, Prior
from solvers.uncertain.probabilities import read_probabilities
from solvers.uncertain.prospects import listing_chances

_ROUNDING = 0.02
_MOST_RANKS = 5_000_000
_LIKELIHOOD = ("chance", "prob", "likelihood", "p")
_LAYOUTS = ("choices across", "one list", "grid")
_COLUMNS = (
    Column("name", "Whose list this is. A name has a row for each list.", required=True),
    Column("probability", "Such as 0.25, 1/4 or 1 - 2p. Blanks share the rest.", _LIKELIHOOD),
    Column("preferences", "Best first, as in North > East > West.", ("choices", "ranking")),
    Column("capacity", "Only 1 is allowed.", ("seats", "quota")),
)
ROLES = (
    Role(
        "applicants",
        "A row for each list that an applicant may have, with its probability.",
        _COLUMNS,
        synonyms=("students", "residents", "workers", "men"),
        layouts=_LAYOUTS,
    ),
    Role(
        "places",
        "A row for each list that a place may have, with its probability.",
        _COLUMNS,
        synonyms=("hospitals", "schools", "firms", "women"),
        layouts=_LAYOUTS,
    ),
)
_RANKS = ("applicant rank", "place rank")
ASSIGNMENT = Role(
    "assignment",
    "How likely each pair is to be matched while giving each other these ranks. "
    "Without ranks, they are matched whatever their lists; without a probability, for sure.",
    (*PAIRS.columns[:2], *map(Column, _RANKS), Column("probability", synonyms=_LIKELIHOOD)),
)
_P = Option("Probability p", "Stands for p in a probability such as 1 - 2p.", 0, 0.5, slider=True)


def read_prior(reading: Reading, *, p: Annotated[float, _P] = 0.1) -> Prior:
    sheets = [reading.sheets[role.name] for role in ROLES]
    names = [NameIndex(filter(None, sheet.texts("name"))) for sheet in sheets]
    applicants = _beliefs(reading, sheets[0], names[0], names[1], "place", p)
    places = _beliefs(reading, sheets[1], names[1], names[0], "applicant", p)
    reading.raise_faults()
    if any(len(side.names) * side.depth > _MOST_RANKS for side in (applicants, places)):
        raise InputError(f"A side's names times its longest list may be at most {_MOST_RANKS:,}.")
    return Prior(applicants, places)


def write_prior(prior: Prior) -> list[Table]:
    return [
        Table.of(
            role.name,
            ("name", "probability", "preferences"),
            zip(
                [side.names[agent] for agent in side.agents],
                side.chances.tolist(),
                list_cells(side.lists, other.names),
                strict=True,
            ),
        )
        for role, side, other in zip(ROLES, prior.sides, prior.sides[::-1], strict=True)
    ]


def read_forecast(prior: Prior, sheet: Sheet) -> Forecast:
    """The rows as given, whatever rules they break. Rank 0 stands for a pair that is not listed."""
    applicants = sheet.lookup("applicant", NameIndex(prior.applicants.names), "applicant")
    places = sheet.lookup("place", NameIndex(prior.places.names), "place")
    ranks = [sheet.counts(column, 0, minimum=1).tolist() for column in _RANKS]
    chances = np.nan_to_num(read_probabilities(sheet), nan=1)
    listed = listing_chances(prior)
    keys = listed.pairs[0] * len(prior.places.names) + listed.pairs[1]
    entries, texts = [], sheet.texts("applicant")
    for row, (applicant, place, *given) in enumerate(zip(applicants, places, *ranks, strict=True)):
        if place >= 0 and not texts[row]:
            sheet.fault("The applicant is missing.", row, "applicant")
        if min(applicant, place) < 0:
            continue
        if max(given) > max(len(side.names) for side in prior.sides) or all(given) != any(given):
            sheet.fault("Give both ranks, as the lists have them, or neither.", row)
        elif all(given):
            entries.append((applicant, place, *given, chances[row]))
        else:
            key = applicant * len(prior.places.names) + place
            span = slice(*np.searchsorted(keys, [key, key + 1]))
            shares = zip(*listed.ranks[:, span], listed.chances[span] * chances[row], strict=True)
            entries += [(applicant, place, *share) for share in shares]
            if (unlisted := 1 - listed.chances[span].sum()) > TOLERANCE:
                entries.append((applicant, place, 0, 0, unlisted * chances[row]))
    table = np.array(entries, float).reshape(-1, 5).T
    cases = np.zeros(len(entries), np.int64)
    return Forecast(
        np.ones(1), cases, ints(table[:2]), ints(table[2:4]), table[4], by_profile=False
    )


def _beliefs(
    reading: Reading, sheet: Sheet, names: NameIndex, others: NameIndex, kind: str, p: float
) -> Beliefs:
    agents = sheet.lookup("name", names, "name")
    for row in np.flatnonzero(agents < 0).tolist():
        sheet.fault("The name is missing.", row, "name")
    for row in np.flatnonzero(sheet.counts("capacity", 1) != 1).tolist():
        sheet.fault("Here everyone takes exactly one partner.", row, "capacity")
    faults = len(reading.faults)
    chances = read_probabilities(sheet, p)
    if len(reading.faults) == faults and (agents >= 0).all():
        chances = _adding_up(reading, sheet, names, agents, chances)
    lists = read_lists(sheet, others, kind, closed=True)
    if lists is None:
        sheet.fault('There are no preferences. Add a column "preferences" or "choice 1".')
        lists = Preferences.from_tiers([])
    order = np.argsort(agents, kind="stable")
    owners = ints(np.argsort(order))[lists.owners]
    lists = Preferences.from_entries(len(sheet), owners, lists.options, lists.ranks)
    return Beliefs(tuple(names.names), agents[order], chances[order], lists)


def _adding_up(
    reading: Reading, sheet: Sheet, names: NameIndex, agents: Ints, chances: Floats
) -> Floats:
    """Blanks share what is left, and a total that only rounding keeps from 1 is scaled."""
    blank = np.isnan(chances)
    left = np.maximum(1 - np.bincount(agents, np.nan_to_num(chances)), 0)
    chances = np.where(blank, (left / np.maximum(np.bincount(agents, blank), 1))[agents], chances)
    totals, first_rows = np.bincount(agents, chances), np.unique(agents, return_index=True)[1]
    errors = np.abs(totals - 1)
    for agent in np.flatnonzero(errors > _ROUNDING):
        message = f"The probabilities of {names.names[agent]} add up to {totals[agent]:g}, not 1."
        sheet.fault(message, int(first_rows[agent]), "probability")
    scaled = (errors > 1e-14) & (errors <= _ROUNDING)
    if rounded := [names.names[agent] for agent in np.flatnonzero(scaled & (errors > TOLERANCE))]:
        reading.warn(f"The probabilities of {joined(rounded)} were scaled to add up to 1.")
    return chances / np.where(scaled, totals, 1)[agents]
