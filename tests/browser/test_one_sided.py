import re

from tests.support import ROOT, SHARED, needs_shared


@needs_shared
def test_reviewers_are_given_several_papers_each(visitor):
    visitor.open("one-sided").upload(SHARED / "data" / "preflib" / "00039-00000001.cat")
    visitor.fill("Places an applicant takes", 6).fill("Applicants a place takes", 3)
    visitor.sees("31 of 31 applicants placed in 162 seats")


def test_a_move_by_hand_draws_the_improving_path(visitor):
    visitor.open("one-sided").tab("Graph").choose("Move", "Amira")
    visitor.page.get_by_role("button", name="Move", exact=True).click()
    visitor.settle().sees("would help someone and hurt nobody").sees("Improving move")


def test_the_tutorial_from_choices_to_groups(visitor, tmp_path):
    text = (ROOT / "docs" / "tutorials" / "course-organiser.md").read_text("utf-8")
    files = [tmp_path / name for name in ("students.csv", "projects.csv")]
    for file, content in zip(files, re.findall(r"```csv\n(.*?)```", text, re.S), strict=True):
        file.write_text(content, "utf-8")
    offer, filled, closed, cost, clash, settled = re.findall(r"^> (.*)", text, re.M)
    close, fill, why, rules, add, drop, start = re.findall(r"\*\*(.*?)\*\*", text)

    visitor.open("one-sided").upload(*files).sees(offer).click(close).click(fill).sees(filled)
    visitor.tab(why).choose("Applicant", "Ivo").sees(closed)
    visitor.tab(rules).choose("Add a rule", "Apart").choose("Who", "Visitors")
    visitor.page.keyboard.press("Escape")
    visitor.click(add).sees(cost)
    assert "Ignored" not in visitor.text()
    visitor.choose("Add a rule", "Gets a place").choose("Who", "Visitors").choose("Place", "Kite")
    visitor.page.keyboard.press("Escape")
    visitor.click(add).sees(clash).click(drop).click(start).sees(settled)
