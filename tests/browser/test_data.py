import pytest

from tests.support import SHARED, needs_shared


@pytest.fixture
def write(tmp_path):
    def written(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return written


def type_in_grid(visitor, table, x, row, text):
    """The grid is a canvas: `x` is in pixels, and row 1 is the first below the header."""
    canvas = visitor.page.locator(f".st-key-table-{table} .dvn-scroller")
    canvas.scroll_into_view_if_needed()
    canvas.click(position={"x": x, "y": 33 * row + 16}, delay=50)
    visitor.page.wait_for_timeout(200)
    visitor.page.keyboard.press("Enter")
    visitor.page.locator("#portal textarea, .gdg-input").first.fill(text)
    visitor.page.keyboard.press("Enter")
    return visitor.settle()


def test_questions_are_asked_and_one_bad_file_does_not_lose_the_others(visitor, write):
    ratings = write("export.csv", "name,Optics,Soil\nAna,5,2\nBen,4,5\n")
    visitor.open("one-sided").upload(ratings, write("b.xlsx", b"PK\x03\x04 cut short"))
    visitor.sees("The file is damaged").click("Go on without this file")
    visitor.click("Scores: the highest is best").sees("2 of 2 applicants placed")

    visitor.click("Correct how this was read").choose("Soil", "ignored")
    visitor.sees("1 of 2 applicants placed").click("Undo my corrections").sees("2 of 2 applicants")

    visitor.page.get_by_role("link", name="Matchboard").click()
    visitor.sees("What do you want to do?").settle().page.go_back()
    visitor.sees("In use: export.csv")


def test_a_form_export_is_read_back_and_a_wrong_guess_corrected_in_two_clicks(visitor, write):
    export = (
        "Timestamp,Email Address,Your name,How many days a week?,Days\n"
        '2026/03/02 9:14:07,oda@example.org,Oda,2-3,"Monday, Tuesday"\n'
        '2026/03/02 9:15:00,pim@example.org,Pim,2,"Wednesday, Thursday, Friday"\n'
    )
    visitor.open("rota").upload(write("Desk survey (Responses).csv", export))
    visitor.fill("How many desks are there? Or upload a table of rooms.", 1)
    visitor.sees("Oda wants 3 days a week, and can come on Monday and Tuesday.")
    assert visitor.figure("Days filled").startswith("4")

    visitor.click("Correct something, or keep this reading").click("Days they cannot come")
    visitor.sees("Oda wants 3 days a week, and can come Wednesday to Friday.")
    assert visitor.figure("Days filled").startswith("5")
    visitor.choose("Columns to carry into the result and its downloads", "Email Address")
    visitor.page.keyboard.press("Escape")
    assert "Oda,Wednesday,Office,oda@example.org" in visitor.download("Download CSV").decode()

    saved = write("saved.json", visitor.download("Save this reading"))
    visitor.open("rota").upload(write("next.csv", export.replace("Oda", "Runa")), saved)
    visitor.sees("Runa wants 3 days a week, and can come Wednesday to Friday.")
    visitor.click("How your data was read").page.get_by_text("Runa wants 3").wait_for(
        state="hidden"
    )


def test_a_typo_is_mended_in_the_grid(visitor, write):
    places = write("1.csv", "name;seats\nNorth;1\nEast;1\n")
    visitor.open("two-sided").upload(places, write("2.csv", "name,preferences\nAna,Nroth > East\n"))
    visitor.sees('Did you mean "North"?')
    type_in_grid(visitor, 1, 600, 1, "North").sees("1 of 1 applicant")


def test_a_file_is_read_again_in_another_encoding(visitor, write):
    visitor.open("one-sided").upload(write("a.csv", "name,choice 1\nČech,North\n".encode("cp1250")))
    visitor.tab("Data").sees('as in "Èech"').click("Correct how this was read")
    visitor.choose("Encoding", "Central European (Windows)")
    assert "Čech" in visitor.tab("Result").download("Download CSV").decode()


@needs_shared
def test_published_grids_find_their_roles(visitor):
    files = sorted((SHARED / "data" / "wpi-2017").iterdir())
    visitor.open("one-sided").upload(*files).sees("928 of 928 applicants placed")
    visitor.tab("Data").sees("Its preferences play no part here")


def test_a_table_is_typed_from_nothing(visitor):
    visitor.open("rota").click("Type").click("Start with empty tables")
    type_in_grid(visitor, 0, 130, 1, "Ana").sees("people · 1 row")
    visitor.page.get_by_text("Change columns").first.click()
    visitor.page.get_by_label("New column").fill("Email")
    visitor.click("Add").sees('Ignored "Email"').sees("people · 1 row")


@needs_shared
@pytest.mark.parametrize(
    ("page", "pattern", "described"),
    [
        ("rota", "classrooms/*.csv", "142 people, 144 rooms"),
        ("one-sided", "glasgow-projects/*00000004.[cs]*", "34 of 34 applicants placed"),
        ("one-sided", "preflib/00009*", "146 applicants"),
    ],
)
def test_published_data_loads_unchanged(visitor, page, pattern, described):
    visitor.open(page).upload(*sorted((SHARED / "data").glob(pattern))).sees(described)
