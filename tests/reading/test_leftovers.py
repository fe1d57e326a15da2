"""Files whose cells, or the rest of whose headers, settle what a keyword does not."""

import pytest

import solvers
from tests.reading.files import one_sided, read_files, rota

RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
CHOICES = "name,choice 1,choice 2\nOda,Kelp,Moss\nPim,Moss,Kelp"


@pytest.mark.parametrize(
    "title", ["Interest in {} (1 low - 3 high)", "{} - marks out of 3", "Envie sur 3 [{}]"]
)
def test_what_all_headers_say_is_the_scale(title):
    header = ",".join(map(title.format, ("Kelp", "Moss", "Reed")))
    read = one_sided(f"name,{header}\nOda,3,2,1\nPim,1,3,2")
    assert (read.lists(), read.open_questions) == (RANKED, [])


def test_words_that_the_places_share_stay_in_their_names():
    assert one_sided("name,Rising Stars,All Stars\nOda,1,2").lists() == {
        "Oda": "Rising Stars > All Stars"
    }
    assert one_sided("name,Kelp (5 points),Moss (5 points)\nOda,1,2").lists() == {
        "Oda": "Kelp (5 points) > Moss (5 points)"
    }


@pytest.mark.parametrize(
    "text",
    [
        "Oda: Kelp Moss Reed\nPim: Moss Reed Kelp",
        "Oda - Kelp, Moss, Reed\nPim - Moss, Reed, Kelp",
        "Wunsch,Oda,Pim\n1.,Kelp,Moss\n2.,Moss,Reed\n3.,Reed,Kelp",
        "name,place,choice_no\nOda,Reed,3\nOda,Kelp,1\nOda,Moss,2\n"
        "Pim,Moss,1\nPim,Kelp,3\nPim,Reed,2",
    ],
)
def test_lists_written_in_other_ways(text):
    assert one_sided(text).lists() == RANKED


def test_words_that_keep_their_order_are_one_name():
    assert one_sided("Oda: Sea Kelp\nPim: Sea Kelp").lists()["Oda"] == "Sea Kelp"


def test_a_dash_may_be_part_of_a_name():
    read = one_sided("S1 - Oda,Kelp,Moss\nS2 - Pim,Moss,Kelp")
    assert read.lists()["S1 - Oda"] == "Kelp > Moss"


def test_codes_such_as_e1_are_no_positions():
    read = one_sided("etudiant,Kelp,Moss\nE1,9,6\nE2,4,7\nE3,5,9", cells="score")
    assert read.lists()["E1"] == "Kelp > Moss"


def test_numbers_under_numbered_preferences_are_choices():
    read = one_sided("Nom,Préférence 1,Préférence 2,Préférence 3\nOda,3,1,2\nPim,2,3,1")
    assert read.lists()["Oda"] == "3 > 1 > 2"


def test_numbers_too_high_for_ranks_may_be_choices():
    text = "name,project 1,project 2,project 3,project 4"
    text += "".join(f"\nS{n},{n + 9},{n},{n + 4},{n + 2}" for n in range(1, 10))
    assert "may be choices in order" in one_sided(text).open_questions[0]
    assert one_sided(text, numbered_columns="choices").lists()["S1"] == "10 > 1 > 5 > 3"


def test_a_disliked_pair_comes_after_one_without_a_row():
    text = "name,place,preference\nOda,Kelp,like\nOda,Reed,dislike\nPim,Moss,like"
    read = one_sided(text)
    assert read.lists()["Oda"] == "Kelp > Moss > Reed"
    assert len(read.open_questions) == 1
    assert one_sided(text, others="refused").lists()["Oda"] == "Kelp > Reed"


@pytest.mark.parametrize(
    "header",
    [
        "Project,Contact,Capacity\n(title),(email),(students)",
        "Partner,,Agreement\nCity,Floor,Places",
        "Angebot,Teilnehmer,\n,von,bis",
        "Ward,Beds,Posts available",
    ],
)
def test_the_capacity_is_found(header):
    read = one_sided(CHOICES, f"{header}\nKelp,1,3\nMoss,0,2")
    assert read.capacities() == {"Kelp": 3, "Moss": 2}


def test_supervisors_may_stand_before_their_places():
    files = {
        "applicants.csv": CHOICES,
        "places.csv": "Teacher,Club,Places\nRoe,Kelp,2\nRoe,Moss,2",
        "supervisors.csv": "Teacher,Max load\nRoe,1",
    }
    assert read_files("one-sided", files).survey.supervisors.of_place.tolist() == [0, 0]


def test_a_row_of_questions_above_recurring_answers_is_a_header():
    rows = "".join(f"\nKid {name},Kelp,Moss" for name in ("Oda", "Pim", "Runa", "Sef", "Tam"))
    assert len(one_sided("Sprog,Choice A,Choice B" + rows).lists()) == 5


def test_people_who_list_each_other_are_no_header():
    read = read_files("roommates", {"people.csv": "aa,bb,cc\nbb,aa,cc\ncc,bb,aa"})
    assert read.dataset.instance.names == ("aa", "bb", "cc")


def test_none_does_not_make_a_column_one_of_ratings():
    text = "Name,Diet,Option 1,Option 2\nOda,none,Kelp,Moss\nPim,vegan,Moss,Kelp"
    assert one_sided(text).lists() == {"Oda": "Kelp > Moss", "Pim": "Moss > Kelp"}


def test_a_sentence_among_the_names_is_asked_about():
    read = rota("name,Mon,Tue\nOda Fell,y,n\nAnything goes!,,\nPim Gale,n,y")
    assert read.open_questions == ['Nothing stands beside "Anything goes!". What is that?']


@pytest.mark.parametrize("header", ["Room,Desks,Quiet", "Büro,Plätze,Ruhig"])
def test_rooms_named_like_dates_are_not_turned(header):
    read = rota("name,Mon\nOda,y", f"{header}\n2.01,4,yes\n2.02,4,no\n2.05,3,no\nAnnex,2,yes")
    assert (read.survey.rooms, read.open_questions) == (("2.01", "2.02", "2.05", "Annex"), [])


def test_the_second_best_day_suits_less():
    read = rota("name,days,Best day,Second best day\nOda,1,Tuesday,Monday")
    monday, tuesday = read.survey.ratings[0]
    assert tuesday > monday > 0


def test_spanish_letters_and_hedged_counts():
    text = "name,days,available\nOda,2 (maybe 3),L-J\nPim,1,M y V"
    assert rota(text).days() == {"Oda": "3: Mo Tu We Th", "Pim": "1: Tu Fr"}
    assert "Monday or martes" in rota(f"{text}\nRuna,1,M").faults[0].message


def test_numbered_days_may_have_hours():
    read = rota("name,Day 1 - 8am-4pm,Day 1 - 4pm-8am\nOda,0,1\nPim,1,0")
    assert read.dataset.instance.available.tolist() == [[False, True], [True, False]]


def test_a_day_that_is_only_ruled_out_is_named():
    assert "does not include Sat" in rota("name,unavailable\nOda,Sat\nPim,Mon").warnings


def test_rows_in_which_nobody_comes_are_asked_about():
    text = "name,day,availability\nOda,Mon,no\nOda,Tue,no\nPim,Fri,no"
    assert "only their absences" in rota(text).open_questions[0]
    answered = rota(text, columns="day=unavailable; availability=ignored")
    assert answered.days() == {"Oda": "3: We Th Fr", "Pim": "4: Mo Tu We Th"}


def test_an_assignment_has_its_places_under_any_header(tmp_path):
    (path := tmp_path / "given.csv").write_text("Student,Year,Centre\nOda,2,Moss\nPim,1,Kelp")
    result = solvers.check(one_sided(CHOICES).dataset, path)
    assert [row["place"] for row in result.assignment] == ["Moss", "Kelp"]
