import threading
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from tests.support import declared_guarantees
from tests.uncertain import brute_force as brute

MECHANISMS = st.sampled_from(brute.MECHANISMS)
FEWER = settings(max_examples=settings().max_examples // 3)


def waiting(prior, mechanism):
    return brute.distributions(prior, lambda lists: brute.lottery(lists, mechanism))


def exact(prior, result):
    expected, found = waiting(prior, result.algorithm), brute.reported(result)
    return all(np.allclose(found[name], np.array(expected[name], float)) for name in prior)


def ex_post_pairs(prior, mechanism):
    found = Counter()
    for weight, lists in brute.profiles(prior):
        known = {name: [(1, own)] for name, own in lists.items()}
        for pair in brute.early_pairs(known, waiting(known, mechanism)):
            found[pair] += float(weight)
    return found


ORACLES = {
    "exact-when-small": exact,
    "ex-post-stable": lambda prior, result: (
        result.audit.check("ex-post-stable").holds and not ex_post_pairs(prior, result.algorithm)
    ),
}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("uncertain"))
@FEWER
@given(prior=brute.priors())
def test_each_declared_guarantee_holds(algorithm, guarantee, prior):
    result = solvers.solve(brute.load(prior), algorithm, coalitions=False)
    assert ORACLES[guarantee](prior, result)


@given(prior=brute.priors(), mechanism=MECHANISMS, risk=st.sampled_from([0, 0.5, 0.9]))
def test_the_audit_finds_exactly_the_pairs_that_would_sign(prior, mechanism, risk):
    def pays(name, new, old):
        depth = max(len(own) for _, own in prior[name])
        worth = [((depth - k) / depth) ** (1 - risk) for k in range(depth)]
        return sum(u * (a - b) for u, a, b in zip(worth, new, old, strict=False)) > 1e-9

    result = solvers.solve(brute.load(prior), mechanism, risk_aversion=risk, coalitions=False)
    before = waiting(prior, mechanism)
    assert brute.pairs_of(result, "ex-ante-stable") == brute.early_pairs(prior, before)
    assert brute.pairs_of(result, "utility-stable") == brute.early_pairs(prior, before, pays)


@FEWER
@given(prior=brute.priors())
def test_the_audit_finds_how_often_each_pair_blocks_ex_post(prior):
    result = solvers.solve(brute.load(prior), "uniform", coalitions=False)
    evidence = result.audit.check("ex-post-stable").evidence
    found = {(row["applicant"], row["place"]): row["probability"] for row in evidence}
    assert found == pytest.approx(dict(ex_post_pairs(prior, "uniform")))


@FEWER
@given(prior=brute.priors(sizes=[(3, 3), (3, 2)]), mechanism=MECHANISMS)
def test_the_coalition_is_a_smallest_one(prior, mechanism):
    result, before = solvers.solve(brute.load(prior), mechanism), waiting(prior, mechanism)
    assert result.metrics["coalition_size"] == brute.smallest_coalition(prior, before)
    if members := result.audit.check("coalition-stable").evidence:
        assert brute.coalition_blocks(prior, before, [row["name"] for row in members])
    for row in members:
        gains = np.cumsum(row["after"]) - np.cumsum(row["before"])
        assert gains.min() > -1e-7 and gains.max() > 1e-8


@pytest.mark.parametrize("mechanism", brute.MECHANISMS)
def test_a_sample_comes_near_the_exact_chances_and_claims_no_proof(mechanism):
    dataset = solvers.generate("uncertain", seed=5, doubt=1)
    full, sampled = (solvers.solve(dataset, mechanism, samples=n) for n in (None, 20_000))
    for name, chances in brute.reported(full).items():
        assert brute.reported(sampled)[name] == pytest.approx(chances, abs=0.015)
    assert full.metrics["margin"] == 0 < sampled.metrics["margin"]
    assert sampled.audit.check("ex-ante-stable").holds is None
    assert solvers.check(dataset, sampled.listing()).status == "feasible"


def test_a_large_prior_is_sampled_and_can_be_cancelled():
    cancel = threading.Event()
    cancel.set()
    result = solvers.solve(solvers.generate("uncertain", applicants=40, places=40), cancel=cancel)
    assert result.stopped == "cancelled"
    assert result.metrics["matched"] == pytest.approx(40)
    assert result.metrics["coalition_size"] is None
    assert "estimates" in result.warnings[0]
