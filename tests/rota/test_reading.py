from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers import InputError
from solvers.core.table import Table
from tests.rota.brute_force import labs
from tests.support import table

ONE_ROOM = table("rooms", "room\nA")


def load(people, rooms=ONE_ROOM, *more, **parameters):
    people = table("people", people) if isinstance(people, str) else people
    rooms = table("rooms", rooms) if isinstance(rooms, str) else rooms
    return solvers.load("rota", people, rooms, *more, **parameters)


def faults(*arguments, **parameters):
    with pytest.raises(InputError) as raised:
        load(*arguments, **parameters)
    return raised.value.faults


def free_days(dataset, person=0):
    office = dataset.instance
    pairs = zip(office.survey.days, office.available[person], strict=True)
    return [day.name for day, free in pairs if free]


def fitting(dataset, person=0):
    return [dataset.instance.survey.rooms[room] for room in dataset.instance.fitting(person)]


@given(lab=labs())
def test_a_written_instance_reads_back_equal(lab):
    dataset = lab.load()
    assert solvers.load("rota", *dataset.tables(), budget=lab.budget).instance == dataset.instance


@given(
    model=st.sampled_from(["features", "pairs", "paper"]),
    days=st.sampled_from([1, 5, 7, 9]),
    people=st.integers(1, 6),
    seed=st.integers(0, 99),
)
def test_a_generated_instance_reads_back_equal(model, days, people, seed):
    dataset = solvers.generate("rota", model=model, days=days, people=people, rooms=3, seed=seed)
    assert solvers.load("rota", *dataset.tables()).instance == dataset.instance


CELLS = st.sampled_from(
    ["", "1", "0", "5", "must", "yes", "Mon", "Mon-Fri", "A", "A > B", "-3", "1e400", "2.5", "²",
     "2026-03-02", "31/31/31", "1 2 3", "any", ";", ",", "=", "forbid", "Ana", "9" * 30]
)  # fmt: skip
HEADERS = st.sampled_from(
    ["days", "available", "Mon", "Tue", "02/03", "x", "min x", "x importance", "room", "seats",
     "closed", "budget", "room importance", "min seats", "min room", "", "Day 1"]
)  # fmt: skip


@given(data=st.data())
def test_any_cells_give_a_rota_or_an_input_error(data):
    def drawn(name, first, header):
        rows = [[each, *(data.draw(CELLS) for _ in header[1:])] for each in first]
        return Table(name, tuple(header), rows)

    columns = st.lists(HEADERS, max_size=3)
    tables = [
        drawn("people", ["Ana", "Ben"], ["name", *data.draw(columns)]),
        drawn("rooms", ["A", "B"], ["room", *data.draw(columns)]),
        drawn("pins", ["Ana"] * data.draw(st.integers(0, 1)), ["person", "day", "room"]),
        drawn("previous", ["Ana"], ["person", "day", "room"]),
    ]
    try:
        dataset = solvers.load("rota", *tables)
    except InputError as error:
        assert all(fault.file for fault in error.faults)
    else:
        assert solvers.solve(dataset).status == "optimal"


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Mon; Wed", ["Mon", "Wed"]),
        ("Wednesday, monday", ["monday", "Wednesday"]),
        ("Mon-Thu", ["Mon", "Tue", "Wed", "Thu"]),
        ("Sunday to Tuesday", ["Sunday", "Monday", "Tuesday"]),
        ("Tues/Thurs", ["Tues", "Thurs"]),
        ("Mo Mi Fr", ["Mo", "Mi", "Fr"]),
        ("lundi & mardi;", ["lundi", "mardi"]),
        ("any", ["Mon", "Tue", "Wed", "Thu", "Fri"]),
        ("Mon PM; Mon AM", ["Mon AM", "Mon PM"]),
        ("2026-03-04; 2026-03-02", ["2026-03-02", "2026-03-04"]),
        ("2026-03-02 - 2026-03-04", ["2026-03-02", "2026-03-03", "2026-03-04"]),
        (
            "Monday, March 2, 2026, Tuesday, March 3, 2026",
            ["Monday, March 2, 2026", "Tuesday, March 3, 2026"],
        ),
    ],
)
def test_lists_of_days(cell, days):
    assert (
        free_days(load(Table.of("people", ("name", "days", "available"), [("Ana", 1, cell)])))
        == days
    )


@pytest.mark.parametrize(
    "header",
    [
        ("MON", "fri."),
        ("Montag", "Freitag"),
        ("2026-03-02 00:00:00", "2026-03-06 00:00:00"),
        ("02/03/2026", "06/03/2026"),
        ("3/2/26", "3/6/26"),
        ("2.3.2026", "6.3.2026"),
        ("2-Mar-26", "6-Mar-26"),
        ("Mon 2nd March", "Fri 6th March"),
        ("March 2, 2026", "March 6, 2026"),
        ("Which days can you come? [Monday]", "Which days can you come? [Friday]"),
        ("Can you come on Monday?", "Can you come on Friday?"),
    ],
)
def test_day_columns_are_known_by_their_weekday(header):
    people = Table.of("people", ("name", "days", *header), [("Ana", 1, "x", "Yes")])
    survey = load(people, "room,closed\nA,Friday").instance.survey
    assert [day.weekday for day in survey.days] == [0, 4]
    assert (survey.ratings.tolist(), survey.closed.tolist()) == ([[5, 5]], [[False, True]])


def test_a_date_that_reads_two_ways_is_asked_about():
    (fault,) = faults("name,days,02/03/2026\nAna,1,yes")
    assert (fault.parameter, fault.choices) == ("dates", ("day-first", "month-first"))
    dataset = load("name,days,02/03/2026\nAna,1,yes", dates="month-first")
    assert dataset.instance.survey.days[0].date.isoformat() == "2026-02-03"


@pytest.mark.parametrize("closed", ["3/2/2026", "2/3/2026", "2 March"])
def test_a_closed_date_is_read_in_the_way_that_puts_it_in_the_rota(closed):
    dataset = load("name,days,2026-03-02,2026-03-03\nAna,1,y,y", f"room,closed\nA,{closed}")
    assert dataset.instance.survey.closed.tolist() == [[True, False]]


def test_ratings_thresholds_and_ones():
    people = "name,days,Mon,Tue,Wed,Thu\nAna,two days a week,2,3 - fine,5,"
    assert free_days(load(people)) == ["Tue", "Wed"]
    assert free_days(load(people, day_threshold=5)) == ["Wed"]
    ones = load("name,days,Mon,Tue\nAna,1,1,0")
    assert free_days(ones) == ["Mon"]
    assert "1 was read as yes" in ones.warnings[0]


def test_without_days_the_week_is_monday_to_friday_and_366_is_the_limit():
    assert free_days(load("name,days\nAna,2")) == ["Mon", "Tue", "Wed", "Thu", "Fri"]
    assert len(free_days(load("name,days,available\nAna,2,2028-01-01 to 2028-12-31"))) == 366
    (fault,) = faults("name,days,available\nAna,2,2028-01-01 to 2090-01-01")
    assert "the limit is 366" in fault.message


ROOMS = "room,Wi-Fi,size,wing\nA,yes,30,East\nB,no,26,West\nC,yes,,North"


@pytest.mark.parametrize(
    ("header", "cells", "rooms"),
    [
        (["wifi"], ["4"], "AC"),
        (["wifi"], ["3"], "ABC"),
        (["How important is Wi-Fi to you?"], ["must"], "AC"),
        (["Rate these [wifi]"], ["yes"], "AC"),
        (["Anything to say about wifi?"], ["It is slow"], "ABC"),
        (["minimum size"], ["27"], "A"),
        (["wing"], ["west = North > East"], "BC"),
        (["wing", "wing importance"], ["West > East", "5"], "AB"),
        (["wing", "wing importance"], ["West", "2"], "ABC"),
        (["room"], ["C;A;"], "C"),
        (["Which room do you prefer?", "room importance"], ["B", "must"], "B"),
    ],
)
def test_what_people_ask_of_rooms(header, cells, rooms):
    people = Table.of("people", ("name", "days", *header), [("Ana", 1, *cells)])
    dataset = load(people, ROOMS)
    assert fitting(dataset) == list(rooms)
    assert solvers.load("rota", *dataset.tables()).instance == dataset.instance


@pytest.mark.parametrize(("step", "cost"), [(None, 1 + 2), (1, 1 + 2 + 3 + 4), (10, 1)])
def test_a_minimum_is_given_up_in_ever_dearer_steps(step, cost):
    dataset = load("name,days,min size\nAna,1,30", ROOMS, step=step, budget=99)
    assert (
        solvers.check(dataset, [{"person": "Ana", "day": "Mon", "room": "B"}]).metrics["cost"]
        == cost
    )


def test_the_user_can_say_what_a_column_is():
    people = table("people", "name,days,Early,Late,wifi\nAna,1,yes,no,5")
    dataset = load(
        replace(people, meanings={"Early": "day", "Late": "day", "wifi": "ignored"}), ROOMS
    )
    assert (free_days(dataset), fitting(dataset)) == (["Early"], ["A", "B", "C"])
    (fault,) = faults(replace(people, meanings={"Late": "feature"}), ROOMS)
    assert fault.column == "Late"


def test_rooms_may_say_on_which_days_they_are_open():
    survey = load("name,days,Mon,Tue\nAna,1,y,y", "room,Mon,Tue\nA,yes,no").instance.survey
    assert survey.closed.tolist() == [[False, True]]


def test_every_fault_is_reported_with_its_place():
    found = faults(
        "name,days,Mon,wifi,room\nAna,1.3,7,much,Atic\nBen,1,yes,4,",
        "room,seats,wifi,closed\nAttic,-1,yes,Fridy\nB,1,yse,\nC,1,no,",
    )
    assert {(f.file, f.row, f.column, f.suggestion) for f in found} == {
        ("people", 2, "days", None),
        ("people", 2, "Mon", None),
        ("people", 2, "wifi", None),
        ("people", 2, "room", "Attic"),
        ("rooms", 2, "seats", None),
        ("rooms", 2, "closed", "Friday"),
        ("rooms", 3, "wifi", None),
    }


def test_conflicting_restrictions_are_refused():
    rows = table("restrictions", "person,room,label,cost\nAna,A,,\nAna,A,far,2\nAna,B,far,3")
    found = faults("name,days\nAna,1", "room\nA\nB", rows)
    assert [(fault.row, fault.column) for fault in found] == [(2, "label"), (4, "cost")]


def test_contradictory_pins_are_named_and_the_others_are_not():
    pins = table("pins", "person,day,room,rule\nAna,Mon,A,\nCy,Tue,A,\nBen,Mon,,pin\nBen,,B,forbid")
    (fault,) = faults("name,days\nAna,1\nBen,1\nCy,1", "room\nA\nB", pins)
    assert fault.message == (
        "These pins contradict each other: Ana in A on Mon (row 2), Ben on Mon (row 4) and "
        "Ben never in B (row 5). 2 people would share 1 seat in A."
    )


def test_last_weeks_rota_is_matched_by_weekday_and_may_name_leavers():
    people = "name,days,2026-03-09,2026-03-10\nAna,1,y,y"
    rows = table("previous", "person,day,room\nAna,2026-03-03,B\nZed,2026-03-02,A")
    result = solvers.solve(load(people, "room\nA\nB", rows))
    assert result.assignment == [{"person": "Ana", "day": "2026-03-10", "room": "B"}]
    assert result.metrics["changes"] == 0
    assert any("Zed" in warning for warning in result.warnings)
