"""Ordinary tables with one thing about them that could be taken for something else."""

import pytest

from tests.reading.files import one_sided, read_files, rota


def test_a_title_that_names_the_occasion_turns_no_poll_round():
    table = "\n\nName,Mon,Tue\nOda,OK,\nPim,,OK"
    poll = rota("Holiday club\nhttps://doodle.com/poll/x" + table)
    assert (poll.days()["Oda"], poll.open_questions) == ("1: Mo", [])
    assert rota("Holiday club" + table).open_questions == ['What does "OK" mean?']
    stated = rota("Mark the days you are on holiday" + table)
    assert (stated.days()["Oda"], stated.open_questions) == ("1: Tu", [])


def test_a_poll_may_name_its_slots():
    poll = rota(",15.06.2026,16.06.2026\n,vormittags,ganztags\nOda,Ja,Nein\nPim,Nein,Ja")
    assert poll.days() == {"Oda": "1: Mo", "Pim": "1: Tu"}


def test_a_column_among_the_days_is_asked_about():
    outcome = rota("Name,1 June 2026,2 Jnue 2026,3 June 2026\nOda,yes,yes,no")
    assert outcome.open_questions == ['"2 Jnue 2026" stands among the days. Is it one?']


def test_totals_beside_days():
    assert rota("Name,Mon,Tue,Availability\nOda,1,0,1\nPim,1,1,2").days()["Oda"] == "1: Mo"
    across = "Day,Date,Oda,Pim,Total available\nMon,2026-06-15,Y,N,1\nMon,2026-06-22,Y,Y,2"
    assert rota(across).days() == {"Oda": "2: Mo Mo", "Pim": "1: Mo"}


def test_dates_in_a_rota_without_dates_are_reported():
    assert '"Unavailable" has dates' in rota("Name,Unavailable\nOda,2026-06-14").warnings


def test_rows_that_are_numbered_beside_their_people():
    text = (
        "No.,Nurse,Date,Status\n1,Oda,2026-05-04,Office\n2,Oda,2026-05-05,WFH\n3,Pim,2026-05-05,In"
    )
    assert rota(text).days() == {"Oda": "1: Mo", "Pim": "1: Tu"}


def test_a_sparse_grid_keeps_its_first_row():
    outcome = one_sided(",1,,2\n1,,2,\n,2,1,", header="no", cells="rank")
    assert outcome.lists() == {"1": "2 > 4", "2": "1 > 3", "3": "3 > 2"}


@pytest.mark.parametrize(
    "header",
    [
        "Premier choix,Deuxieme choix,Troisieme choix",
        "I scelta,II scelta,III scelta",
        "Plan A,Plan B,Plan C",
        "First choice,Backup,Second backup",
        "Main choice,Reserve 1,Reserve 2",
        "Most wanted,Next best,Third best",
        "Which do you want most?,Your second choice,And your third?",
    ],
)
def test_choices_in_order(header):
    outcome = one_sided(f"Name,{header}\nOda,Kelp,Moss,Reed\nPim,Reed,Kelp,Moss")
    assert (outcome.lists()["Oda"], outcome.open_questions) == ("Kelp > Moss > Reed", [])


@pytest.mark.parametrize("filler", ["0", "(none)"])
def test_what_fills_lists_up_is_no_place(filler):
    text = f"Name,Choice 1,Choice 2,Choice 3\nOda,101,{filler},{filler}\nPim,102,101,{filler}"
    assert one_sided(text).survey.places == ("101", "102")


def test_a_second_address_is_no_choice():
    text = (
        "Name,Email1,Rank the sessions\nOda,oda@example.org,Kelp;Moss;\nPim,pim@example.org,Moss;"
    )
    assert one_sided(text).lists() == {"Oda": "Kelp > Moss", "Pim": "Moss"}


def test_a_ranking_that_is_left_unread_is_asked_about():
    text = "Name,Choice 1,Rank the dinners\nOda,Kelp,Soup;Pie;Stew\nPim,Moss,Pie;Stew;Soup"
    assert one_sided(text).open_questions == ['What is listed under "Rank the dinners"?']


def test_avoided_things_that_nobody_wants_are_asked_about():
    text = "Name,Choice 1,Avoid\nOda,Kelp,Nuts; Milk\nPim,Moss,Eggs"
    assert one_sided(text).open_questions == ['What is listed under "Avoid"?']


def test_a_scale_in_a_header_is_no_position():
    text = "Name,Class,Kurs,Priorität (1 = höchste)\nOda,7,Kelp,2\nOda,7,Moss,1\nPim,8,Kelp,1"
    assert one_sided(text).lists() == {"Oda": "Moss > Kelp", "Pim": "Kelp"}


def test_aligned_lists_of_different_lengths():
    text = "name      first   second\nOda Fell  Kelp    Moss\nPim       Moss"
    outcome = read_files("one-sided", {"wishes.txt": text})
    assert outcome.lists() == {"Oda Fell": "Kelp > Moss", "Pim": "Moss"}


def test_a_poll_with_times_down_the_side_is_asked_about():
    outcome = one_sided("Time,Oda,Pim\n279702000,1,0\n279702900,1,1")
    assert outcome.survey.applicants == ("Oda", "Pim")
    assert outcome.open_questions == ["Which way does the table run?"]
