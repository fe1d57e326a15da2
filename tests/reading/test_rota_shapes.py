"""Days as rows, codes and exceptions, and what else a rota's tables may hold."""

import pytest

from tests.reading.files import one_sided, rota, text_of


def by_day(title, yes, no):
    return f"name,day,{title}\nOda,Mon,{yes}\nOda,Tue,{no}\nPim,Mon,{no}\nPim,Tue,{yes}"


def rated(*answers):
    rows = [("name", "Fern", "Gorse", "Heath"), ("Ada", *answers), ("Bo", *answers[::-1])]
    return one_sided(text_of(rows))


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
    assert rota("name,unavailable\nOda,Sat\nPim,Mon").days()["Pim"] == "5: Tu We Th Fr Sa"
    assert "does not include Sat" in rota("name,available,unavailable\nOda,any,Sat").warnings


def test_rows_in_which_nobody_comes_are_asked_about():
    text = "name,day,availability\nOda,Mon,no\nOda,Tue,no\nPim,Fri,no"
    assert "only their absences" in rota(text).open_questions[0]
    answered = rota(text, columns="day=unavailable; availability=ignored")
    assert answered.days() == {"Oda": "3: We Th Fr", "Pim": "4: Mo Tu We Th"}


def test_titles_of_two_lines_over_each_part_are_nobody():
    read = rota(
        "name,Mon,Tue\nKitchen,,\nWe cook for all.,,\nOda Fell,y,n\nPim Gale,n,y\n,,\n"
        "Garden,,\nWeeds and beds,,\nRuna Holt,y,y"
    )
    assert list(read.days()) == ["Oda Fell", "Pim Gale", "Runa Holt"]


def test_typed_days():
    read = rota('name,days,Which days?\nOda,1,"Mon-Wed (not Tue)"\nPim,1,da martedì a giovedì')
    assert read.days() == {"Oda": "1: Mo We", "Pim": "1: Tu We Th"}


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


def test_different_answers_never_tie_without_a_warning():
    tie = '"Yes, at a stretch" and "Yes, with bells on" count as equally good'
    assert tie in rated("Yes, with bells on", "Yes, at a stretch", "No").warnings
    assert tie in rota('name,Mon,Tue\nAda,"Yes, with bells on","Yes, at a stretch"').warnings
    assert "equally" not in rota("name,Mon,Tue,Wed,Thu\nAda,yes,x,9-5,10-4").warnings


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
