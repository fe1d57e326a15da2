import pytest

import solvers
from dashboard.directory import ENTRIES
from solvers.catalog import PROBLEM_IDS
from solvers.tables.export import csv_bytes
from tests.support.browser import Visitor


@pytest.mark.parametrize("id", ENTRIES)
def test_every_tab_of_every_page_draws_without_an_outside_request(visitor, id):
    visitor.open(id)
    assert visitor.page.locator("h1").inner_text() == ENTRIES[id].title
    tabs = visitor.page.get_by_role("tab").all_inner_texts()
    if id in PROBLEM_IDS:
        assert visitor.page.locator(".st-key-summary [data-testid=stMetric]").count() >= 3
        assert {"Result", "Graph", "Compare", "Why?", "Data"} <= set(tabs)
    for name in tabs[1:]:
        visitor.tab(name)
        assert visitor.page.get_by_test_id("stAlertContentError").count() == 0, name
        if name == "Graph":
            visitor.page.locator(".js-plotly-plot").first.wait_for()


def test_two_questions_lead_to_a_page(visitor):
    visitor.open().click("Give people places").click("Only the people rank the places")
    visitor.page.locator(".st-key-suggested a").click()
    visitor.page.get_by_role("heading", name="One-sided allocation").wait_for()


def test_one_visitor_never_sees_anothers_data(visitor, browser, url, tmp_path):
    (tmp_path / "private.csv").write_text("name,preferences\nAna,North\n")
    visitor.open("two-sided").upload(tmp_path / "private.csv").sees("1 of 1 applicant placed")
    other = Visitor(browser, url).open("two-sided").sees("13 of 14 applicants placed")
    assert "private.csv" not in other.text()
    other.context.close()


def test_a_long_solve_shows_progress_spares_others_and_can_be_cancelled(
    visitor, browser, url, tmp_path
):
    # A large odd group with complete lists, whose search cannot finish its proof.
    (group,) = solvers.generate("roommates", people=151, list_length=150).tables()
    (tmp_path / "group.csv").write_bytes(csv_bytes(group))
    visitor.open("roommates").click("More settings").fill("Time limit in seconds", 600).click(
        "Upload"
    )
    visitor.page.locator("input[type=file]").first.set_input_files(tmp_path / "group.csv")
    visitor.sees("Solving…")

    other = Visitor(browser, url).open("two-sided").sees("13 of 14 applicants placed")
    other.context.close()

    visitor.page.get_by_role("button", name="Cancel", exact=True).click()
    visitor.sees("Cancelled: this is the best so far.").sees("of 151 people paired")


def test_empty_tables_ask_for_rows_and_claim_no_result(visitor):
    visitor.open("rental").click("Type").sees("Paste the customers")
    visitor.click("Start with empty tables").sees("The tables are empty.")
    assert visitor.page.get_by_test_id("stMetric").count() == 0
    visitor.tab("Graph").sees("Fill in the tables on the Data tab first.")
