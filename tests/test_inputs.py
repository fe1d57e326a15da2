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
    ],
)
def test_awkward_inputs(solve, folder, problem, options, expected, warning):
    result = solve(problem, INPUTS / folder, *options.split())
    assert pairs(result) == {tuple(pair.split("-")) for pair in expected.split()}
    assert warning in " ".join(result["warnings"])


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
