import pytest

from tests.support import tutorials

ODD_NAMES = ["<b>Lab</b>", "![x](y.png) **A** $5-$6", ":smile: www.a.org -> a@b.org", "=SUM(1;2)"]


@pytest.fixture
def files(tmp_path):
    tables = {
        "applicants.csv": "name,choice 1,choice 2\nAna,North,East\nBen,East,\nZoë,North,East\n",
        "places.csv": "name,capacity,preferences\nNorth,1,Ana > Zoë\nEast,1,Zoë > Ben > Ana\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, "utf-8")
    return [tmp_path / name for name in tables]


def test_upload_solve_compare_leave_return_and_download(visitor, files):
    visitor.open("two-sided").upload(*files).sees("2 of 3 applicants placed")
    assert visitor.figure("Blocking pairs") == "0"

    visitor.choose("Goal", "First choices first").tab("Graph")
    visitor.sees("Zoë has no place and would take East; East prefers Zoë (rank 1) to Ben (rank 2).")
    assert "Blocking pair" in visitor.page.locator(".legendtext").all_text_contents()

    visitor.tab("Compare")
    row = visitor.page.locator(".st-key-objectives tr").filter(has_text="Blocking pairs")
    assert row.inner_text().split()[:6] == ["Blocking", "pairs", "lower", "1", "0", "★"]

    visitor.page.get_by_role("link", name="Matchboard").click()
    visitor.sees("What do you want to do?").settle()
    visitor.page.get_by_test_id("stPageLink").get_by_text("Two-sided matching").click()
    visitor.sees("2 of 3 applicants placed, but 1 pair").settle().tab("Result")
    lines = visitor.download("Download CSV").decode("utf-8-sig").splitlines()
    assert lines == ["applicant,place,rank", "Ana,North,1", "Ben,East,1", "Zoë,,"]


def test_a_hand_edit_redraws_the_blocking_pairs_and_is_saved(visitor, files, tmp_path):
    visitor.open("two-sided").upload(*files).tab("Graph").choose("Move", "Ana")
    visitor.page.get_by_role("button", name="Move", exact=True).click()
    visitor.sees("Ana has no place and would take North").settle()
    assert visitor.figure("Blocking pairs") == "2"
    saved = tmp_path / "saved.matchboard"
    saved.write_bytes(visitor.download("Save workspace"))

    visitor.open("two-sided").sees("13 of 14").upload(saved).sees("1 of 3 applicants placed")
    visitor.click("Back to the computed answer").sees("2 of 3 applicants placed")


def test_the_tutorial_from_comparing_to_checking_an_assignment_made_elsewhere(visitor):
    list(tutorials.analyst_compares_and_checks(visitor))


def test_a_click_on_the_graph_focuses_one_person(visitor):
    visitor.open("two-sided").tab("Graph")
    point = (
        visitor.page.locator(".scatterlayer .trace:not(:has(.js-line))").nth(1).locator(".point")
    )
    point.first.scroll_into_view_if_needed()
    point.first.click(force=True, delay=100)
    visitor.sees("and those connected")


def test_odd_names_stay_text_on_the_page_and_in_the_offline_report(visitor, tmp_path):
    rows = "".join(f"{name},North\n" for name in ODD_NAMES)
    (tmp_path / "applicants.csv").write_text(f"name,choice 1\n{rows}")
    (tmp_path / "nobody.csv").write_text("applicant,place\n=SUM(1;2),\n")
    visitor.open("two-sided").upload(tmp_path / "applicants.csv")
    (tmp_path / "report.html").write_bytes(visitor.download("Download report"))
    visitor.click("Change it by hand, or check one made elsewhere")
    main = visitor.page.get_by_test_id("stMain")
    main.locator("input[type=file]").set_input_files(tmp_path / "nobody.csv")
    visitor.sees("0 of 4 applicants placed").settle().tab("Graph")
    sentences = visitor.text().replace("\u2060", "")
    assert all(f"{name} has no place and would take North" in sentences for name in ODD_NAMES)
    assert set(ODD_NAMES) <= set(main.locator(".ytick").all_text_contents())
    assert main.locator("img, a[href]").count() == 0

    visitor.page.set_content((tmp_path / "report.html").read_text("utf-8"))
    visitor.page.locator(".ytick").first.wait_for()
    assert set(ODD_NAMES) <= set(visitor.page.locator(".ytick").all_text_contents())
