"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import doctest
import re
import shlex

import pytest

import solvers
from dashboard.commands.listing import manual_page
from solvers.catalog import PROBLEM_IDS, find_problem
from tests.support import ROOT, tables_shown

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


def examples():
    """Each section's tables, with the rest taken from the problem's own section "Tables"."""
    for page in sorted((ROOT / "docs" / "problems").glob("*.md")):
        problem = next(id for id in PROBLEM_IDS if page.stem.startswith(id))
        main = page.with_stem(problem).read_text("utf-8")
        basic = tables_shown(main.partition("\n## Tables\n")[2].partition("\n## ")[0])
        for section in page.read_text("utf-8").split("\n## "):
            if "```csv" in section:
                name = f"{page.stem}: {section.splitlines()[0]}"
                yield pytest.param(problem, section, basic, id=name)


@pytest.mark.parametrize(("problem", "section", "basic"), list(examples()))
def test_the_example_tables_are_read_without_a_warning(problem, section, basic, tmp_path):
    shown = tables_shown(section)
    assert len(shown) == section.count("```csv"), "each example needs a file name before it"
    for name, content in (basic | shown).items():
        (tmp_path / name).write_text(content, "utf-8")
    settings = {"start": "2027-03-01", "weeks": 2} if "absences.csv" in shown else {}
    dataset = solvers.load(problem, tmp_path, **settings)
    assert [each for each in dataset.warnings if not each.startswith("Only the goal")] == []


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/tutorials/*.md")), ids=lambda p: p.stem)
def test_the_labels_that_a_tutorial_puts_in_bold_are_in_the_product(page):
    files = [*ROOT.glob("[ds]*/**/*.py"), *ROOT.glob("sample_data/*/about.toml")]
    source = "".join(file.read_text("utf-8") for file in files)
    labels = re.findall(r"\*\*(.*?)\*\*", " ".join(page.read_text("utf-8").split()))
    assert labels
    # The page puts this one together from two parts.
    assert {label for label in labels if f'"{label}"' not in source} <= {"Page to print, by person"}


def test_the_pictures_are_those_that_make_docs_takes_and_each_is_shown():
    walks = (ROOT / "tests" / "support" / "tutorials.py").read_text("utf-8")
    taken = set(re.findall(r'Picture\(\s*"(.*?)"', walks))
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert set(re.findall(r"pictures/([\w-]+)\.png", manual)) == taken
    assert {file.stem for file in (ROOT / "docs").rglob("*.png")} == taken


@pages_with("| goal | name for `-a` |")
def test_goals_have_the_titles_that_the_page_gives_them(page):
    problem = next(id for id in PROBLEM_IDS if page.stem.startswith(id))
    titles = {id: each.title for id, each in find_problem(problem).algorithms.items()}
    rows = re.findall(r"^\| ([A-Z][^|]*) \| `([\w-]+)` \|", page.read_text("utf-8"), re.M)
    assert rows
    assert rows == [(titles[id], id) for _, id in rows]
