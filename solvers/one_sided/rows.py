"""An allocation as rows and back, with the slots of its places and the seats that were filled."""

from dataclasses import replace

from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.table import Column
from solvers.one_sided.instance import Pool
from solvers.one_sided.periods import SLOT
from solvers.tables.names import NameIndex
from solvers.tables.preferences import PAIRS, pair_rows, read_pairs
from solvers.tables.sheet import Sheet

ALLOCATION = replace(
    PAIRS,
    columns=(
        *PAIRS.columns,
        replace(SLOT, help="Needed for a place that meets in several.", synonyms=("period", "day")),
        Column("filled", "Worked out again from the preferences."),
    ),
)


def allocation_rows(pool: Pool, matching: Matching) -> list[Row]:
    rows = pair_rows(pool.survey, matching)
    if pool.slots:
        slots = [*pool.slots.names, None]
        for row, (_, place) in zip(rows, sorted(matching.pairs()), strict=True):
            row.update(place=pool.titles[place], slot=slots[pool.slot[place]])
    if pool.fill:
        for row in rows:
            row["filled"] = row["rank"] is None
    return rows


def read_allocation_rows(pool: Pool, sheet: Sheet) -> Matching:
    return read_pairs(pool.survey, with_full_names(pool, sheet))


def with_full_names(pool: Pool, sheet: Sheet) -> Sheet:
    """The sheet with "Kelp (Monday)" where it has Kelp, and Monday for the slot."""
    column, places = sheet.index("place"), NameIndex(pool.survey.places)
    if not pool.slots or column is None:
        return sheet
    rows, titles = [list(row) for row in sheet.table.rows], NameIndex(pool.titles)
    for number, (row, slot) in enumerate(zip(rows, sheet.texts(SLOT.name), strict=True)):
        if row[column] in titles and row[column] not in places:
            if not slot:
                sheet.fault(f"{row[column]} meets in several slots. Say which.", number, "place")
            row[column] = f"{row[column]} ({slot})" if slot else ""
    return sheet.over(replace(sheet.table, rows=rows))
