"""The kinds of rule. Each is one declaration: its names, its sentence and its constraint.

The audit checks them apart, in `breaches.py`.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeVar

from solvers.core.arrays import ints
from solvers.one_sided.program import Program
from solvers.rules import Rule, RuleKind

Constraint = TypeVar("Constraint", bound=Callable[[Program, Rule], None])

KINDS: dict[str, RuleKind] = {}


def _kind(
    id: str, title: str, sentence: str, *synonyms: str, **more: Any
) -> Callable[[Constraint], Constraint]:
    def declare(constrain: Constraint) -> Constraint:
        KINDS[id] = RuleKind(id, title, sentence, constrain, synonyms, **more)
        return constrain

    return declare


@_kind(
    "together",
    "Together",
    "{who} [gets|get] the same place( out of {scope}|)",
    *("same place", "same project", "keep together", "partners", "with"),
    fewest_members=2,
)
def together(program: Program, rule: Rule) -> None:
    people = program.network.people_in_turn(rule.who.members)
    astray = program.network.astray
    for arc in (astray[person] for person in people if person in astray):
        program.at_most(0, program.on(ints([arc])))
    for one, other in pairwise(program.own_seats(rule, person) for person in people):
        for place in one | other:
            difference = dict.fromkeys(one.get(place, ()), 1)
            difference |= dict.fromkeys(other.get(place, ()), -1)
            program.at_least(0, difference)
            program.at_most(0, difference)


@_kind(
    "apart",
    "Apart",
    "{who} never [shares|share] ({scope}|a place)",
    *("separate", "keep apart", "not together", "not with", "different places"),
    fewest_members=2,
)
def apart(program: Program, rule: Rule) -> None:
    _limit(program, rule, 1)


@_kind(
    "pin",
    "Gets a place",
    "{who} [gets|get] ({scope}|a place)",
    *("pinned", "assign", "fix", "fixed", "force", "must get"),
)
def pin(program: Program, rule: Rule) -> None:
    for person in program.network.people_in_turn(rule.who.members):
        own = program.seats(rule, [person])
        for places in program.pool.pinned(rule):
            program.at_least(1, {seat: 1 for place in places for seat in own.get(place, ())})


@_kind(
    "forbid",
    "Does not get a place",
    "{who} [does|do] not get ({scope}|any place)",
    *("forbidden", "exclude", "ban", "never", "must not get"),
)
def forbid(program: Program, rule: Rule) -> None:
    _limit(program, rule, 0)


@_kind(
    "at-most",
    "At most so many of a group",
    "At ({scope}|each place), at most {number} <is|are> from {who}",
    *("max", "maximum", "no more than"),
    easier="higher",
)
def at_most(program: Program, rule: Rule) -> None:
    _limit(program, rule, rule.number)


@_kind(
    "at-least",
    "At least so many of a group",
    "At ({scope}|each place), at least {number} <is|are> from {who}, unless it is empty",
    *("min", "minimum", "no fewer than"),
    easier="lower",
)
def at_least(program: Program, rule: Rule) -> None:
    seats = program.seats(rule, rule.who.members)
    for place in program.network.places_in_turn(program.pool.scope(rule)):
        members = dict.fromkeys(seats.get(place, ()), 1)
        number = min(rule.number, int(program.pool.seats[place]) + 1)
        program.at_least(0, members | {program.runs(place): -number})


@_kind(
    "not-alone",
    "Nobody alone from a group",
    "At ({scope}|each place), nobody is the only one from {who}",
    *("never alone", "not isolated", "no singletons"),
)
def not_alone(program: Program, rule: Rule) -> None:
    pool, present = program.pool, []
    ceilings = [
        r for r in pool.musts if r.kind.id == "at-most" and r.who.members == rule.who.members
    ]
    for place, seats in program.seats(rule, rule.who.members).items():
        members, some = dict.fromkeys(seats, 1), program.any_of(seats)
        most = min(
            [int(pool.seats[place]), *(r.number for r in ceilings if place in pool.scope(r))]
        )
        program.at_least(0, members | {some: -2})
        program.at_most(0, members | {some: -most})
        present.append(some)
    # Where the group can only go in twos, this count shows the solver that an odd one is left.
    count = program.model.variable(len(present))
    program.model.require(dict.fromkeys(present, 1) | {count: -1}, 0, 0)


def _limit(program: Program, rule: Rule, most: int) -> None:
    for place, seats in program.seats(rule, rule.who.members).items():
        if most >= sum(program.model.ranges[seat][1] for seat in seats):
            continue
        terms = dict.fromkeys(seats, 1)
        if most and rule.is_must and program.pool.survey.may_close[place]:
            # This allows the same whole solutions as the plain limit, but has a much tighter
            # relaxation.
            program.at_most(0, terms | {program.runs(place): -most})
        else:
            program.at_most(most, terms)
