"""Headers, numbers, yes and no, and repeated answers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.core.table import Column, Role
from solvers.tables.limits import MOST_FAULTS
from solvers.tables.names import NameIndex
from solvers.tables.sheet import Sheet
from tests.tables.helpers import tables_in

ROLE = Role(
    "people",
    "",
    (
        Column("name", question=r"\bname\b", required=True),
        Column("seats", synonyms=("max desks",), question="how many"),
    ),
)


def sheet_of(text, **settings):
    faults = []
    return Sheet(tables_in({"t.csv": text}, **settings)[0], ROLE, faults), faults


@pytest.mark.parametrize(
    "header", ["SEATS", "Seats:", "seats (max)", "MaxDesks", "max_desks", "How many?"]
)
def test_spellings_of_a_header(header):
    sheet, _ = sheet_of(f"name,Email,{header}\nAna,a@example.org,2")
    assert sheet.meanings == ["name", None, "seats"]
    assert sheet.notes() == ['Ignored "Email".']


@pytest.mark.parametrize(
    "text",
    [
        "Timestamp,Who are you?\n2026-03-02,Ana Li",
        "ID,Name,What is your name?\n1,,Ana Li",
        "Last name,First name\nLi,Ana",
        "Vorname,Name\nAna,Li",
        "First name,Name\nAna,Ana Li",
    ],
)
def test_the_column_of_names(text):
    assert sheet_of(text)[0].texts("name") == ["Ana Li"]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        ("2;2.0;2,5;1e3;−4;５;50%", [2, 2, 2.5, 1000, -4, 5, 0.5]),
        ("1,234.5;1,234;1,234,567", [1234.5, 1234, 1234567]),
        ("0,5;1,234;1.234;1 234,5", [0.5, 1.234, 1234, 1234.5]),
        ("1.234", [1.234]),
    ],
)
def test_spellings_of_numbers(cells, numbers):
    sheet, faults = sheet_of("name;seats\n" + "\n".join(f"x;{c}" for c in cells.split(";")))
    assert (sheet.numbers("seats").tolist(), faults) == (numbers, [])


@pytest.mark.parametrize("cell", ["1,000", "1.000"])
def test_a_mark_that_may_be_either_is_asked_about(cell):
    sheet, faults = sheet_of(f"name;seats\nA;{cell}")
    sheet.counts("seats", 1)
    assert [(fault.row, fault.parameter) for fault in faults] == [(2, "decimal")]
    marks = ("point", "comma")
    answers = [sheet_of(f"name;seats\nA;{cell}", decimal=m)[0].counts("seats", 1)[0] for m in marks]
    assert answers == ([1000, 1] if "," in cell else [1, 1000])


@pytest.mark.parametrize("cell", ["nan", "inf", "1e999", "1_000", "2.5", "-1", "1e10", "#DIV/0!"])
def test_what_is_no_count(cell):
    sheet, faults = sheet_of(f"name;seats\nA;{cell}")
    assert sheet.counts("seats", 7).tolist() == [7]
    assert [(fault.file, fault.row, fault.column) for fault in faults] == [("t.csv", 2, "seats")]


def test_spellings_of_yes_and_no():
    sheet, _ = sheet_of("name\nAna")
    assert {sheet.flag(text) for text in ("Y", "TRUE", "x", "Ja", "oui", "✓", "1.0", "Yes.")} == {
        True
    }
    assert {sheet.flag(text) for text in ("", "N", "false", "Nein", "-", "0")} == {False}
    assert sheet.flag("maybe") is None


def test_spellings_of_one_name():
    names = NameIndex(["Zoë  O'Neill", "1.0", "007", "NA"])
    assert names.names == ["Zoë O'Neill", "1", "007", "NA"]
    spellings = ("zoe\u0308\u00a0o’neill ", "1", "7", "na")
    assert [names.find(text) for text in spellings] == [0, 1, None, 3]


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026/03/02 10:00:00", "2026/03/02 9:00:00"),
        ("3/2/26 1:00:00 PM", "3/2/26 11:00:00 AM"),
        ("3/2/26 1:00 AM", "3/2/26 12:30 AM"),
        ("01.04.2026 08:00", "31.03.2026 09:00"),
        ("4/1/2026", "3/31/2026"),
        ("1 Apr 2026", "March 9 2026"),
        ("2026-03-02T09:30:00Z", "2026-03-02T10:00:00+01:00"),
        ("46084.5", "46084.25"),
    ],
)
def test_the_later_answer_counts_wherever_it_stands(later, earlier):
    sheet, _ = sheet_of(f"Timestamp,name,seats\n{later},Ana,1\n{earlier},ana,2")
    sheet.keep_latest("name")
    assert sheet.texts("seats") == ["1"]
    assert "Ana answered more than once" in sheet.notes()[0]


@pytest.mark.parametrize(
    "rows",
    [
        "1/2/2026,,Ana\n2/1/2026,,Ana",
        "2026-03-02,,Ana\n2026-03-02,,Ana",
        "2026-03-02,,Ana\n,,Ana",
        "2026-03-02,li@example.org,Ana\n2026-03-03,ng@example.org,Ana",
    ],
)
def test_two_answers_are_an_error_if_the_later_is_not_certain(rows):
    sheet, faults = sheet_of(f"Timestamp,Email,name\n{rows}")
    sheet.keep_latest("name")
    sheet.names("name")
    assert [str(f) for f in faults] == ['t.csv, row 3, column "name": "Ana" is already in row 2.']


def test_a_flood_of_faults_is_cut_short_and_says_so():
    sheet, faults = sheet_of("name,seats\n" + "A,one\n" * 2 * MOST_FAULTS)
    sheet.numbers("seats")
    assert len(faults) == MOST_FAULTS + 1
    assert "not listed" in faults[-1].message


@given(st.lists(st.text("aA 1.0\t\0é", max_size=4), max_size=4))
def test_names_taken_in_at_once_are_those_taken_in_one_by_one(texts):
    at_once, in_turn = NameIndex(texts), NameIndex()
    numbers = [in_turn.add(text) for text in texts]
    assert at_once.names == in_turn.names
    assert [at_once.find(text.upper()) for text in texts] == numbers
