"""Sheets as organisers keep them: with headings, remarks, extra columns and tables on the side."""

import pytest

from tests.reading.files import one_sided, read_files, rota

CHOICES = "name,choice 1,choice 2\nInes,Judo,Chess\nKarl,Chess,Judo\n"
LISTS = {"Ines": "Judo > Chess", "Karl": "Chess > Judo"}
PEOPLE = "Name,Days\nInes,2\nKarl,3"


def in_sections(first, second):
    header, ines, karl = CHOICES.splitlines()
    return "\n".join([header, first, ines, second, karl])


@pytest.mark.parametrize(
    "text",
    [
        in_sections("Year 7", "Year 8"),
        in_sections("JUNIORS", "SENIORS"),
        in_sections("Early:", "Late:"),
        CHOICES + "* ask Pat first",
    ],
)
def test_headings_and_footnotes_are_skipped_with_a_warning(text):
    outcome = one_sided(text)
    assert outcome.lists() == LISTS and not outcome.open_questions
    assert "Skipped as a heading or a remark" in outcome.warnings


@pytest.mark.parametrize("text", ["Updated by Pat", "\nUpstairs", "SENIORS"])
def test_a_row_that_only_stands_out_is_asked_about(text):
    kept = one_sided(CHOICES + text)
    assert len(kept.survey.applicants) == 3 and text.strip() in kept.open_questions[0]
    answered = one_sided(CHOICES + text, words=f"{text.strip()}=0")
    assert answered.lists() == LISTS and not answered.open_questions


def test_a_skipped_heading_can_be_kept():
    outcome = one_sided(CHOICES + "Team A", words="Team A=5")
    assert outcome.survey.applicants == ("Ines", "Karl", "Team A")


def test_names_with_nothing_beside_them_stay():
    silent = one_sided(CHOICES + "Mo Ali")
    assert silent.survey.applicants[-1] == "Mo Ali" and not silent.open_questions
    listed = one_sided("name,choice 1\nInes,Group 3", "name,seats\nJudo,2\nGroup 3,")
    assert listed.capacities() == {"Judo": 2, "Group 3": 1}
    alike = one_sided("name,choice 1\nTeam A,Judo\nTeam B,")
    assert alike.survey.applicants == ("Team A", "Team B")


def test_headings_take_no_desks_and_are_no_places():
    days = rota("Name,Days,Which days?\nFINANCE\nInes,1,Mon\nSALES\nKarl,1,Tue").days()
    assert days == {"Ines": "1: Mo", "Karl": "1: Tu"}
    places = one_sided(CHOICES, "Club,Places\nSPORT\nJudo,4\nINDOOR\nChess,2")
    assert places.capacities() == {"Judo": 4, "Chess": 2}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("other.csv", 'Name,Unavailable days\nInes,Mon\nKarl,"Thu, Fri"'),
        ("away.csv", "Name,Day\nInes,Mon\nKarl,Thu\nKarl,Fri"),
        ("unavailable.csv", "Name,Mon,Thu,Fri\nInes,x,,\nKarl,,x,x"),
    ],
)
def test_days_away_may_be_a_table_of_their_own(name, text):
    outcome = read_files("rota", {name: text, "people.csv": PEOPLE}, desks=3)
    assert outcome.days() == {"Ines": "2: Tu We Th Fr", "Karl": "3: Mo Tu We"}
    assert outcome.survey.seats.tolist() == [3] and not outcome.open_questions


@pytest.mark.parametrize(
    "text",
    ["Name,From,To\nInes,2026-05-05,2026-05-06", "Name,Cannot come\nInes,2026-05-05; 2026-05-06"],
)
def test_dates_away_are_absences_and_no_rooms(text):
    files = {"people.csv": PEOPLE, "other.csv": text}
    outcome = read_files("rota", files, desks=3, start="2026-05-04", weeks=2)
    assert outcome.days()["Ines"] == "2: Mo Th Fr Mo Tu We Th Fr"
    assert outcome.survey.seats.tolist() == [3]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Non-working days,Office days needed\nInes,Tue,2\nKarl,none,1",
        "Name,Hours per week,Weekly quota\nInes,30,2\nKarl,40,just one",
    ],
)
def test_the_days_wanted_are_found_beside_a_lookalike(text):
    outcome = rota(text)
    assert outcome.survey.wanted.tolist() == [2, 1] and not outcome.open_questions


@pytest.mark.parametrize(
    "text",
    [
        "Role,Staff member,Mon,Tue,Wed\nNurse,Ines,0800-1600,OFF,9-5\nPorter,Karl,A/L,9-5,repos",
        "Day,Ines,Karl,Notes\nMon,yes,no,\nTue,no,yes,fire drill\nWed,yes,no,",
        "Week,Day,Date,Ines,Karl\n19,Mon,2026-05-04,x,\n19,Tue,2026-05-05,,x\n19,Wed,2026-05-06,x,",
        "Date booked,Name,Day\n2026-01-05,Ines,Mon\n2026-01-06,Ines,Wed\n2026-01-06,Karl,Tue",
    ],
)
def test_further_columns_do_not_change_a_rota(text):
    outcome = rota(text)
    assert outcome.days() == {"Ines": "2: Mo We", "Karl": "1: Tu"} and not outcome.open_questions


@pytest.mark.parametrize(
    "text",
    [
        "Rank,Ines,Karl\n1,Judo,Chess\n2,Chess,Judo",
        "Ranking (1 = favourite),Judo,Chess\nInes,1,2\nKarl,2,1",
        "Preferences (2 = best),Judo,Chess\nInes,2,1\nKarl,1,2",
        "Stage,Étudiant,Ordre\nChess,Ines,2\nJudo,Ines,1\nJudo,Karl,2\nChess,Karl,1",
        "Kid,Club,Match %\nInes,Judo,90\nInes,Chess,40\nKarl,Judo,35\nKarl,Chess,80",
        "Kid,Age,Least wanted club,Most wanted club\nInes,9,Chess,Judo\nKarl,8,Judo,Chess",
        "Name,First choice,If that is full\nInes,Judo,Chess\nKarl,Chess,Judo",
        "Name,Choice 1,Choice 2\nInes,Judo,ist mir egal\nKarl,Chess,I don't mind",
        "Name,Company 1,Company 2\nInes,Judo,Chess\nKarl,Chess,Judo",
    ],
)
def test_one_survey_in_many_shapes(text):
    outcome = one_sided(text)
    assert outcome.lists() == LISTS and not outcome.open_questions


def test_dates_and_remarks_are_no_choices():
    dated = one_sided("Ines,Judo,Chess,2026-01-04\nKarl,Chess,Judo,2026-01-05")
    assert dated.lists() == LISTS and 'Ignored "column 4"' in dated.warnings
    assert one_sided(CHOICES + "Lu,Judo,ask my mum").open_questions == ['What is "ask my mum"?']


def test_an_anonymous_form_joins_the_names_that_it_asks_for():
    text = "Id,Heure de fin,Nom,Votre prénom,Votre nom,Choix 1\n1,13/02/26 10:02,,Ines,Roe,Judo"
    assert one_sided(text).lists() == {"Ines Roe": "Judo"}


def test_ticked_boxes_tie_unless_an_order_is_asked_for():
    rows = '\nInes,"Bar, Gate"\nKarl,Gate'
    assert one_sided("Name,Which jobs are you happy to do?" + rows).lists()["Ines"] == "Bar = Gate"
    assert (
        one_sided("Name,Can you rank the jobs you can do?" + rows).lists()["Ines"] == "Bar > Gate"
    )


def test_a_numbered_list_may_have_one_name():
    outcome = one_sided("Name,Ranking\nInes,1. Judo 2. Chess\nKarl,1. Chess")
    assert outcome.lists() == {"Ines": "Judo > Chess", "Karl": "Chess"}


def test_a_reserve_list_comes_after_the_shortlist():
    places = "Site,Seats,Reserve,Shortlist\nJudo,1,Lu,Karl; Ines\nChess,1,Karl,Ines"
    files = {"applicants.csv": CHOICES + "Lu,Judo", "places.csv": places}
    lists = read_files("two-sided", files).lists(of_places=True)
    assert lists == {"Judo": "Karl > Ines > Lu", "Chess": "Ines > Karl"}


@pytest.mark.parametrize(
    ("header", "unread"), [("Places left,Capacity", "Places left"), ("Kids from,Kids max", "from")]
)
def test_numbers_beside_a_capacity_are_asked_about(header, unread):
    outcome = one_sided(CHOICES, f"Club,{header}\nJudo,2,12\nChess,3,8")
    assert len(outcome.open_questions) == 1 and unread in outcome.warnings.splitlines()[0]


def test_places_may_begin_with_their_supervisor():
    places = "Betreuer,Max. pro Betreuer,Thema,TN mind.,TN max.\nRoy,3,Judo,1,2\nRoy,3,Chess,0,2"
    outcome = one_sided(CHOICES, places)
    assert outcome.capacities() == {"Judo": 2, "Chess": 2}
    assert outcome.survey.minimums.tolist() == [1, 0]
    assert outcome.survey.supervisors.capacities.tolist() == [3]
