import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import solvers
from solvers.core.preferences import Matching
from solvers.one_sided import Pool
from solvers.one_sided.audit import audit
from tests.one_sided.brute_force import Enumerated, after, limited, occupied, plain
from tests.support import table
from tests.support.surveys import all_matchings

SURVEYS = st.one_of(limited(), plain(places=4))


def any_valid(data, truth):
    assume(truth.matchings)
    return data.draw(st.sampled_from(sorted(truth.matchings, key=lambda m: (-len(m), sorted(m)))))


@given(survey=SURVEYS, data=st.data())
def test_the_audit_of_any_allocation_agrees_with_enumeration(survey, data):
    truth = Enumerated(survey)
    matching = any_valid(data, truth)
    found = audit(Pool(survey), Matching.from_pairs(matching))
    pareto = found.check("pareto-optimal")
    assert pareto.holds == truth.pareto_optimal(matching)
    if not pareto.holds:
        better = after(survey, matching, pareto.evidence)
        assert better in truth.matchings
        assert truth.dominates(better, matching)
    for k, ratio in ((0, "size_ratio"), (1, "ratio_1"), (4, "ratio_4")):
        value, best = (
            sum(truth.values(matching, k)),
            max(sum(truth.values(m, k)) for m in truth.matchings),
        )
        assert found.metrics[ratio] == (value / best if best else 1)
        assert found.metrics.get(f"value_{k}", value) == value


@given(survey=limited(), data=st.data())
def test_validity_covers_supervisors_and_minimums(survey, data):
    matching = data.draw(st.sampled_from(list(all_matchings(survey))))
    found = audit(Pool(survey), Matching.from_pairs(matching))
    assert found.check("valid").holds == (matching in Enumerated(survey).matchings)


@given(survey=occupied(), data=st.data())
def test_losing_by_a_move_is_noticed(survey, data):
    truth = Enumerated(survey)
    matching = any_valid(data, truth)
    found = audit(Pool(survey), Matching.from_pairs(matching))
    assert found.check("nobody-worse-off").holds == truth.nobody_worse_off(matching)


@pytest.fixture
def dataset():
    lists = "name,preferences\nAna,N > E > S\nBen,N = E > S\nCy,N > E\nDee,W > S"
    return solvers.load("one-sided", table("applicants", lists))


def rows(**places):
    return [{"applicant": name, "place": place} for name, place in places.items()]


def test_skips_and_envy(dataset):
    metrics = solvers.check(dataset, rows(Ana="N", Ben="E", Dee="S")).metrics
    # Cy skips a whole list, and Dee skips W, which nobody holds.
    assert (metrics["skips"], metrics["worst_skips"], metrics["envy"]) == (3, 2, 1)
    assert (metrics["profile"], metrics["value_1"], metrics["value_4"]) == ([2, 1], 11, 593)


def test_broken_rules_are_named(dataset):
    result = solvers.check(dataset, rows(Ana="N", Ben="N", Cy="S"))
    assert result.status == "invalid"
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "Cy did not list S.",
        "N has 2 applicants but can take 1.",
    ]
