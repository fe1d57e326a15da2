"""Size against stability, against enumeration."""

import pytest

from solvers.core import Run
from solvers.two_sided import frontier, trace_frontier
from tests.two_sided.policy.districts import district, seeds, size


def traced(market):
    """Each point, once its matching has been judged from the definitions."""
    instance = market.load().instance
    survey = instance.written.survey
    for point in [] if instance.clashes else trace_frontier(instance, [], Run()):
        pairs = {(survey.applicants[a], survey.places[p]) for a, p in point.matching.pairs()}
        assert pairs in market.valid
        assert (size(pairs)[0], len(market.blocks(frozenset(pairs)))) == point[:2]
        yield point[:3]


def enumerated(market):
    points = {(size(matching)[0], len(market.blocks(matching))) for matching in market.valid}
    return sorted(
        p for p in points if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in points)
    )


@pytest.mark.parametrize("features", [None, [], ["ties"]], ids=str)
def test_every_point_is_found_and_proved(features):
    longest = 0
    for seed in seeds(features, 12):
        market = district(seed, features)
        if points := list(traced(market)):
            assert points == [(*point, True) for point in enumerated(market)], seed
        longest = max(longest, len(points))
    assert longest > 1 or features == ["ties"]


def test_flows_alone_reach_the_largest_and_prove_only_what_is_stable(monkeypatch):
    monkeypatch.setattr(frontier, "_MOST_PAIRS_PROVED", -1)
    for seed in range(60):
        market = district(seed, ["ties", "supervisors", "several"][: seed % 4])
        points = list(traced(market))
        assert points[-1][0] == enumerated(market)[-1][0]
        assert all(proved == (blocks == 0) for _, blocks, proved in points)
