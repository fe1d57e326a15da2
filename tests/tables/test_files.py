"""Bytes to tables: encodings, separators, headers, workbooks and limits."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from solvers import InputError
from solvers.core.table import Table
from solvers.tables.export import csv_bytes
from solvers.tables.files import tables_from_bytes, tables_from_path
from solvers.tables.limits import MOST_BYTES
from tests.tables.helpers import faults, read


def cells(data, **settings):
    (table,) = tables_from_bytes(
        "t.csv", data.encode() if isinstance(data, str) else data, **settings
    )
    return [list(table.header), *map(list, table.rows)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for place, value in rows.items():
            sheet[place] = value
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def archive(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((e, "Zoë 李娜") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("utf-32", "Zoë 李娜"),
        ("cp1252", "Jürgen François O’Neill"),
        ("cp1252", "Søren Åsa Muñoz"),
        ("mac-roman", "Jürgen José"),
        ("mac-roman", "Böden Zoë"),
        ("cp1250", "Łukasz Dvořák"),
        ("cp1254", "Yılmaz Şebnem"),
        ("cp850", "Jürgen Böden Zoë"),
        ("cp1251", "Юлия Пётр Наталья Ярослав"),
        ("cp932", "さくら 田中 ハルト"),
    ],
)
def test_encodings(encoding, names):
    rows = [["name", "choice 1"], *([name, "North"] for name in names.split())]
    assert cells("\r\n".join(map(",".join, rows)).encode(encoding)) == rows


def test_a_code_page_that_cannot_be_told_is_asked_for():
    data = "name,choice 1\n王伟,North\n".encode("gbk")
    (question,) = faults(cells, data)
    assert (question.parameter, question.row) == ("encoding", 2)
    assert "gbk" in question.choices
    assert cells(data, encoding="gbk")[1] == ["王伟", "North"]


def test_a_stray_byte_does_not_garble_the_rest():
    data = "name,choice 1\nZoë,Böden\n".encode() + b"Jos\xe9,North\n"
    assert [row[0] for row in cells(data)] == ["name", "Zoë", "José"]


@pytest.mark.parametrize(
    "text",
    [
        'name,list\nAna,"A, B"\nBen,C',
        "name;list\rAna;A, B\rBen;C\r",
        "name\tlist\r\nAna\tA, B\r\nBen\tC\r\n\r\n",
        "sep=~\nname~list\nAna~A, B\nBen~C",
        'name , list\n Ana , "A, B"\nBen,C,,,',
        "Choices, spring 2026\n\nname;list\nAna;A, B\nBen;C",
        "Exported:;2 March\nBy:;the office\n;;\n;name;;list\n;Ana;;A, B\n;;;\n;Ben;;C",
        "```\n| name | list |\n|---|---|\n| Ana | A, B |\n| Ben | C |\n```",
    ],
)
def test_dialects_and_clutter(text):
    assert cells(text) == [["name", "list"], ["Ana", "A, B"], ["Ben", "C"]]


def test_semicolons_within_a_list_are_not_the_separator():
    assert cells("who,wants\nAna,A;B;C\nBen,B;A;C")[1] == ["Ana", "A;B;C"]
    assert cells("name\nSmith, Jo\nLee, Al") == [["name"], ["Smith, Jo"], ["Lee, Al"]]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    (table,) = tables_from_bytes("t.csv", b'Title\n\nname,note\nAna,"two\nlines"\n\nBen,x')
    assert list(table.lines) == [4, 6]
    assert table.notes == ('Skipped 1 row above the header, from "Title".',)


def test_an_open_quotation_mark_does_not_swallow_the_rest():
    (fault,) = faults(cells, 'name,choice 1\nAna,"North\nBen,East\n')
    assert (fault.row, "quotation mark" in fault.message) == (2, True)


@pytest.mark.parametrize(
    "text",
    [
        "Ana,North > East\nBen,East",
        "Ana,North,East\nBen,East,North",
        "Ana,North,East\nBen,West,South",
        "Ana,2\nBen,1",
        "Student 1,A\nStudent 2,B",
        "Ana: North, East\nBen: East",
    ],
)
def test_a_first_row_of_data_is_never_taken_for_the_header(text):
    try:
        survey, warnings = read(text)
    except InputError as error:
        assert error.faults[0].parameter == "header"
        survey, warnings = read(text, header="no")
    assert len(survey.applicants) == 2
    assert "no header" in warnings


def test_the_header_row_can_be_set():
    assert cells("a,b\nc,d\ne,f", header_row=2) == [["c", "d"], ["e", "f"]]


def test_a_total_is_skipped_unless_it_could_be_a_row_like_the_rest():
    assert len(cells("name,seats\nA,1\nB,2\nTotal,3")) == 3
    assert len(cells("name,seats\nA,1\nB,2\nTotal,4")) == 3
    assert len(cells("name,seats\nA,1\nB,2\nTotal,2")) == 4


def test_cells_guarded_by_an_export_read_back():
    row = ["=1+1", "'=x", "''-y", "@a", "-5", "'plain", "+ 1"]
    assert cells(csv_bytes(Table("t", ("name", *"abcde", "=f"), [row])))[1] == row


def test_a_workbook_has_a_table_a_sheet():
    day = datetime.datetime(2026, 3, 2)
    people = {"B2": "Title", "B4": "name", "C4": day, "B5": 1.0, "C5": True, "B6": "007", "C6": 0.5}
    data = workbook(people=people, empty={}, hidden={"A1": "x"}, **{"Read me": {"A1": "Hello"}})
    (table,) = tables_from_bytes("book.xlsx", data)
    assert (table.name, table.header) == ("book.xlsx: people", ("name", "2026-03-02"))
    assert (list(map(list, table.rows)), list(table.lines)) == (
        [["1", "yes"], ["007", "0.5"]],
        [5, 6],
    )
    assert 'Skipped the hidden sheet "hidden".' in table.notes


def test_a_formula_in_error_is_reported():
    (table,) = tables_from_bytes("b.xlsx", workbook(s={"A1": "name", "B1": "seats", "B2": "#N/A"}))
    assert "in B2" in table.notes[0]


def ods(rows):
    spaces = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content{spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="places">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def ods_row(text, rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )


def test_an_open_document_workbook():
    padding = (
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    assert cells(ods(ods_row("name") + ods_row("Böden") + padding)) == [["name"], ["Böden"]]


def test_a_zip_of_tables():
    data = archive(
        {"d/b.csv": "name\nB", "d/a.csv": "name\nA", "d/README.txt": "Hi", "d/._a.csv": "x"}
    )
    assert [table.name for table in tables_from_bytes("d.zip", data)] == ["a.csv", "b.csv"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b",,\n,,\n", "empty"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (b'[{"name": "Ana"}]', "not a table"),
        (bytes(range(256)), "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
    ],
)
def test_what_is_no_table_is_refused(data, cause):
    (fault,) = faults(cells, data)
    assert cause in fault.message


@pytest.mark.parametrize(
    "make",
    [
        lambda: bytes(MOST_BYTES + 1),
        lambda: "name" + "," * 10_000 + "x\n" + "a,b\n" * 10_000,
        lambda: workbook(s={"A1": "name", "XFD1048576": "stray"}),
        lambda: ods(ods_row("x", rows=1_000_000, columns=1000)),
        lambda: "# NUMBER ALTERNATIVES: 2\n999999999: 1,2",
        lambda: "# NUMBER ALTERNATIVES: 999999999\n1: 1,2",
    ],
)
def test_input_past_a_limit_is_refused(make):
    (fault,) = faults(cells, make())
    assert "the limit is" in fault.message


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("solvers.tables.workbooks.MOST_UNPACKED_BYTES", 2**20)
    (fault,) = faults(cells, archive({"xl/workbook.xml": bytes(2**21)}))
    assert fault.message == "Unpacked, the file is 2 MB, and the limit is 1 MB."


def test_a_folder_gives_its_tables_and_the_faults_of_all(tmp_path):
    (tmp_path / "as-published").mkdir()
    assert "as-published" in faults(tables_from_path, tmp_path)[0].message
    for name in (
        "README.txt",
        "LICENSE",
        "about.toml",
        "~$lock.xlsx",
        "as-published/x.csv",
        "a.CSV",
    ):
        (tmp_path / name).write_text("name\nAna")
    assert [table.name for table in tables_from_path(tmp_path)] == ["a.CSV"]
    for name in ("b.csv", "c.csv"):
        (tmp_path / name).write_text("")
    assert [fault.file for fault in faults(tables_from_path, tmp_path)] == ["b.csv", "c.csv"]
