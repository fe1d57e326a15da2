"""Metrics and checked properties of any rota."""

from typing import Any

import numpy as np

from solvers.core.audit import Audit, Check, LazyRows, Row, Standing
from solvers.core.words import counted
from solvers.rota.access import AWAY, Rota, days_given
from solvers.rota.audit.figures import by_person, by_room, changed_seats, figures, shares
from solvers.rota.audit.requests import requests
from solvers.rota.audit.rules import broken_rules
from solvers.rota.chains import Chains
from solvers.rota.instance import Office
from solvers.rota.unmet import concessions_in

ADVICE, CHANGES = "Advice", "Changes"

_TITLES = {
    "no-seat-idle": "No seat is empty that someone short of days could simply take",
    "most-days": "No reshuffle would fill another day",
    "fairest": "No reshuffle would make the shares fairer",
}


def audit(office: Office, rota: Rota) -> Audit:
    """A seat that leaves a need unmet is a concession: valid within that person's budget.

    The checks of reshuffles take the concessions as made, and ask for no others.
    """
    survey, concessions = office.survey, concessions_in(office, rota)
    grid = rota.grid(*survey.ratings.shape)
    broken = [{"reason": reason} for reason in broken_rules(office, rota, concessions)]
    chains = None if broken else Chains(office.access_after(concessions), grid)
    advice = requests(office, grid, concessions, chains.access if chains else None)
    metrics, given = figures(office, rota, grid, concessions), days_given(grid)
    tables: dict[str, Any] = {
        "By person": by_person(office, grid),
        "By room": by_room(office, rota),
    }
    tables |= {ADVICE: advice} if concessions else {}
    tables |= {} if office.previous is None else {CHANGES: changed_seats(office, grid)}
    checks = [Check(id, title, None) for id, title in _TITLES.items()]
    if chains:
        gains = _gains(office, chains)
        evidence = [_idle_seats(office, chains), gains, gains or _transfers(office, chains)]
        checks = [Check.unless(*t, rows) for t, rows in zip(_TITLES.items(), evidence, strict=True)]
    return Audit(
        _verdict(office, metrics, len(concessions), len(broken), chains),
        metrics,
        (
            Check.unless("valid", "Keeps every seat limit, day, pin and budget", broken),
            Check.unless("needs-met", "Nobody gives up a need", advice),
            *checks,
        ),
        [
            {"person": survey.people[p], "day": None, "room": None}
            for p in np.flatnonzero(given == 0)
        ],
        tables,
        Standing(
            "Share of wanted days", "higher", survey.people, shares(survey.wanted, given), True
        ),
    )


def _idle_seats(office: Office, chains: Chains) -> LazyRows:
    access, survey, hubs = chains.access, office.survey, chains.access.hubs
    free = np.full(hubs.count + 1, -1)
    links = chains.spare[hubs.link_seat] > 0
    free[hubs.link_hub[links]] = hubs.link_seat[links]
    idle = (free[hubs.of] >= 0) & (chains.grid == AWAY) & (chains.given < access.wanted)[:, None]
    cases = np.argwhere(idle).tolist()

    def row(index: int) -> Row:
        person, day = cases[index]
        room = survey.rooms[free[hubs.of[person, day]] // access.days]
        name, when = survey.people[person], survey.days[day].name
        return {"person": name, "reason": f"{name} could take {room} on {when}."}

    return LazyRows(len(cases), row)


def _gains(office: Office, chains: Chains) -> list[Row]:
    names = [office.survey.people[person] for person in np.flatnonzero(chains.can_gain)]
    return [
        {"person": name, "reason": f"{name} could have another day, and nobody would lose one."}
        for name in names
    ]


def _transfers(office: Office, chains: Chains) -> list[Row]:
    """A day should move if the two people's shares, the lower first, would then be better."""
    names, wanted, given = office.survey.people, chains.access.wanted, chains.given
    short = np.flatnonzero(given < wanted)
    order = np.lexsort((-(given[short] + 1) / wanted[short], given[short] / wanted[short]))
    takers = chains.takers(short[order])
    rows = []
    for giver in np.flatnonzero((takers >= 0) & (given > 0)).tolist():
        taker = int(takers[giver])
        has, wants = given[[taker, giver]], wanted[[taker, giver]]
        if taker != giver and sorted(np.add(has, (1, -1)) / wants) > sorted(has / wants):
            reason = (
                f"{names[taker]} has {has[0]} of {counted(int(wants[0]), 'day')}, and could have "
                f"one of {names[giver]}'s {has[1]} of {wants[1]}."
            )
            rows.append({"person": names[taker], "from": names[giver], "reason": reason})
    return rows


def _verdict(
    office: Office, metrics: dict[str, Any], asked: int, broken: int, chains: Chains | None
) -> str:
    people, served = len(office.survey.people), metrics["satisfied"]
    filled, wanted = metrics["days_filled"], metrics["days_wanted"]
    if not people:
        return "There is nobody to seat yet."
    share = (
        f"{served:,} of {counted(people, 'person', 'people')} {_s('get', served)} all their days"
    )
    if chains is None:
        return f"{share}, but this rota breaks {counted(broken, 'rule')}."
    terms = (
        f" if {counted(asked, 'person', 'people')} {_s('give', asked)} up a need" if asked else ""
    )
    if served == people:
        return f"Everyone can be served{terms}: every wanted day is filled."
    days = f"{filled:,} of {counted(wanted, 'wanted day')} {'is' if filled == 1 else 'are'} filled"
    most = filled + (chains.more_days() if chains.can_gain.any() else 0)
    if most == wanted:
        return f"Everyone could be served, but here only {share}{terms}."
    if asked:
        return f"{share}{terms}; {days}."
    could = f", though {most:,} could be" if most > filled else ""
    return f"Not everyone can be served: {share}, and {days}{could}."


def _s(verb: str, subjects: int) -> str:
    return verb + "s" if subjects == 1 else verb
