"""The page's wording of what the solvers say."""

import solvers
from dashboard.workbench.text import without_hints


def test_the_page_offers_closing_without_the_commands_parameter(tmp_path):
    (tmp_path / "applicants.csv").write_text("name,choice 1,choice 2\nA,Clay,Film\nB,Film,Clay")
    (tmp_path / "places.csv").write_text("name,minimum,capacity\nClay,2,3\nFilm,2,3")
    verdict = solvers.solve(solvers.load("one-sided", tmp_path)).verdict
    assert "Let places close, and each reaches its minimum" in without_hints(verdict)


def test_other_brackets_stay():
    sentence = "Ana gets Lab (size=true), and Ben gets Clay (choice 2)."
    assert without_hints(sentence) == sentence
