"""Profiles, listed or drawn, and laid side by side as one two-sided market.

One run of a mechanism on that market is a run on every profile, at the speed of its kernel.
"""

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.two_sided import Market
from solvers.uncertain.instance import Beliefs, Prior

Profiles = Ints
"""A row a profile: the list of each applicant, and then of each place."""


def all_profiles(prior: Prior) -> tuple[Profiles, Floats]:
    """Every profile that can occur, and its probability."""
    numbers, columns = np.arange(prior.profile_count), []
    weights = np.ones(len(numbers))
    for side in prior.sides:
        for lists in side.possible:
            numbers, digits = np.divmod(numbers, len(lists))
            columns.append(lists[digits])
            weights *= side.chances[columns[-1]]
    return ints(columns).reshape(len(columns), len(weights)).T, weights


def draw_profiles(prior: Prior, count: int, rng: np.random.Generator) -> Profiles:
    columns = []
    for side in prior.sides:
        kept = np.flatnonzero(side.chances > 0)
        # Each agent's chances add up to 1, so agent i's lists share the stretch from i to i + 1.
        agents, ends = np.arange(len(side.names)), np.cumsum(side.chances[kept])
        drawn = np.searchsorted(ends, agents + rng.random((count, len(agents))), "right")
        first, last = (np.searchsorted(side.agents[kept], agents, end) for end in ("left", "right"))
        columns.append(kept[np.clip(drawn, first, last - 1)])
    return np.hstack(columns)


def profile_size(prior: Prior) -> int:
    """The most agents and list entries that one profile holds."""
    return 1 + sum(
        1 + int(lengths[lists].max())
        for side in prior.sides
        for lengths in [np.diff(side.lists.starts)]
        for lists in side.possible
    )


def side_by_side(prior: Prior, profiles: Profiles) -> Market:
    """With n applicants, those of profile s are numbered from s × n on; places likewise."""
    applicants, places = (len(side.names) for side in prior.sides)
    survey = Survey.of(
        ("",) * (len(profiles) * applicants),
        ("",) * (len(profiles) * places),
        _copied(prior.applicants, profiles[:, :applicants], places),
        _copied(prior.places, profiles[:, applicants:], applicants),
    )
    return Market.of(survey)


def _copied(side: Beliefs, chosen: Ints, others: int) -> Preferences:
    lengths = np.diff(side.lists.starts)[chosen]
    starts = ints(np.concatenate([[0], np.cumsum(lengths)]))
    shifts = np.repeat(side.lists.starts[chosen.ravel()] - starts[:-1], lengths.ravel())
    entries = shifts + np.arange(starts[-1])
    offsets = np.repeat(others * np.arange(len(chosen)), lengths.sum(axis=1))
    return Preferences(starts, side.lists.options[entries] + offsets, side.lists.ranks[entries])
