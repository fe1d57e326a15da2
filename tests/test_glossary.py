"""What is declared for people to read keeps to the glossary's words."""

import re

import pytest

from dashboard.directory import ENTRIES
from sample_data import samples
from solvers.catalog import PROBLEM_IDS, find_problem
from tests.support import ROOT


def rejected_words():
    """The glossary's last column, in the singular or plural. "Pareto-optimal" is another word."""
    rows = re.findall(r"^\| .*\|(.*)\|$", (ROOT / "docs/glossary.md").read_text("utf-8"), re.M)
    words = [word.strip() for cell in rows[2:] if cell.strip() for word in cell.split(",")]
    forms = "|".join(re.sub("y$", "(?:y|ie)", word) for word in words)
    return re.compile(rf"(?<![\w-])(?:{forms})s?\b", re.I)


def declared_texts(problem):
    settings = [*problem.reader_parameters, *problem.audit_parameters]
    settings += problem.generator_parameters
    for goal in problem.algorithms.values():
        yield from (goal.title, goal.when, goal.proves, *(need.wording for need in goal.requires))
        settings += goal.parameters
    for option in (setting.option for setting in settings):
        yield from (option.title, option.help, *(option.labels or {}).values())
    for figure in problem.metrics:
        yield from (figure.title, figure.help)
    for sample in samples(problem.id):
        yield from (sample.title, sample.about)
    yield from (problem.title, ENTRIES[problem.id].title, *problem.guarantees.values())


@pytest.mark.parametrize("id", PROBLEM_IDS)
def test_declarations_use_no_rejected_word(id):
    rejected = rejected_words()
    assert [text for text in declared_texts(find_problem(id)) if rejected.search(text)] == []


def test_rejected_words_are_found():
    found = rejected_words().findall("Agents and policies, if Pareto-optimal, get choice 2.")
    assert found == ["Agents", "policies", "choice 2"]
