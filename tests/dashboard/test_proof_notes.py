"""Wherever "proved best" is shown, what it covers is shown too."""

import json

import pytest

from tests.support import ROOT

SAMPLE = ROOT / "sample_data" / "residency"
COVERED = "no stable matching is better for any applicant"


@pytest.mark.parametrize("verb", ["solve", "compare"])
@pytest.mark.parametrize("format", ["table", "html", "json"])
def test_a_proof_says_what_it_covers(command, verb, format):
    ran = command(verb, "two-sided", SAMPLE, "-a", "applicant-optimal", "--format", format)
    assert COVERED in ran.out


def test_an_answer_without_a_proof_claims_none(command):
    assert "proved" not in command("solve", "two-sided", SAMPLE, "-a", "boston").out
    ran = command("solve", "two-sided", SAMPLE, "-a", "boston", "--format", "json")
    assert json.loads(ran.out)["proved"] is None
