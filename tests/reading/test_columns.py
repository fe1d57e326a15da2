"""Which columns are names, places, seats or something else, and where the header ends."""

import pytest

import solvers
from tests.reading.files import one_sided, read_files, text_of

RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
CHOICES = "name,choice 1,choice 2\nOda,Kelp,Moss\nPim,Moss,Kelp"
FERN_OR_GORSE = "name,choice 1,choice 2\nAda,Fern,Gorse\nBo,Gorse,Fern"


def form(question):
    return "name," + ",".join(f'"{question} [{place}]"' for place in ("Kelp", "Moss", "Reed"))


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


def test_an_assignment_has_its_places_under_any_header(tmp_path):
    (path := tmp_path / "given.csv").write_text("Student,Year,Centre\nOda,2,Moss\nPim,1,Kelp")
    result = solvers.check(one_sided(CHOICES).dataset, path)
    assert [row["place"] for row in result.assignment] == ["Moss", "Kelp"]


def test_a_column_of_ones_among_ratings_is_no_column_of_ticks():
    read = one_sided(form("From -2 (hate) to 2 (love)") + "\nOda,2,1,-2\nPim,-1,1,2")
    assert read.lists() == {"Oda": "Kelp > Moss", "Pim": "Reed > Moss"}


@pytest.mark.parametrize("title", ["Pets", "Number of pets"])
def test_a_column_that_spoils_one_ranking_is_asked_about(title):
    read = one_sided(f"name,Kelp,Moss,Reed,{title}\nOda,1,2,3,0\nPim,3,1,2,1\nRuna,2,1,3,0")
    assert f'"{title}"' in read.open_questions[0]


def test_columns_without_a_header_that_keep_to_themselves():
    rows = "Oda,{},Kelp,Moss\nPim,{},Moss,Kelp\nRuna,{},Kelp,Moss"
    assert one_sided(rows.format("7a", "7a", "7b")).lists()["Oda"] == "Kelp > Moss"
    assert "column 2" in one_sided(rows.format("Oak", "Oak", "Elm")).open_questions[0]
    assert one_sided(rows.format(20931, 20944, 20950)).open_questions == []


def test_small_grids_without_names():
    read = one_sided("1 2 3\n2 1 3\n2 3 1", header="no", cells="rank")
    assert read.lists()["3"] == "3 > 1 > 2"
    scores = "9,4,1\n2,7,5"
    assert "column 1" in one_sided(scores, header="no", cells="score").open_questions[0]
    read = one_sided(scores, header="no", cells="score", columns="column 1=option")
    assert read.lists() == {"1": "1 > 2 > 3", "2": "2 > 3 > 1"}


def test_pairs_are_named_by_the_name_beside_the_number():
    rows = "41,Oda Fell,Kelp,1\n41,Oda Fell,Moss,2\n42,Pim Gale,Moss,1\n42,Pim Gale,Kelp,2"
    read = one_sided(f"Matr.-Nr.,Teilnehmer,Veranstaltung,Rang\n{rows}")
    assert read.lists() == {"Oda Fell": "Kelp > Moss", "Pim Gale": "Moss > Kelp"}


def test_supervisors_cited_by_another_column():
    files = {
        "applicants.csv": "name,choice 1\nOda,Kelp\nPim,Moss",
        "places.csv": "name,supervisor\nKelp,v@example.org\nMoss,q@example.org",
        "supervisors.csv": "name,email,capacity\nQuill,q@example.org,1\nVane,v@example.org,2",
    }
    supervisors = read_files("one-sided", files).survey.supervisors
    assert [supervisors.names[number] for number in supervisors.of_place] == ["Vane", "Quill"]


def test_a_column_that_may_describe_people_is_asked_about():
    grid = "name,{},Fern,Gorse,Heath\n"
    few = grid.format("Floor") + "Ada,2,5,4,4\nBo,3,2,2,5"
    assert one_sided(few, cells="score").open_questions == ['Is "Floor" one of the places?']
    rows = [(f"P{n}", n % 2 + 1, n % 5 + 1, (n + 2) % 5 + 1, (n + 3) % 5 + 1) for n in range(10)]
    many = one_sided(grid.format("Cabin") + text_of(rows), cells="score")
    assert many.open_questions == ['Is "Cabin" one of the places?']


def test_a_grid_with_places_in_its_corner_is_asked_about_and_can_be_turned():
    grid = "Course code,Course name,Ada,Bo\nC1,Ferns,5,2\nC2,Gorses,3,4"
    assert one_sided(grid, cells="score").open_questions == ["Which way does the table run?"]
    turned = one_sided(grid, cells="score", turned="applicants=yes")
    assert turned.lists() == {"Ada": "C1 > C2", "Bo": "C2 > C1"}


def test_bounds_under_a_spanning_header_are_part_of_it():
    places = "Angebot,Teilnehmer,\nTitel,mindestens,höchstens\nFern,0,3\nGorse,1,4"
    assert one_sided(FERN_OR_GORSE, places).capacities() == {"Fern": 3, "Gorse": 4}


def test_a_row_without_a_forms_records_is_part_of_the_header():
    form = "RespondentID,Email Address,Name,Rank the rooms,\n,,,60,61\n"
    form += "907,a@example.org,Ada,2,1\n908,b@example.org,Bo,1,2"
    assert one_sided(form).lists() == {"Ada": "61 > 60", "Bo": "60 > 61"}


@pytest.mark.parametrize("title", ["Betreuer", "Encadrant", "PI"])
def test_supervisors_are_known_by_their_name_or_by_their_column(title):
    places = f"place,seats,{title}\nFern,2,Dr Ash\nGorse,2,Dr Ash"
    files = {
        "applicants.csv": FERN_OR_GORSE,
        "places.csv": places,
        f"{title}.csv": f"{title},max\nDr Ash,1",
    }
    assert list(read_files("one-sided", files).survey.supervisors.names) == ["Dr Ash"]


@pytest.mark.parametrize(
    "text", ["Geen keuze", "Pas de 2e vœu", "weiß nicht", "Pas encore répondu"]
)
def test_no_choice_is_no_place(text):
    assert set(one_sided(f"{FERN_OR_GORSE}\nCy,Fern,{text}").capacities()) == {"Fern", "Gorse"}


def test_the_option_of_a_pair_is_what_varies_in_a_persons_rows():
    slots = "volunteer,time,available\nAda,Early,1\nAda,Late,0\nBo,Early,0\nBo,Late,1"
    assert one_sided(slots).lists() == {"Ada": "Early", "Bo": "Late"}
    wishes = "Matr,Wer,Was,rank\nm1,Ada,Fern,1\nm1,Ada,Gorse,2\nm2,Bo,Gorse,1"
    assert one_sided(wishes).lists() == {"m1": "Fern > Gorse", "m2": "Gorse"}
