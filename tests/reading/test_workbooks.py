"""What only a workbook has: merged cells, formulas, numbers and styles."""

import io

import openpyxl
import xlsxwriter
from openpyxl.styles import Font

from tests.reading.files import one_sided, read_files

APPLICANTS = "name,choice 1\nOda,Kelp"


def workbook(rows, merged=(), styled=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell in styled:
        book.active[cell].font = Font(bold=True)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def test_a_merged_cell_fills_its_range_but_a_merged_title_stays_a_title():
    rows = [
        ["Desk survey"],
        ["Name", "days", "Which days can you come?"],
        [None, None, "Mon", "Tue", "Wed"],
        ["Oda", 2, "away", None, "yes"],
        ["Pim", None, "yes", "yes", "no"],
    ]
    people = workbook(rows, ["A1:E1", "A2:A3", "B2:B3", "C2:E2", "C4:D4", "B4:B5"])
    outcome = read_files("rota", {"people.xlsx": people}, desks=1)
    assert outcome.days() == {"Oda": "2: We", "Pim": "2: Mo Tu"}


def test_a_formula_without_a_value_is_a_fault_only_where_it_is_read():
    places = workbook([["name", "capacity", "Notes"], ["Kelp", 2, "=1+1"]])
    assert one_sided(APPLICANTS, places).capacities() == {"Kelp": 2}
    (fault,) = one_sided(APPLICANTS, workbook([["name", "capacity"], ["Kelp", "=1+1"]])).faults
    assert "The formula in B2 has no saved value" in fault.message


def test_a_placeholder_is_no_saved_value_but_a_calculated_one_is():
    def places(**value):
        data = io.BytesIO()
        with xlsxwriter.Workbook(data) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["name", "capacity"])
            sheet.write(1, 0, "Kelp")
            sheet.write_formula(1, 1, "=1+1", **value)
        return data.getvalue()

    assert "B2" in one_sided(APPLICANTS, places()).faults[0].message
    assert one_sided(APPLICANTS, places(value=2)).capacities() == {"Kelp": 2}


def test_a_numeric_cell_keeps_its_value_whatever_the_decimal_mark():
    scores = workbook([["name", "Kelp", "Moss", "Reed"], ["Oda", 1.125, "0,5", "2,250"]])
    survey = one_sided(scores, decimal="comma").survey
    assert survey.applicant_lists.scores.tolist() == [2.25, 1.125, 0.5]


def test_a_cell_that_is_only_styled_does_not_count_towards_the_limit():
    styled = workbook([["name", "choice 1"], ["Oda", "Kelp"]], styled=["XFD1048576"])
    assert one_sided(styled).lists() == {"Oda": "Kelp"}
