"""Rotas as organisers' files have them: their direction, their words and their shapes."""

import random

import pytest

import solvers
from sample_data import samples
from solvers.api import tables_of
from solvers.core import Table
from tests.reading.files import rota

WEEK = ("Mon", "Tue", "Wed", "Thu", "Fri")
EXPECTED = {"Oda": "2: Mo Tu We", "Pim": "1: We Th Fr"}


def lists(title, oda, pim):
    return f'Name,Days per week,"{title}"\nOda,2,"{oda}"\nPim,1,"{pim}"'


def grid(question, yes, no, days=WEEK):
    titles = ",".join(f'"{question} [{day}]"' if question else day for day in days)
    oda, pim = (",".join(map(str, cells)) for cells in ([yes] * 3 + [no] * 2, [no] * 2 + [yes] * 3))
    return f"Name,days,{titles}\nOda,2,{oda}\nPim,1,{pim}"


@pytest.mark.parametrize(
    "text",
    [
        *(
            lists(title, "Thu, Fri", "Mon, Tue")
            for title in (
                "Unavailable days", "Which days can't you come?", "Days NOT in the office",
                "WFH days", "Days off", "Busy", "Nicht verfügbar", "Jours d'absence",
                "Días que no puedes", "Welke dagen kun je niet?", "days_unavailable",
            )
        ),
        *(
            lists(title, "Mon-Wed", "Wed to Fri")
            for title in (
                "Days I can come", "Office days", "When?", "Anwesenheit", "Preferred days",
                "Which days can you come? Do not count holidays.", "Days you are not busy",
                "Days in the office rather than at home",
            )
        ),
        lists("Which days?", "any day except Thursday or Friday", "not Mon or Tue"),
        lists("Which days?", "Mon-Thu, but not Thu", "only Wed, Thu and Fri please"),
        lists("Which days?", "lundi, mardi et mercredi", "von Mittwoch bis Freitag"),
        grid("", "Office", "WFH"),
        grid("", "Büro", "Homeoffice", ("Mo", "Di", "Mi", "Do", "Fr")),
        grid("", "If need be", "Conflict"),
        grid("", "9-17", "off"),
        grid("", "", "away"),
        grid("Hours", 7.5, 0),
        grid("Which days can you NOT come?", "", "x"),
        grid("Are you away?", "no", "yes"),
        grid("Home or office?", "Office", "Home"),
        grid("How well does it suit? (1 = best, 5 = worst)", 2, 5),
        grid("Rate from 1 to 10", 7, 2),
        grid("0 = no, 1 = maybe, 2 = yes", 1, 0),
        "Mark the days when you are absent\n\n" + grid("", "", "x"),
        "Name,days,Mon,Tue,Wed,Thu,Fri\nOda,2,Mon,Tue,Wed,,\nPim,1,,,Wed,Thu,Fri",
        "Name,days,Mon,Tue,Wed,Thu,Fri,Cannot come\nOda,2,y,y,y,y,,Thu\nPim,1,,,y,y,y,",
        "name,Oda,Pim\ndays,2,1\nMon,x,\nTue,x,\nWed,x,x\nThu,,x\nFri,,x",
        "name,days,day\nOda,2,Mon\nOda,2,Tue\nOda,2,Wed\nPim,1,Wed\nPim,1,Thu\nPim,1,Fri",
        "Name,How often?,Days\nOda,twice a week,Mon Tue Wed\nPim,up to 1,Wed Thu Fri",
    ],
)  # fmt: skip
def test_one_week_in_many_forms(text):
    outcome = rota(text)
    assert (outcome.days(), outcome.open_questions) == (EXPECTED, [])


@pytest.mark.parametrize(
    "text",
    [
        "Sondage\n\n,mars 2026,\n,lun. 2,mar. 3\nOda,OK,\nPim,,(OK)\nNombre,1:0:1,0:1:1",
        "Poll\n\n,,March 2026,\n,,Mon 2,Tue 3\nName,Email,9:00 AM - 5:00 PM,9:00 AM - 5:00 PM\n"
        "Oda,o@example.org,YES,NO\nPim,p@example.org,NO,Under reserve",
        ',"2026-03-02","2026-03-03",\n,"Matin","Midi",\n"Oda","Oui","Non",\n'
        '"Pim","Inconnu","Si nécessaire",',
        ',"Montag, 2. März 2026","Dienstag, 3. März 2026",\n,"10h","14h",\n"Oda","Ja","Nein",\n'
        '"Pim","Nein","Wenn nötig",',
        "Date,Oda,Pim,Total\n2026-03-02,x,,1\n2026-03-03,,x,1",
        "name,date,available\nOda,2026-03-02,yes\nOda,2026-03-03,no\nPim,2026-03-03,yes",
    ],
)
def test_polls_and_dates(text):
    outcome = rota(text)
    assert (outcome.days(), outcome.open_questions) == ({"Oda": "1: Mo", "Pim": "1: Tu"}, [])


@pytest.mark.parametrize(
    ("text", "ratings"),
    [
        ("name,Rank [Mon],Rank [Tue],Rank [Wed],Rank [Thu]\nOda,4,1,2,", [3, 5, 4, 0]),
        ("name,Mon,Tue,Wed\nOda,2nd choice,1st choice,", [4, 5, 0]),
        ("name,Mon,Tue,Wed\nOda,Preferred,Available,If need be", [5, 4, 3]),
        ("name,1st choice,2nd choice\nOda,Tue,Mon", [4, 5]),
        ("name,Rank the days\nOda,Wednesday;Monday;Tuesday;", [4, 3, 5]),
        ("name,available,Favourite day\nOda,Mon-Wed,Tue", [4, 5, 4]),
    ],
)
def test_the_order_of_days_is_kept(text, ratings):
    assert rota(text).survey.ratings.tolist() == [ratings]


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        (lists("Teaching days", "Mon", "Tue"), '"Teaching days"'),
        (lists("Q4", "Mon", "Tue"), '"Q4"'),
        (lists("Free days", "Mon", "Tue"), '"Free days"'),
        (lists("Availability (days you cannot come)", "Mon", "Tue"), "Availability"),
        (lists("Anything else?", "I teach all of Monday", "Kids on Fridays"), "Anything else?"),
        ("name,Early,Late\nOda,yes,no", '"Early" to "Late"'),
        ("name,Ration,Mon\nOda,2,yes", '"Ration"'),
        ("name,Days a week at home\nOda,2", "at home"),
        ("name,How many days?,2026-03-02,2026-03-09\nOda,1,y,y", "several weeks"),
        ("name,Mon,Tue,Wed\nOda,1,2,3\nPim,3,2,1", "numbers under the days"),
        (grid("", 9, 2), "numbers under the days"),
        (grid("", 2, 0), "numbers under the days"),
        (grid("", "Zing", "Bah"), '"Zing"'),
    ],
)
def test_what_nothing_settles_is_asked(text, asked):
    assert asked in " ".join(rota(text).open_questions)


def test_every_open_question_is_settled_by_each_of_its_replies():
    text = lists("Teaching days", "Thu, Fri", "Mon, Tue")
    (question,) = [each for each in rota(text).reading.questions if not each.settled]
    assert "Teaching days=unavailable" in rota(text).warnings
    for reply in question.replies:
        outcome = rota(text, **{reply.parameter: question.setting(reply)})
        assert outcome.open_questions == []
        assert (outcome.days() == EXPECTED) == (reply.label == "Days they cannot come")


def test_a_range_of_days_counts_as_the_larger_with_a_warning():
    outcome = rota("name,days\nOda,2-3\nPim,one or two\nRuna,N/A")
    assert outcome.survey.wanted.tolist() == [3, 2, 5]
    assert '"2-3" as 3 and "one or two" as 2' in outcome.warnings


def test_days_run_over_the_new_year():
    days = rota("name,4 Jan,30 Dec,2 Jan\nOda,y,y,y").survey.days
    assert [day.name for day in days] == ["30 Dec", "2 Jan", "4 Jan"]


@pytest.mark.parametrize(
    ("title", "cell", "rooms"),
    [
        ("Which rooms do you not want?", "A", "BC"),
        ("Wings to avoid", "West", "AC"),
        ("Do you need to avoid stairs?", "yes", "B"),
        ("How important are stairs? (1 = most important)", "1", "AC"),
        ("How important are stairs? (1 = most important)", "5", "ABC"),
        ("stairs", "Very important", "AC"),
    ],
)
def test_the_direction_of_a_feature(title, cell, rooms):
    people = f"name,days,{title}\nOda,1,{cell}"
    outcome = rota(people, "room,stairs,wing\nA,yes,East\nB,no,West\nC,yes,East")
    office = outcome.dataset.instance
    assert "".join(office.survey.rooms[room] for room in office.fitting(0)) == rooms
    assert solvers.load("rota", *outcome.dataset.tables()).instance == office


@pytest.mark.parametrize(
    "rooms",
    [
        "room,Number of workstations,Open on\nA,3,Mon",
        "room,Max occupancy,Booked\nA,3,Tue",
        "room,seats,Closed Monday,Closed Tuesday\nA,3,no,yes",
        "room,seats,Mon,Tue\nA,3,open,closed",
    ],
)
def test_the_rooms_seats_and_days(rooms):
    survey = rota("name,Mon,Tue\nOda,y,y", rooms).survey
    assert (survey.seats.tolist(), survey.closed.tolist()) == ([3], [[False, True]])


def test_a_number_of_desks_is_enough():
    people = "name,days\nOda,2"
    assert "desks=12" in rota(people, None).faults[0].message
    for outcome in (rota(people, None, desks=12), rota(people, "We have 12 desks")):
        assert outcome.survey.seats.tolist() == [12]


@pytest.mark.parametrize("sample", samples("rota"), ids=lambda sample: sample.id)
def test_the_order_of_columns_does_not_change_a_rota(sample):
    def solved(tables):
        return solvers.solve(solvers.load("rota", *tables, **settings)).assignment

    tables, shuffled = tables_of(sample.folder, {}), []
    own = {p.name for p in solvers.load("rota", sample.folder).problem.reader_parameters}
    settings = {name: value for name, value in sample.parameters.items() if name in own}
    for table in tables:
        order = random.Random(1).sample(range(len(table.header)), len(table.header))
        rows = [[row[index] for index in order] for row in [table.header, *table.rows]]
        shuffled.append(Table.of(table.name, rows[0], rows[1:]))
    assert solved(shuffled) == solved(tables)
