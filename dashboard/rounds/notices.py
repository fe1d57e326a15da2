"""What each person is told: what they got, and why.

A reason uses the person's own answer, the capacities, and whether something was full. It never
names anybody else, or says what they asked for.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from dashboard.rounds.form import date_in_words, ordinal
from dashboard.rounds.people_table import as_written
from solvers import InputError, Result
from solvers.core import GIVEN, Matching, Survey, counted, joined, names_lottery
from solvers.lottery import percent
from solvers.one_sided import bound_by_own_request
from solvers.rota import Office, Reasons, handouts, in_words

_REASONS_TOLD = 10
_ASK_THE_ORGANISER = "The organiser can say why you are not there"


class Notice(NamedTuple):
    """`gets` has a line for each place, seat or roommate."""

    headline: str
    gets: list[str]
    why: list[str]


def notices(result: Result) -> dict[str, Notice]:
    """By name. Raises InputError for a result that should not be published."""
    if result.solution is None or not result.audit.check("valid").holds:
        raise InputError("This assignment breaks a rule. Mend it on the Result tab first.")
    tell = {"rota": _seats, "roommates": _roommates, "lottery": _draw}.get(result.problem, _places)
    if result.problem == "two-sided" and result.dataset.instance.policy.has_own_choices:
        tell = _choices
    method = [
        "The organiser set or adjusted this by hand."
        if result.algorithm == GIVEN
        else f"The organiser's goal for everyone together: {result.title}."
    ]
    if any(names_lottery(warning, result.seed) for warning in result.warnings):
        method.append("Ties were broken by a lottery.")
    return {name: own._replace(why=[*own.why, *method]) for name, own in tell(result)}


def _places(result: Result, matching: Matching | None = None) -> Iterator[tuple[str, Notice]]:
    instance = as_written(result.dataset)
    survey: Survey = instance.survey
    matching, lists = result.solution if matching is None else matching, survey.applicant_lists
    loads = np.bincount(matching.places, minlength=len(survey.places))
    held: dict[int, list[int]] = {}
    for applicant, place in matching.pairs():
        held.setdefault(applicant, []).append(place)
    priority = _Priority(instance, matching) if result.problem == "two-sided" else None
    requests = _own_requests(result.problem, instance)
    for applicant, name in enumerate(survey.applicants):
        entries, own = lists.entries(applicant), held.get(applicant, [])
        ranks = dict(
            zip(lists.options[entries].tolist(), lists.ranks[entries].tolist(), strict=True)
        )
        own.sort(key=lambda place: ranks.get(place, 0))
        why = [
            f"{survey.places[place]} was "
            + (f"your {ordinal(ranks[place])} choice." if place in ranks else "not on your list.")
            for place in own
        ]
        served = len(own) >= survey.applicant_capacities[applicant]
        worst = max((ranks.get(p, np.inf) for p in own), default=0) if served else np.inf
        missed = [place for place, rank in ranks.items() if rank < worst and place not in own]
        for place in missed[:_REASONS_TOLD]:
            cause = _why_not(survey, loads, place, requests.get(applicant, _ASK_THE_ORGANISER))
            if priority:
                cause = priority.why_not(applicant, place, loads) or cause
            why.append(f"{survey.places[place]}, your {ordinal(ranks[place])} choice, {cause}.")
        if len(missed) > _REASONS_TOLD:
            why.append(f"You also missed {counted(len(missed) - _REASONS_TOLD, 'later choice')}.")
        gets = [survey.places[place] for place in own]
        headline = f"You have {joined(gets)}." if gets else "You have no place."
        yield (
            name,
            Notice(headline, gets, why if ranks else ["No choices are listed in your name.", *why]),
        )


def _choices(result: Result) -> Iterator[tuple[str, Notice]]:
    """With terms or a neighbour, a choice is more than a place."""
    for row in result.assignment:
        detail = row.get("terms") or row.get("with")
        gets = row["place"] + f" ({detail})" * bool(detail)
        why = f"That was your {ordinal(row['rank'])} choice."
        yield row["applicant"], Notice(f"You have {gets}.", [gets], [why])
    for row in result.unmatched:
        yield row["applicant"], Notice("You have no place.", [], ["The organiser can say why."])


def _own_requests(problem: str, instance: Any) -> dict[int, str]:
    """By applicant, what they asked for themselves that can keep them from a place with room."""
    if problem == "one-sided":
        words = "You asked to stay with a partner, so you cannot go there alone"
        return dict.fromkeys(bound_by_own_request(instance), words)
    if problem == "two-sided":
        words = "You applied as a couple, so your two places are chosen together"
        return {partner: words for couple in instance.policy.couples for partner in couple.partners}
    return {}


def _why_not(survey: Survey, loads: Any, place: int, if_it_has_room: str) -> str:
    capacity, supervisors = int(survey.capacities[place]), survey.supervisors
    if not capacity:
        return "takes nobody"
    if loads[place] >= capacity:
        return f"is full: it takes {capacity:,}"
    if supervisors and (own := supervisors.of_place[place]) >= 0:
        load = loads[supervisors.of_place == own].sum()
        if load >= supervisors.capacities[own]:
            return "has a supervisor who can take no more"
    if not loads[place] and survey.minimums[place]:
        return f"is not running: it needs at least {survey.minimums[place]:,}"
    return f"still has room. {if_it_has_room}"


class _Priority:
    """Where an applicant stands with a place, beside the last whom it took."""

    def __init__(self, market: Any, matching: Matching) -> None:
        pairs = zip(market.applicant.tolist(), market.place.tolist(), strict=True)
        self._ranks = dict(zip(pairs, market.place_rank.tolist(), strict=True))
        self._capacities, self._last = market.survey.capacities, dict[int, float]()
        for pair in matching.pairs():
            rank = self._ranks.get(pair, np.inf)  # A pinned pair need not have listed each other.
            self._last[pair[1]] = max(self._last.get(pair[1], 0), rank)

    def why_not(self, applicant: int, place: int, loads: Any) -> str | None:
        if (applicant, place) not in self._ranks:
            return "was not open to you"
        is_full = 0 < self._capacities[place] <= loads[place]
        if is_full and self._last[place] <= self._ranks[applicant, place]:
            return "is full, and you did not have priority over anyone there"
        return None


def _draw(result: Result) -> Iterator[tuple[str, Notice]]:
    chances = result.solution
    if chances.drawn is None:
        raise InputError("These chances have no draw yet. Publish a computed answer instead.")
    odds: dict[str, list[str]] = {}
    for row in result.assignment:
        odds.setdefault(row["applicant"], []).append(
            f"{row['place']} {percent(row['probability'])}"
        )
    about = "" if chances.samples is None else ", as estimated,"
    for name, own in _places(result, chances.drawn):
        told = f"Your chances{about} were: {joined(odds[name], 20)}." if name in odds else None
        drawn = f"One draw, with seed {result.seed}, decided for everyone."
        yield name, own._replace(why=[*own.why, *filter(None, [told]), drawn])


def _roommates(result: Result) -> Iterator[tuple[str, Notice]]:
    group, pairs = result.dataset.instance, result.solution.pairs()
    partners = dict(pairs) | {second: first for first, second in pairs}
    private = "A pair rests on both people's lists, and the others' lists are private."
    for person, name in enumerate(group.names):
        if (partner := partners.get(person)) is None:
            yield name, Notice("You have no roommate.", [], [private])
            continue
        other = group.names[partner]
        (rank,) = group.written.rank_of(np.array([person]), np.array([partner])).tolist()
        why = [f"{other} is {ordinal(rank)} on your list."] + [private] * (rank > 1)
        yield name, Notice(f"You share with {other}.", [other], why)


def _seats(result: Result) -> Iterator[tuple[str, Notice]]:
    office: Office = result.dataset.instance
    survey, reasons = office.survey, Reasons(office, result.solution)
    free, titles = handouts.free_seats(office, result.solution), day_titles(office)
    for person, name in enumerate(survey.people):
        rooms, wanted = reasons.grid[person], int(office.wanted[person])
        own = np.flatnonzero(rooms >= 0).tolist()
        why = []
        if given_up := reasons.concessions.get(person):
            why.append(f"For this, you are asked to {in_words(given_up)}.")
        if away := int(office.absent[person].sum()):
            why.append(f"You are away on {counted(away, 'day')} of this rota.")
        if len(own) < wanted:
            why += _short(office, reasons, free, person, titles)
        headline = f"You have {len(own)} of the {counted(wanted, 'day')} that you wanted."
        gets = [f"{titles[day]}: {survey.rooms[rooms[day]]}" for day in own]
        yield name, Notice(headline if wanted else "No days are asked for in your name.", gets, why)


def _short(
    office: Office, reasons: Reasons, free: Any, person: int, titles: list[str]
) -> Iterator[str]:
    seated, fitting = reasons.grid[person] >= 0, reasons.fitting(person)
    if not len(fitting):
        yield "No room meets all your needs."
        return
    if (possible := int(office.available[person].sum())) < office.wanted[person]:
        yield f"Only {counted(possible, 'day')} of this rota could suit you."
    given = np.bincount(office.periods[seated], minlength=office.allowance.shape[1])
    lacking = (given < office.allowance[person])[office.periods]
    days: dict[str, list[str]] = {}
    for day, rooms in office.by_day(person, fitting).items():
        if seated[day] or not lacking[day]:
            continue
        if not office.seats[rooms, day].any():
            cause = "no room that suits you is open to you"
        elif not free[rooms, day].any():
            cause = "every seat that suits you is taken"
        else:
            cause = "a seat is free. The organiser can say why it is not yours"
        days.setdefault(cause, []).append(titles[day])
    for cause, named in days.items():
        yield f"On {joined(named, _REASONS_TOLD)}, {cause}."


def day_titles(office: Office) -> list[str]:
    return [
        f"{date_in_words(day.date)} {day.part}".strip() if day.date else day.name
        for day in office.survey.days
    ]
