"""Columns and cells that look like something else: names, choices, remarks or pins."""

import pytest

from tests.reading.files import one_sided, read_files, rota

CHOICES = "Name,Choice 1,Choice 2\nTom,Chess,Judo\nSia,Judo,Chess\n"
LISTS = {"Tom": "Chess > Judo", "Sia": "Judo > Chess"}


def test_names_after_ids_are_no_first_choices():
    outcome = one_sided("21,Lea Roy,Clay,Film\n22,Noe Duc,Film,Song\n23,Zoe Lam,Song,Clay")
    assert outcome.lists() == {"21": "Clay > Film", "22": "Film > Song", "23": "Song > Clay"}
    assert "column 2" in outcome.open_questions[0]


def test_a_few_unshared_first_choices_are_kept_and_asked_about():
    text = "Lea,Art,Clay,Film\nNoe,Judo,Film,Clay\nZoe,Golf,Film,Clay"
    answered = one_sided(text, columns="column 2=ignored")
    assert answered.lists()["Lea"] == "Clay > Film" and not answered.open_questions
    outcome = one_sided(text)
    assert outcome.lists()["Lea"] == "Art > Clay > Film"
    assert "column 2" in outcome.open_questions[0]


@pytest.mark.parametrize("text", ["Happy with anything", "I'm fine with whatever", "pas d'avis"])
def test_indifference_is_no_place(text):
    outcome = one_sided(f"{CHOICES}Raj,Judo,{text}")
    assert outcome.lists()["Raj"] == "Judo > Chess" and not outcome.open_questions


@pytest.mark.parametrize(
    "text", ["ask mum", "Not sure about this one", "I will tell you after the holidays are over"]
)
def test_a_remark_among_choices_is_asked_about(text):
    assert one_sided(f"{CHOICES}Raj,Judo,{text}").open_questions == [f'What is "{text}"?']


@pytest.mark.parametrize("text", ["Anything Goes", "Table tennis"])
def test_a_title_among_choices_is_not(text):
    assert not one_sided(f"{CHOICES}Raj,Judo,{text}").open_questions


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Achternaam ontvanger,Voornaam ontvanger", ["Jan Vos", "Eva Bos"]),
        ("Wer,Ort", ["Vos", "Bos"]),
    ],
)
def test_a_forms_times_name_nobody(header, names):
    rows = "2026-09-01 10:00:17,Vos,Jan,Koor,Judo\n2026-09-01 11:04:52,Bos,Eva,Judo,Koor"
    assert list(one_sided(f"Begin,{header},Choice 1,Choice 2\n{rows}").lists()) == names


def test_supervisors_limits_find_their_names():
    places = "Project,Offered by,Max per supervisor\nChess,Ames,1\nJudo,Ames,1\nArt,Bell,2"
    outcome = one_sided(CHOICES, places)
    assert outcome.survey.supervisors.names == ("Ames", "Bell")
    assert "Offered by" in outcome.open_questions[0]


def test_limits_of_nobody_are_reported():
    outcome = one_sided(CHOICES, "Project,Max per supervisor\nChess,1\nJudo,2")
    assert '"Max per supervisor" is not used' in outcome.warnings


@pytest.mark.parametrize("header", ["Club,Group size,\n,From,To", "Kurs,TN mind.,TN höchstens"])
def test_both_ends_of_a_size(header):
    outcome = one_sided(CHOICES, f"{header}\nChess,1,12\nJudo,2,8")
    assert outcome.capacities() == {"Chess": 12, "Judo": 8}
    assert outcome.survey.minimums.tolist() == [1, 2]


def marks(*values):
    rows = "Tom;Chess;{}\nTom;Judo;{}\nSia;Chess;{}\nSia;Judo;{}".format(*values)
    return f"Étudiant;Projet;Note\n{rows}"


def test_marks_out_of_twenty_are_scores():
    outcome = one_sided(marks(18, 11, 9, 15))
    assert outcome.lists() == LISTS and not outcome.open_questions


@pytest.mark.parametrize("values", [("1,3", "2,7", "3,0", "1,7"), (1, 2, 2, 1), (2, 5, 4, 3)])
def test_low_marks_may_run_either_way(values):
    assert "ranks (1 is best) or scores" in one_sided(marks(*values)).open_questions[0]
    assert one_sided(marks(*values), cells="rank").lists() == LISTS


def test_pairs_whose_sides_are_unclear_are_asked_about():
    text = "Match %,Company,Intern\n91,Chess,Tom\n40,Judo,Tom\n55,Chess,Sia\n78,Judo,Sia"
    assert "Which column has the applicants?" in one_sided(text).open_questions[0]
    assert one_sided(text, columns="Intern=name").lists() == LISTS


def test_a_square_of_ranks_without_names_is_not_turned():
    lists = one_sided("Horta,Coro,Xadrez\n2,1,3\n1,3,2\n3,2,1").lists()
    assert lists["1"] == "Coro > Horta > Xadrez"


def test_both_sides_may_run_down_beside_ranks():
    files = {
        "a.csv": "Rank,Acme,Bolt\n1,Raj,Tom\n2,Tom,Sia\n3,Sia,",
        "b.csv": "Rank,Tom,Sia,Raj\n1,Acme,Bolt,Acme\n2,Bolt,Acme,",
    }
    lists = read_files("two-sided", files).lists()
    assert lists == {"Tom": "Acme > Bolt", "Sia": "Bolt > Acme", "Raj": "Acme"}


def test_a_grid_of_few_words_has_a_header():
    text = "Helper,Shirt,Bar,Gate,Till\nTom,M,Yes please,Maybe,Never\nSia,S,Never,Yes please,Maybe"
    assert one_sided(text).lists() == {"Tom": "Bar > Gate", "Sia": "Gate > Till"}


def test_a_spanish_denial_is_no_wish():
    outcome = one_sided("Alumno,Prefiero no hacer\nLuz,Coro\nPau,Judo", "name\nCoro\nJudo")
    assert outcome.lists() == {"Luz": "Judo", "Pau": "Coro"}


@pytest.mark.parametrize(
    "text",
    [
        "Team,Colleague,Days I'm elsewhere\nOps,Ines,Wed-Fri\nOps,Karl,Mon; Tue; Thu; Fri",
        "No.,Name,Mon,Tue,Wed\n1,Ines,x,x,\n2,Karl,,,x\n3,,,,\n4,,,,",
        "Name,Mon,Tue,Wed\nInes,9-noon,noon to 5,\nKarl,,,9-5",
        "Name,Verfügbar\nInes,montags und dienstags\nKarl,mittwochs",
    ],
)
def test_people_and_their_days(text):
    assert rota(text).days() == {"Ines": "2: Mo Tu", "Karl": "1: We"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("availability.csv", "Name,Day\nInes,Mon\nInes,Tue\nKarl,Fri"),
        ("poll.csv", "Name,Days I can come\nInes,Mon\nKarl,Fri"),
        ("poll.csv", "Name,Mon,Tue\nInes,x,\nKarl,,x"),
    ],
)
def test_a_table_of_available_days_is_no_pins(name, text):
    files = {"people.csv": "Name,Days\nInes,2\nKarl,1", "rooms.csv": "room,seats\nA,2", name: text}
    outcome = read_files("rota", files)
    assert not outcome.survey.pins and "Mo" in outcome.days()["Ines"]
    assert "Mo" not in outcome.days()["Karl"]
    files["people.csv"] = "Name,Days,Available\nInes,2,Wed\nKarl,1,Thu"
    (fault,) = read_files("rota", files).faults
    assert fault.file == name and "Move them into people.csv" in fault.message
