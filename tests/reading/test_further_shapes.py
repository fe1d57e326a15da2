"""Legends, orders of merit, and tables that hold more than one thing."""

import pytest

import solvers
from tests.reading.files import one_sided, read_files, rota

PLACES = "name,capacity\nKelp,1\nMoss,1\nReed,1"
RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
BY_POINTS = "Name,Kelp,Moss,Reed\nOda,3,2,1\nPim,1,3,2"
MARKED = "Name,Mon,Tue,Wed\nOda,x,,x\nPim,,x,"


@pytest.mark.parametrize("places", [None, PLACES], ids=["open", "known"])
@pytest.mark.parametrize(
    "text",
    [
        "Name,Order them (favourite at the top)\nOda,Kelp;Moss;Reed;\nPim,Moss;Reed;Kelp;",
        'Name,Your top 3\nOda,"Kelp, Moss, Reed"\nPim,"Moss, Reed, Kelp"',
        'Name,Top choices\nOda,1) Kelp 2) Moss 3) Reed\nPim,"Moss, then Reed, then Kelp"',
        "Name,Rank Kelp,Rank Moss,Rank Reed\nOda,1,2,3\nPim,3,1,2",
        "Name,Interest in Kelp,Interest in Moss,Interest in Reed\nOda,3,2,1\nPim,1,3,2",
        "Name,Favourite,Least favourite,Second choice\nOda,Kelp,Reed,Moss\nPim,Moss,Kelp,Reed",
        "Name,Kelp,Moss,Reed\nOda,Want,OK,Rather not\nPim,Rather not,Want,OK",
        BY_POINTS + '\n\n"3 = best, 1 = worst"',
        BY_POINTS + "\n\nKey\n3,Love it\n1,Rather not",
        "Give 3 to your favourite\n" + BY_POINTS,
        "Rank them; your favourite gets 3\n" + BY_POINTS,
    ],
)
def test_lists_and_scales_wherever_they_are_stated(text, places):
    outcome = one_sided(text, places)
    assert (outcome.lists(), outcome.open_questions) == (RANKED, [])


def test_a_sheet_named_key_is_a_legend():
    files = {"wishes.csv": BY_POINTS, "key.csv": "Value,Meaning\n3,Love it\n1,Rather not"}
    assert read_files("one-sided", files).lists() == RANKED


def test_one_choice_may_have_a_comma_and_a_last_row_may_be_a_tie():
    outcome = one_sided('name,choice 1\nOda,"Kelp, wild"\nPim,"Moss, dry"')
    assert outcome.lists() == {"Oda": "Kelp, wild", "Pim": "Moss, dry"}
    assert one_sided("name,list\nOda,Kelp\nPim,Moss\n\nRuna,Kelp = Moss").lists()["Runa"]


def test_a_setting_that_contradicts_the_header_is_pointed_out():
    text = "Name,Rank (1 = best) [Kelp],Rank (1 = best) [Moss]\nOda,1,2"
    assert "cells=score is set" in one_sided(text, cells="score").warnings


@pytest.mark.parametrize(
    "text",
    [
        MARKED + "\n\nx = not available",
        MARKED + "\nNote: x means away",
        "Name,Mon,Tue,Wed,,Key\nOda,x,,x,,x = out of office\nPim,,x,,,",
        "Name,Mon,Tue,Wed\nOda,H,O,H\nPim,O,H,O\n\nO = in the office\nH = at home",
        "Monday,Tuesday,Wednesday\nPim,Oda,Pim",
        "Name,Availability\nOda,T\nPim,MW",
    ],
)
def test_days_wherever_their_direction_is_stated(text):
    outcome = rota(text)
    assert (outcome.days(), outcome.open_questions) == ({"Oda": "1: Tu", "Pim": "2: Mo We"}, [])


def test_typed_days():
    text = "Name,Days,Available\nOda,2.5,Fridays are impossible\nPim,1,I'm flexible\nRu,1,Any day;"
    whole = "1: Mo Tu We Th Fr"
    assert rota(text).days() == {"Oda": "3: Mo Tu We Th", "Pim": whole, "Ru": whole}


def test_days_a_month_are_not_days_a_week():
    outcome = rota("Name,Office days per month,Available\nOda,8,Mon-Wed")
    assert outcome.days() == {"Oda": "2: Mo Tu We"}
    assert outcome.open_questions


def winner(title, cells, **settings):
    rows = "\n".join(
        f"{name},{cell},Kelp" for name, cell in zip(("Oda", "Pim"), cells, strict=True)
    )
    files = {"applicants.csv": f"Name,{title},Choice 1\n{rows}", "places.csv": PLACES}
    outcome = read_files("two-sided", files, **settings)
    return solvers.solve(outcome.dataset).assignment[0]["applicant"], outcome.open_questions


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Priority (higher goes first)", (1, 2)),
        ("Priority points", (10, 95)),
        ("Merit rank", (2, 1)),
        ("Lottery number", (20, 3)),
        ("priority", ("low", "high")),
    ],
)
def test_an_order_runs_the_way_that_it_says(title, cells):
    assert winner(title, cells) == ("Pim", [])
    assert winner(title, cells[::-1]) == ("Oda", [])


def test_marks_are_asked_about_where_a_lottery_would_decide():
    assert winner("GPA", (2.9, 3.8))[1] == ['What are the numbers under "GPA"?']
    assert winner("GPA", (2.9, 3.8), columns="GPA=priority, highest first") == ("Pim", [])


@pytest.mark.parametrize(
    "text",
    [
        "Name,I am a,Choice 1,Choice 2\nOda,Mentee,Elm,Fir\nElm,Mentor,Pim,Oda\n"
        "Pim,Mentee,Elm,\nFir,Mentor,Oda,",
        "Student,Firm,Student rank,Firm rank\nOda,Elm,1,2\nOda,Fir,2,1\nPim,Elm,1,1",
    ],
)
def test_both_sides_in_one_table(text):
    outcome = read_files("two-sided", {"answers.csv": text})
    assert outcome.lists() == {"Oda": "Elm > Fir", "Pim": "Elm"}
    assert outcome.lists(of_places=True) == {"Elm": "Pim > Oda", "Fir": "Oda"}


def test_supervisors_limits_among_the_places():
    places = "Project,Supervisor,Max students per supervisor,Max Size\nKelp,Dr X,3,2\nMoss,Dr X,,2"
    outcome = one_sided("name,choice 1\nOda,Kelp", places)
    assert outcome.capacities() == {"Kelp": 2, "Moss": 2}
    assert outcome.survey.supervisors.capacities.tolist() == [3]


def test_a_second_column_of_seats_or_of_loads_is_asked_about():
    assert one_sided(
        "name,choice 1\nOda,Kelp", "name,Capacity,Seats left\nKelp,20,1"
    ).open_questions
    assert one_sided("name,How many can you do?,choice 1\nOda,2,Kelp").open_questions


@pytest.mark.parametrize(
    "text",
    [
        "Name,Email,Choice 1\nOda Fell,o@x.org,p@x.org\nPim Gale,p@x.org,o@x.org",
        "Name,Choice 1\nOda Fell,Pim\nPim Gale,Oda",
        "Name,Who would you most like?,Second choice\nOda Fell,Pim Gale,\nPim Gale,Oda Fell,Nope",
    ],
)
def test_people_name_each_other_as_they_would(text):
    lists = read_files("roommates", {"people.csv": text}).lists()
    assert lists == {"Oda Fell": "Pim Gale", "Pim Gale": "Oda Fell"}


def test_a_grid_may_say_in_its_corner_that_it_marks_conflicts():
    outcome = one_sided("Conflicts,Kelp,Moss,Reed\nOda,x,,\nPim,,x,x")
    assert outcome.lists() == {"Oda": "Moss = Reed", "Pim": "Kelp"}


def test_an_x_among_ranks_is_a_no():
    outcome = one_sided("Name,Kelp,Moss,Reed\nOda,1,2,x\nPim,x,1,2")
    assert outcome.lists() == {"Oda": "Kelp > Moss", "Pim": "Moss > Reed"}
    assert '"x" was read as a no' in outcome.warnings


def test_a_previous_partner_is_no_wish():
    text = "Name,Previous partner,Preferred partner\nOda,Ru,Pim\nPim,Ru,Oda\nRu,Oda,Pim"
    outcome = read_files("roommates", {"people.csv": text})
    assert (outcome.lists()["Oda"], outcome.open_questions) == ("Pim", [])
    assert 'Ignored "Previous partner"' in outcome.warnings
