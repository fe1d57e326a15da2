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


RANKED = "Name,Kelp,Moss,Reed\nOda,1,2,3\nPim,3,1,2\nRu,2,3,1"


@pytest.mark.parametrize("row", ["No. of 1st choices,1,1,1", "Total pupils,3,,", "TOTAL,,,£90"])
def test_a_tally_is_nobody(row):
    assert one_sided(f"{RANKED}\n{row}").survey.applicants == ("Oda", "Pim", "Ru")


def test_a_footnote_may_state_the_scale():
    outcome = one_sided(RANKED + '\n\n"Points: 3 for your favourite, and 1 for the worst"')
    assert (outcome.lists()["Oda"], outcome.open_questions) == ("Reed > Moss > Kelp", [])


def test_several_columns_around_the_ranks():
    rows = zip(RANKED.split("\n")[1:] * 2, "ABCDEF", (1, 2, 2, 1, 3, 1), strict=True)
    text = "".join(f"\n{mark}{row},{n},{n % 2 + 1}" for row, mark, n in rows)
    outcome = one_sided("Name,Kelp,Moss,Reed,version,shard" + text)
    assert (outcome.survey.places, outcome.open_questions) == (("Kelp", "Moss", "Reed"), [])


@pytest.mark.parametrize(
    "places",
    [
        "Group,Maximum\nname,number\nKelp,3\nMoss,2",
        "place,capacity\nvarchar(40),int\nKelp,3\nMoss,2",
        "Club,Min age,duration_min,Upper limit,Lower limit\nKelp,9,60,3,1\nMoss,7,90,2,0",
    ],
)
def test_capacities(places):
    outcome = one_sided("Name,Choice 1\nOda,Kelp", places)
    assert (outcome.capacities(), outcome.open_questions) == ({"Kelp": 3, "Moss": 2}, [])


def test_supervisors_are_known_by_the_places_that_share_them():
    files = {
        "a.csv": "Pupil,1st choice\nOda,Kelp\nPim,Moss",
        "b.csv": "Teacher,Club,Places\nMr Day,Kelp,2\nMr Day,Moss,3\nMs Ali,Reed,1",
        "c.csv": "Teacher,Load\nMr Day,4\nMs Ali,1",
    }
    supervisors = read_files("one-sided", files).survey.supervisors
    assert (supervisors.names, supervisors.of_place.tolist()) == (("Mr Day", "Ms Ali"), [0, 0, 1])


def test_both_sides_down_columns_beside_a_table_called_places():
    files = {
        "students.csv": ",Oda,Pim,Ru\n1st,Vets,Garage,Vets\n2nd,Garage,Vets,",
        "employers.csv": ",Vets,Garage\n1st,Ru,Oda\n2nd,Oda,Pim",
        "places.csv": "Employer,Places\nVets,2\nGarage,1",
    }
    outcome = read_files("two-sided", files)
    assert outcome.lists(of_places=True)["Vets"] == "Ru > Oda"
    assert outcome.capacities() == {"Vets": 2, "Garage": 1}


def test_a_scale_in_the_corner_is_kept_when_the_table_is_turned():
    text = "Date (x = away),Oda,Pim\n2026-06-01,x,\n2026-06-02,,x"
    assert rota(text).days() == {"Oda": "1: Tu", "Pim": "1: Mo"}


@pytest.mark.parametrize(
    "text",
    [
        "Name,lun 15/06,mar 16/06\nOda,no,sì\nPim,sì,no",
        "Pattern,Staff member\nTue,Oda\nMon,Pim",
        "Date,Start,Employee\n2026-06-02,09:00,Oda\n2026-06-02,13:00,Oda\n2026-06-01,09:00,Pim",
        ",lundi 16 novembre 2026,mardi 17 novembre 2026\n,Journée,Matin\nOda,/,Oui\nPim,Oui,Non",
        "Name,Mon,Tue\nOda,vrij,9-12u\nPim,8a-4p,vrij",
        "Name,Day 1,Day 2\nOda,Tuesday,\nPim,Monday,",
        'Name,Which days?\nOda,"Tue, no problem"\nPim,Mon',
    ],
)
def test_the_same_days(text):
    assert rota(text).days() == {"Oda": "1: Tu", "Pim": "1: Mo"}


def test_a_column_that_adds_up_the_others_is_no_place():
    text = "Name,Kelp,Moss,Reed,Spent\nOda,60,30,10,100\nPim,30,15,45,90"
    assert one_sided(text, cells="score").survey.places == ("Kelp", "Moss", "Reed")


@pytest.mark.parametrize("places", ["Red,Green,Gold", "Desk,Clinic,Online"])
def test_words_of_a_scale_may_be_places(places):
    first, second, third = places.split(",")
    outcome = one_sided(f"Oda,{places}\nPim,{third},{first},{second}")
    assert outcome.lists()["Oda"] == f"{first} > {second} > {third}"


def test_options_with_dashes_under_a_form_s_question():
    text = "Name,Rank these - Art - Day,Rank these - Law - Day,Rank these - Law - Late\nOda,3,2,1"
    assert one_sided(text).lists() == {"Oda": "Law - Late > Law - Day > Art - Day"}


def test_rows_are_not_numbered_in_silence_beside_a_column_of_names():
    outcome = one_sided("Preference,Site,Nurse\n20,Kelp,Oda\n-5,Moss,Oda\n3,Kelp,Pim")
    assert 'Does "Nurse" have the names?' in outcome.open_questions


@pytest.mark.parametrize(
    "text",
    [
        'Name,"Your days, favourite first"\nOda,Wed;Tue;Mon',
        "Name,"
        + ",".join(f"Rank (1 = worst) [{d}]" for d in ("Mon", "Tue", "Wed"))
        + "\nOda,1,2,3",
    ],
)
def test_every_ranked_day_will_do(text):
    assert rota(text).survey.ratings.tolist() == [[3, 4, 5]]


def test_a_poll_called_desks():
    poll = {"Desks.csv": ",2026-09-07,2026-09-08\nOda,Yes,No"}
    assert read_files("rota", poll, desks=3).days() == {"Oda": "1: Mo"}


@pytest.mark.parametrize(
    "text",
    [
        ",who,squad,similarity\n0,Oda,Kelp,0.2\n1,Oda,Moss,0.9\n2,Pim,Kelp,0.7\n3,Pim,Moss,0.1",
        "Round,Fellow,Host,Rank\nA,Oda,Kelp,2\nA,Oda,Moss,1\nA,Pim,Kelp,1\nA,Pim,Moss,2",
        "Player,Role,Overall (/15)\nOda,Kelp,7\n,Moss,12\nPim,Kelp,9\n,Moss,3",
        "ID,Name,Student number,Name2,Choice 1,Choice 2\n1,,77,Oda,Moss,Kelp\n2,,78,Pim,Kelp,Moss",
        "# best first\nOda: Moss Kelp\nPim: Kelp Moss",
        "Coach,Squad,Score,Why\nOda,Kelp,2,\nOda,Moss,9,near\nPim,Kelp,8,\nPim,Moss,3,",
        ",rank,rank\nteam,Kelp,Moss\nemployee,,\nOda,2,1\nPim,1,2",
        "Oda,Moss,Kelp,07700 900868\nPim,Kelp,Moss,07700 900463",
        "Kelp,Moss,Volunteer\n0.5,2.5,Oda\n3.5,2.5,Pim",
        "Teacher's name,Child's name,Choice 1,Choice 2\nMr Day,Oda,Moss,Kelp\nMs Ali,Pim,Kelp,Moss",
        "Name,UTC offset,Kelp (score),Moss (score)\nOda,5,2,9\nPim,1,8,3",
        "Stars out of 2 (more stars = keener)\nName,Kelp,Moss\nOda,1,2\nPim,2,1",
        ",Water,,Land\nScout,Kelp,Moss,Reed\nOda,2,1,\nPim,1,2,",
        ",Oda,Pim\n0,Moss,Kelp\n1,Kelp,Moss",
        "name Kelp Moss\nOda 2 1\nPim 1 2",
        "Student,,Choice,\nName,Class,1,2\nOda,8a,Moss,Kelp\nPim,8b,Kelp,Moss",
        'Name,Your favourite,"If that is not available, which instead?"'
        "\nOda,Moss,Kelp\nPim,Kelp,Moss",
        "Student ID,Student,Module,Preference order"
        "\ns1,Oda,Moss,1\ns1,Oda,Kelp,2\ns2,Pim,Kelp,1\ns2,Pim,Moss,2",
        "Name,Which would you like most?,Your next choice?\nOda,Moss,Kelp\nPim,Kelp,Moss",
        "Name,First choice,If you can't have your first choice what would you like?"
        "\nOda,Moss,Kelp\nPim,Kelp,Moss",
        '"name" "Kelp" "Moss"\n"Oda" 2 1\n"Pim" 1 2',
    ],
)
def test_the_same_lists(text):
    assert one_sided(text).lists() == {"Oda": "Moss > Kelp", "Pim": "Kelp > Moss"}


def test_those_to_avoid_may_come_before_the_names():
    text = "Keep away from,Camper\nBo,Al\nAl,Bo\nDi,Cy\nCy,Di"
    assert read_files("roommates", {"cabins.csv": text}).lists()["Al"] == "Cy = Di"


def test_a_backup_day_comes_second_wherever_it_stands():
    outcome = rota("Name,Backup day,Preferred day\nOda,Mon,Tue\nPim,Tue,Mon")
    assert (outcome.survey.ratings.tolist(), outcome.open_questions) == ([[4, 5], [5, 4]], [])


def test_columns_and_rows_that_describe_the_days():
    across = (
        "Date,Opposition,Oda,Pim\n2026-05-04,Ashby,Y,N\n2026-05-05,Kirton,N,Y\n2026-05-06,Welby,N,N"
    )
    weeks = ",Week 1,,Week 2\nParent,Mon 4 May,Tue 5 May,Mon 11 May\nOda,yes,,\nPim,,yes,"
    assert rota(across).days() == rota(weeks).days() == {"Oda": "1: Mo", "Pim": "1: Tu"}
