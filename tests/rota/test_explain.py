from dataclasses import replace

from hypothesis import given as for_all
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.rota import what_if
from solvers.rota.explain import Reasons
from solvers.rota.remedies import remedies_for
from tests.rota.brute_force import DAYS, Lab, Person, Room, filled, given, labs
from tests.support import table


def reasons_of(dataset, algorithm="fairest"):
    return Reasons(dataset.instance, solvers.solve(dataset, algorithm).solution)


def most_without_harm(lab, rota, who):
    return max(
        given(other[who])
        for other in lab.rotas
        if all(given(new) >= given(old) for old, new in zip(rota, other, strict=True))
    )


def single_changes(lab, who):
    """The lab after each change of a flag, a day, a closure or a seat, by the words for it."""
    person = lab.people[who]

    def with_person(**fields):
        people = [replace(p, **fields) if i == who else p for i, p in enumerate(lab.people)]
        return replace(lab, people=tuple(people))

    def with_room(number, **fields):
        rooms = [replace(r, **fields) if j == number else r for j, r in enumerate(lab.rooms)]
        return replace(lab, rooms=tuple(rooms))

    changes = {}
    for name in ("wifi", "quiet"):
        if getattr(person, name) in (4, 5):
            changes[f"Ask p{who} to do without {name}"] = with_person(**{name: 0})
    for day in range(lab.days):
        ratings = tuple(5 if d == day else rating for d, rating in enumerate(person.ratings))
        changes[f"Ask p{who} to come on {DAYS[day]} too"] = with_person(ratings=ratings)
    for number, room in enumerate(lab.rooms):
        if not lab.cost(who, [number]):
            changes[f"Add a seat to r{number}"] = with_room(number, seats=room.seats + 1)
            for day in room.closed:
                changes[f"Open r{number} on {DAYS[day]}"] = with_room(number, closed=())
    return changes


@for_all(lab=labs(), algorithm=st.sampled_from(["fairest", "first-come"]))
def test_a_bottleneck_is_true_of_every_rota(lab, algorithm):
    reasons = reasons_of(lab.load(), algorithm)
    for who in reasons.short:
        assert len(reasons.why(who)) > 1
        if found := reasons.bottleneck(who):
            group = found.people.tolist()
            assert who in group
            has = sum(reasons.chains.given[group])
            assert max(sum(given(rota[p]) for p in group) for rota in lab.rotas) == has
            assert 0 < found.asked - found.seats <= sum(lab.people[p].wanted for p in group) - has


@for_all(lab=labs())
def test_remedies_gain_what_they_say_and_none_is_missed(lab):
    result = solvers.solve(lab.load())
    rota, reasons = lab.rota_of(result), Reasons(result.dataset.instance, result.solution)
    for who in reasons.short[:2]:
        changes, found = single_changes(lab, who), remedies_for(reasons, who)
        gains = {
            a: most_without_harm(after, rota, who) - given(rota[who])
            for a, after in changes.items()
        }
        assert found or not any(gains.values())
        for remedy in found:
            action = remedy.action.removesuffix(" (beyond their budget)")
            if action in changes and remedy.harmless:
                assert remedy.gains == gains[action]
            elif action in changes:
                after = changes[action]
                best = max(map(after.shares, after.rotas))
                least = min(given(r[who]) for r in after.rotas if after.shares(r) == best)
                assert remedy.gains == least - given(rota[who]) > 0


def test_needs_that_leave_no_room_are_spelled_out_and_the_cheapest_is_offered():
    people = table("people", "name,days,wifi,quiet\nAna,2,5,4")
    reasons = reasons_of(
        solvers.load("rota", people, table("rooms", "room,wifi,quiet\nA,y,n\nB,n,y"))
    )
    assert reasons.why(0) == [
        "Ana gets 0 of 2 wanted days.",
        "Ana needs wifi, which rules out B.",
        "Ana needs quiet, which rules out A.",
        "That leaves no room at all.",
    ]
    assert list(map(str, remedies_for(reasons, 0))) == [
        "Ask Ana to do without quiet: gains 2 days, and nobody loses one."
    ]


def test_at_equal_cost_the_change_that_hurts_nobody_is_offered():
    people = table("people", "name,days,Mon,wifi,quiet\nAna,1,y,4,4\nBen,1,y,,5\nCy,1,y,,5")
    dataset = solvers.load("rota", people, table("rooms", "room,wifi,quiet\nA,y,n\nB,n,y"))
    (remedy,) = remedies_for(reasons_of(dataset), 0)
    assert (remedy.action, remedy.harmless) == ("Ask Ana to do without quiet", True)


def test_two_needs_are_asked_for_only_when_one_will_not_do():
    people = table("people", "name,days,wifi,quiet\nAna,1,5,4")
    reasons = reasons_of(solvers.load("rota", people, table("rooms", "room,wifi,quiet\nA,n,n")))
    (remedy,) = remedies_for(reasons, 0)
    assert (remedy.cost, remedy.action.endswith("(beyond their budget)")) == (9, True)


def test_a_competing_group_is_named_with_its_room_days():
    people = table("people", "name,days,available\nAna,2,Mon; Tue\nBen,1,Mon\nCy,1,Wed")
    reasons = reasons_of(solvers.load("rota", people, table("rooms", "room\nA")))
    assert reasons.why(0)[-1] == (
        "Ana and Ben compete for A on Mon. They need 2 days there, and only 1 can be had."
    )
    assert [row["because"] for row in reasons.overview()] == ["others compete for the same rooms"]


LAB = Lab(
    (Person(2, (5, 3), wifi=4), Person(1, (5, 2), wifi=5), Person(1, (4, 5), quiet=5)),
    (Room(quiet=False), Room(wifi=False, quiet=False)),
    days=2,
)


def test_people_served_against_budget():
    rows = what_if.served_by_budget(LAB.load().instance, Run())
    for row in rows:
        lab = replace(LAB, budget=row["budget"])
        assert row["served"] == row["at most"] == max(map(lab.served, lab.advised_rotas))
    assert {row["served"] for row in rows} == {1, 2, 3}


def test_shares_against_thresholds_are_those_of_reading_again():
    for row in what_if.share_by_thresholds(LAB.load().instance, Run()):
        thresholds = {name: row[name] for name in ("day_threshold", "need_threshold")}
        metrics = solvers.solve(solvers.load("rota", *LAB.tables(), **thresholds)).metrics
        assert (row["days_filled"], row["mean_share"]) == (
            metrics["days_filled"],
            metrics["mean_share"],
        )


def test_rooms_withheld_features_and_the_two_distributions():
    office = LAB.load().instance
    rows = what_if.share_by_rooms_withheld(office, Run())
    assert [(row["withheld"], row["lowest"], row["highest"]) for row in rows] == [
        (0, 0.5, 0.5),
        (1, 0, 0.5),
        (2, 0, 0),
    ]
    assert max(map(filled, LAB.rotas)) == 2
    worth = {row["feature"]: row["days gained"] for row in what_if.worth_of_features(office, Run())}
    assert worth == {"wifi": 1, "quiet": 1}
    rows = what_if.fairest_against_most_days(office, Run())
    assert {row["share"]: row["fairest"] for row in rows} == {0: 1, 0.5: 1, 1: 1}
    assert sum(row["most-days"] for row in rows) == 3
