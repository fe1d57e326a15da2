"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import doctest
import re
import shlex

import pytest

from dashboard.commands.listing import manual_page
from solvers.catalog import PROBLEM_IDS, find_problem
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def pages_with(marker):
    found = [page for page in PAGES if marker in page.read_text("utf-8")]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.stem)


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)


@pages_with("```console")
def test_commands_print_the_lines_shown(page, command, beside_the_samples):
    text = "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.S))
    examples = re.findall(r"^\$ matchboard (.*)\n((?:(?!\$ ).*\n)*)", text, re.M)
    assert examples
    for line, shown in examples:
        ran = command(*shlex.split(line))
        assert ran.code == 0, ran.err
        assert set(squeezed(shown)) <= {"", *squeezed(ran.out + ran.err)}, line


@pages_with(">>> ")
def test_python_examples(page, beside_the_samples):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


@pages_with("](")
def test_links_lead_to_files_and_headings(page):
    text = re.sub(r"`[^`]*`", "", page.read_text("utf-8"))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], path


@pytest.mark.parametrize("page", ["docs/architecture.md", "CONTRIBUTING.md"])
def test_the_files_that_an_engineer_is_sent_to_exist(page):
    text = (ROOT / page).read_text("utf-8")
    paths = re.findall(r"`((?:solvers|dashboard|tests|benchmarks)/[\w./]*)`", text)
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_list_of_algorithms_matches_their_declarations():
    current = manual_page(map(find_problem, PROBLEM_IDS)) + "\n"
    assert (ROOT / "docs" / "algorithms.md").read_text("utf-8") == current, "run `make docs`"
