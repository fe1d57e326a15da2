"""A room's answers as a two-sided market."""

import math
import random
from collections.abc import Sequence

from dashboard.plans import Person
from dashboard.rounds.form import Form
from solvers.core import Table
from solvers.tables import quoted


def room_market(
    form: Form, people: Sequence[Person], seed: int, most: int | None = None
) -> tuple[Table, Table]:
    """Each place ranks those who listed it, by a lottery of its own.

    Without a capacity, it takes its share. With `most`, so many people are drawn, and the
    capacities shrink with them.
    """
    lottery, offered = random.Random(seed), {option.name for option in form.options}
    lists = {p.name: [c for c in p.answer["choices"] if c in offered] for p in people if p.answer}
    names = sorted(lottery.sample(sorted(lists), min(most or len(lists), len(lists))))
    share = len(lists) / len(form.options)
    places = [
        (
            name,
            math.ceil((share if capacity is None else capacity) * len(names) / len(lists) - 1e-9),
            _cell(
                [person for person in lottery.sample(names, len(names)) if name in lists[person]]
            ),
        )
        for name, capacity, _ in form.options
    ]
    return (
        _table("applicants", ("name", "preferences"), [(n, _cell(lists[n])) for n in names]),
        _table("places", ("name", "capacity", "preferences"), places),
    )


def _cell(names: Sequence[str]) -> str:
    return " > ".join(map(quoted, names)) or "()"


def _table(role: str, header: tuple[str, ...], rows: Sequence[Sequence[object]]) -> Table:
    cells = Table.of(role, header, rows).rows
    meanings = {title: title for title in header}
    return Table(role, header, cells, role=role, layout="one list", meanings=meanings, turned=False)
