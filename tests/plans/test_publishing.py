"""What people are told is true, is about them alone, and follows each publication."""

import datetime as dt
import re
from collections import Counter

import pytest
from icalendar import Calendar

import solvers
from dashboard.rounds.form import ASKING_PROBLEMS
from dashboard.rounds.notices import notices
from dashboard.rounds.publishing import Publication, publish
from sample_data import samples
from solvers import InputError
from solvers.api import load_with
from tests.support import ROOT, table
from tests.support.rounds import collecting, dataset_with_answers, lists_of, ranking, week

MONDAY = dt.date(2020, 3, 2)


def publication(store, plan):
    return Publication.of(solvers.solve(dataset_with_answers(store, plan)), MONDAY, 4)


def publish_now(store, plan):
    publish(store, store.plans.get(plan.id), plan.head, "Spring", publication(store, plan))


def events(store, person):
    found = Calendar.from_ical(store.people.feed(person.id)).walk("VEVENT")
    return {str(e.decoded("dtstart")): (e["status"], e["sequence"], e["uid"]) for e in found}


@pytest.mark.parametrize(
    "sample", [s for id in ASKING_PROBLEMS for s in samples(id)[:3]], ids=lambda sample: sample.id
)
def test_a_notice_has_the_persons_own_result_and_names_nobody_else(sample):
    result = solvers.solve(
        load_with(sample.problem, [sample.folder], sample.parameters), time_limit=2
    )
    told, rows = notices(result), result.details.get("draw", result.assignment)
    for name, notice in told.items():
        if sample.problem == "roommates":
            pairs = [(row["person"], row["roommate"]) for row in rows]
            own = [other for pair in pairs if name in pair for other in pair if other != name]
        else:
            own = [
                r.get("place") or r["room"]
                for r in rows
                if name in map(r.get, ("applicant", "person"))
            ]
        assert sorted(line.rpartition(": ")[2] for line in notice.gets) == sorted(own)
        text = " ".join([notice.headline, *notice.why])
        assert {other for other in told if re.search(rf"\b{re.escape(other)}\b", text)} <= set(own)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [("one-sided", "fair"), ("two-sided", "applicant-optimal"), ("two-sided", "boston")],
)
def test_each_better_choice_gets_a_true_reason(problem, algorithm, seed):
    dataset = solvers.generate(problem, seed=seed)
    result, survey = solvers.solve(dataset, algorithm), dataset.instance.survey
    placed = {row["applicant"]: row["place"] for row in result.assignment}
    loads, lists, checked = Counter(placed.values()), lists_of(dataset), 0
    for name, notice in notices(result).items():
        order = [place for (place,) in lists[name]]
        for place in order[: order.index(placed[name]) if name in placed else None][:10]:
            (reason,) = (line for line in notice.why if line.startswith(f"{place}, your"))
            number, checked = survey.places.index(place), checked + 1
            assert ("is full" in reason) == (loads[place] == survey.capacities[number])
            if problem == "two-sided" and "is full" in reason:
                ranked = [survey.applicants[a] for (a,) in survey.place_lists.tiers(number)]
                behind = ranked[ranked.index(name) :]
                assert ("priority" in reason) == all(placed.get(a) != place for a in behind)
    assert checked


def test_pins_and_bans_change_neither_the_form_nor_what_people_are_said_to_have_listed(store):
    tables = [
        table("applicants", "name,preferences\nAna,North > East\nBen,North > East\nCy,West > East"),
        table("places", "name,capacity,preferences\nNorth,1,Ana\nEast,2,Ana > Cy\nWest,1,Cy"),
        table("rules", "rule,who,place\npin,Ben,North\nforbid,Cy,West"),
    ]
    plan = collecting(store, "two-sided", tables)
    assert [option[1] for option in plan.form["options"]] == [1, 2, 1]
    told = {name: notice.why for name, notice in publication(store, plan).notices.items()}
    assert told["Ana"][1] == "North, your 1st choice, is full: it takes 1."
    assert told["Ben"][0] == "North was your 1st choice."
    assert told["Cy"][0] == "East was your 2nd choice."
    assert told["Cy"][1].startswith("West, your 1st choice, still has room.")


def test_people_are_told_of_their_own_request_for_a_partner_but_not_of_the_organisers_rule():
    places = table("places", "name,capacity\nKite,1\nLoom,2")
    asked = table(
        "applicants", "name,preferences,partner\nAna,Kite > Loom,Ben\nBen,Kite > Loom,Ana"
    )
    silent = table("applicants", "name,preferences\nAna,Kite > Loom\nBen,Kite > Loom")
    rule = table("rules", "rule,who\ntogether,Ana; Ben")
    own, ruled = (
        notices(solvers.solve(solvers.load("one-sided", places, *tables)))
        for tables in ([asked], [silent, rule])
    )
    room = "Kite, your 1st choice, still has room. "
    for name in ("Ana", "Ben"):
        assert own[name].why[1].startswith(room + "You asked to stay with a partner")
        assert ruled[name].why[1].startswith(room + "The organiser can say why")


def test_a_couple_is_told_that_their_places_go_together():
    dataset = solvers.load("two-sided", ROOT / "sample_data" / "match-with-couples")
    told = notices(solvers.check(dataset, []))
    assert "You applied as a couple" in told["Ines"].why[0]
    assert "The organiser can say why" in told["Asha"].why[0]


def test_a_rota_says_for_each_missed_day_whether_a_seat_was_left():
    people = table("people", "name,days,Mon,Tue,Wed\nAna,3,yes,yes,yes\nBen,1,yes,no,no")
    dataset = solvers.load("rota", people, table("rooms", "room,closed\nA,Wed"))
    told = notices(solvers.check(dataset, [{"person": "Ben", "day": "Mon", "room": "A"}]))
    assert told["Ana"].why == [
        "On Mon, every seat that suits you is taken.",
        "On Tue, a seat is free. The organiser can say why it is not yours.",
        "On Wed, no room that suits you is open to you.",
        "The organiser set or adjusted this by hand.",
    ]
    both = [{"person": name, "day": "Mon", "room": "A"} for name in ("Ana", "Ben")]
    with pytest.raises(InputError, match="breaks a rule"):
        notices(solvers.check(dataset, both))


def test_a_publication_is_frozen_and_the_next_lists_who_is_affected(store):
    plan = collecting(store)
    wishes = {"Ana": "North", "Ben": "East", "Cy": "West"}
    ana, ben, _ = (store.people.join(plan.id, n, ranking(p), None) for n, p in wishes.items())
    publish_now(store, plan)
    store.people.answer(plan.id, ana.id, "Ana", ranking("West"))
    store.people.answer(plan.id, ben.id, "Ben", ranking("East", "North"))
    store.people.join(plan.id, "Dee", ranking("North"), None)
    assert store.people.get(ana.id).notice["gets"] == ["North"]
    assert publication(store, plan).changes(store.people.of(plan.id)) == [
        ("Ana", ["North"], ["West"]),
        ("Dee", [], ["North"]),
    ]
    publish_now(store, plan)
    assert store.people.get(ana.id).notice["gets"] == ["West"]


@pytest.mark.parametrize("term", [{}, {"start": str(MONDAY), "weeks": 1}])
def test_a_feed_keeps_its_events_and_cancels_those_that_are_dropped(store, term):
    plan = collecting(store, "rota", roster=["Ana"], personal=True, settings=term)
    (ana,) = store.people.of(plan.id)
    feeds = []
    for days in ("Mon Tue", "Tue Wed", "Mon Tue"):
        store.people.answer(plan.id, ana.id, "Ana", week(2, days))
        publish_now(store, plan)
        feeds.append(events(store, ana))
    assert [[feed[date][:2] for date in sorted(feed)] for feed in feeds] == [
        [("CONFIRMED", 1), ("CONFIRMED", 1)],
        [("CANCELLED", 2), ("CONFIRMED", 2), ("CONFIRMED", 2)],
        [("CONFIRMED", 3), ("CONFIRMED", 3), ("CANCELLED", 3)],
    ]
    assert len({feed["2020-03-02"][2] for feed in feeds}) == 1


def test_the_next_term_leaves_the_days_of_the_last_in_the_feed(store):
    plan, people = collecting(store, "rota"), table("people", "name,days,Mon,Tue\nAna,1,yes,no")
    for start in ("2020-03-02", "2020-09-07"):
        result = solvers.solve(solvers.load("rota", people, desks=1, start=start))
        publish(store, store.plans.get(plan.id), 1, "", Publication.of(result, MONDAY))
    feed = events(store, store.people.of(plan.id)[0])
    assert {date: event[0] for date, event in feed.items()} == dict.fromkeys(
        ("2020-03-02", "2020-09-07"), "CONFIRMED"
    )


def publish_week(store, plan, start, wanted_before=0):
    tables = [table("people", "name,days,Mon,Tue\nAna,1,yes,no")]
    if wanted_before:
        tables.append(table("history", f"person,wanted,got\nAna,{wanted_before},{wanted_before}"))
    result = solvers.solve(solvers.load("rota", *tables, desks=1, start=start))
    publish(store, store.plans.get(plan.id), 1, "", Publication.of(result, MONDAY))
    (ana,) = store.people.of(plan.id)
    kept = sorted(date for date, event in events(store, ana).items() if event[0] == "CONFIRMED")
    wall = [week["days"][0] for week in store.plans.get(plan.id).publication["wall"]]
    return kept, wall, ana.notice.get("earlier", [])


def test_the_next_weeks_leave_the_days_that_are_still_to_come(store):
    plan, first = collecting(store, "rota"), "Mon 5 Jan 2099"
    publish_week(store, plan, "2099-01-05")
    for _ in range(2):
        assert publish_week(store, plan, "2099-01-12", 1) == (
            ["2099-01-05", "2099-01-12"],
            [first, "Mon 12 Jan 2099"],
            [f"{first}: Office"],
        )
    # The second term is put off by a week, and then a third follows it.
    assert publish_week(store, plan, "2099-01-19", 1)[0] == ["2099-01-05", "2099-01-19"]
    kept, wall, earlier = publish_week(store, plan, "2099-01-26", 2)
    assert kept == ["2099-01-05", "2099-01-19", "2099-01-26"]
    assert (len(wall), earlier) == (3, [f"{first}: Office", "Mon 19 Jan 2099: Office"])


def test_a_term_that_is_put_off_loses_its_old_days(store):
    plan = collecting(store, "rota")
    publish_week(store, plan, "2099-01-05")
    assert publish_week(store, plan, "2099-01-12") == (["2099-01-12"], ["Mon 12 Jan 2099"], [])
