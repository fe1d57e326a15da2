"""Metrics and checked properties of any rota."""

from typing import Any

import numpy as np

from solvers.core.audit import Audit, Check, LazyRows, Row, Standing
from solvers.core.words import counted
from solvers.rota.access import Rota, days_given
from solvers.rota.audit.breaches import Inspector
from solvers.rota.audit.figures import by_person, by_room, changed_seats, figures, shares
from solvers.rota.audit.limits import broken_limits
from solvers.rota.audit.requests import requests
from solvers.rota.audit.term import next_history, whom_to_tell
from solvers.rota.chains import Chains
from solvers.rota.instance import Office
from solvers.rota.rules.kinds import ABOUT_ROOMS
from solvers.rota.unmet import concessions_in
from solvers.rules import RULES, broken_musts, rule_figures, rule_rows

ADVICE, CHANGES, HISTORY, TO_TELL = "Advice", "Changes", "History", "Whom to tell"

_IDLE_SEATS_NAMED = 20
_TITLES = {
    "no-seat-idle": "No seat is empty that someone short of days could simply take",
    "most-days": "No reshuffle would fill another day",
    "fairest": "No reshuffle would make the shares fairer",
}


def audit(office: Office, rota: Rota) -> Audit:
    """A seat that leaves a need unmet is a concession: valid within that person's budget.

    The checks of reshuffles take the concessions as made, and ask for no others. Where a reshuffle
    would help but might break a must, they are not decided.
    """
    survey, concessions = office.survey, concessions_in(office, rota)
    grid = rota.grid(*survey.ratings.shape)
    inspector = Inspector(office, rota)
    breaches = [inspector.breaches(rule) for rule in survey.rules]
    faults = [*broken_limits(office, rota, concessions), *broken_musts(survey.rules, breaches)]
    broken = [{"reason": reason} for reason in faults]
    chains = None if broken else Chains(office.access_after(concessions), grid)
    advice = requests(
        office, grid, concessions, chains.access if chains and not office.musts else None
    )
    metrics, given = figures(office, rota, grid, concessions), days_given(grid)
    tables: dict[str, Any] = {
        "By person": by_person(office, grid),
        "By room": by_room(office, rota),
    }
    tables |= {ADVICE: advice} if concessions else {}
    tables |= {} if office.previous is None else {CHANGES: changed_seats(office, grid)}
    tables |= {TO_TELL: whom_to_tell(tables[CHANGES])} if survey.term and CHANGES in tables else {}
    tables |= {HISTORY: next_history(office, grid)} if survey.term else {}
    if survey.rules:
        tables[RULES] = rule_rows(survey.rules, breaches)
        metrics |= rule_figures(survey.rules, breaches)
    checks = [Check(id, title, None) for id, title in _TITLES.items()]
    if chains:
        gains = _gains(office, chains)
        evidence = [_idle_seats(office, chains), gains, gains or _transfers(office, chains)]
        checks = [Check.unless(*t, rows) for t, rows in zip(_TITLES.items(), evidence, strict=True)]
        if office.musts:
            idle = _idle_within_rules(office, chains, inspector)
            checks = [_under_rules(check, idle) for check in checks]
    valid = "Keeps every seat limit, day, pin" + (
        ", budget and firm rule" if office.musts else " and budget"
    )
    return Audit(
        _verdict(office, metrics, len(concessions), len(broken), chains),
        metrics,
        (
            Check.unless("valid", valid, broken),
            Check.unless("needs-met", "Everyone's needs are met", advice),
            *checks,
        ),
        [
            {"person": survey.people[p], "day": None, "room": None}
            for p in np.flatnonzero(given == 0)
        ],
        tables,
        Standing("Share of wanted days", "higher", survey.people, shares(office, given), True),
    )


def _idle_seats(office: Office, chains: Chains) -> LazyRows:
    access, hubs = chains.access, chains.access.hubs
    free = np.full(hubs.count + 1, -1)
    links = chains.spare[hubs.link_seat] > 0
    free[hubs.link_hub[links]] = hubs.link_seat[links]
    cases = np.argwhere((free[hubs.of] >= 0) & chains.wanting).tolist()

    def row(index: int) -> Row:
        person, day = cases[index]
        return _could_take(office, person, day, free[hubs.of[person, day]] // access.days)

    return LazyRows(len(cases), row)


def _could_take(office: Office, person: int, day: int, room: int) -> Row:
    survey = office.survey
    name, when = survey.people[person], survey.days[day].name
    return {"person": name, "reason": f"{name} could take {survey.rooms[room]} on {when}."}


def _idle_within_rules(office: Office, chains: Chains, inspector: Inspector) -> list[Row]:
    """The first few empty seats that someone short of days could take without breaking a must."""
    spare, rows = chains.spare.reshape(chains.access.seats.shape), []
    for person, day in np.argwhere(chains.wanting & (spare > 0).any(axis=0)).tolist():
        rooms = chains.access.rooms_for(person, day)
        rules = [rule for rule in office.musts if person in rule.who.members]
        for room in rooms[spare[rooms, day] > 0].tolist():
            inspector.rooms[person, day] = {room}
            breaking = next((r for r in rules if inspector.breaches(r, office.weeks[day])), None)
            del inspector.rooms[person, day]
            if breaking is None:
                rows.append(_could_take(office, person, day, room))
            if breaking is None or breaking.kind.id not in ABOUT_ROOMS:
                break
        if len(rows) >= _IDLE_SEATS_NAMED:
            break
    return rows


def _under_rules(check: Check, idle: list[Row]) -> Check:
    """What holds without the rules holds with them, and an idle seat refutes all three."""
    if check.holds or idle or check.id == "no-seat-idle":
        return Check.unless(check.id, check.title, idle)
    return Check(check.id, check.title, None)


def _gains(office: Office, chains: Chains) -> list[Row]:
    names = [office.survey.people[person] for person in np.flatnonzero(chains.can_gain)]
    return [
        {"person": name, "reason": f"{name} could have another day, and nobody would lose one."}
        for name in names
    ]


def _transfers(office: Office, chains: Chains) -> list[Row]:
    """A day should move if the two people's shares, the lower first, would then be better."""
    short = np.flatnonzero(chains.given < office.wanted)
    names, (wanted, given) = (
        office.survey.people,
        office.history + np.stack([office.wanted, chains.given]),
    )
    order = np.lexsort((-(given[short] + 1) / wanted[short], given[short] / wanted[short]))
    takers = chains.takers(short[order])
    rows = []
    for giver in np.flatnonzero((takers >= 0) & (chains.given > 0)).tolist():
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
        kept = ", and every firm rule is kept" * bool(office.musts)
        return f"Everyone can be served{terms}: every wanted day is filled{kept}."
    days = f"{filled:,} of {counted(wanted, 'wanted day')} {'is' if filled == 1 else 'are'} filled"
    if office.periods.any():  # Over a term, nearly everyone misses a day.
        share = f"The worst served gets {min(metrics['worst_share'], 0.99):.0%} of their days"
        return f"{'Every firm rule is kept. ' * bool(office.musts)}{share}{terms}; {days}."
    if office.musts:
        return f"Every firm rule is kept. {share}{terms}; {days}."
    most = filled + (chains.more_days() if chains.can_gain.any() else 0)
    if most == wanted:
        return f"Everyone could be served, but here only {share}{terms}."
    if asked:
        return f"{share}{terms}; {days}."
    could = f", though {most:,} could be" if most > filled else ""
    return f"Not everyone can be served: {share}, and {days}{could}."


def _s(verb: str, subjects: int) -> str:
    return verb + "s" if subjects == 1 else verb
