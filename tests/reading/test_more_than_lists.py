"""Rows, columns, cells and tables that look like people and their lists, and are something else."""

import pytest

import solvers
from solvers.one_sided.read_back import pool_sentences
from tests.reading.files import one_sided, read_files, rota

PLACES = "name,capacity\nKelp,1\nMoss,1\nReed,1"
RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
TWO_EACH = {"Oda": "Kelp > Moss", "Pim": "Moss > Reed"}
CHOICES = "Name,Choice 1,Choice 2\nOda,Kelp,Moss\nPim,Moss,Reed"
GRID = "Name,Kelp,Moss,Reed\nOda,1,2,3\nPim,3,1,2"


def grid_of(question, *rows):
    return "\n".join(["Name," + ",".join(question % p for p in ("Kelp", "Moss", "Reed")), *rows])


@pytest.mark.parametrize("places", [None, PLACES], ids=["open", "known"])
@pytest.mark.parametrize(
    "text",
    [
        GRID + "\nAverage,2,1.5,2.5",
        GRID + "\nTotal rank,4,3,5\nMean,2,1.5,2.5",
        GRID.replace("\nOda", "\ne.g. Jo Doe,1,2,3\nOda"),
        grid_of("Cost of %s", "Oda,1.5,2.5,7", "Pim,9.5,0.5,2"),
        grid_of("Travel time to %s", "Oda,10,25,70", "Pim,95,5,20"),
        grid_of("%s", "Oda,60,30,10", "Pim,20,50,30"),
        "Name,Choice,Last choice\nOda,Kelp,Reed\nPim,Moss,Kelp",
        "Name,Ranking (last is best)\nOda,Reed;Moss;Kelp\nPim,Kelp;Reed;Moss",
        "Oda -> Kelp, Moss, Reed\nPim -> Moss, Reed, Kelp",
    ],
)
def test_whole_rankings(text, places):
    outcome = one_sided(text, places)
    assert (outcome.lists(), outcome.open_questions) == (RANKED, [])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Choice 1,Choice 2,Choice 3\nOda,Kelp,Moss,-- Select --\nPim,Moss,Reed,TBD",
        "Name,Tutor for choice 1,Choice 1,Choice 2\nOda,Dr X,Kelp,Moss\nPim,Dr Y,Moss,Reed",
        "Name,Sure of your first choice?,First choice,Second choice\nOda,Yes,Kelp,Moss\n"
        "Pim,No,Moss,Reed",
        "Name,Choice A,Choice A title,Choice B\nOda,Kelp,Sea life,Moss\nPim,Moss,Walls,Reed",
        "Name,Top picks\nOda,Kelp then Moss\nPim,Moss then Reed",
    ],
)
def test_what_stands_beside_the_choices_is_no_place(text):
    outcome = one_sided(text)
    assert (outcome.lists(), outcome.open_questions) == (TWO_EACH, [])


def test_a_person_may_be_called_like_a_summary():
    assert set(one_sided(GRID + "\nMean,1,3,2\nMax,2,3,1").lists()) == {"Oda", "Pim", "Mean", "Max"}


@pytest.mark.parametrize(
    "text",
    [
        GRID + "\nSpots available,4,2,2",
        "Project,Max,Oda,Pim\nKelp,4,1,3\nMoss,2,2,1\nReed,2,3,2",
        "Project,Capacity,Oda,Pim\nKelp,4,1,3\nMoss,2,2,1\nReed,2,3,2",
    ],
)
def test_capacities_within_a_grid(text):
    outcome = one_sided(text)
    assert (outcome.lists(), outcome.capacities()) == (RANKED, {"Kelp": 4, "Moss": 2, "Reed": 2})


def test_capacities_within_names_yield_to_a_column():
    text = "Name,Choice 1\nOda,Kelp (max 4)\nPim,Moss (3 places)\nRu,Reed (2026)"
    assert list(one_sided(text).capacities().values()) == [4, 3, 1]
    places = "name,capacity\nKelp (max 4),2\nMoss (3 places),2\nReed (2026),2"
    assert list(one_sided(text, places).capacities().values()) == [2, 2, 2]


@pytest.mark.parametrize(
    "rows",
    [
        ("I would hate it [%s]", "Oda,Disagree,Neutral,Agree", "Pim,Agree,Disagree,Neutral"),
        ("How difficult is it? [%s]", "Oda,Low,Medium,High", "Pim,High,Low,Medium"),
        ("How much would you dislike it? [%s]", "Oda,1,2,4", "Pim,5,2,4"),
    ],
)
def test_a_question_about_dislike_turns_its_scale_and_asks(rows):
    outcome = one_sided(grid_of(*rows))
    assert (outcome.lists(), len(outcome.open_questions)) == (RANKED, 1)


@pytest.mark.parametrize(
    ("text", "places", "named"),
    [
        (grid_of("%s", "Oda,1,2.5,4", "Pim,4,1,2.5"), None, "cells=rank"),
        (grid_of("Cost of %s", "Oda,0,25,70", "Pim,95,5,20"), None, "rank-from-0"),
        (CHOICES, "name,Max budget\nKelp,500\nMoss,200\nReed,90", "Max budget=ignored"),
        (CHOICES + "\nRu,anything but Kelp,", None, 'their own: "anything but Kelp"'),
        ("Name,Choice 1,Status\nOda,Kelp,active\nPim,Moss,Withdrawn", None, 'Pim ("Withdrawn")'),
        (CHOICES, "name,Running?\nKelp,yes\nMoss,no\nReed,yes", 'Moss ("no")'),
        ("Name,List,Rate [Kelp],Rate [Moss]\nOda,Kelp;Moss,2,5", PLACES, "Rate [Kelp]=option"),
    ],
)
def test_what_may_mean_something_else_is_pointed_out(text, places, named):
    assert named in one_sided(text, places).warnings


def test_spoken_lists_and_ties():
    text = 'Name,Preferences\nOda,"Kelp, Moss and Reed"\nPim,Moss or Reed'
    assert one_sided(text, PLACES).lists() == {"Oda": RANKED["Oda"], "Pim": "Moss = Reed"}


@pytest.mark.parametrize("header", ["Green,Green,Red,Red", "Yes,Yes,No,No"])
def test_a_repeated_header_is_one_tie(header):
    outcome = one_sided(f"Name,{header}\nOda,Kelp,Moss,Reed,\nPim,Moss,,Kelp,Reed", PLACES)
    assert (outcome.lists(), outcome.open_questions) == ({"Oda": "Kelp = Moss", "Pim": "Moss"}, [])


def test_colours_over_ranks_are_options():
    assert one_sided("Name,Green,Red\nOda,2,1").lists() == {"Oda": "Red > Green"}


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ('Project,Seats,Interested students\nKelp,2,Oda\nMoss,1,"Oda, Pim"', {}),
        ("Workshop,Seats,Signed up,\nKelp,2,Oda,\nMoss,1,Pim,Oda", {}),
        ("Project,Seats,Students\nKelp,2,Oda\nMoss,1,Oda; Pim", {"columns": "Students=chosen by"}),
    ],
)
def test_places_that_list_who_chose_them(text, settings):
    outcome = read_files("one-sided", {"sheet.csv": text}, **settings)
    assert outcome.lists() == {"Oda": "Kelp = Moss", "Pim": "Moss"}
    assert outcome.capacities() == {"Kelp": 2, "Moss": 1}


def test_who_chose_may_be_ranked_and_is_told_from_a_list():
    def read(text):
        return read_files("one-sided", {"sheet.csv": text})

    assert (
        read("Topic,2nd choice of,1st choice of\nKelp,,Oda\nMoss,Oda,Pim\nReed,Pim,").lists()
        == TWO_EACH
    )
    assert read("Name,Interested projects\nOda,Kelp;Moss\nPim,Moss;Reed").lists() == TWO_EACH
    assert "Students=chosen by" in read("Project,Students\nKelp,Oda;Pim\nMoss,Pim").warnings


@pytest.mark.parametrize(
    "files",
    [
        {"more.csv": "Name,Must not get\nOda,Kelp"},
        {"conflicts.csv": "Project,Student,Reason\nKelp,Oda,family", "places.csv": PLACES},
    ],
)
def test_a_table_of_what_to_avoid_only_strikes_from_the_lists(files):
    files = {"students.csv": CHOICES} | files
    assert read_files("one-sided", files).lists() == {"Oda": "Moss", "Pim": "Moss > Reed"}
    pool = read_files("one-sided", files, fill=True).dataset.instance
    assert [(a, pool.survey.places[p]) for a, p in pool.ruled_out.pairs()] == [(0, "Kelp")]


def test_those_kept_apart_are_not_paired_even_as_a_last_resort():
    files = {
        "wishes.csv": "Name,Friend 1\nOda,Pim\nPim,Oda",
        "keep apart.csv": "Name,Other\nOda,Pim",
    }
    for unlisted in ("refused", "last"):
        outcome = read_files("roommates", files, unlisted=unlisted)
        assert not solvers.solve(outcome.dataset).assignment


@pytest.mark.parametrize(
    "text",
    [
        "Fit,Oda,Pim,Ru\nOda,,0.9,0.5\nPim,,,0.2\nRu,,,",
        "Person A,Person B,Score\nOda,Pim,9\nOda,Ru,5\nPim,Ru,2",
    ],
)
def test_a_score_given_once_for_a_pair_counts_for_both(text):
    lists = read_files("roommates", {"people.csv": text}).lists()
    assert lists == {"Oda": "Pim > Ru", "Pim": "Oda > Ru", "Ru": "Oda > Pim"}


def test_surnames_first_and_initials():
    text = 'Name,Choice 1\nOda Fell,Pim G.\nPim Gale,"Fell, Oda"'
    lists = read_files("roommates", {"people.csv": text}).lists()
    assert lists == {"Oda Fell": "Pim Gale", "Pim Gale": "Oda Fell"}


def test_with_fill_a_blank_list_is_read_back_as_open():
    text = "Name,Choice 1\nOda,Kelp\nPim,"
    said = " ".join(pool_sentences(one_sided(text, PLACES, fill=True).dataset.instance))
    assert "Pim listed nothing, and may get any free seat." in said
    assert "but not" not in said
    assert "Pim listed nothing." in pool_sentences(one_sided(text, PLACES).dataset.instance)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Mon,Tue,Wed\nOda,x,,x\nPim,,x,\nHeadcount,1,1,1",
        "Name,Mon,Tue,Wed\nOda,1,0,1\nPim,0,1,0\nDesks needed,1,1,1",
        "Name,Mon,Tue,Wed\nDesks available,4,4,4\nOda,1,0,1\nPim,0,1,0",
        "Day,Who is in\nMonday,Oda\nTuesday,Pim\nWednesday,Oda",
    ],
)
def test_only_people_come_to_the_office(text):
    outcome = rota(text)
    assert (outcome.days(), outcome.open_questions) == ({"Oda": "2: Mo We", "Pim": "1: Tu"}, [])


@pytest.mark.parametrize(
    ("title", "answer", "days"),
    [
        ("Cannot come", "not Fridays", "Mo Tu We Th"),
        ("Cannot come", "Fridays are impossible", "Mo Tu We Th"),
        ("Cannot come", "every day except Friday", "Fr"),
        ("Cannot come", "flexible", "Mo Tu We Th Fr"),
        ("Available", "no constraints", "Mo Tu We Th Fr"),
        ("Available", "Wednesday onwards", "We Th Fr"),
    ],
)
def test_an_answer_may_have_a_direction_of_its_own(title, answer, days):
    assert rota(f"Name,Days,{title}\nOda,1,{answer}").days() == {"Oda": f"1: {days}"}


def test_a_favourite_day_within_an_answer():
    text = 'Name,Days,Available\nOda,1,"not Fri, Mon is best"\nPim,1,Tue-Thu (ideally Wed)'
    assert rota(text).survey.ratings.tolist() == [[5, 4, 4, 4, 0], [0, 4, 5, 4, 0]]


def test_days_of_another_kind_are_asked_about():
    assert rota("Name,Sick days\nOda,2").open_questions
    assert not rota("Name,Office days\nOda,2").open_questions
