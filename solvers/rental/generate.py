"""Seeded random rental markets."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import MOST_LISTED_PAIRS, numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.rental.instance import Rental
from solvers.rental.terms import MONTH, UNLIMITED, Catalogue, Plans, Terms, Updates, Values
from solvers.reusable import parse_duration

Model = Literal["fixed", "values", "updates", "plans"]
_MODEL = Option(
    "Kind of market",
    labels={
        "fixed": "fixed lists",
        "values": "values that differ by period",
        "updates": "lists that change",
        "plans": "subscribers, to simulate",
    },
)
_NEW_TITLES = 0.2


def generate(
    rng: np.random.Generator,
    *,
    model: Annotated[Model, _MODEL] = "fixed",
    customers: Annotated[int, Option("Customers", minimum=1, maximum=100_000)] = 10,
    titles: Annotated[int, Option("Titles", minimum=1, maximum=100_000)] = 8,
    copies: Annotated[
        int | None, Option("Copies in all", "If blank, one a customer; 2.5 with plans.", 0, 10**9)
    ] = None,
    list_length: Annotated[int, Option("Titles a customer lists", minimum=1)] = 4,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all titles equally popular.", 0, 3, True)
    ] = 0.8,
    new_wishes: Annotated[
        float, Option("New wishes a month", "With plans; twice as many on the larger.", 0, 15, True)
    ] = 2.0,
    last_period: Annotated[
        int, Option("Last period", "Of values that differ and lists that change.", 2, 365, True)
    ] = 5,
) -> Rental:
    chances, terms = popularity(titles, skew), Terms(Catalogue.plain(titles))
    stocked = chances
    if model == "plans":
        terms = Terms(_releases(rng, chances), plans=_plans(rng, customers, new_wishes))
        stocked, chances = (
            terms.catalogue.popularity,
            chances[: (terms.catalogue.releases == 1).sum()],
        )
    lists = random_lists(rng, customers, chances / chances.sum(), list_length)
    if model != "fixed" and len(lists.options) * last_period > MOST_LISTED_PAIRS:
        raise InputError(f"That makes more than {MOST_LISTED_PAIRS:,} listed pairs and periods.")
    if model == "values":
        terms = Terms(terms.catalogue, values=_values(rng, lists, last_period))
    if model == "updates":
        terms = Terms(terms.catalogue, updates=_updates(rng, lists, chances, last_period))
    if copies is None:
        copies = max(titles, customers * 5 // 2 if model == "plans" else customers)
    names = numbered("C", customers), numbered("T", titles)
    return Rental.of(Survey.of(*names, lists, None, _stock(copies, stocked)), terms)


def _stock(copies: int, chances: Floats) -> Ints:
    """One of each if there are enough; the rest by the root of popularity, so hits are short."""
    each = min(1, copies // len(chances))
    shares = np.cumsum(np.sqrt(chances))
    return each + np.diff(
        ints(np.round(shares / shares[-1] * (copies - each * len(shares)))), prepend=0
    )


def _releases(rng: np.random.Generator, chances: Floats) -> Catalogue:
    """The last titles are new: each starts about as popular as a hit, and fades in weeks."""
    old = len(chances) - int(len(chances) * _NEW_TITLES)
    new = len(chances) - old
    weights = np.append(chances[:old] / chances[0], rng.uniform(0.3, 1.5, new))
    return Catalogue(
        ints(np.append(np.ones(old), rng.integers(2, 3 * MONTH - 10, new))),
        np.maximum(np.round(weights, 4), 0.0001),
        np.append(np.full(old, 6.0 * MONTH), rng.integers(7, 22, new)),
    )


def _plans(rng: np.random.Generator, customers: int, new_wishes: float) -> Plans:
    """The limits are those of the paper's two plans."""
    return Plans(
        ("Basic", "Unlimited"),
        ints([2, 3]),
        ints([4, UNLIMITED]),
        (parse_duration("lognormal(2.2, 0.5)"), parse_duration("lognormal(2, 0.5)")),
        np.array([1.0, 2.0]) * new_wishes,
        rng.integers(0, 2, customers),
    )


def _values(rng: np.random.Generator, lists: Preferences, periods: int) -> Values:
    pairs = np.repeat(np.arange(len(lists.options)), periods)
    amounts = np.ceil(rng.uniform(0, 20, len(pairs)) / np.sqrt(lists.ranks[pairs]))
    dates = np.tile(np.arange(1, periods + 1), len(lists.options))
    return Values(lists.owners[pairs], lists.options[pairs], dates, amounts)


def _updates(
    rng: np.random.Generator, lists: Preferences, chances: Floats, periods: int
) -> Updates:
    """A third of the wishes are withdrawn, and half as many as were listed come later."""
    dropped = np.flatnonzero(rng.random(len(lists.options)) < 1 / 3)
    added = max(1, len(lists.options) // 2)
    customers = np.append(lists.owners[dropped], rng.integers(0, len(lists), added))
    titles = np.append(lists.options[dropped], rng.choice(len(chances), added, p=chances))
    dates = np.append(rng.integers(2, periods + 1, len(titles) - 1), periods)
    adds = np.arange(len(titles)) >= len(dropped)
    ranks = adds * rng.integers(1, min(3, len(chances)) + 1, len(titles))
    order = np.argsort(dates, kind="stable")
    return Updates(dates[order], customers[order], titles[order], adds[order], ranks[order])
