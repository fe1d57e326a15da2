"""Awkward inputs and published data, through the command, with the results stated for them."""

import csv
import io
import json

import openpyxl
import pytest

import solvers
from tests.support import SHARED, needs_shared

pytestmark = needs_shared
INPUTS, DATA = SHARED / "inputs", SHARED / "data"
WPI = (
    "wpi-2017/student_preference.csv wpi-2017/project_preference.csv wpi-2017/project_capacity.csv"
)
LIMITED = " ".join(
    f"glasgow-projects/{name}"
    for name in (
        "00038-00000004.soi",
        "places-00038-00000004.csv",
        "supervisors-00038-00000004.csv",
    )
)
ODD_PAIRS = {("NA", "None"), ("007", "<b>Lab</b>"), ("=SUM(1;2)", "![x](y.png) **A** $5-$6")}


@pytest.fixture
def solve(command):
    def solved(problem, *arguments):
        ran = command("solve", problem, *arguments, "--format", "json")
        assert ran.code == 0, ran.err
        return json.loads(ran.out)

    return solved


@pytest.fixture
def refusal(command):
    def refused(problem, path):
        ran = command("solve", problem, path)
        assert ran.code == 2
        return " ".join(ran.err.split())

    return refused


def pairs(result):
    return {(row["applicant"], row["place"]) for row in result["assignment"]}


@pytest.mark.parametrize(
    ("folder", "problem", "options", "expected", "warning"),
    [
        ("one-way", "two-sided", "-a applicant-optimal", "Ben-North Cy-East", "3 one-way"),
        ("one-way", "two-sided", "-a place-optimal", "Ben-North Cy-East", "3 one-way"),
        ("closed-place", "two-sided", "", "Ana-North Ben-East", ""),
        ("places-silent", "two-sided", "", "Ben-Clay Ana-Film", ""),
        ("same-names", "two-sided", "", "1-1 2-2", ""),
        ("form-grid", "one-sided", "", "Ana-Soil Ben-Optics", "Ana answered more than once"),
        ("form-list", "one-sided", "", "Ana-Optics Ben-Soil", ""),
        ("excel-europe", "one-sided", "", "Jürgen-Optik Zoë-Böden", ""),
        ("ratings", "one-sided", "-p cells=score", "Ana-Optics Ben-Soil", ""),
        ("minimum-or-closed", "one-sided", "", "Oda-Kelp Pim-Kelp Runa-Kelp", ""),
        ("place-non-voters", "one-sided", "-p fill=true", "Oda-Kelp Pim-Moss", ""),
    ],
)
def test_awkward_inputs(solve, folder, problem, options, expected, warning):
    result = solve(problem, INPUTS / folder, *options.split())
    assert pairs(result) == {tuple(pair.split("-")) for pair in expected.split()}
    assert warning in " ".join(result["warnings"])


def test_equal_rooms_are_filled_evenly(solve):
    rows = solve("one-sided", INPUTS / "even-spread")["assignment"]
    assert sorted(row["place"] for row in rows) == ["East"] * 3 + ["West"] * 3


def test_choices_for_each_period(solve):
    rows = solve("one-sided", INPUTS / "choices-per-period")["assignment"]
    seats = {f"{row['slot']} {row['applicant']}-{row['place']}" for row in rows}
    assert seats == {"mon Oda-Kelp", "mon Pim-Moss", "tue Oda-Moss", "tue Pim-Kelp"}


SEATED = ("Oda-Kelp", "Pim-Moss", "Runa-Reed")
AT_KELP = ("Oda-Kelp", "Pim-Kelp", "Runa-Kelp")


@pytest.mark.parametrize(
    ("path", "problem", "options", "expected"),
    [
        ("avoid-list", "roommates", "", ("Oda-Sef", "Pim-Runa")),
        ("least-preferred", "one-sided", "", ("Oda-Moss", "Pim-Kelp")),
        ("rating-as-rank", "one-sided", "", SEATED),
        ("word-grid", "one-sided", "", ("Oda-Lab A", "Pim-Lab B", "Runa-Lab C")),
        ("negative-scores", "one-sided", "", ("Oda-Early", "Pim-Late")),
        ("grid-extra-column", "one-sided", "", SEATED),
        ("capacity-header", "one-sided", "", AT_KELP),
        ("two-row-header", "one-sided", "", AT_KELP),
        ("forms-anonymous", "one-sided", "", ("Oda Fell-Kelp", "Pim Gale-Moss")),
        ("qualtrics", "one-sided", "", SEATED[:2]),
        ("pair-rows", "one-sided", "", ("Oda-Quill", "Pim-Vane")),
        ("no-name-column", "one-sided", "-p header=no -p cells=rank", ("1-1", "2-2", "3-3")),
        ("space-separated", "one-sided", "", ("pim-moss", "oda-reed", "runa-reed")),
        ("lists-down-columns", "two-sided", "", ("Pim-Elm", "Oda-Fir", "Runa-Fir")),
    ],
)
def test_a_file_is_read_for_what_it_means(solve, path, problem, options, expected):
    result = solve(problem, INPUTS / path, *options.split())
    assert {"-".join(list(row.values())[:2]) for row in result["assignment"]} == set(expected)
    assert not any("Assumed" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("folder", "expected", "warning"),
    [
        ("negated-days", "Oda Wed,Oda Thu,Oda Fri,Pim Mon,Pim Tue", ""),
        ("days-by-content", "Ana Mon,Ana Tue,Ben Thu", ""),
        ("ranked-days", "Oda Monday,Pim Tuesday", ""),
        ("time-range-cells", "Oda March 2, 2026;Pim March 3, 2026", "are not used"),
        ("people-across", "Oda 2026-03-02,Pim 2026-03-03", ""),
        ("doodle-export", "Oda Mon 2 March 2026,Pim Tue 3 March 2026,Runa Wed 4 March 2026", ""),
        ("framadate-export", "Oda 2026-03-02,Pim 2026-03-03,Runa 2026-03-04", ""),
    ],
)
def test_a_rota_is_read_for_what_it_means(solve, folder, expected, warning):
    result = solve("rota", INPUTS / folder)
    seats = [f"{row['person']} {row['day']}" for row in result["assignment"]]
    assert seats == expected.split(";" if ";" in expected else ",")
    assert warning in " ".join(result["warnings"])
    assert not result["unmatched"]


def test_typed_answers_are_read_back(command):
    found = json.loads(command("read", "rota", INPUTS / "typed-answers", "--format", "json").out)
    assert found["read_back"] == [
        "Ana wants 3 days a week, and can come Mon to Thu.",
        "Ben wants 2 days a week, and can come on Tue and Thu.",
        "Cy wants 2 days a week, and can come Mon to Thu.",
    ]
    assert '"2-3" as 3 and "1 or 2" as 2' in found["warnings"][0]
    office = solvers.load("rota", INPUTS / "typed-answers").instance
    assert (office.survey.wanted[3], office.available[3].tolist()) == (3, [1, 0, 1, 0, 1])


@pytest.mark.parametrize(
    ("folder", "warning"), [("headerless-number", "column 4"), ("no-preference", "N/A")]
)
def test_a_number_and_a_non_answer_are_no_places(solve, folder, warning):
    result = solve("one-sided", INPUTS / folder)
    assert solvers.load("one-sided", INPUTS / folder).instance.survey.places == ("Kelp", "Moss")
    assert [row["rank"] for row in result["assignment"]] == [1, 1]
    assert warning in " ".join(result["warnings"])


def test_a_column_is_carried_when_asked_for(solve):
    rows = solve("one-sided", INPUTS / "carry-columns", "-p", "carry=class")["assignment"]
    assert [(row["applicant"], row["class"]) for row in rows] == [("Oda", "7a"), ("Pim", "7b")]


def test_awkward_workbooks(solve, refusal):
    def survey(name):
        return solvers.load("one-sided", INPUTS / "workbooks" / name).instance.survey

    assert len(solve("one-sided", INPUTS / "workbooks/merged-supervisor.xlsx")["assignment"]) == 2
    assert survey("merged-supervisor.xlsx").supervisors.of_place.tolist() == [0, 0, 0]
    assert survey("number-beside-text.xlsx").applicant_lists.scores.tolist() == [2, 1.125, 3, 0.5]
    assert len(survey("styled-empty-rows.xlsx").applicants) == 3
    message = refusal("one-sided", INPUTS / "workbooks/formula-without-value.xlsx")
    assert "B2 and B3 has no saved value. Open the file in a spreadsheet program" in message


def test_ratings_are_refused_as_ambiguous(refusal):
    assert "cells=rank or cells=score" in refusal("one-sided", INPUTS / "ratings")


def test_three_typos_are_reported_at_once(refusal):
    message = refusal("one-sided", INPUTS / "typo")
    for row, wrong, right in ((2, "Nroth", "North"), (3, "Wset", "West")):
        place = f'applicants.csv, row {row}, column "preferences"'
        assert f'{place}: There is no place "{wrong}". Did you mean "{right}"?' in message
    assert 'places.csv, row 4, column "capacity": "one"' in message


def test_odd_names_stay_text_in_every_export(solve, command, tmp_path):
    assert pairs(solve("one-sided", INPUTS / "odd-names")) == ODD_PAIRS
    for name in ("out.csv", "out.xlsx"):
        command("solve", "one-sided", INPUTS / "odd-names", "-o", tmp_path / name)
        check = ("check", "one-sided", INPUTS / "odd-names", "--assignment", tmp_path / name)
        assert pairs(json.loads(command(*check, "--format", "json").out)) == ODD_PAIRS
    text = (tmp_path / "out.csv").read_text("utf-8-sig")
    assert not any(cell.startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {name for pair in ODD_PAIRS for name in pair} <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)


@pytest.mark.parametrize(
    ("algorithm", "expected"),
    [
        ("fairest", {"Ben A1 Mon", "Ana A1 Tue", "Cy B2 Wed"}),
        ("most-satisfied", {"Ana A1 Mon", "Ana A1 Tue", "Ben B2 Wed"}),
    ],
)
def test_a_rota_from_a_form(solve, algorithm, expected):
    result = solve("rota", INPUTS / "rota-form", "-a", algorithm)
    assert {f"{r['person']} {r['room']} {r['day'][:3]}" for r in result["assignment"]} == expected
    assert "Cy wants 3 days but can come on 1" in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("problem", "paths", "sizes"),
    [
        ("rota", "lab-space/one-per-room", "31 people, 14 rooms"),
        ("rota", "lab-space/two-per-room", "31 people, 14 rooms"),
        ("rota", "classrooms", "142 people, 144 rooms"),
        ("two-sided", WPI, "928 applicants, 46 places with 928 seats, 14,359 acceptable pairs"),
        ("two-sided", "wpi-2017", "928 applicants, 46 places with 928 seats, 14,359 acceptable"),
        ("one-sided", "wpi-2017", "928 applicants, 46 places with 928 seats, 14,359"),
        ("one-sided", "glasgow-projects/00038-00000001.soi", "35 applicants, 61 places"),
        ("one-sided", "glasgow-projects/00038-00000004.toc", "34 applicants, 63 places"),
        ("one-sided", LIMITED, "29 supervisors"),
        ("one-sided", "preflib/00009-00000001.soc", "146 applicants, 9 places"),
        ("one-sided", "preflib/00039-00000001.cat", "31 applicants, 54 places"),
        ("two-sided", "project-allocation", "100 applicants"),
        ("one-sided", "project-allocation", "100 applicants"),
    ],
)
def test_published_data_loads_unchanged(solve, problem, paths, sizes):
    files = [DATA / path for path in paths.split()]
    quick = {
        "rota": "fairest",
        "two-sided": "applicant-optimal",
        "one-sided": "serial-dictatorship",
    }
    assert solve(problem, *files, "-a", quick[problem])["assignment"]
    assert sizes in repr(solvers.load(problem, *files))


def test_repeated_choices_are_counted():
    (warning,) = solvers.load("two-sided", DATA / "project-allocation").warnings
    assert "71 lists repeat a choice" in warning


@pytest.mark.parametrize("folder", ["glasgow-projects", "preflib"])
def test_a_folder_of_several_data_sets_says_what_to_give(refusal, folder):
    assert "Give only the files of one data set" in refusal("one-sided", DATA / folder)
