"""Plans that last, and the whole round from asking to publishing again."""

import csv
import io
from urllib.request import ProxyHandler, build_opener

from icalendar import Calendar
from playwright.sync_api import expect

from tests.support.browser import Visitor, free_port, phone, serving


def test_a_plan_outlasts_reload_back_and_a_sample_and_is_managed_from_home(visitor, tmp_path):
    for name, rows in [("one", "Ana,North"), ("two", "Ana,North\nBen,East")]:
        (tmp_path / f"{name}.csv").write_text(f"name,preferences\n{rows}\n")
    page = visitor.open("two-sided").upload(tmp_path / "one.csv").sees("1 of 1 applicant").page
    address = page.url
    assert page.evaluate("history.length") == 2  # The blank tab, and this page.
    page.reload()
    visitor.sees("1 of 1 applicant").sees("deleted after 30 days").settle()
    visitor.upload(tmp_path / "two.csv").sees("2 of 2 applicants").click("New plan")
    assert "plan=" not in visitor.sees("Your files could look like these").page.url
    page.go_back()
    visitor.sees("2 of 2 applicants").click("Versions").click("Go back").sees("1 of 1 applicant")
    assert page.url == address

    visitor.open().sees("one.csv").click("Manage").fill("Name", "Spring *term*").click("Copy")
    visitor.sees("Copy of Spring *term*").click("Delete it for good, with its answers and links")
    visitor.click("Delete")
    page.get_by_role("link", name="Copy of Spring").click()
    visitor.sees("1 of 1 applicant")
    page.goto(address)
    visitor.sees("This address leads to no plan")


def send(page):
    page.get_by_role("button", name="Send my answer").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Your answer is saved")
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    return page


def days_in_the_feed(page):
    address = page.get_by_role("link", name=".ics").get_attribute("href")
    with build_opener(ProxyHandler({})).open(address) as reply:
        events = Calendar.from_ical(reply.read()).walk("VEVENT")
    return {f"{event.decoded('dtstart'):%a}": str(event["status"]) for event in events}


def rota_round(browser, organiser):
    """By one link for everyone. It pauses while the server restarts."""
    organiser.open("rota").click("Ask by link")
    organiser.page.get_by_label("Rooms, one a line").last.fill("Atrium; 1; By the window")
    organiser.click("Open the form").sees("will not work for others")
    people = {}
    for name, day in [("Ana", "Mon"), ("<b>Ben</b>", "Tue")]:
        people[name] = page = phone(browser, organiser.link("answer-link"))
        page.get_by_label("Your name").fill(name)
        page.get_by_label("How many days a week").fill("1")
        page.get_by_role("button").click()
        expect(page.get_by_role("alert")).to_contain_text("have ticked none")
        page.get_by_label(day).check()
        send(page)
    organiser.sees("2 answers so far").tab("Result")
    assert organiser.figure("Days filled") == "2"
    yield "Days filled", "2"

    organiser.tab("Publish").click("Publish this version").sees("is published")
    (ana := people["Ana"]).reload()
    expect(ana.locator("main")).to_contain_text("Mon: Atrium")
    assert "Ben" not in ana.content()
    assert days_in_the_feed(ana) == {"Mon": "CONFIRMED"}
    expect(phone(browser, organiser.link("wall-link")).get_by_role("table")).to_contain_text(
        "<b>Ben"
    )

    ana.get_by_text("Change my answer").click()
    ana.get_by_label("Mon").uncheck()
    ana.get_by_label("Wed").check()
    expect(send(ana).locator("main")).to_contain_text("Mon: Atrium")
    organiser.click("Use them").sees("This affects 1 person: Ana.").click("Publish this version")
    ana.reload()
    expect(ana.locator("main")).to_contain_text("Wed: Atrium")
    assert days_in_the_feed(ana) == {"Mon": "CANCELLED", "Wed": "CONFIRMED"}


def allocation_round(browser, organiser):
    """By a personal link for each name."""
    organiser.open("one-sided").click("Ask by link")
    organiser.page.get_by_label("Places, one a line").last.fill("Tides; 1; Field work\nSoil; 2")
    organiser.fill("Names, one a line (optional)", "Ana\nBen\nCy")
    organiser.click("A personal link for each name").click("Open the form")
    merge = organiser.download("Download everyone's links").decode("utf-8-sig")
    people = {
        row["name"]: phone(browser, row["link"]) for row in csv.DictReader(io.StringIO(merge))
    }
    for name, choices in [("Ana", ["Tides"]), ("Ben", ["Tides", "Soil"])]:
        for label, choice in zip(("1st choice", "2nd choice"), choices, strict=False):
            people[name].get_by_label(label).select_option(choice)
        send(people[name])
    organiser.sees("Still missing: 1. Cy").tab("Result").sees("2 of 3 applicants placed")
    yield "First choices", "1"

    organiser.tab("Publish").click("Publish this version").sees("is published")
    (ben := people["Ben"]).reload()
    expect(ben.locator("main")).to_contain_text("You have Soil.")
    expect(ben.locator("main")).to_contain_text("Tides, your 1st choice, is full")

    organiser.tab("Ask").click("Correct or remove an answer").choose("Whose", "Ana")
    organiser.click("Remove this answer").tab("Publish").sees("This affects 2 people: Ana and Ben.")
    organiser.click("Publish this version")
    ben.reload()
    expect(ben.locator("main")).to_contain_text("You have Tides.")


def test_a_rota_and_an_allocation_from_asking_to_publishing_again(browser, tmp_path):
    port, paused = free_port(), []

    def reload(organiser, figure, value):
        organiser.page.reload()
        assert organiser.sees(figure).settle().figure(figure) == value

    with serving(data=tmp_path, port=port) as url:
        for round in (rota_round, allocation_round):
            steps = round(browser, organiser := Visitor(browser, url))
            paused.append((organiser, steps, next(steps)))
            reload(organiser, *paused[-1][2])
    with serving(data=tmp_path, port=port):
        for organiser, steps, shown in paused:
            reload(organiser, *shown)
            assert list(steps) == organiser.outside_requests == []
            organiser.context.close()


def test_the_rooms_answers_are_played_and_compared(visitor, browser):
    visitor.open("walkthrough?lesson=room").click("Show the code")
    for name, choice in [("Ana", "Oslo"), ("Ben", "Kyoto")]:
        page = phone(browser, visitor.link("answer-link"))
        page.get_by_label("Your name").fill(name)
        page.get_by_label("1st choice").select_option(choice)
        send(page).context.close()
    assert visitor.page.url.endswith("?lesson=room")
    visitor.page.reload()
    visitor.sees("2 answers").click("Play this market").click("End").sees("2 pairs")
    visitor.click("Compare the goals").sees("2 of 2 applicants").sees("Goals to compare")
