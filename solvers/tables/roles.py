"""Which table is which."""

from collections.abc import Sequence
from pathlib import PurePath

from solvers.core.table import Role, Table
from solvers.tables.names import fold


def assign_roles(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool
) -> list[Role | None]:
    """A role for each table: the user's own choice, else by its name, else by its position."""
    free = list(roles)
    assigned: list[Role | None] = []
    for table in tables:
        label = table.role or fold(PurePath(table.name).stem)
        role = next((r for r in free if label in (r.name, *r.synonyms)), None)
        assigned.append(role)
        if role:
            free.remove(role)
    if ordered or len(tables) == 1:
        assigned = [role or (free.pop(0) if free else None) for role in assigned]
    return assigned
