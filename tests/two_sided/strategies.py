"""Small surveys with real constraints, and with many stable matchings."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from solvers.core.arrays import ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Supervisors, Survey
from tests.support.surveys import surveys, tier_lists


@st.composite
def rivalries(draw, shapes=((4, 4, 1, 1), (5, 3, 1, 2), (4, 2, 1, 2), (3, 3, 2, 2))):
    """Each place likes best those who like it least, which makes for many stable matchings."""
    count, width, wanted, seats = draw(st.sampled_from(shapes))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    liking = rng.random((count, width))
    liked = -liking + rng.normal(0, 0.15, liking.shape)
    listed = rng.random(liking.shape) < draw(st.sampled_from([1, 1, 0.85]))

    def lists(values, kept):
        rows = zip(np.argsort(values).tolist(), kept, strict=True)
        return Preferences.from_tiers([[[o] for o in row if keep[o]] for row, keep in rows])

    return Survey.of(
        [f"a{i}" for i in range(count)],
        [f"p{i}" for i in range(width)],
        lists(liking, listed),
        lists(liked.T, np.ones((width, count))),
        seats,
        applicant_capacities=wanted,
    )


ANY = st.one_of(
    surveys(ties=False), rivalries(), surveys(), surveys(3, 3, applicant_capacities=(1, 2))
)


@st.composite
def with_priorities(draw, base=ANY):
    survey = draw(base)
    priorities = [draw(st.integers(1, 5)) for _ in survey.applicants]
    return replace(survey, place_lists=None, priorities=np.array(priorities, float))


@st.composite
def with_supervisors(draw, base=ANY):
    """They rank by their own lists, by their places' lists, by priority, or by a mixture."""
    survey = draw(st.one_of(base, with_priorities(base)))
    own = tier_lists(len(survey.applicants), ties=draw(st.booleans()))
    supervisors = Supervisors(
        ("s0", "s1"),
        ints([draw(st.sampled_from([2, 1, 3, 0])) for _ in range(2)]),
        ints([draw(st.sampled_from([0, 0, 1, -1])) for _ in survey.places]),
        Preferences.from_tiers([draw(own), draw(own)]) if draw(st.booleans()) else None,
    )
    return replace(survey, supervisors=supervisors)


@st.composite
def with_minimums(draw, base=ANY):
    survey = draw(base)
    minimums = [draw(st.sampled_from([0, 1, 0, 1, 2])) for _ in survey.places]
    return replace(survey, minimums=np.minimum(minimums, survey.capacities))


CONSTRAINED = st.one_of(with_supervisors(), with_minimums(), with_minimums(with_supervisors()))


def mixed(seed):
    """Short lists with many ties; each further feature is present about half of the time."""
    rng = np.random.default_rng(seed)
    several, supervised, needy = rng.random(3) < 0.5
    count, width = (4 if several else 5), int(rng.integers(3, 5))

    def lists(owners, options, lengths):
        tied, rows = rng.choice([0, 0.4, 0.8]), []
        for length in rng.choice(lengths, owners):
            chosen = rng.permutation(options)[:length]
            cuts = 1 + np.flatnonzero(rng.random(len(chosen[1:])) >= tied)
            rows.append([tier.tolist() for tier in np.split(chosen, cuts) if len(tier)])
        return Preferences.from_tiers(rows)

    seats = rng.choice([1, 1, 1, 1, 2, 2, 0], width)
    staff = Supervisors(
        ("s0", "s1"),
        rng.choice([1, 1, 2, 2, 3, 9], 2),
        rng.choice([0, 0, 1, -1], width),
        lists(2, count, [count, count - 1]) if rng.random() < 0.5 else None,
    )
    return Survey.of(
        [f"a{i}" for i in range(count)],
        [f"p{i}" for i in range(width)],
        lists(count, width, [1, 2, 2, 3] * 8 + [0]),
        lists(width, count, [count, count, count - 1]),
        seats,
        np.minimum(rng.choice([0, 0, 1, 1, 2], width), seats) * needy,
        rng.choice([1, 2, 2, 2, 3, 0], count) if several else 1,
        supervisors=staff if supervised else None,
    )


MIXED = st.integers(0, 10**9).map(mixed)
