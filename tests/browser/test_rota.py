import io
import re

import pytest
from pypdf import PdfReader

import solvers
from solvers.rota import handouts
from tests.rota.test_real_data import DAYS_FILLED, LAB
from tests.support import SHARED, needs_shared, tutorials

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


def test_the_tutorial_from_survey_to_printed_rota(visitor, browser):
    list(tutorials.lab_head_plans_a_week(visitor))
    (sheet,) = printed(browser, visitor.download("Page to print, by person").decode())
    assert re.search(r"Ana\s+Library\s+Library\s+Library\s+3 of 3", sheet.extract_text())


def test_the_tutorial_from_rules_to_a_change_in_mid_term(visitor):
    list(tutorials.lab_head_plans_a_term(visitor))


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
