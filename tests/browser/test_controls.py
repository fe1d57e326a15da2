"""On a busy server a progress bar ticks while the page is being drawn."""

import sys

import pytest

from tests.support.browser import Visitor, serving

SLOW_SERVER = """
import time
import solvers
from dashboard.cli import main
from dashboard.commands import server
from dashboard.workbench import layout

def slowly(function, seconds):
    return lambda *given, **named: time.sleep(seconds) or function(*given, **named)

server.warm_up = lambda: None
solvers.solve = slowly(solvers.solve, 2.5)
layout.data_tab = slowly(layout.data_tab, 0.8)
main()
"""


@pytest.fixture(scope="module")
def slow_url():
    with serving([sys.executable, "-c", SLOW_SERVER]) as address:
        yield address


@pytest.fixture
def visitor(browser, slow_url):
    visitor = Visitor(browser, slow_url)
    yield visitor
    visitor.context.close()


def test_new_data_is_solved_for_the_goal_that_the_box_shows(visitor, tmp_path):
    (tmp_path / "tied.csv").write_text("name,preferences\nAna,North = East\nBen,North\n")
    visitor.open("two-sided").tab("Data").upload(tmp_path / "tied.csv")
    assert visitor.chosen("Goal") == "Stable, most applicants placed"
    visitor.sees("Stable, most applicants placed · tied.csv")


def test_a_list_stays_open_while_a_correction_is_solved(visitor, tmp_path):
    (tmp_path / "a.csv").write_text("name,choice 1,choice 2\nAna,North,East\nBen,North,East\n")
    visitor.open("one-sided").upload(tmp_path / "a.csv").tab("Data")
    visitor.click("Correct how this was read").choose("choice 2", "ignored", wait=False)
    visitor.sees("Solving…").page.get_by_role("combobox", name="Layout").click()
    visitor.sees("1 of 2 applicants placed").settle()
    assert visitor.page.get_by_role("listbox").is_visible()

    # In steps, as a wheel scrolls. A single one can pass for the browser keeping the list in place.
    for _ in range(5):
        visitor.page.get_by_test_id("stMain").evaluate("page => page.scrollBy(0, -40)")
        visitor.page.wait_for_timeout(200)
    visitor.page.get_by_role("listbox").wait_for(state="hidden")
