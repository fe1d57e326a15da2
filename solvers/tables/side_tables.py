"""Tables that only add to another, put in the shape in which they are read."""

from collections.abc import Sequence

from solvers.core.table import Role, Table
from solvers.tables.avoid_tables import with_avoid_tables_joined
from solvers.tables.day_tables import with_day_table_joined
from solvers.tables.pair_grids import with_figures_as_rows


def with_side_tables(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool
) -> tuple[list[Table], set[int]]:
    """The tables in their order, and the positions of those that are now part of another."""
    tables, avoiding = with_avoid_tables_joined(roles, tables, ordered)
    tables, offering = with_day_table_joined(roles, tables, ordered)
    return with_figures_as_rows(roles, tables), avoiding | offering
