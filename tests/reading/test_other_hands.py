"""Scales, headers and shapes as other people and their tools write them."""

import pytest

from tests.reading.files import one_sided, read_files, rota, text_of

CHOICES = "name,choice 1,choice 2\nAda,Fern,Gorse\nBo,Gorse,Fern"


def rated(*answers):
    rows = [("name", "Fern", "Gorse", "Heath"), ("Ada", *answers), ("Bo", *answers[::-1])]
    return one_sided(text_of(rows))


@pytest.mark.parametrize(
    "answers",
    [
        ("Would love to teach", "Could teach if needed", "Can't teach"),
        ("I want to review it", "I can review it", "Schedule conflict"),
        ("Oui, absolument", "Oui, pourquoi pas", "Je ne peux pas"),
        ("Mi piace molto", "Mi piace poco", "Per niente interessato"),
    ],
)
def test_a_scale_is_read_around_its_verbs_and_denials(answers):
    outcome = rated(*answers)
    assert outcome.lists() == {"Ada": "Fern > Gorse", "Bo": "Heath > Gorse"}
    assert not outcome.open_questions


def test_a_denial_that_is_no_refusal_is_asked_about():
    assert rated("Can't wait", "Maybe", "No").open_questions[0] == 'What is "Can\'t wait" worth?'


def test_different_answers_never_tie_without_a_warning():
    tie = '"Yes, at a stretch" and "Yes, with bells on" count as equally good'
    assert tie in rated("Yes, with bells on", "Yes, at a stretch", "No").warnings
    assert tie in rota('name,Mon,Tue\nAda,"Yes, with bells on","Yes, at a stretch"').warnings
    assert "equally" not in rota("name,Mon,Tue,Wed,Thu\nAda,yes,x,9-5,10-4").warnings


@pytest.mark.parametrize(
    ("question", "first"),
    [("Interesse (3 = muito, 1 = pouco)", "Heath"), ("Keuze (1 = liefst)", "Fern")],
)
def test_the_ends_of_a_scale_are_known_in_other_languages(question, first):
    outcome = one_sided(
        f'name,"{question} [Fern]","{question} [Gorse]","{question} [Heath]"\nAda,1,2,3'
    )
    assert outcome.lists()["Ada"].startswith(first)
    assert not outcome.open_questions


def test_marks_that_look_like_ranks_are_asked_about():
    assert one_sided("name,Eine Note [Fern],Eine Note [Gorse]\nAda,1,2\nBo,2,1").open_questions


def test_a_column_that_may_describe_people_is_asked_about():
    grid = "name,{},Fern,Gorse,Heath\n"
    few = grid.format("Floor") + "Ada,2,5,4,4\nBo,3,2,2,5"
    assert one_sided(few, cells="score").open_questions == ['Is "Floor" one of the places?']
    rows = [(f"P{n}", n % 2 + 1, n % 5 + 1, (n + 2) % 5 + 1, (n + 3) % 5 + 1) for n in range(10)]
    many = one_sided(grid.format("Cabin") + text_of(rows), cells="score")
    assert many.open_questions == ['Is "Cabin" one of the places?']


def test_moodle_has_three_columns_for_each_option_and_the_highest_is_best():
    header = [o + end for o in ("Fern", "Gorse") for end in ("", " - Text", " - Allocation")]
    rows = [
        ("name", *header),
        ("Ada", 1, 1, "", 2, "2 - Best", 1),
        ("Bo", 2, "2 - Best", 1, 1, 1, ""),
    ]
    assert one_sided(text_of(rows)).lists() == {"Ada": "Gorse > Fern", "Bo": "Fern > Gorse"}


def test_a_grid_with_places_in_its_corner_is_asked_about_and_can_be_turned():
    grid = "Course code,Course name,Ada,Bo\nC1,Ferns,5,2\nC2,Gorses,3,4"
    assert one_sided(grid, cells="score").open_questions == ["Which way does the table run?"]
    turned = one_sided(grid, cells="score", turned="applicants=yes")
    assert turned.lists() == {"Ada": "C1 > C2", "Bo": "C2 > C1"}


def test_bounds_under_a_spanning_header_are_part_of_it():
    places = "Angebot,Teilnehmer,\nTitel,mindestens,höchstens\nFern,0,3\nGorse,1,4"
    assert one_sided(CHOICES, places).capacities() == {"Fern": 3, "Gorse": 4}


def test_a_row_without_a_forms_records_is_part_of_the_header():
    form = "RespondentID,Email Address,Name,Rank the rooms,\n,,,60,61\n"
    form += "907,a@example.org,Ada,2,1\n908,b@example.org,Bo,1,2"
    assert one_sided(form).lists() == {"Ada": "61 > 60", "Bo": "60 > 61"}


@pytest.mark.parametrize("title", ["Betreuer", "Encadrant", "PI"])
def test_supervisors_are_known_by_their_name_or_by_their_column(title):
    places = f"place,seats,{title}\nFern,2,Dr Ash\nGorse,2,Dr Ash"
    files = {
        "applicants.csv": CHOICES,
        "places.csv": places,
        f"{title}.csv": f"{title},max\nDr Ash,1",
    }
    assert list(read_files("one-sided", files).survey.supervisors.names) == ["Dr Ash"]


@pytest.mark.parametrize(
    "text", ["Geen keuze", "Pas de 2e vœu", "weiß nicht", "Pas encore répondu"]
)
def test_no_choice_is_no_place(text):
    assert set(one_sided(f"{CHOICES}\nCy,Fern,{text}").capacities()) == {"Fern", "Gorse"}


def test_a_word_for_striking_out_is_no_choice():
    lists = one_sided("name,Erstwahl,Abwahl\nAda,Fern,Gorse\nBo,Gorse,Fern").lists()
    assert lists == {"Ada": "Fern", "Bo": "Gorse"}


def test_the_option_of_a_pair_is_what_varies_in_a_persons_rows():
    slots = "volunteer,time,available\nAda,Early,1\nAda,Late,0\nBo,Early,0\nBo,Late,1"
    assert one_sided(slots).lists() == {"Ada": "Early", "Bo": "Late"}
    wishes = "Matr,Wer,Was,rank\nm1,Ada,Fern,1\nm1,Ada,Gorse,2\nm2,Bo,Gorse,1"
    assert one_sided(wishes).lists() == {"m1": "Fern > Gorse", "m2": "Gorse"}


@pytest.mark.parametrize(
    "people",
    [
        "name,Mon start,Mon finish,Tue start,Tue finish\nAda,9,16,,\nBo,0,0,8:30,12",
        "name,lundi,mardi\nAda,de 14h à 18h,\nBo,unkown,jusqu'à 15h",
        "name,Montag (5 = am liebsten),Dienstag (5 = am liebsten)\nAda,5,1\nBo,2,4",
        "name,Day,Time,Available\nAda,Mon,FN,no\nAda,Mon,AN,yes\nAda,Tue,AN,no\nBo,Tue,FN,yes",
        ",Can make it,Ada,Bo\n2026-03-02,1,yes,no\n2026-03-03,1,no,yes",
        "name,Available dates\nAda,March Monday 2nd\nBo,March Tuesday 3rd",
        "name,Veces por semana,Días\nAda,1,lunes solamente\nBo,1,martes es bueno",
    ],
)
def test_further_ways_to_give_days(people):
    assert rota(people).days() == {"Ada": "1: Mo", "Bo": "1: Tu"}


def test_a_full_stop_does_not_weaken_a_must():
    rooms = "room,seats,quiet\nD1,1,yes"
    plain, stopped = (rota(f"name,Mon,quiet\nAda,yes,{t}", rooms).survey for t in ("must", "Must."))
    assert plain == stopped != rota("name,Mon,quiet\nAda,yes,5", rooms).survey
