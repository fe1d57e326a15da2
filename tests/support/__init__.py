"""What tests share."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from solvers import Dataset
from solvers.catalog import find_problem
from solvers.core.table import Table

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real data is not in ../shared")


def dataset_of(problem, instance):
    return Dataset(find_problem(problem), instance)


def table(name, text):
    """A table from lines of comma-separated cells, without quoting."""
    header, *rows = (
        [cell.strip() for cell in line.split(",")] for line in text.strip().splitlines()
    )
    return Table(name, tuple(header), rows)


def tables_shown(text):
    """The CSV examples in a text of the manual, by the file name that stands before each."""
    return dict(re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", text, re.S))


def declared_guarantees(problem):
    """Every (algorithm, guarantee) that a problem declares, for a test to be run on each."""
    algorithms = find_problem(problem).algorithms.values()
    return [(each.id, guarantee) for each in algorithms for guarantee in each.guarantees]


def matchboard(*arguments):
    """Run the command in its own process."""
    command = [sys.executable, "-m", "dashboard", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
