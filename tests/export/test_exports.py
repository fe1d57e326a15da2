import csv
import io
import json
from html import escape

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import solvers
from dashboard.report import comparison_report, result_report
from sample_data import samples
from solvers.api.loading import tables_of
from solvers.catalog import PROBLEM_IDS
from solvers.core.table import Table
from solvers.tables import export
from solvers.tables.formulas import unguarded
from tests.support.results import assert_same_assignment

NAMES = ["NA", "007", "=SUM(1;2)", "@home", "'+1 x", "Zoë", "</script><b>Lab</b>", "http://a.b"]
NAMES += ["<r>a & b</r>", "x;=1+1", "y;'@z"]


@pytest.fixture(scope="module")
def result():
    rows = [(name, "-North") for name in NAMES]
    applicants = Table.of("applicants", ("name", "choice 1"), rows)
    places = Table.of("places", ("name", "capacity"), [("-North", len(NAMES) - 1)])
    return solvers.solve(solvers.load("two-sided", applicants, places), "boston", seed=5)


def cells(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return {sheet.title: [list(row) for row in sheet.iter_rows()] for sheet in book}


def test_a_csv_has_a_byte_order_mark_and_no_live_formula(result):
    data = export.csv_bytes(result.listing())
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert data.startswith(b"\xef\xbb\xbf")
    assert {"'=SUM(1;2)", "007", "Zoë"} <= {row[0] for row in rows}
    assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)


@example(["Ana", "x;=1+1"])
@example(["Ana", 'x;"=1+1'])
@example(["Ana", "x\n@y"])
@given(st.lists(st.text("=+-@;,\t\n'\"x", min_size=1, max_size=6), min_size=1, max_size=3))
def test_no_formula_appears_however_a_spreadsheet_splits_a_csv(row):
    text = export.csv_text(Table("names", tuple(row), []))
    for separator in ",;\t":
        split = csv.reader(io.StringIO(text), delimiter=separator)
        assert not any(cell.startswith(tuple("=+-@")) for cells in split for cell in cells)
    assert list(map(unguarded, next(csv.reader(io.StringIO(text))))) == row


def test_a_workbook_holds_names_as_text_and_figures_as_numbers(result):
    sheets = cells(export.result_workbook(result))
    assert {"Assignment", "Unmatched", "By place", "Metrics", "Settings"} <= set(sheets)
    assert sorted(row[0].value for row in sheets["Assignment"][1:]) == sorted(NAMES)
    assert sheets["Assignment"][1][2].value == 1
    assert len(sheets["Unmatched"]) == 2
    assert ["seed", 5] in [[cell.value for cell in row] for row in sheets["Settings"]]
    for data in (export.result_workbook(result), export.comparison_workbook([result, result])):
        everything = [cell for rows in cells(data).values() for row in rows for cell in row]
        assert not any(cell.data_type == "f" or cell.hyperlink for cell in everything)


def test_json_and_reports_hold_every_name_literally(result):
    saved = json.loads(export.json_bytes(result.to_dict()))
    assert {row["applicant"] for row in saved["assignment"] + saved["unmatched"]} == set(NAMES)
    for report in (result_report(result), comparison_report([result])):
        assert all(f"<td>{escape(name)}</td>".encode() in report for name in NAMES)
        assert b"<b>Lab</b>" not in report


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_odd_names_read_back(result, tmp_path, suffix):
    path = tmp_path / f"export.{suffix}"
    made = export.csv_bytes(result.listing()) if suffix == "csv" else export.result_workbook(result)
    path.write_bytes(made)
    assert solvers.check(result.dataset, path).assignment == result.assignment


@pytest.mark.parametrize("id", PROBLEM_IDS)
def test_every_problems_exports_read_back(id, tmp_path):
    folder = samples(id)[0].folder
    dataset, path = solvers.load(id, folder), tmp_path / "book.xlsx"
    for book in (
        export.workbook_bytes(dataset.tables()),
        export.template_workbook(dataset.problem.roles, tables_of(folder, {})),
    ):
        path.write_bytes(book)
        assert solvers.load(id, path).instance == dataset.instance
    solved = solvers.solve(dataset)
    path.write_bytes(export.result_workbook(solved))
    assert_same_assignment(solvers.check(dataset, path), solved)
    assert escape(solved.verdict).encode() in result_report(solved)
