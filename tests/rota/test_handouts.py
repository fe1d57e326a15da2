import datetime as dt
import io
import zipfile

import openpyxl
from icalendar import Calendar

import solvers
from solvers.core.table import Table
from solvers.rota import handouts
from tests.support import table

ODD = ["=1+1", "<b>Zoë</b>; a,b", "../x", ".._x"]


def solved(days=("Mon", "Thu")):
    people = Table.of("people", ("name", "days", *days), [(name, 2, "y", "y") for name in ODD])
    result = solvers.solve(solvers.load("rota", people, table("rooms", "room,seats\nA & B,4")))
    return result.dataset.instance, result.solution


def test_the_page_shows_names_as_text_and_fetches_nothing():
    page = handouts.week_page(handouts.grid_by_room(*solved()))
    assert "&lt;b&gt;Zoë&lt;/b&gt;" in page
    assert "A &amp; B" in page
    assert not any(mark in page for mark in ("<b>", "http", "<script"))


def test_the_workbook_has_the_week_by_person_and_by_room():
    book = openpyxl.load_workbook(io.BytesIO(handouts.week_workbook(*solved())))
    assert book.sheetnames == ["By person", "By room"]
    first = book["By person"][2]
    assert [cell.value for cell in first] == ["=1+1", "A & B", "A & B", "2 of 2"]
    assert first[0].data_type == "s"
    assert book["By room"]["B2"].value == "\n".join(ODD)


def test_each_person_gets_a_calendar_from_the_start_date():
    wednesday = dt.date(2026, 3, 4)
    archive = zipfile.ZipFile(io.BytesIO(handouts.calendar_archive(*solved(), wednesday, 3)))
    names = archive.namelist()
    assert len(set(names)) == 4
    assert not any("/" in name or ".." in name for name in names)
    events = Calendar.from_ical(archive.read(names[1])).walk("VEVENT")
    assert [event.start for event in events] == [dt.date(2026, 3, 9), dt.date(2026, 3, 5)]
    assert {str(event["summary"]) for event in events} == {f"{ODD[1]} in A & B"}
    assert [event["rrule"]["count"] for event in events] == [[3], [3]]


def test_dated_days_keep_their_dates_and_do_not_repeat():
    data = handouts.calendar_file(*solved(("2026-05-04", "2 Jan")), 0, dt.date(2026, 3, 4), 3)
    events = Calendar.from_ical(data).walk("VEVENT")
    assert [event.start for event in events] == [dt.date(2026, 5, 4), dt.date(2027, 1, 2)]
    assert not any("rrule" in event for event in events)
