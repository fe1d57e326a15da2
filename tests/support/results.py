"""Comparing results."""

import pytest

# These say how an algorithm got there, which an assignment alone does not tell.
_HOW = ("turn", "drawn")


def assert_same_assignment(checked, solved):
    """The same rows in any order, with numbers equal but for rounding."""
    found, expected = _rows(checked), _rows(solved)
    assert found == [pytest.approx(row) for row in expected], solved.algorithm


def _rows(result):
    rows = [{key: v for key, v in row.items() if key not in _HOW} for row in result.assignment]
    return sorted(rows, key=lambda row: [str(v) for v in row.values() if not isinstance(v, float)])
