"""The kinds of rule. Each is one declaration: its names, its sentence and its constraint.

The audit checks them apart, in `audit/breaches.py`.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from solvers.rota.rules.choices import Choices
from solvers.rules import Rule, RuleKind

Constraint = TypeVar("Constraint", bound=Callable[[Choices, Rule], None])

KINDS: dict[str, RuleKind] = {}
ABOUT_ROOMS: set[str] = set()
"""The kinds whose constraints look at where people sit."""


def _kind(
    id: str, title: str, sentence: str, *synonyms: str, rooms: bool = False, **more: Any
) -> Callable[[Constraint], Constraint]:
    def declare(constrain: Constraint) -> Constraint:
        KINDS[id] = RuleKind(id, title, sentence, constrain, synonyms, **more)
        ABOUT_ROOMS.update([id] * rooms)
        return constrain

    return declare


@_kind(
    "team-day",
    "A day together",
    "{who} [is|are all] in on at least {number} <day|days>( out of {scope}|)",
    *("team days", "day together", "days together", "group day", "anchor day"),
    easier="lower",
)
def team_day(week: Choices, rule: Rule) -> None:
    together = [week.new() for _ in week.days]
    week.at_least(rule.number, together)
    for day, chosen in zip(week.days, together, strict=True):
        for person in rule.who.members:
            if not week.absent[person, day]:
                week.only_if(chosen, week.comings([person], day))


@_kind(
    "same-room",
    "In the same room",
    "{who} [sits|sit] in the same room when they are in( on {scope}|)",
    *("sit together", "sit with", "share a room", "same office"),
    rooms=True,
    fewest_members=2,
)
def same_room(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        blocks = week.by_block(rule.who.members, day)
        week.one_block(blocks)
        for block, seats in blocks.items():
            week.at_most(int(week.largest[block, day]), seats)


@_kind(
    "separate-rooms",
    "In separate rooms",
    "{who} never [shares|share] a room( on {scope}|)",
    *("separate room", "different rooms", "not with", "separate offices"),
    rooms=True,
    fewest_members=2,
)
def separate_rooms(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        for block, seats in week.by_block(rule.who.members, day).items():
            week.at_most(int(week.open_rooms[block, day]), seats)


@_kind(
    "separate-days",
    "On separate days",
    "{who} [is|are] never in together( on {scope}|)",
    *("separate day", "different days", "never together"),
    fewest_members=2,
)
def separate_days(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        week.at_most(1, week.comings(rule.who.members, day))


@_kind(
    "only-with",
    "Only with someone",
    "{who} [is|are] in only when {with} is in( on {scope}|)",
    *("only when", "only if", "supervised by"),
)
def only_with(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        for coming in week.comings(rule.who.members, day):
            week.only_if(coming, week.comings(rule.others.members, day))


@_kind(
    "at-least",
    "Always enough of them",
    "At least {number} of {who} <is|are> in (on {scope}|every day)",
    "cover",
    easier="lower",
)
def at_least(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        week.at_least(rule.number, week.comings(rule.who.members, day))


@_kind(
    "at-most",
    "Never too many of them",
    "At most {number} of {who} <is|are> in (on {scope}|on any day)",
    "no more than",
    easier="higher",
)
def at_most(week: Choices, rule: Rule) -> None:
    for day in week.ahead:
        week.at_most(rule.number, week.comings(rule.who.members, day))


@_kind(
    "one-room",
    "One room all week",
    "{who} [keeps|each keep] one room all week",
    *("single room", "one office", "fixed room"),
    rooms=True,
)
def one_room(week: Choices, rule: Rule) -> None:
    for person in rule.who.members:
        week.one_block(week.by_block([person], *week.days))


@_kind(
    "in-a-row",
    "Days in a row",
    "{who} [comes|each come] on days in a row",
    *("days in a row", "consecutive", "consecutive days"),
)
def in_a_row(week: Choices, rule: Rule) -> None:
    for person in rule.who.members:
        firsts: list[int] = []
        before: list[int] = []
        for day in week.days:
            today = week.comings([person], day)
            for coming in today:
                firsts.append(week.new())
                week.only_if(coming, [*before, firsts[-1]])
            before = today
        week.at_most(1, firsts)


@_kind(
    "min-days",
    "Enough days each",
    "{who} [gets|each get] at least {number} <day|days> a week",
    *("minimum days", "at least days"),
    easier="lower",
)
def min_days(week: Choices, rule: Rule) -> None:
    for person in rule.who.members:
        left = int(week.available[person, week.days].sum())
        least = min(rule.number, left) if week.absent[person, week.days].any() else rule.number
        week.at_least(least, week.comings([person], *week.days))


@_kind(
    "max-total",
    "A limit on their days",
    "{who} [gets|together get] at most {number} <day|days> a week",
    *("maximum total", "total at most"),
    easier="higher",
)
def max_total(week: Choices, rule: Rule) -> None:
    week.at_most(rule.number, week.comings(rule.who.members, *week.days))
