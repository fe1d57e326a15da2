import datetime as dt
import io
import zipfile

import openpyxl
import pytest
from icalendar import Calendar

import solvers
from solvers.core.table import Table
from solvers.rota import handouts
from tests.support import ROOT, table

ODD = ["=1+1", "<b>Zoë</b>; a,b", "../x", ".._x"]
SEAT = ("person", "day", "room")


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
    assert sorted(event.start for event in events) == [dt.date(2026, 5, 4), dt.date(2027, 1, 2)]
    assert not any("rrule" in event for event in events)


def issued(rows, previous=(), days=("Mon", "Thu"), start=dt.date(2026, 3, 2)):
    """The events of each calendar of a rota of Oda and Pim, by their ids."""
    people = Table.of("people", ("name", *days), [(name, "y", "y") for name in ("Oda", "Pim")])
    tables = [people, table("rooms", "room\nA\nB")]
    tables += [Table.of("previous", SEAT, previous)] if previous else []
    result = solvers.check(solvers.load("rota", *tables), Table.of("rota", SEAT, rows))
    data = handouts.calendar_archive(result.dataset.instance, result.solution, start, 4)
    archive = zipfile.ZipFile(io.BytesIO(data))
    calendars = [Calendar.from_ical(archive.read(name)) for name in archive.namelist()]
    return {str(event["uid"]): event for each in calendars for event in each.walk("VEVENT")}


@pytest.mark.parametrize("days", [("Mon", "Thu"), ("2026-03-16", "2026-03-19")])
def test_a_rota_issued_a_week_later_revises_the_same_events(days):
    before = [("Oda", days[0], "A"), ("Oda", days[1], "A"), ("Pim", days[0], "B")]
    first = issued(before, days=days)
    second = issued([("Oda", days[0], "B")], before, days, dt.date(2026, 3, 9))
    assert len(first) == 3
    assert list(second) == list(first)
    assert all(second[uid]["sequence"] > first[uid]["sequence"] for uid in first)
    assert [(event["status"], event["location"]) for event in second.values()] == [
        ("CONFIRMED", "B"),
        ("CANCELLED", "A"),
        ("CANCELLED", "B"),
    ]


def test_the_next_term_cancels_nothing_of_the_last():
    last = [("Oda", "2026-03-02", "A"), ("Pim", "2026-03-05", "A")]
    first = issued(last, days=("2026-03-02", "2026-03-05"))
    second = issued([("Oda", "2026-03-09", "A")], last, ("2026-03-09", "2026-03-12"))
    assert [event["status"] for event in second.values()] == ["CONFIRMED"]
    assert not first.keys() & second.keys()


def test_the_command_writes_every_hand_out(command, tmp_path):
    sample = ROOT / "sample_data" / "lab-teams"
    term = ("-p", "start=2026-03-02", "-p", "weeks=2")
    assert command("handouts", "rota", sample, *term, "-o", tmp_path).code == 0
    assert (tmp_path / "rota-by-team.html").read_text("utf-8").count("<section>") == 2
    assert len(zipfile.ZipFile(tmp_path / "rota-calendars.zip").namelist()) == 14
    assert (tmp_path / "history.csv").read_text("utf-8-sig").startswith("person,wanted,got")
    given = ("--assignment", tmp_path / "rota.csv", "-o", tmp_path / "again")
    assert command("handouts", "rota", sample, *term, *given).code == 0
    assert (tmp_path / "again" / "rota.csv").read_bytes() == (tmp_path / "rota.csv").read_bytes()
