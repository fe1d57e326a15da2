"""Examples 1 to 4 of Arnosti, Immorlica and Lucier."""

from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import solvers
from solvers.uncertain.explain import explain_agent
from solvers.uncertain.prospects import Prospects
from tests.support import ROOT
from tests.uncertain import brute_force as brute

STABLE = brute.MECHANISMS[:3]


def known(**lists):
    other = {"m": "w", "w": "m"}
    return {name: [(1, [other[name[0]] + i for i in own])] for name, own in lists.items()}


def sample(name, p):
    return solvers.load("uncertain", ROOT / "sample_data" / name, p=p)


def matched(result):
    return {(row["applicant"], row["place"]) for row in result.assignment}


def test_example_1_has_one_stable_matching_and_no_coalition_blocks_the_uniform_one():
    dataset = brute.load(known(m1="123", m2="132", m3="213", w1="321", w2="213", w3="321"))
    for result in solvers.compare(dataset, STABLE):
        assert matched(result) == {("m1", "w2"), ("m2", "w3"), ("m3", "w1")}
    uniform = solvers.solve(dataset, "uniform")
    assert uniform.audit.check("coalition-stable").holds
    assert uniform.audit.check("ex-post-stable").holds


def test_example_2_gives_four_first_choices_and_two_last():
    dataset = brute.load(known(m1="123", m2="132", m3="312", w1="123", w2="132", w3="312"))
    for result in solvers.compare(dataset, STABLE):
        assert matched(result) == {("m1", "w1"), ("m2", "w2"), ("m3", "w3")}
        assert np.sum(list(brute.reported(result).values()), axis=0).tolist() == [4, 0, 2]


def test_example_2_under_the_uniform_prior_is_blocked_by_all_six_and_by_no_fewer():
    prior = {
        own + i: [(Fraction(1, 6), [other + k for k in order]) for order in permutations("123")]
        for own, other in ("mw", "wm")
        for i in "123"
    }
    result = solvers.solve(brute.load(prior))
    assert (result.metrics["blocking_pairs"], result.metrics["coalition_size"]) == (0, 6)


@pytest.mark.parametrize("mechanism", STABLE)
@pytest.mark.parametrize("p", [0, 0.01, 0.1, 0.24, 0.25, 0.4])
def test_example_3_is_blocked_by_one_pair_while_p_is_below_a_quarter(mechanism, p):
    result = solvers.solve(sample("early-contract", p), mechanism)
    for name in ("m1", "w1"):
        expected = [1 - 3 * p + 4 * p**2, p, 2 * p - 4 * p**2]
        assert brute.reported(result)[name] == pytest.approx(expected)
    assert brute.pairs_of(result, "ex-ante-stable") == ({("m1", "w1")} if 0 < p < 0.25 else set())
    assert result.audit.check("ex-post-stable").holds


@pytest.mark.parametrize(("risk", "signs"), [(0, False), (0.3, True)])
def test_example_4_is_blocked_only_by_those_who_dislike_risk(risk, signs):
    p = 0.2
    result = solvers.solve(sample("safe-second-choice", p), risk_aversion=risk)
    for name in ("m2", "w2"):
        expected = [p * (1 - p), (1 - p) ** 2 + p**2, p * (1 - p)]
        assert brute.reported(result)[name] == pytest.approx(expected)
    assert (("m2", "w2") in brute.pairs_of(result, "utility-stable")) == signs
    assert ("m2", "w2") not in brute.pairs_of(result, "ex-ante-stable")


def test_the_explanation_of_example_3_names_the_gain_and_the_refusals():
    result = solvers.solve(sample("early-contract", 0.1))
    why = explain_agent(Prospects(result.dataset.instance, result.solution), 0, 0, 0.5)
    assert "rank 1 (74%), rank 2 (10%) and rank 3 (16%)" in why.summary
    signed, refused = why.offers
    assert (signed.partner, signed.verdict) == ("w1", "Both are sure to gain")
    assert "a first choice rises from 74% to 80%" in signed.reasons[0]
    assert refused.reasons[0].startswith("m1 would rather wait")
