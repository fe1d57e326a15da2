"""Small files in which the neighbouring cells, or the rest of a header, decide the reading."""

import pytest

from tests.reading.files import one_sided, read_files, rota

RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
HIGH_IS_BEST, LOW_IS_BEST = "\nOda,3,2,1\nPim,1,3,2", "\nOda,1,2,3\nPim,3,1,2"


def form(question):
    return "name," + ",".join(f'"{question} [{place}]"' for place in ("Kelp", "Moss", "Reed"))


@pytest.mark.parametrize(
    ("question", "rows"),
    [
        ("Rank them and give your favourite the highest number", HIGH_IS_BEST),
        ("Rank from least to most preferred", HIGH_IS_BEST),
        ("Ordena de menor a mayor interés", HIGH_IS_BEST),
        ("Dê uma nota de 1 a 3", HIGH_IS_BEST),
        ("Score your first choice 1, your second 2", LOW_IS_BEST),
        ("Rank by distance from least to most", LOW_IS_BEST),
    ],
)
def test_the_rest_of_a_question_outweighs_its_verb(question, rows):
    read = one_sided(form(question) + rows)
    assert (read.lists(), read.open_questions) == (RANKED, [])


@pytest.mark.parametrize("question", ["Rank in reverse order", "Rank from lowest to highest"])
def test_an_order_that_is_used_both_ways_is_asked_about(question):
    assert "ranks" in one_sided(form(question) + HIGH_IS_BEST).open_questions[0]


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


def test_titles_of_two_lines_over_each_part_are_nobody():
    read = rota(
        "name,Mon,Tue\nKitchen,,\nWe cook for all.,,\nOda Fell,y,n\nPim Gale,n,y\n,,\n"
        "Garden,,\nWeeds and beds,,\nRuna Holt,y,y"
    )
    assert list(read.days()) == ["Oda Fell", "Pim Gale", "Runa Holt"]


def test_typed_days():
    read = rota('name,days,Which days?\nOda,1,"Mon-Wed (not Tue)"\nPim,1,da martedì a giovedì')
    assert read.days() == {"Oda": "1: Mo We", "Pim": "1: Tu We Th"}


def by_day(title, yes, no):
    return f"name,day,{title}\nOda,Mon,{yes}\nOda,Tue,{no}\nPim,Mon,{no}\nPim,Tue,{yes}"


def test_words_of_absence_count_under_any_header():
    read = rota(by_day("Type", "Office", "Holiday"))
    assert (read.days(), read.open_questions) == ({"Oda": "1: Mo", "Pim": "1: Tu"}, [])


def test_a_bare_no_beside_a_day_is_asked_about():
    text = by_day("Entry", "yes", "no")
    assert '"Entry"' in rota(text).open_questions[0]
    assert rota(text, columns="Entry=can come that day").days()["Oda"] == "1: Mo"


def test_one_unknown_word_does_not_hide_the_absences():
    text = by_day("Status", "Office", "Leave") + "\nPim,Wed,Client visit"
    assert any("Client visit" in question for question in rota(text).open_questions)
    assert rota(text, words="Client visit=0").days()["Pim"] == "1: Tu"


def test_a_running_id_names_nobody():
    rows = "1,E1,Mon,true\n2,E1,Tue,false\n3,E2,Mon,false\n4,E2,Tue,true"
    read = rota(f"record_id,tutor_id,exam_day,available\n{rows}")
    assert (read.days(), read.open_questions) == ({"E1": "1: Mo", "E2": "1: Tu"}, [])


def test_refusals_and_favourites_are_exceptions():
    text = "name,date,availability\nOda,2026-03-02,UNAVAILABLE\nOda,2026-03-03,PREFER_2\n"
    text += "Pim,2026-03-04,UNAVAILABLE"
    read = rota(text)
    assert read.days() == {"Oda": "2: Tu We", "Pim": "2: Mo Tu"}
    assert "no row" in read.open_questions[0]
    assert rota(text, columns="date=available").days()["Oda"] == "1: Tu"
