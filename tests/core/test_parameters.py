from typing import Annotated, Literal

import pytest

from solvers import InputError
from solvers.core.parameters import Option, parameters_of, refuse_unknown, settle


def method(
    instance,
    *,
    rounds: Annotated[int, Option("Rounds", minimum=1, maximum=9)] = 3,
    share: Annotated[float | None, Option("Share")] = None,
    tidy: Annotated[bool, Option("Tidy")] = True,
    side: Annotated[Literal["left", "right"], Option("Side")] = "left",
):
    return instance


PARAMETERS = parameters_of(method)


def test_text_is_parsed_and_defaults_fill_the_rest():
    given = {"rounds": " 4.0", "tidy": "False", "side": "RIGHT"}
    assert settle(PARAMETERS, given) == {"rounds": 4, "share": None, "tidy": False, "side": "right"}


@pytest.mark.parametrize(
    ("name", "value", "allowed"),
    [
        ("rounds", "2.5", "a whole number"),
        ("rounds", 0, "at least 1"),
        ("rounds", 10, "at most 9"),
        ("share", "nan", "a number"),
        ("tidy", "maybe", "true or false"),
        ("side", "up", "one of left, right"),
    ],
)
def test_a_refusal_says_what_is_allowed(name, value, allowed):
    with pytest.raises(InputError, match=f"{name} must be {allowed}"):
        settle(PARAMETERS, {name: value})


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "rounds"'):
        refuse_unknown(PARAMETERS, {"ronds": 1})
