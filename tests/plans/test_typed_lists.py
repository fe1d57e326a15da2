import pytest

from dashboard.rounds.typed_lists import options_from_text, roster_from_text
from solvers import InputError


def test_options_are_typed_or_pasted():
    text = (
        "Room\tSeats\nAtrium; 4; Bright; airy\n\nLibrary\t2\tQuiet\nShed; Cold\nHall\n"
        "Loft; 3 desks\nBees, wild\nParis, 1968\nWing B, 2;"
    )
    assert options_from_text(text) == [
        ("Atrium", 4, "Bright; airy"),
        ("Library", 2, "Quiet"),
        ("Shed", None, "Cold"),
        ("Hall", None, ""),
        ("Loft", 3, ""),
        ("Bees, wild", None, ""),
        ("Paris, 1968", None, ""),
        ("Wing B, 2", None, ""),
    ]


def test_a_roster_may_have_addresses_in_the_usual_forms():
    text = (
        'Name\tE-mail\nAna\nBo, bo@x.org\nCy\tDay\tcy@x.org\n"Li, Wei" <li@x.org>;\n'
        "di@x.org; Di\ned@x.org"
    )
    assert roster_from_text(text) == {
        "Ana": "",
        "Bo": "bo@x.org",
        "Cy Day": "cy@x.org",
        "Li, Wei": "li@x.org",
        "Di": "di@x.org",
        "ed@x.org": "ed@x.org",
    }


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (options_from_text, "A\na", "Line 2: a is listed"),
        (options_from_text, "A; 2.5", "whole number"),
        (options_from_text, "A; two; Cold", "in digits"),
        (options_from_text, "; 2", "missing"),
        (options_from_text, "A\nB, 2, Cold", 'Line 2: write semicolons, as in "B; 2"'),
        (roster_from_text, "Ana a@x.org\n\nana b@x.org", "Line 3: ana is listed"),
        (roster_from_text, "Ana <a@x.org>; Bo <b@x.org>", "several addresses"),
    ],
)
def test_a_line_that_could_be_misread_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
