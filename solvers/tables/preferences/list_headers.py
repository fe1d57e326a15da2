"""What the header of a list says by itself: a side, a level such as Maybe, or no wish at all."""

from solvers.tables.corrections import IGNORED
from solvers.tables.direction import is_weighed
from solvers.tables.headers import is_unnamed, may_be_heading, words
from solvers.tables.names import fold
from solvers.tables.ordinals import is_further, names_a_choice, position
from solvers.tables.preferences.roles import (
    APPLICANT_WORDS,
    AVOID,
    LEAST,
    PLACE_WORDS,
)
from solvers.tables.vocabulary import MAYBE, NO, YES, level_of
from solvers.tables.wording.likeness import Topic, is_unlike, worded_like

_SIDES = {
    word + end
    for word in (
        *PLACE_WORDS,
        *APPLICANT_WORDS,
        "list",
        "option",
        "mentor",
        "activity",
        "submission",
    )
    for end in ("", "s")
} | {"id", "rol", "name", "code", "title", "number", "plan", "platz", *"abcdefghpw"}
LIGHTS = {"green": YES, "amber": MAYBE, "yellow": MAYBE, "orange": MAYBE, "red": NO}


_WORDED: dict[str | None, str] = {
    "wanted": "choice",
    "avoided": AVOID,
    "least-wanted": LEAST,
    "no-wish": IGNORED,
}


def meaning_by_wording(title: str) -> str | None:
    """What a header that is no plain "Project" or "Choice 2" is worded like."""
    plain = names_a_side(title) or is_weighed(title)
    return None if plain else _WORDED.get(worded_like(title, Topic.LIST))


def seems_no_wish(title: str) -> bool:
    """Whether a header that the rules take for a wish, such as "Most dreaded", is unlike one."""
    plain = names_a_side(title) or is_weighed(title) or is_further(title) or header_level(title)
    return not plain and is_unlike(title, Topic.LIST, "wanted")


def header_level(title: str) -> float | None:
    """For columns headed Yes, Maybe and No, each of which lists options."""
    if fold(title) in LIGHTS:
        return LIGHTS[fold(title)]
    return level_of(title) if len(title) > 1 and not title[0].isdigit() else None


def names_a_side(title: str) -> bool:
    """Whether the header is like `Project`, `2`, `Site 1` or none at all."""
    said = {word for word in words(title).split() if not word.isdecimal()}
    numbered = len(said) == 1 and position(title) is not None and may_be_heading(min(said))
    return is_unnamed(title) or names_a_choice(title) or said <= _SIDES or numbered
