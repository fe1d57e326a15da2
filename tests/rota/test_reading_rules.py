"""Rules, teams, absences and history as people write them, and what is said of their mistakes."""

import pytest
from hypothesis import given

import solvers
from solvers import InputError
from tests.rota.ruled_labs import ruled_labs
from tests.support import table

PEOPLE = """name,days,team,Mon,Tue,Wed
Oda,2,Vision; First aid,y,y,y
Pim,2,Vision,y,y,y
Runa,1,,y,y,y"""
ROOMS = "room,seats\nHush,1\nOpen,1"
RULES = "rule,who,with,days,number,importance\n"
TERM = {"start": "2026-03-02", "weeks": 2}


def load(people=PEOPLE, rooms=ROOMS, parameters=None, **more):
    texts = {"people": people, "rooms": rooms} | more
    tables = [table(name, text) for name, text in texts.items()]
    return solvers.load("rota", *tables, **parameters or {})


def faults(**arguments):
    with pytest.raises(InputError) as raised:
        load(**arguments)
    return raised.value.faults


def seats(dataset):
    return [" ".join(row.values()) for row in solvers.solve(dataset).assignment]


def sentences(dataset):
    return [(str(rule), rule.importance) for rule in dataset.instance.survey.rules]


@given(lab=ruled_labs())
def test_rules_and_terms_that_are_written_read_back_equal(lab):
    dataset = lab.load()
    assert solvers.load("rota", *dataset.tables(), **dataset.settings).instance == dataset.instance


def test_headers_kinds_and_names_are_read_loosely():
    rules = """Type,Team,With whom,On,How many,Priority
    Team Day,vision,,Mon-Tue,one,
    only_with,RUNA,first aid,,,Must
    sit together,Oda,Runa,Wednesday,,4
    At most,everybody,,,2,1"""
    assert sentences(load(rules=rules)) == [
        ("Vision are all in on at least 1 day out of Mon-Tue", None),
        ("Runa is in only when First aid is in", None),
        ("Oda and Runa sit in the same room when they are in on Wednesday", 4),
        ("At most 2 of the people are in on any day", 1),
    ]


@pytest.mark.parametrize(
    ("row", "column", "message", "suggestion"),
    [
        ("team-dya,Vision,,,,", "rule", 'no rule "team-dya"', "team-day"),
        ("team-day,Visoin,,,,", "who", 'no person or team "Visoin"', "Vision"),
        ("only-with,Oda,Rnua,,,", "with", 'no person or team "Rnua"', "Runa"),
        ("only-with,Oda,,,,", "with", "needs a name", None),
        ("at-least,Vision,,Tusday,,", "days", "Tusday", "Tuesday"),
        ("at-least,Vision,,Fri,,", "days", "not a day of this rota", None),
        ("at-least,Vision,,,1.5,", "number", "not a whole number", "1"),
        ("at-least,Vision,,,-2,", "number", "not a whole number", "2"),
        ("at-least,Vision,,,,9", "importance", "from 1 to 5", "5"),
        ("at-least,Vision,,,,msut", "importance", "neither must", "must"),
    ],
)
def test_a_bad_rule_is_refused_with_its_place(row, column, message, suggestion):
    (fault,) = faults(rules=f"{RULES}one-room,Pim,,,,\n{row}")
    assert (fault.row, fault.column, fault.suggestion) == (3, column, suggestion)
    assert message in fault.message


@pytest.mark.parametrize(
    ("row", "column", "message", "suggestion"),
    [
        ("Oda,2026-03-10,2026-03-03", "to", "before it starts", "2026-03-03 to 2026-03-10"),
        ("Hsuh,2026-03-03,2026-03-03", "who", "no person, team or room", "Hush"),
        ("Oda,soon,2026-03-03", "from", "not a date", None),
        (",2026-03-03,2026-03-03", "who", "Say who is away", None),
    ],
)
def test_a_bad_absence_is_refused_with_its_place(row, column, message, suggestion):
    (fault,) = faults(absences=f"who,from,to\n{row}", parameters=TERM)
    assert (fault.row, fault.column, fault.suggestion) == (2, column, suggestion)
    assert message in fault.message


def test_more_days_got_than_wanted_are_refused():
    (fault,) = faults(history="person,wanted,got\nOda,2,3")
    assert (fault.row, fault.column, fault.suggestion) == (2, "got", "2")


@pytest.mark.parametrize("parameters", [{"weeks": 2}, {"start": "next week"}])
def test_a_term_needs_a_date_to_start_on(parameters):
    (fault,) = faults(parameters=parameters)
    assert fault.parameter == "start"


@pytest.mark.parametrize(
    "pins", ["person,day,room,rule\nRuna,Wed,Open,pin", "person,day,room\nRuna,Wed,Open"]
)
def test_a_table_named_rules_may_hold_pins(pins):
    dataset = load(rules=pins)
    assert not dataset.instance.survey.rules
    assert "Runa Wed Open" in seats(dataset)


def test_columns_of_company_are_wishes_to_sit_together_and_musts_to_sit_apart():
    people = """name,Mon,quiet,sit with,not with
    Oda,y,must,,Sef
    Pim,y,,Sef,
    Runa,y,,,
    Sef,y,,Pim,Oda"""
    dataset = load(people, "room,seats,quiet\nHush,2,yes\nOpen,2,no")
    assert [rule.is_must for rule in dataset.instance.survey.rules] == [False, True]
    assert seats(dataset) == ["Oda Mon Hush", "Pim Mon Open", "Runa Mon Hush", "Sef Mon Open"]


@pytest.mark.parametrize(
    "away", ["2026-03-02 to 2026-03-13", "2-13 March", "2 March; 9 March", "from 1 Mar until 9 Mar"]
)
def test_a_column_of_days_away_holds_absences(away):
    people = f"name,away,2026-03-02,2026-03-09,2026-03-16\nOda,{away},y,y,y"
    assert seats(load(people, "room\nD1")) == ["Oda 2026-03-16 D1"]


@pytest.mark.parametrize(
    ("title", "parameters", "by_week"),
    [
        ("Days per week", {}, True),
        ("How many days a week?", {}, True),
        ("days", {}, False),
        ("days", {"days_per": "week"}, True),
        ("Days per week", {"days_per": "rota"}, False),
    ],
)
def test_days_a_week_hold_in_each_week_of_dates(title, parameters, by_week):
    dates = [f"2026-03-{day:02}" for day in (2, 3, 4, 9, 10, 11)]
    people = f"name,{title},{','.join(dates)}\nOda,2{',y' * 6}\nPim,1{',y' * 6}"
    rows = solvers.solve(load(people, "room\nD1", parameters)).assignment
    weeks = dates[:3], dates[3:]
    for days in weeks if by_week else [dates]:
        assert [row["person"] for row in rows if row["day"] in days] == ["Oda", "Oda", "Pim"]
