import io
import re

import pytest
from pypdf import PdfReader

import solvers
from solvers.rota import handouts
from tests.rota.test_real_data import DAYS_FILLED, LAB
from tests.support import ROOT, SHARED, needs_shared

DAY, NEED = (
    "Use only days that people rated at least",
    "A room must have what people rated at least",
)


def printed(browser, html, paper="A4"):
    page = browser.new_page()
    page.set_content(html)
    pdf = page.pdf(format=paper, landscape="size: landscape" in html)
    page.close()
    return PdfReader(io.BytesIO(pdf)).pages


def slide(visitor, label, steps):
    slider = visitor.page.get_by_role("slider", name=label)
    for _ in range(abs(steps)):
        slider.press("ArrowRight" if steps > 0 else "ArrowLeft")
        visitor.page.wait_for_timeout(300)
        visitor.settle()


def tutorial():
    """Its two parts: a week, and then rules and a term."""
    return (ROOT / "docs" / "tutorials" / "lab-head.md").read_text("utf-8").split("## 8.")


def tick(visitor, label, *options):
    """Choose in a box that takes several."""
    box = visitor.page.get_by_role("combobox", name=re.compile(rf"(^|\. ){label}$"))
    for option in options:
        box.click()
        box.fill(option)
        visitor.page.get_by_role("option", name=option, exact=True).first.click()
        visitor.settle().page.keyboard.press("Escape")
    return visitor


def type_date(visitor, label, date):
    box = visitor.page.get_by_test_id("stDateInput").filter(has_text=label)
    box.get_by_role("spinbutton").first.click()
    visitor.page.keyboard.type(date.replace("-", ""))
    visitor.page.locator("h1").click()
    return visitor.settle()


def test_the_tutorial_from_survey_to_printed_rota(visitor, browser, tmp_path):
    text = tutorial()[0]
    files = [tmp_path / name for name in ("answers.csv", "rooms.csv")]
    for file, content in zip(files, re.findall(r"```csv\n(.*?)```", text, re.S), strict=True):
        file.write_text(content, "utf-8")
    verdict, no_room, competing, request, advised, pin = re.findall(r"^> (.*)", text, re.M)
    tab, again, replan, keep, press, result, page = re.findall(r"\*\*(.*?)\*\*", text)

    visitor.open("rota").upload(*files).sees(verdict)
    visitor.tab(tab).sees(no_room).choose("Whose days", "Ben").sees(competing)
    visitor.click(again).sees(request).sees(advised)
    visitor.tab(replan).click(keep).choose("Person", "Cy").choose("On", "Wednesday")
    visitor.click(press).sees(pin).tab(result)
    (sheet,) = printed(browser, visitor.download(page).decode())
    assert re.search(r"Ana\s+Library\s+Library\s+Library\s+3 of 3", sheet.extract_text())


def test_the_tutorial_from_rules_to_a_change_in_mid_term(visitor):
    text = tutorial()[1]
    shown, added, clash, broken, tell = re.findall(r"^> (.*)", text, re.M)
    rules, save, add, wish, result, term, plan, replan, keep, away, later = re.findall(
        r"\*\*(.*?)\*\*", text
    )

    visitor.open("rota").choose("Sample", "Teams and rules").tab(rules).sees(shown)
    visitor.sees("Dropping it would give Lotte 1 day more")
    tick(visitor.fill("Team name", "Students"), "Members", "Lotte", "Noor").click(save)
    tick(visitor, "Who", "Students").click(add).sees(added)
    tick(visitor.choose("Add a rule", "On separate days"), "Who", "Aiko", "Bram").click(add)
    visitor.sees(clash).click(wish).sees("Not kept")

    visitor.tab(result).click("By team").choose("Move or swap", "Dev")
    visitor.page.get_by_role("combobox", name="From").click()
    visitor.page.get_by_role("option").first.click()
    visitor.settle().sees(broken).click("Drop the day").sees("What this rota breaks")

    type_date(visitor.tab(term), "First day", "2027-03-01").fill("Weeks", 2).click(plan)
    visitor.sees("Each person's running share").tab(replan)
    type_date(visitor, "Leave alone", "2027-03-08").click(keep).sees("Up to 2027-03-05 is left")
    type_date(tick(visitor.tab(term), "Away, or closed", "Hoa"), "From", "2027-03-08")
    type_date(visitor, "To", "2027-03-09").click(away)
    visitor.sees("Hoa is away from 2027-03-08 to 2027-03-09")
    visitor.tab(result).sees(tell).sees("no longer in on 2027-03-0")
    visitor.tab(term).click(later).sees("would begin on 2027-03-29").sees("before this rota")


@pytest.mark.parametrize(("people", "paper"), [(45, "Letter"), (300, "A4")])
def test_a_week_too_long_for_one_sheet_breaks_across_several(browser, people, paper):
    dataset = solvers.generate("rota", people=people, rooms=people // 5, seats=3)
    rota = solvers.solve(dataset, tidy=False).solution
    for grid in (handouts.grid_by_person, handouts.grid_by_room):
        table = grid(dataset.instance, rota)
        page = handouts.week_page(table)
        sheets = [sheet.extract_text() for sheet in printed(browser, page, paper)]
        assert len(sheets) == page.count("<section>")
        assert (len(sheets) > 1) == (people == 300)
        assert all(table.header[0] in sheet and table.header[1] in sheet for sheet in sheets)
        assert table.rows[-1][0] in sheets[-1]


@needs_shared
@pytest.mark.parametrize("rooms", ["one-per-room", "two-per-room"])
def test_the_lab_survey_at_each_pair_of_thresholds(visitor, rooms):
    visitor.open("rota").upload(*(LAB / rooms).glob("*.csv"))
    now = (3, 4)
    for day, need in [(3, 5), (3, 4), (3, 3), (3, 2), (5, 2), (5, 3), (5, 4), (5, 5)]:
        slide(visitor, DAY, day - now[0])
        slide(visitor, NEED, need - now[1])
        now = (day, need)
        assert visitor.figure("Days filled") == str(DAYS_FILLED[rooms, day][need - 2])


@needs_shared
def test_classrooms_are_planned_and_advised(visitor):
    visitor.open("rota").upload(*(SHARED / "data" / "classrooms").glob("*.csv"))
    visitor.sees("Not everyone can be served")
    visitor.choose("Goal", "Advice: whom to ask for what").sees("Whom to ask for what")
    visitor.sees(re.compile(r"Ask Course \d+ to accept"))
