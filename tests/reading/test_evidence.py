"""What the cells settle where the words are unknown, and what they throw into doubt."""

import io

import openpyxl
import pytest

from solvers import InputError, load
from tests.reading.files import one_sided, read_files, rota, text_of

PEOPLE = ["Ada Fell", "Bo Gale", "Cai Holt", "Dee Ives", "Eli Judd", "Fay Kemp"]
CLUBS = ["Clay", "Film", "Song"]
ORDERS = {name: CLUBS[n % 3 :] + CLUBS[: n % 3] for n, name in enumerate(PEOPLE)}
LISTS = {name: " > ".join(order) for name, order in ORDERS.items()}
CHOICES = text_of(
    [["Name", "Choice 1", "Choice 2", "Choice 3"], *([n, *ORDERS[n]] for n in PEOPLE)]
)


def table(header, row):
    rows = [row(number, name) for number, name in enumerate(PEOPLE, 1)]
    return text_of([header, *rows] if header else rows)


def ranks(name):
    return [ORDERS[name].index(club) + 1 for club in CLUBS]


@pytest.mark.parametrize(
    "text",
    [
        table(
            ["ID", "Starttid", "E-post", "Namn", "Vad heter du?", "Ranking"],
            lambda n, name: [n, f"2/3/26 9:00:1{n}", "anonym", "", name, ";".join(ORDERS[name])],
        ),
        table(None, lambda n, name: [n, name, *ORDERS[name]]),
        table(None, lambda n, name: [name, *ORDERS[name], 60 + n]),
        table(["Name", "Siblings", *CLUBS], lambda n, name: [name, n % 2 + 1, *ranks(name)]),
        table(["Name", "Top choice", "Runner-up", "Backup"], lambda n, name: [name, *ORDERS[name]]),
        table(
            ["Name", *(f"Rang (1 = Erstwunsch) [{club}]" for club in CLUBS)],
            lambda n, name: [name, *ranks(name)],
        ),
        text_of(
            [
                ["", *PEOPLE],
                *([f"Choice {n + 1}", *(ORDERS[p][n] for p in PEOPLE)] for n in range(3)),
            ]
        ),
        CHOICES + "\nChecked on 3 May\n",
    ],
)
def test_the_cells_settle_it(text):
    outcome = one_sided(text)
    assert outcome.lists() == LISTS and not outcome.open_questions


def test_lettered_options():
    named = one_sided("Name,Option A,Option B\nAda,Clay,Film\nBo,Song,Clay")
    assert named.lists() == {"Ada": "Clay > Film", "Bo": "Song > Clay"} and not named.open_questions
    ranked = one_sided("Name,Option A,Option B\nAda,2,1\nBo,1,2", "name,capacity\nA,1\nB,1")
    assert ranked.lists() == {"Ada": "B > A", "Bo": "A > B"}


@pytest.mark.parametrize(
    ("text", "about"),
    [
        (CHOICES + "Gus Lamb,Clay,whatevs", "whatevs"),
        (CHOICES + "Gus Lamb,Clay,Ask me tomorrow", "Ask me tomorrow"),
        (CHOICES + "Gus Lamb,Clay,Film,Song\nHal Moor,Clay,Film,Song\nIda Nash,Clay,Bah", "Bah"),
        (CHOICES + "Upstairs\nGus Lamb,Clay", "Upstairs"),
        (CHOICES + "Visiting staff\nGus Lamb,Clay", "Visiting staff"),
        (table(["Name", *(f"Zest [{c}]" for c in CLUBS)], lambda n, p: [p, *ranks(p)]), "ranks"),
        ("Name,Option,Walk\nAda,Clay,4.5\nAda,Film,12\nBo,Clay,7", "ranks"),
        ("Name,Which would you like to skip?\nAda,Clay\nBo,Film", "skip"),
    ],
)
def test_what_is_left_unexplained_is_asked_about(text, about):
    (question,) = one_sided(text).open_questions
    assert about in question


def test_no_third_choice_is_no_place():
    assert one_sided(CHOICES + "Gus,Clay,Film,No third choice").lists()["Gus"] == "Clay > Film"


def test_the_days_wanted_show_the_direction():
    def questions(header, days, **settings):
        text = table(["Name", "Days", *header], lambda n, name: [name, 3, *days])
        return rota(text, **settings).open_questions

    assert not questions(["Milloin?"], ["Mon; Tue; Wed; Fri"])
    lists = "Name,Days,When do you work up north?\nAda,3,Mon; Tue\nBo,1,Wed\nCai,1,Thu"
    lists += "\nDee,2,Fri\nEli,1,Mon"
    assert "up north" in rota(lists).open_questions[0]
    assert not rota(lists, columns="When do you work up north?=available").open_questions
    grid = ["Mon", "Tue", "Wed", "Thu"], ["x", "", "", ""]
    assert questions(*grid) == ['What does "x" mean?']
    assert not questions(*grid, words="x=4")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Weekday,Ada,Bo\n2026-03-02,Mon,x,\n2026-03-03,Tue,,x",
        ",Ada,Bo,Sam,Eli\nMon,1,0,1,1\nTue,0,1,1,1\nWed,0,0,1,1",
        "Helper,Shifts wanted,Free on\nAda,1,Mon\nBo,1,Tue\nCai,2,Wed; Fri\nDee,1,Thu",
    ],
)
def test_shapes_of_a_rota(text):
    outcome = rota(text)
    assert outcome.days()["Ada"] == "1: Mo" and outcome.days()["Bo"] == "1: Tu"
    assert not outcome.open_questions


@pytest.mark.parametrize(
    "grid",
    [
        "Name,Clay,Film\nAda Fell,x,\nBo Gale,,yes",
        "Club,Ada Fell,Bo Gale\nClay,1,0\nFilm,0,1",
    ],
)
def test_a_grid_of_conflicts_strikes_pairs(grid):
    outcome = read_files("one-sided", {"applicants.csv": CHOICES, "conflicts.csv": grid})
    assert outcome.lists() == LISTS | {"Ada Fell": "Film > Song", "Bo Gale": "Song > Clay"}


def test_a_table_of_history_is_not_taken_for_the_people():
    files = {"poll.csv": "Name,Mon,Tue\nAda,x,\nBo,,x", "past.csv": "name,wanted,got\nAda,3,1"}
    assert read_files("rota", files, desks=1).days() == {"Ada": "1: Mo", "Bo": "1: Tu"}


def test_a_grid_of_costs():
    costs = "Name,Clay,Film\nAda,4.5,12\nBo,9,3"
    files = {"applicants.csv": "name,preferences\nAda,Film > Clay\nBo,Clay", "costs.csv": costs}
    assert read_files("one-sided", files).dataset.instance.costs.tolist() == [12, 4.5, 9]
    alone = read_files("one-sided", {"costs.csv": costs})
    assert alone.lists() == {"Ada": "Clay > Film", "Bo": "Film > Clay"}
    assert read_files("one-sided", {"costs.csv": costs.replace(",3", ",0")}).open_questions


def test_text_divided_by_spaces():
    commented = "# a name, and then clubs\nada clay film\nbo film clay"
    assert one_sided(commented).lists() == {"ada": "clay > film", "bo": "film > clay"}
    matrix = one_sided("1 2 3\n2 1 3\n3 2 1\n1 3 2", header="no", cells="rank")
    assert matrix.lists()["3"] == "3 > 2 > 1"


def test_numeric_cells_do_not_decide_the_mark_in_typed_ones(tmp_path):
    def saved(*scores):
        book, data = openpyxl.Workbook(), io.BytesIO()
        book.active.append(["name", "option", "score"])
        for club, score in zip(CLUBS, scores, strict=True):
            book.active.append(["Ada", club, score])
        book.save(data)
        (path := tmp_path / "scores.xlsx").write_bytes(data.getvalue())
        return path

    lists = load("one-sided", saved(2.25, "1,125", "0,5")).instance.survey.applicant_lists
    assert lists.scores.tolist() == [2.25, 1.125, 0.5]
    with pytest.raises(InputError, match="decimal"):
        load("one-sided", saved(2.25, "1,125", 3))


def test_a_forms_records_need_no_warning_but_its_comments_do():
    text = "Timestamp,Email,Name,Choice 1,Comments\n2026-03-02 9:00:07,a@example.org,Ada,Clay,late"
    assert one_sided(text).warnings == 'applicants.csv: Ignored "Comments".'


def test_an_unread_crossmatch_is_said_to_rule_nothing_out(tmp_path):
    (path := tmp_path / "pairs.csv").write_text("donor,patient,crossmatch\nA,B,neg\nB,A,pos")
    assert any("rules pairs out" in warning for warning in load("exchange", path).warnings)
