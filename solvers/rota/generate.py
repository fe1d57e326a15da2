"""Seeded random offices."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.random_lists import MOST_LISTED_PAIRS, numbered, popularity, random_lists
from solvers.rota.access import groups_and_offsets
from solvers.rota.instance import Office
from solvers.rota.survey import TOP, Feature, FeatureAnswer, Questionnaire, Restrictions
from solvers.tables.days import MOST_DAYS, Day, weekday

Model = Literal["features", "pairs", "paper"]

_MODEL = Option(
    "Which rooms fit",
    labels={
        "features": "people rate the rooms' features",
        "pairs": "a few rooms a person, at random",
        "paper": "random restrictions, as in the paper",
    },
)
_FEATURES = ("wifi", "quiet", "window", "monitor", "whiteboard", "storage", "standing", "printer")
_LABELS, _MOST_LABELS_A_PAIR, _DEAREST_LABEL = 10, 5, 4


def generate(
    rng: np.random.Generator,
    *,
    people: Annotated[int, Option("People", minimum=1, maximum=200_000)] = 24,
    rooms: Annotated[int, Option("Rooms", minimum=1, maximum=200_000)] = 12,
    days: Annotated[int, Option("Days", minimum=1, maximum=MOST_DAYS)] = 5,
    seats: Annotated[int, Option("Seats a room", minimum=1, maximum=10**6)] = 1,
    model: Annotated[Model, _MODEL] = "features",
    features: Annotated[int, Option("Features", "", 0, len(_FEATURES), True)] = 3,
    fitting: Annotated[
        int, Option("Rooms that fit a person", "Where rooms fit at random.", 1, 10**6, True)
    ] = 15,
) -> Office:
    """Days are drawn as in the paper: 1 to `days` wanted, and each other day free by a coin."""
    if max(people, rooms) * days > MOST_LISTED_PAIRS // 5:
        raise InputError(f"People or rooms times days must be at most {MOST_LISTED_PAIRS // 5:,}.")
    wanted = rng.integers(1, days + 1, people)
    places = rng.random((people, days)).argsort(axis=1)
    free = (places < wanted[:, None]) | (rng.random((people, days)) < 0.5)
    ratings = free * TOP
    rated: tuple[Feature, ...] = ()
    restrictions = None
    if model == "features":
        ratings = np.where(free, rng.integers(3, 6, free.shape), rng.integers(0, 3, free.shape))
        rated = tuple(_feature(rng, name, people, rooms) for name in _FEATURES[:features])
    elif model == "pairs":
        lists = random_lists(rng, people, popularity(rooms, 0), fitting)
        none = np.full(len(lists.options), -1)
        restrictions = Restrictions.of((), lists.owners, lists.options, none, np.zeros(len(none)))
    else:
        restrictions = _labelled_pairs(rng, people, rooms)
    survey = Questionnaire(
        numbered("P", people),
        numbered("R", rooms),
        _days(days),
        ints(wanted),
        ints(ratings),
        np.full(rooms, seats),
        np.zeros((rooms, days), bool),
        np.full(people, np.nan),
        np.ones(people),
        rated,
        restrictions,
    )
    return Office(survey)


def _days(count: int) -> tuple[Day, ...]:
    if count <= 7:
        return tuple(map(weekday, range(count)))
    return tuple(Day(f"Day {number}", part=f"day {number}") for number in range(1, count + 1))


def _feature(rng: np.random.Generator, name: str, people: int, rooms: int) -> Feature:
    answers = tuple(map(FeatureAnswer, rng.integers(0, TOP + 1, people).tolist()))
    return Feature(name, "flag", tuple((rng.random(rooms) < 0.5).tolist()), answers)


def _labelled_pairs(rng: np.random.Generator, people: int, rooms: int) -> Restrictions:
    """Appendix C.5: ten labels a person, costing 1 to 4, and one to five of them on each pair."""
    if people * rooms * _MOST_LABELS_A_PAIR > MOST_LISTED_PAIRS:
        raise InputError(
            f"People times rooms must be at most {MOST_LISTED_PAIRS // 5:,} in this model."
        )
    costs = rng.integers(1, _DEAREST_LABEL + 1, (people, _LABELS)).astype(np.float64)
    pairs, places = groups_and_offsets(rng.integers(1, _MOST_LABELS_A_PAIR + 1, people * rooms))
    labels: Ints = rng.random((people * rooms, _LABELS)).argsort(axis=1)[pairs, places]
    person, room = np.divmod(pairs, rooms)
    used, numbers = np.unique(labels, return_inverse=True)
    names = numbered("need ", _LABELS)
    return Restrictions.of(
        tuple(names[label] for label in used), person, room, ints(numbers), costs[person, labels]
    )
