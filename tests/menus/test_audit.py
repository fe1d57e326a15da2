import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

import solvers
from solvers.menus import audit as auditing
from solvers.menus.explain import explain_supplier, menu_effects
from solvers.menus.instance import Menus
from solvers.menus.outlook import outlook_of
from tests.menus.brute_force import expected_matches, listed, platform_of, platforms
from tests.support import dataset_of


def random_menus(platform, seed):
    return Menus(
        np.random.default_rng(seed).random((platform.customers, len(platform.scores))) < 0.6
    )


@given(platform=platforms(), seed=st.integers(0, 99))
def test_any_menus_are_measured_exactly_and_simulation_agrees(platform, seed):
    menus = random_menus(platform, seed)
    report = auditing.audit(platform, menus)
    exact = expected_matches(platform, listed(menus))
    assert report.metrics["expected_matches"] == pytest.approx(exact, rel=1e-12)
    assert report.metrics["simulated_matches"] == pytest.approx(exact, abs=0.1)
    assert report.check("simulated").holds
    assert report.check("valid").holds == all(
        len(m) <= (platform.max_length or 9) for m in listed(menus)
    )


def test_dropping_far_tails_loses_nothing():
    counts = np.arange(5001)
    exact = binom.pmf(counts, 5000, 0.2) @ (counts / (counts + 800))
    ahead = outlook_of(platform_of([0.25], [800], 5000), Menus(np.ones((5000, 1), bool)))
    assert ahead.matched[0] == pytest.approx(exact, rel=1e-10)
    assert ahead.wasted[0] == pytest.approx(1000 - exact)


def test_the_simulation_catches_a_wrong_figure(monkeypatch):
    other = platform_of([1, 1], [0, 0], 3)
    monkeypatch.setattr(auditing, "outlook_of", lambda _, menus: outlook_of(other, menus))
    report = auditing.audit(platform_of([1, 1], [1, 1], 3), Menus(np.ones((3, 2), bool)))
    assert report.check("simulated").holds is False


def test_a_users_menus_may_name_their_customers_but_not_exceed_them():
    dataset = dataset_of("menus", platform_of([1, 1], [1, 1], 2, 1))
    rows = [{"customer": "Ana", "supplier": "s0"}, {"customer": "Ben", "supplier": "s1"}]
    assert solvers.check(dataset, rows).metrics["expected_matches"] == pytest.approx(0.5)
    assert (
        solvers.check(dataset, [*rows, {"customer": "Ben", "supplier": "s0"}]).status == "invalid"
    )
    with pytest.raises(solvers.InputError, match='"Cy" is one too many'):
        solvers.check(dataset, [*rows, {"customer": "Cy", "supplier": "s0"}])


@given(platform=platforms().filter(lambda p: p.customers), seed=st.integers(0, 99))
def test_the_stated_effect_of_adding_or_dropping_a_supplier_is_the_true_one(platform, seed):
    menus = random_menus(platform, seed)
    first, *others = listed(menus)
    before = expected_matches(platform, listed(menus))
    for row in menu_effects(platform, menus, 0):
        changed = tuple(sorted(set(first) ^ {int(row["supplier"][1:])}))
        after = expected_matches(platform, (changed, *others))
        assert row["change"] == pytest.approx(after - before, abs=1e-9)


def test_a_supplier_is_told_their_exposure_and_chance():
    platform = platform_of([1], [1], 2)
    lines = explain_supplier(platform, outlook_of(platform, Menus(np.array([[True], [False]]))), 0)
    assert (
        lines[0]
        == "s0 is on 1 of 2 menus, can expect 0.50 requests, and has a 25% chance of a match."
    )
