"""A rota's concessions as a list to act on."""

import numpy as np

from solvers.core.audit import LazyRows, Row
from solvers.core.words import counted, joined
from solvers.rota.access import AWAY, Access, Grid
from solvers.rota.chains import Chains
from solvers.rota.instance import Concessions, Office
from solvers.rota.needs import in_words, total_cost

_LINKS_IN_ALL = 30_000_000


def requests(
    office: Office, grid: Grid, concessions: Concessions, access: Access | None
) -> LazyRows:
    """`gains` counts the days that a refusal would cost, with everyone else's days kept.

    It takes a flow for each person, so it is left out where that is too slow, or without `access`.
    """
    survey = office.survey
    people = sorted(concessions, key=lambda p: (total_cost(concessions[p]), survey.people[p]))
    if access and len(people) * len(access.hubs.link_hub) > _LINKS_IN_ALL:
        access = None
    known: dict[int, int | None] = {}

    def row(index: int) -> Row:
        person = people[index]
        own, cost = grid[person], total_cost(concessions[person])
        opened = own[(own != AWAY) & ~np.isin(own, office.fitting(person))]
        rooms = [survey.rooms[room] for room in np.unique(opened).tolist()]
        if person not in known:
            known[person] = _gain(office, access, grid, person)
        gains = known[person]
        effect = f"opens {joined(rooms)} for {counted(len(opened), 'day')}"
        if gains is not None:
            effect = f"gains {counted(gains, 'day')}" if gains else f"{effect}, but gains no day"
        return {
            "person": survey.people[person],
            "ask to": in_words(concessions[person]),
            "cost": None if np.isinf(cost) else cost,
            "gains": gains,
            "rooms": rooms,
            "reason": f"Ask {survey.people[person]} to {in_words(concessions[person])}: {effect}",
        }

    return LazyRows(len(people), row)


def _gain(office: Office, access: Access | None, grid: Grid, person: int) -> int | None:
    fitting = office.fitting(person)
    lost = (grid[person] != AWAY) & ~np.isin(grid[person], fitting)
    if not len(fitting):
        return int(lost.sum())
    if access is None:
        return None
    without = grid.copy()
    without[person, lost] = AWAY
    refused = access.with_rooms(person, office.by_day(person, fitting))
    return max(int(lost.sum()) - Chains(refused, without).more_days(person), 0)
