"""The steps of the tutorials. The browser tests take them, and so does `make docs`.

A walk reads its files and the sentences that it expects from the tutorial itself. It yields a
`Picture` wherever the manual shows one.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from playwright.sync_api import FilePayload, Locator

from tests.support import ROOT, tables_shown
from tests.support.browser import Visitor

TUTORIALS = ROOT / "docs" / "tutorials"


@dataclass(frozen=True)
class Picture:
    """The page from the top of `first` to the bottom of `last`."""

    name: str
    first: Locator
    last: Locator
    with_side_panel: bool = False


Walk = Iterator[Picture]


def lab_head_plans_a_week(visitor: Visitor) -> Walk:
    text = _text("lab-head").split("## 8.")[0]
    verdict, no_room, competing, advised, request, pin = _quotes(text)

    visitor.open("rota").upload(*_files(text)).sees(verdict)
    yield Picture("lab-head-first-rota", _keyed(visitor, "summary"), _first(visitor, "stDataFrame"))
    visitor.tab("Why?").sees(no_room)
    yield Picture("lab-head-why", _tabs(visitor), _box(visitor, "Each is enough alone"))
    visitor.choose("Whose days", "Ben").sees(competing)
    visitor.click("Get advice for everyone at once").sees(advised).sees(request)
    visitor.tab("Re-plan").click("Re-plan from this rota")
    visitor.choose("Person", "Cy").choose("On", "Wednesday").click("Pin").sees(pin).tab("Result")


def lab_head_plans_a_term(visitor: Visitor) -> Walk:
    shown, added, clash, broken, tell = _quotes(_text("lab-head").split("## 8.")[1])

    visitor.open("rota").choose("Sample", "Teams and rules")
    yield Picture("rota", _title(visitor), _first(visitor, "stDataFrame"), with_side_panel=True)
    visitor.tab("Rules").sees(shown).sees("Dropping it would give Lotte 1 day more")
    visitor.fill("Team name", "Students").tick("Members", "Lotte", "Noor").click("Save the team")
    visitor.tick("Who", "Students").click("Add the rule").sees(added)
    visitor.choose("Add a rule", "On separate days").tick("Who", "Aiko", "Bram")
    visitor.click("Add the rule").sees(clash)
    yield Picture("lab-head-clash", _keyed(visitor, "summary"), _box(visitor, "Drop it"))
    visitor.click("Make it a wish").sees("Not kept")

    visitor.tab("Result").click("By team").choose("Move or swap", "Dev")
    visitor.page.get_by_role("combobox", name="From").click()
    visitor.page.get_by_role("option").first.click()
    visitor.settle().sees(broken).click("Drop the day").sees("What this rota breaks")

    visitor.tab("Term").type_date("First day", "2027-03-01").fill("Weeks", 2).click("Plan the term")
    visitor.sees("Each person's running share")
    yield Picture("lab-head-term", _tabs(visitor), _first(visitor, "stPlotlyChart"))
    visitor.tab("Re-plan").type_date("Leave alone", "2027-03-08").click("Re-plan from this rota")
    visitor.sees("Up to 2027-03-05 is left").tab("Term").tick("Away, or closed", "Hoa")
    visitor.type_date("From", "2027-03-08").type_date("To", "2027-03-09").click("Add the absence")
    visitor.sees("Hoa is away from 2027-03-08 to 2027-03-09")
    visitor.tab("Result").sees(tell).sees("no longer in on 2027-03-0")
    visitor.tab("Term").click("Plan the next weeks")
    visitor.sees("would begin on 2027-03-29").sees("before this rota")


def course_organiser_makes_groups(visitor: Visitor) -> Walk:
    text = _text("course-organiser")
    offer, filled, closed, cost, clash, settled = _quotes(text)

    visitor.open("one-sided").upload(*_files(text)).sees(offer)
    yield Picture("course-offer", _keyed(visitor, "summary"), _box(visitor, "There is a way out"))
    visitor.click("Let places close").click("Give them free seats").sees(filled)
    yield Picture("course-groups", _keyed(visitor, "summary"), _first(visitor, "stPlotlyChart"))
    visitor.tab("Why?").choose("Applicant", "Ivo").sees(closed)
    visitor.tab("Rules").choose("Add a rule", "Apart").tick("Who", "Visitors")
    visitor.click("Add the rule").sees(cost)
    assert "Ignored" not in visitor.text()
    yield Picture("course-rules", _tabs(visitor), _words(visitor, "A rule's cost is found"))
    visitor.choose("Add a rule", "Gets a place").tick("Who", "Visitors").tick("Place", "Kite")
    visitor.click("Add the rule").sees(clash).click("Drop it")
    visitor.click("Start from this allocation").sees(settled)


def analyst_compares_and_checks(visitor: Visitor) -> Walk:
    text = _text("analyst")
    stable, trade_off, blocking, invalid = _quotes(text)

    visitor.open("two-sided").sees(stable).tab("Compare").sees(trade_off)
    yield Picture("analyst-compare", _tabs(visitor), _keyed(visitor, "objectives"))
    visitor.page.get_by_role("button", name="First choices first", exact=True).click()
    visitor.sees("12 of 14 applicants placed, but").settle().tab("Graph").sees(blocking)
    assert visitor.chosen("Goal") == "First choices first"
    chart = _first(visitor, "stPlotlyChart")
    yield Picture("blocking-pairs", _keyed(visitor, "summary"), chart)
    visitor.tab("Result").click("Change it by hand, or check one made elsewhere")
    _first(visitor, "stMain").locator("input[type=file]").set_input_files(_files(text))
    visitor.sees(invalid)


def presenter_plays_a_lesson(visitor: Visitor) -> Walk:
    refused, moral, count = _quotes(_text("presenter"))
    struck_out = visitor.page.locator("del")

    visitor.open("walkthrough?lesson=lying&case=truth").sees("Step 0 of 8")
    visitor.click("Forward").sees("Round 1: Ana asks North")
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees(refused).settle()
    assert struck_out.all_inner_texts() == ["North", "Ben"]
    yield Picture("presenter-step", _title(visitor), _words(visitor, "Solid: held"))
    visitor.click("Back").sees("Step 1 of 8")
    assert struck_out.count() == 0

    visitor.click("Boston, Ben lies").click("End").click("Back").click("Back")
    assert visitor.page.url.endswith("lesson=lying&case=lie")
    visitor.click("Play").sees(moral).settle()
    visitor.click("Break it by hand on the two-sided page").sees("From the walkthrough").settle()

    visitor.click("Sample").choose("Sample", "Mentors and trainees").tab("Stable matchings")
    visitor.sees(count).sees("Matching 11 is your result")
    yield Picture(
        "presenter-lattice", _tabs(visitor), _box(visitor, "Solid lines are the matching")
    )
    _click_matching(visitor, 12)
    visitor.sees("Matching 12 differs from your result").settle()
    visitor.click("Use this matching").sees("Matching 12 is your result")
    assert visitor.figure("Blocking pairs") == "0"


def _click_matching(visitor: Visitor, number: int) -> None:
    node = visitor.page.locator(".js-plotly-plot .textpoint").get_by_text(str(number), exact=True)
    label = visitor.page.locator(".hoverlayer").get_by_text(f"Matching {number}")
    # Plotly hears a click only on a point that it has seen hovered, once the chart is still.
    for _ in range(20):
        node.hover(force=True)
        visitor.page.wait_for_timeout(300)
        if label.count():
            break
    visitor.page.mouse.down()
    visitor.page.mouse.up()


def _text(tutorial: str) -> str:
    return (TUTORIALS / f"{tutorial}.md").read_text("utf-8")


def _quotes(text: str) -> list[str]:
    return re.findall(r"^> (.*)", text, re.M)


def _files(text: str) -> list[FilePayload]:
    """The tables that the tutorial tells its reader to save."""
    return [
        {"name": name, "mimeType": "text/csv", "buffer": content.encode()}
        for name, content in tables_shown(text).items()
    ]


def _first(visitor: Visitor, test_id: str) -> Locator:
    return visitor.page.get_by_test_id(test_id).filter(visible=True).first


def _keyed(visitor: Visitor, key: str) -> Locator:
    return visitor.page.locator(f".st-key-{key}")


def _words(visitor: Visitor, text: str) -> Locator:
    return visitor.page.get_by_text(text).filter(visible=True).last


def _box(visitor: Visitor, text: str) -> Locator:
    """The last of the innermost containers that hold this text."""
    return visitor.page.get_by_test_id("stVerticalBlock").filter(has_text=text).last


def _tabs(visitor: Visitor) -> Locator:
    return visitor.page.get_by_role("tablist").first


def _title(visitor: Visitor) -> Locator:
    return visitor.page.locator("h1").first
