"""PrefLib files and the Glasgow numeric text."""

import pytest
from hypothesis import given

from solvers.tables.preferences import glasgow_text, preflib_suffix, preflib_text
from tests.support.surveys import surveys
from tests.tables.helpers import answered, asked, faults, read_tables, tables_in

HEAD = "# NUMBER ALTERNATIVES: 3\n# ALTERNATIVE NAME 1: A, B\n# ALTERNATIVE NAME 2: C\n"


def survey_in(text, name="data.txt", more=(), **settings):
    return read_tables(tables_in({name: text, **dict(more)}, **settings), **settings)[0]


def test_preflib_counts_ties_and_categories():
    survey = survey_in(HEAD + "2: 2,1\n1: {1,2},{},3\n", "x.cat")
    first = {"C": 1, "A, B": 2}
    assert asked(survey) == {"1": first, "2": first, "3": {"A, B": 1, "C": 1, "3": 3}}


def test_a_table_of_places_goes_before_the_alternatives():
    assert survey_in(HEAD + "1: 2").places == ("A, B", "C", "3")
    survey = survey_in(HEAD + "1: 2", more={"rooms.csv": "name,capacity\nC,4"})
    assert (survey.places, survey.capacities.tolist()) == (("C",), [4])


def test_faults_in_preflib_lines():
    found = faults(survey_in, HEAD + "1: 9\n1: 1\n1: {1,2\nhello")
    assert [fault.row for fault in found] == [4, 6, 7]


@pytest.mark.parametrize(
    ("text", "capacities"),
    [
        ("3 2\n1 (1 2)\n2 2 1\n3 1\n1 2 3 (1 2)\n2 1 2 1\n", [2, 1]),
        ("0\n3\n2\n1 (1 2)\n2 2 1\n3 1\n1 3 (1 2)\n2 2 1\n", [1, 1]),
        ("3 2\r\n1: (1 2)\r\n2: 2 1\r\n3: 1\r\n\r\n1: 2: 3 (1 2)\r\n2: 1: 2 1", [2, 1]),
    ],
)
def test_glasgow_text(text, capacities):
    survey = survey_in(text)
    assert asked(survey) == {"1": {"1": 1, "2": 1}, "2": {"2": 1, "1": 2}, "3": {"1": 1}}
    assert answered(survey) == {"1": {"3": 1, "1": 2, "2": 2}, "2": {"2": 1, "1": 2}}
    assert survey.capacities.tolist() == capacities


def test_a_number_that_may_be_a_capacity_is_asked_about():
    text = "3 1\n1 1\n2 1\n3 1\n1 2 1\n"
    assert [fault.parameter for fault in faults(survey_in, text)] == ["with_capacities"]
    assert answered(survey_in(text, with_capacities="yes")) == {"1": {"1": 1}}
    assert answered(survey_in(text, with_capacities="no")) == {"1": {"2": 1, "1": 2}}


def test_glasgow_text_with_supervisors_and_for_roommates():
    text = "2 2 1\n1 1 2\n2 2\n1 1 1\n2 3 1\n1 2 2 1\n"
    survey = survey_in(text)
    assert (survey.capacities.tolist(), survey.supervisors.capacities.tolist()) == ([1, 3], [2])
    assert survey.supervisors.lists.tiers(0) == [[1], [0]]
    assert glasgow_text(survey) == text
    text = "2\n1 2\n2 1\n"
    assert glasgow_text(survey_in(text, one_group=True), one_group=True) == text


def test_faults_in_glasgow_text():
    assert "add up to 4" in faults(survey_in, "2 2\n1 1\n1 1 1")[0].message
    assert [fault.row for fault in faults(survey_in, "1 1\n1 (1\n1 1 1)")] == [2, 3]


@given(surveys())
def test_both_are_written_back(survey):
    again = survey_in(preflib_text(survey), "x" + preflib_suffix(survey))
    assert (again.applicant_lists, again.places) == (survey.applicant_lists, survey.places)
    again = survey_in(glasgow_text(survey))
    assert again.applicant_lists == survey.applicant_lists
    assert again.capacities.tolist() == survey.capacities.tolist()
    # The text cannot tell places that all accept nobody from places that state nothing.
    assert again.place_lists == (survey.place_lists if len(survey.place_lists.options) else None)
