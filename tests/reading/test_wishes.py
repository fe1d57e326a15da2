"""Preferences as organisers' files have them: their direction, their words and their shapes."""

import pytest

from tests.reading.files import one_sided, read_files

PLACES = "name,capacity\nKelp,1\nMoss,1\nReed,1"
RANKED = {"Oda": "Kelp > Moss > Reed", "Pim": "Moss > Reed > Kelp"}
PARTLY = {"Oda": "Kelp > Moss", "Pim": "Moss > Reed"}
AVOIDING = {"Oda": "Kelp = Moss", "Pim": "Moss = Reed"}
with_or_without_places = pytest.mark.parametrize("places", [None, PLACES], ids=["open", "known"])


def grid(question, best, middle, worst):
    titles = ",".join(f'"{question} [{name}]"' if question else name for name in PLACES_NAMED)
    return f'Name,{titles}\nOda,"{best}","{middle}","{worst}"\nPim,"{worst}","{best}","{middle}"'


PLACES_NAMED = ("Kelp", "Moss", "Reed")


@with_or_without_places
@pytest.mark.parametrize(
    "text",
    [
        grid("How much do you like it? (3 = love it)", 3, 2, 1),
        grid("Rank from 1 (worst) to 3 (best)", 3, 2, 1),
        grid("Rate these, 1 being your favourite", 1, 2, 3),
        grid("Rank your 3 most preferred projects", 1, 2, 3),
        grid("Score them: best = 1, worst = 3", 1, 2, 3),
        grid("Points, higher is better", 3, 2, 1),
        grid("Your rating (lower is better)", 1, 2, 3),
        grid("How interested are you?", 3, 2, 1),
        grid("How much do you dislike it? (3 = most)", 1, 2, 3),
        grid("Bewertung (1 = sehr gut, 6 = schlecht)", 1, 3, 5),
        grid("Order (0 = best)", 0, 1, 2),
        grid("", "3 - love it", "2 - fine", "1 - dislike"),
        grid("", "1 (best)", "2", "3 (worst)"),
        "Give each 1 to 3 points; 3 is best\n\n" + grid("", 3, 2, 1),
        grid("", "Strongly agree", "Neither agree nor disagree", "Disagree"),
        grid("", "Very interested", "Somewhat interested", "Not very interested"),
        grid("", "Love it", "Like it", "Dislike it"),
        grid("", "Very High", "Neutral", "Very Low"),
        grid("", "Eager", "Willing", "In a Pinch"),
        grid("", "Sehr gut", "Gut", "Schlecht"),
        grid("", "A", "B+", "C-"),
        grid("", "★★★", "★★", "★"),
        "Name,Year,Age,Kelp,Moss,Reed\nOda,2,19,1,2,3\nPim,2,20,3,1,2",
        "Name,Kelp,Moss,Reed,Have you a laptop?\nOda,1,2,3,yes\nPim,3,1,2,no",
        "Name,Least preferred,Next,Most preferred\nOda,Reed,,Kelp\nPim,Kelp,,Moss",
        "Name,Last choice,Second choice,First choice\nOda,Reed,Moss,Kelp\nPim,Kelp,Reed,Moss",
        "Name,Order from least to most preferred\nOda,Reed;Moss;Kelp\nPim,Kelp;Reed;Moss",
        "Name,Oda,Pim\n1st choice,Kelp,Moss\n2nd choice,Moss,Reed\n3rd choice,Reed,Kelp",
        "Oda,Pim\nKelp,Moss\nMoss,Reed\nReed,Kelp",
        "Project,Oda,Pim\nKelp,1,3\nMoss,2,1\nReed,3,2",
        "Oda Kelp Moss Reed\nPim Moss Reed Kelp",
        "Name,Rank the projects,,\n,Kelp,Moss,Reed\nOda,1,2,3\nPim,3,1,2",
        "Student,Choices,,\nName,1st,2nd,3rd\nOda,Kelp,Moss,Reed\nPim,Moss,Reed,Kelp",
        "Q1,Q2_1,Q2_2,Q2_3\nWhat is your name?,Sort them - Kelp,Sort them - Moss,Sort them - Reed\n"
        "Oda,1,2,3\nPim,3,1,2",
        "Full name,Q01_Rank->Kelp,Q01_Rank->Moss,Q01_Rank->Reed\nOda,1,2,3\nPim,3,1,2",
        "ID,Startzeit,Fertigstellungszeit,E-Mail,Name,Wie heißt du?,Bitte ordnen\n"
        "1,1.2.26 9:00,1.2.26 9:01,anonymous,,Oda,Kelp;Moss;Reed;\n"
        "2,1.2.26 9:05,1.2.26 9:06,anonymous,,Pim,Moss;Reed;Kelp;",
        "name,project,Rank (3 = best)\nOda,Kelp,3\nOda,Moss,2\nOda,Reed,1\n"
        "Pim,Kelp,1\nPim,Moss,3\nPim,Reed,2",
        "who,what,cost\nOda,Kelp,10\nOda,Moss,20\nOda,Reed,35\nPim,Kelp,9\nPim,Moss,2\nPim,Reed,4",
        "Oda,Kelp,1\nOda,Moss,2\nOda,Reed,3\nPim,Moss,1\nPim,Reed,2\nPim,Kelp,3",
    ],
)
def test_full_rankings(text, places):
    outcome = one_sided(text, places)
    assert (outcome.lists(), outcome.open_questions) == (RANKED, [])


@with_or_without_places
@pytest.mark.parametrize(
    "text",
    [
        grid("", "Preferred", "If need be", "Conflict"),
        grid("", "yes", "maybe", "no"),
        grid("", "Oui", "Si nécessaire", "Non"),
        grid("", "OK", "(OK)", ""),
        grid("", "Yes, please", "Yes, if I have to", "No (clash)"),
        grid("", 2, 1, -5),
        grid("Rank them (1 = best, 3 = cannot do)", 1, 2, 3),
        "Name,1st choice,2nd choice,3rd choice\nOda,Kelp,Moss,N/A\nPim,Moss,Reed,none",
        "Name,Backup,Favourite project\nOda,Moss,Kelp\nPim,Reed,Moss",
        "Name,First choice,Backup\nOda,Kelp,Moss\nPim,Moss,Reed",
        "Name,First choice,Projects to avoid\nOda,Kelp,Reed\nPim,Moss,Kelp",
        "Name,Maybe,Yes,No\nOda,Moss,Kelp,Reed\nPim,Reed,Moss,Kelp",
        "Name,Rank [Kelp],Rank [Moss],Rank [Reed],"
        "Cannot do [Kelp],Cannot do [Moss],Cannot do [Reed]\nOda,1,2,3,,,x\nPim,3,1,2,x,,",
        "member #,member name,submission #,bid\n1,Oda,Kelp,yes\n1,Oda,Moss,maybe\n"
        "1,Oda,Reed,conflict\n2,Pim,Moss,yes\n2,Pim,Reed,maybe\n2,Pim,Kelp,no",
        "paper,title,email,preference,conflict\nKelp,On kelp,Oda,20,\nKelp,On kelp,Pim,-100,\n"
        "Moss,On moss,Oda,5,\nMoss,On moss,Pim,10,\n"
        "Reed,On reed,Oda,9,conflict\nReed,On reed,Pim,1,",
    ],
)
def test_rankings_with_a_refusal(text, places):
    outcome = one_sided(text, places)
    assert (outcome.lists(), outcome.open_questions) == (PARTLY, [])


@pytest.mark.parametrize(
    "text",
    [
        "Name,Projects you do NOT want\nOda,Reed\nPim,Kelp",
        "Name,Veto\nOda,Reed\nPim,Kelp",
        "Name,Auf keinen Fall\nOda,Reed\nPim,Kelp",
        "Name,Avoid 1,Avoid 2\nOda,Reed,none\nPim,,Kelp",
        "Name,Project to avoid\nOda,Reed\nPim,Kelp\nPim,Kelp",
        grid("Which can't you attend?", "", "", "x"),
        grid("", "", "", "Conflict"),
        "Tick the projects that you cannot do\n\n" + grid("", "", "", "x"),
        grid("", "✓", "✓", "x"),
        "Name,Kelp,Moss,Reed\nOda,Kelp,Moss,\nPim,,Moss,Reed",
        'Name,Which would suit you? (select all that apply)\nOda,"Kelp, Moss"\nPim,"Moss, Reed"',
        "Last name,First name,Group,Choice\n,Oda,7a,Kelp\n,Oda,7a,Moss\n,Pim,7b,Moss\n,Pim,7b,Reed",
    ],
)
def test_what_to_avoid_and_ticks(text):
    outcome = one_sided(text, PLACES)
    assert (outcome.lists(), outcome.open_questions) == (AVOIDING, [])


def test_a_denial_in_passing_turns_nothing_round():
    for title in (
        "Your choices (do not repeat any)",
        "Rank from most to least preferred",
        "Which would you like? Leave blank if not interested",
        "Pick at least two choices",
        "Projects you would not mind",
    ):
        outcome = one_sided(f"Name,{title}\nOda,Kelp;Moss\nPim,Moss;Reed", PLACES)
        assert (outcome.lists(), outcome.open_questions) == (PARTLY, []), title


def test_what_is_neither_wanted_nor_avoided_can_be_refused():
    text = "Name,First choice,Avoid\nOda,Kelp,Reed"
    assert one_sided(text, PLACES, others="refused").lists() == {"Oda": "Kelp"}


def test_a_last_resort_is_not_someone_to_avoid():
    files = {"people.csv": "name,friends,not with\nOda,Pim,Sef\nPim,Oda,\nSef,,"}
    outcome = read_files("roommates", files, unlisted="last")
    assert outcome.lists() == {"Oda": "Pim", "Pim": "Oda > Sef", "Sef": "Oda = Pim"}


def test_places_may_avoid_applicants():
    places = "name,capacity,Will not take\nKelp,1,Oda\nMoss,1,"
    files = {"applicants.csv": "name,choice 1\nOda,Kelp\nPim,Kelp", "places.csv": places}
    assert read_files("two-sided", files).lists(True) == {"Kelp": "Pim", "Moss": "Oda = Pim"}


def test_no_preference_means_that_any_other_will_do():
    text = "Name,Choice 1,Choice 2\nOda,Kelp,No preference\nPim,any,\nRuna,Moss,Reed"
    expected = {"Oda": "Kelp > Moss = Reed", "Pim": "Kelp = Moss = Reed", "Runa": "Moss > Reed"}
    assert one_sided(text).lists() == expected
    assert one_sided(text, words="No preference=0").lists()["Oda"] == "Kelp"


def test_a_word_means_the_same_from_everyone():
    survey = one_sided("name,Kelp,Moss\nOda,if need be,no\nPim,yes,no").survey
    assert survey.applicant_lists.ranks.tolist() == [2, 1]


def test_unknown_words_are_listed_and_their_order_is_asked():
    text = grid("", "Zing", "Mff", "Bah")
    refused = one_sided(text, PLACES)
    assert refused.dataset is None
    assert '"Bah", "Mff" and "Zing"' in refused.faults[0].message
    assert len(refused.open_questions) == 3
    assert one_sided(text, PLACES, words="zing=5; Mff=2; Bah=no").lists() == PARTLY


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        (grid("", 5, 4, 2), "ranks"),
        (grid("Mood (3 = zesty)", 3, 2, 1), "ranks"),
        (grid("How much do you dislike it?", 1, 2, 3), "ranks"),
        (grid("", 0, 1, 2), "ranks"),
        (grid("", 1, 2, 2), "ranks"),
        (grid("", "Zing", "Mff", "Bah"), "choices, or are they places"),
        ("Name,Q7\nOda,Kelp\nPim,Moss", '"Q7"'),
        ("Name,Choice 1,Parked\nOda,Kelp,Moss\nPim,Moss,Kelp", '"Parked"'),
        ("Name,Zyx,Kelp,Moss,Reed\nOda,170,1,2,3\nPim,181,3,1,2", '"Zyx"'),
        ("who,what,a,b\nOda,Kelp,1,2\nOda,Moss,2,7", "Which column"),
        ("Oda,Kelp,Moss,12\nPim,Moss,Kelp,40", "column 4"),
    ],
)
def test_what_nothing_settles_is_asked(text, asked):
    assert asked in " ".join(one_sided(text).open_questions)


@pytest.mark.parametrize(
    "title",
    [
        "Max Size", "No. of students", "Num People", "Group size", "Openings", "# students",
        "Number of workstations", "MaxStudents", "Maximum group size", "Spots available",
        "Max. Teilnehmerzahl", "Nombre de places", "Team size",
    ],
)  # fmt: skip
def test_headers_of_a_capacity(title):
    places = f"Project,Minimum number of students,Credits,{title}\nKelp,1,10,3\nMoss,0,5,up to 2"
    outcome = one_sided("name,choice 1\nOda,Kelp", places)
    assert (outcome.capacities(), outcome.survey.minimums.tolist()) == (
        {"Kelp": 3, "Moss": 2},
        [1, 0],
    )
    assert outcome.open_questions == []


def test_a_default_capacity_names_the_column_that_could_say_otherwise():
    files = "name,choice 1\nOda,Kelp", "name,Hammocks\nKelp,3\nMoss,2-4"
    outcome = one_sided(*files)
    assert outcome.capacities() == {"Kelp": 1, "Moss": 1}
    for part in ('"Hammocks"', "every place takes one", 'columns="places: Hammocks=capacity"'):
        assert part in outcome.warnings
    corrected = one_sided(*files, columns="places: Hammocks=capacity")
    assert (corrected.capacities(), corrected.open_questions) == ({"Kelp": 3, "Moss": 4}, [])
    assert one_sided(*files, columns="Hammocks=ignored").open_questions == []
    assert one_sided(*files, capacity=2).open_questions == []


def test_a_poll_with_times_of_day_is_a_grid_of_slots():
    outcome = one_sided(
        "Umfrage\nhttps://poll.example/x\n\n,März 2026,,\n,Mo. 2.,,Di. 3.\n"
        ",09:00 – 10:00,14:00 – 15:00,09:00 – 10:00\nOda,OK,,(OK)\nPim,,OK,\nAnzahl,1,1,0"
    )
    assert outcome.lists() == {
        "Oda": "Mo. 2. März 2026 09:00 – 10:00 > Di. 3. März 2026 09:00 – 10:00",
        "Pim": "Mo. 2. März 2026 14:00 – 15:00",
    }


def test_a_form_without_names_goes_by_address_or_by_row():
    by_address = one_sided("Timestamp,Email Address,1st choice\n1/2/26,o@example.org,Kelp")
    assert by_address.lists() == {"o@example.org": "Kelp"}
    by_row = one_sided("Timestamp,Rank [Kelp],Rank [Moss]\n1/2/26,1,2\n1/3/26,2,1")
    assert by_row.lists() == {"1": "Kelp > Moss", "2": "Moss > Kelp"}
    assert one_sided("Kelp,Moss\n1,2\n2,1").lists() == by_row.lists()


def test_a_fault_in_a_turned_table_points_at_its_cell():
    (fault,) = one_sided("Name,Oda,Pim\nChoice 1,Kelp,Moss\nChoice 2,Moss,Klep", PLACES).faults
    assert (fault.row, fault.column, fault.suggestion) == (3, "Pim", "Kelp")


def test_the_user_can_turn_a_table():
    text = "name,Oda,Pim\nKelp,0.9,0.1\nMoss,0.2,0.8"
    assert list(one_sided(text).lists()) == ["Kelp", "Moss"]
    assert one_sided(text, turned="yes").lists() == {"Oda": "Kelp > Moss", "Pim": "Moss > Kelp"}


def test_a_column_of_names_is_not_split_at_its_spaces():
    applicants = "name,choice 1\nOda,Cedar Hill"
    for places in ("name\nCedar Hill\nOak Hill", "Project name\nCedar Hill\nRoom 2"):
        assert "Cedar Hill" in one_sided(applicants, places).survey.places


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"columns": "Chioce 1=avoid"}, 'Did you mean "choice 1"?'),
        ({"columns": "choice 1=lunch"}, 'cannot mean "lunch"'),
        ({"columns": "choice 1"}, "is not like NAME=VALUE"),
        ({"words": "Kelp=much"}, "is not a number"),
        ({"turned": "sideways"}, "is not like"),
        ({"carry": "Nmae"}, 'Did you mean "name"?'),
    ],
)
def test_a_bad_correction_is_refused(settings, cause):
    (fault,) = one_sided("name,choice 1\nOda,Kelp", **settings).faults
    assert cause in str(fault)


def test_a_blank_capacity_among_others_is_pointed_out():
    outcome = one_sided("name,choice 1\nOda,Kelp", "name,capacity\nKelp,\nMoss,2")
    assert outcome.capacities() == {"Kelp": 1, "Moss": 2}
    assert "The capacity of Kelp is blank, so it is 1." in outcome.warnings
