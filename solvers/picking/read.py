"""Tables to a pool, and drafts to rows and back."""

import math
from dataclasses import replace
from typing import Annotated

from solvers.core.audit import Row
from solvers.core.parameters import Option
from solvers.core.table import Column, Table, cell_text
from solvers.core.words import counted
from solvers.one_sided import Pool, read_pool
from solvers.picking.draft import PASS, Draft
from solvers.picking.groups import ORDER, claim_group_and_order, set_roster_apart, with_groups
from solvers.picking.sharing import OrderedPool
from solvers.tables.preferences import PAIRS, read_pairs, survey_roles, write_survey
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

PICKS = replace(
    PAIRS,
    help="A row for each person and each item that they get.",
    columns=(
        PAIRS.columns[0],
        replace(PAIRS.columns[1], synonyms=("item", *PAIRS.columns[1].synonyms)),
        *PAIRS.columns[2:],
        Column("turn", "Not checked: only who gets what is."),
    ),
)
_PEOPLE, *_OF_ITEMS = survey_roles(
    ("priority", "group"), ("capacity",), places_rank=False, called=("people", "items")
)
ROLES = (replace(_PEOPLE, other_meanings=(*_PEOPLE.other_meanings, ORDER)), *_OF_ITEMS)
_COPIES = Option("Copies of each item", "Instead of the table's own figures.", 0, 10**9, True)


def read_picking(reading: Reading, *, capacity: Annotated[int | None, _COPIES] = None) -> Pool:
    roster = set_roster_apart(reading)
    claim_group_and_order(reading.sheets["applicants"])
    return with_groups(read_pool(reading, capacity=capacity), reading, roster)


def write_picking(pool: Pool) -> list[Table]:
    people, *others = write_survey(pool.survey)
    if isinstance(pool, OrderedPool) and pool.order is not None:
        cells = ("" if math.isnan(turn) else cell_text(turn) for turn in pool.order.tolist())
        order = dict(zip(pool.survey.applicants, cells, strict=True))
        rows = [[*row, order[row[0]]] for row in people.rows]
        people = replace(people, header=(*people.header, ORDER), rows=rows)
    return [people, *others]


def describe(pool: Pool) -> str:
    items, copies = len(pool.seats), sum(pool.survey.capacities.tolist())
    return (
        f"{counted(len(pool.lists), 'person', 'people')}, {counted(items, 'item')}"
        + (f" in {counted(copies, 'copy', 'copies')}" if copies != items else "")
        + (", with ties" if pool.lists.has_ties else "")
    )


def pick_rows(pool: Pool, draft: Draft) -> list[Row]:
    survey, matching = pool.survey, draft.matching
    ranks = pool.lists.rank_of(matching.applicants, matching.places).tolist()
    turns = [turn for turn, (_, item) in enumerate(draft.picks, 1) if item != PASS]
    return [
        {
            "applicant": survey.applicants[applicant],
            "place": survey.places[item],
            "rank": rank or None,
            "turn": turn if draft.in_order else None,
        }
        for (applicant, item), rank, turn in zip(matching.pairs(), ranks, turns, strict=True)
    ]


def read_picks(pool: Pool, sheet: Sheet) -> Draft:
    return Draft(read_pairs(pool.survey, sheet).pairs(), in_order=False)
