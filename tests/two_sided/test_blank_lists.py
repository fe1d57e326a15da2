import pytest

import solvers
from tests.support import table

APPLICANTS = table("applicants", "name,preferences\nAna,North > East")
PLACES = table("places", "name,capacity,supervisor,preferences\nNorth,1,Okoro,\nEast,1,Okoro,Ana")
OKORO = table("supervisors", "name,capacity,preferences\nOkoro,1,Ana")


def places_given(dataset):
    return [row["place"] for row in solvers.solve(dataset).assignment]


@pytest.mark.parametrize(
    ("silent_places", "place", "warning"),
    [("nobody", "East", "nobody goes there"), ("indifferent", "North", "anybody may go there")],
)
def test_a_blank_list_means_what_its_warning_says_under_a_supervisor(silent_places, place, warning):
    dataset = solvers.load("two-sided", APPLICANTS, PLACES, OKORO, silent_places=silent_places)
    assert places_given(dataset) == [place]
    assert any(warning in each for each in dataset.warnings)
    assert solvers.load("two-sided", *dataset.tables()).instance == dataset.instance


def test_a_supervisor_with_a_blank_list_is_not_said_to_take_nobody():
    places = table("places", "name,supervisor\nNorth,Rao\nEast,Okoro")
    supervisors = table("supervisors", "name,capacity,preferences\nOkoro,1,Ana\nRao,1,")
    dataset = solvers.load("two-sided", APPLICANTS, places, supervisors)
    assert places_given(dataset) == ["North"]
    (warning,) = [each for each in dataset.warnings if "Rao" in each]
    assert "their places choose" in warning
