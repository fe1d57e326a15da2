"""A reading printed, saved, corrected by hand and used again; and columns carried along."""

import csv
import io
import json

import openpyxl
import pytest

import solvers
from sample_data import samples
from solvers.catalog import PROBLEM_IDS
from tests.reading.files import one_sided, read_files, rota

PEOPLE = "Name,Email,days,Q4\nOda,oda@example.org,1,Mon\nPim,pim@example.org,1,Tue\n"


@pytest.fixture
def saved(command, tmp_path):
    """A reading in which the user said that Q4 lists the days that people cannot come."""
    (tmp_path / "spring.csv").write_text(PEOPLE)
    settings = ("-p", "desks=3", "-p", "columns=Q4=unavailable", "-p", "carry=Email")
    ran = command("read", "rota", tmp_path / "spring.csv", *settings, "-o", tmp_path / "r.json")
    assert "Oda wants 1 day a week, and can come Tue to Fri." in ran.out
    return tmp_path / "r.json"


def test_a_saved_reading_applies_to_next_terms_export(command, saved, tmp_path):
    autumn = tmp_path / "autumn.csv"
    autumn.write_text('Q4,Name,New,Email,days\n"Mon, Tue, Wed, Thu",Runa,x,runa@example.org,5\n')
    seat = {"person": "Runa", "day": "Fri", "room": "Office", "Email": "runa@example.org"}
    assert solvers.solve(solvers.load("rota", autumn, reading=saved)).assignment == [seat]
    for verb in ("solve", "compare"):
        ran = command(verb, "rota", autumn, "--reading", saved, "-a", "fairest", "--format", "json")
        assert json.dumps([seat]) in ran.out


def test_a_reading_can_be_corrected_by_hand(saved, tmp_path):
    saved.write_text(saved.read_text().replace('"Q4": "unavailable"', '"Q4": "available"'))
    dataset = solvers.load("rota", tmp_path / "spring.csv", reading=saved)
    assert [row["day"] for row in solvers.solve(dataset).assignment] == ["Mon", "Tue"]


def test_open_questions_are_printed_and_stay_open_in_the_file(command, tmp_path):
    (tmp_path / "a.csv").write_text(PEOPLE)
    arguments = ("read", "rota", tmp_path / "a.csv", "-p", "desks=1")
    first = command(*arguments, "-o", tmp_path / "r.json")
    assert 'Days they cannot come: -p columns="people: Q4=unavailable"' in first.out
    assert command(*arguments, "--reading", tmp_path / "r.json").out == first.out


def test_unknown_words_are_saved_for_the_user_to_fill_in(command, tmp_path):
    (tmp_path / "a.csv").write_text("name,Rate [Kelp],Rate [Moss]\nOda,Bah,Zing")
    path = tmp_path / "r.json"
    assert command("read", "one-sided", tmp_path / "a.csv", "-o", path).code == 2
    path.write_text(
        path.read_text().replace('"Bah": null', '"Bah": 0').replace('g": null', 'g": 4')
    )
    dataset = solvers.load("one-sided", tmp_path / "a.csv", reading=path)
    assert solvers.solve(dataset).assignment == [{"applicant": "Oda", "place": "Moss", "rank": 1}]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"Q4": "unavailable"', '"Q4": "busy"', '"Q4" cannot be "busy". Choose from'),
        ('"role": "people"', '"role": 7', '"role" is missing or of the wrong kind'),
        ('"words": {}', '"words": {"x": "much"}', "is not a number"),
        ('"problem": "rota"', '"problem": "jobs"', "is for jobs"),
        ('"version": 1', '"version": 2', "upgrade"),
        ('"desks"', '"decks"', 'Did you mean "desks"'),
        ('"tables": [', '"tables": [,', "not valid JSON"),
    ],
)
def test_a_damaged_reading_is_refused_with_the_cause(saved, tmp_path, old, new, cause):
    saved.write_text(saved.read_text().replace(old, new))
    with pytest.raises(solvers.InputError, match=cause):
        solvers.load("rota", tmp_path / "spring.csv", reading=saved)


@pytest.mark.parametrize(
    "sample", [s for id in PROBLEM_IDS for s in samples(id)], ids=lambda sample: sample.id
)
def test_a_sample_asks_nothing_and_reads_the_same_from_its_saved_reading(sample, command, tmp_path):
    problem, path = sample.problem, tmp_path / "r.json"
    plain = solvers.load(problem, sample.folder)
    found = json.loads(command("read", problem, sample.folder, "--format", "json", "-o", path).out)
    assert found["read_back"]
    assert all(question["settled"] for question in found["questions"])
    again = solvers.load(problem, sample.folder, reading=path)
    assert again.tables() == plain.tables()


def test_carried_columns_reach_every_export_and_read_back(command, tmp_path):
    (tmp_path / "applicants.csv").write_text("name,Rank,Class,choice 1\nOda,=1,7a,Kelp\nPim,,7b,")
    (tmp_path / "places.csv").write_text("name,Class\nKelp,Lab 2")
    settings = ("-p", "carry=Class, rank", "-p", "columns=Rank=ignored")
    command("solve", "one-sided", tmp_path, *settings, "-o", tmp_path / "~out.xlsx")
    ran = command("solve", "one-sided", tmp_path, *settings, "--format", "csv")
    header = ["applicant", "place", "rank", "Class", "applicant Rank", "place Class"]
    assert list(csv.reader(io.StringIO(ran.out))) == [
        header,
        ["Oda", "Kelp", "1", "7a", "'=1", "Lab 2"],
        ["Pim", "", "", "7b", "", ""],
    ]
    assert next(openpyxl.load_workbook(tmp_path / "~out.xlsx").active.values) == tuple(header)
    check = ("check", "one-sided", tmp_path, *settings, "--assignment", tmp_path / "~out.xlsx")
    assert command(*check).code == 0


def test_everything_unused_can_be_carried_for_both_of_a_pair():
    files = {"people.csv": "name,Email,preferences\nOda,o@example.org,Pim\nPim,p@example.org,Oda"}
    (row,) = solvers.solve(read_files("roommates", files, carry="all").dataset).assignment
    assert (row["Email"], row["roommate Email"]) == ("o@example.org", "p@example.org")
    assert "Ignored" not in rota("name,days,Email\nOda,1,o@example.org", carry="all").warnings
    assert "Class" not in solvers.solve(one_sided("name,Class,1st\nOda,7a,A").dataset).assignment[0]
