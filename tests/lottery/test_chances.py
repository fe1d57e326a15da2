import hashlib
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from sample_data import samples
from solvers.core.run import Run
from solvers.lottery.audit import audit
from solvers.lottery.chances import NOTHING, Chances
from solvers.lottery.decomposition import decomposition
from solvers.lottery.draw import draw_matching
from solvers.lottery.explain import IMPOSSIBILITIES, explain_applicant, sacrifices
from solvers.lottery.problem import PROBLEM
from solvers.one_sided import Pool
from tests.lottery.brute_force import ORACLES, SURVEYS, indicator, matrix_of
from tests.one_sided.brute_force import Enumerated, plain
from tests.support import table


def load(*lists):
    rows = [f"a{number},{wishes}" for number, wishes in enumerate(lists)]
    return solvers.load("lottery", table("applicants", "\n".join(["name,preferences", *rows])))


def exact(dataset, algorithm, unit, **parameters):
    chances = solvers.solve(dataset, algorithm, lie_search=0, **parameters).solution
    return (matrix_of(dataset.instance.survey, chances) * unit).tolist()


@st.composite
def mixtures(draw):
    """A survey and any chances on it, made as a mixture of its matchings."""
    survey = draw(SURVEYS)
    matchings = sorted(Enumerated(survey).matchings, key=lambda m: (-len(m), sorted(m)))
    chosen = draw(st.lists(st.sampled_from(matchings), min_size=1, max_size=5))
    counts = Counter(pair for matching in chosen for pair in matching)
    return survey, Chances.of({pair: Fraction(n, len(chosen)) for pair, n in counts.items()})


def test_the_example_of_bogomolnaia_and_moulin():
    dataset = load("a > b > c > d", "a > b > c > d", "b > a > d > c", "b > a > d > c")
    assert exact(dataset, "random-priority", 12) == [[5, 1, 5, 1]] * 2 + [[1, 5, 1, 5]] * 2
    assert exact(dataset, "probabilistic-serial", 2) == [[1, 0, 1, 0]] * 2 + [[0, 1, 0, 1]] * 2
    assert exact(dataset, "uniform", 4) == [[1] * 4] * 4


def test_someone_with_a_tie_makes_way():
    # Two eat a until 1/2. Then two eat the half of b that is left, until 3/4.
    assert exact(load("a = b", "a", "a > b"), "probabilistic-serial", 4) == [[0, 3], [2, 0], [2, 1]]


@given(survey=plain(applicants=5, ties=False))
def test_random_priority_is_the_mean_over_all_orders(survey):
    counts = np.zeros((len(survey.applicants), len(survey.places)), int)
    orders = list(permutations(range(len(counts))))
    for order in orders:
        seats = survey.capacities.copy()
        for a in order:
            for (place,) in [t for t in survey.applicant_lists.tiers(a) if seats[t[0]]][:1]:
                seats[place] -= 1
                counts[a, place] += 1
    chances = PROBLEM.algorithm("random-priority").function(Pool(survey), Run()).solution
    assert (matrix_of(survey, chances) * len(orders) == counts).all()


@pytest.mark.parametrize("first", ["a > b > c", "a = b > c"])
def test_sampled_chances_state_their_error_and_prove_nothing(first):
    dataset = load(first, "a > c", "b > a > c", "a > b")
    result = solvers.solve(dataset, "random-priority", samples=900)
    gaps = matrix_of(dataset.instance.survey, result.solution) - exact(
        dataset, "random-priority", 1
    )
    assert 0 < abs(gaps).max() < 2 * result.metrics["error"]
    assert "900 random orders: each is within 3.3 percentage points" in result.warnings[-1]
    assert {c.id for c in result.checks if c.holds} == {"valid", "ex-post-efficient"}


@given(mixture=mixtures())
def test_the_audit_of_any_chances_agrees_with_the_definitions(mixture):
    survey, chances = mixture
    found, matrix = audit(Pool(survey), chances), matrix_of(survey, chances)
    for id, holds in ORACLES.items():
        assert found.check(id).holds == holds(survey, matrix), id
        assert found.check(id).holds or found.check(id).evidence


@given(mixture=mixtures())
def test_a_decomposition_gives_back_the_chances_exactly(mixture):
    survey, chances = mixture
    valid, total, weight = Enumerated(survey).matchings, 0, 0
    for part in decomposition(Pool(survey), chances):
        matching = frozenset((a, p) for a, p in enumerate(part.places) if p != NOTHING)
        assert matching in valid
        assert part.weight > 0
        total, weight = (
            total + indicator(survey, matching).astype(object) * part.weight,
            weight + part.weight,
        )
    assert weight == 1
    assert (total == matrix_of(survey, chances)).all()


def test_the_draw_follows_the_published_recipe_and_the_chances():
    dataset = load("a > b > c", "a > c > b", "b > a > c")
    result = solvers.solve(dataset, seed=2026)
    ticket = int(hashlib.sha256(b"2026").hexdigest(), 16) / 2**256
    parts = result.details["decomposition"]
    drawn = parts[np.searchsorted(np.cumsum([part["probability"] for part in parts]), ticket)]
    assert {row["applicant"]: row["place"] for row in result.details["draw"]} == drawn["places"]
    marked = {row["applicant"]: row["place"] for row in result.assignment if row["drawn"]}
    assert marked == drawn["places"]
    draws = (draw_matching(dataset.instance, result.solution, seed, Run()) for seed in range(400))
    seen = sum(indicator(dataset.instance.survey, each.matching.pairs()) for each in draws)
    assert abs(seen / 400 - np.array([[2, 1, 1], [2, 0, 2], [0, 3, 1]]) / 4).max() < 0.08


@pytest.mark.parametrize("applicants", [6, 20])
def test_row_order_changes_neither_chances_nor_draw(applicants):
    tables = solvers.generate("lottery", applicants=applicants, ties=0.4).tables()
    outcomes = []
    for step in (1, -1):
        dataset = solvers.load("lottery", *(replace(t, rows=t.rows[::step]) for t in tables))
        results = solvers.compare(
            dataset, lie_search=0, **({"samples": 50} if applicants > 6 else {})
        )
        outcomes.append(
            [{tuple(row.values()) for row in (*r.assignment, *r.details["draw"])} for r in results]
        )
    assert outcomes[0] == outcomes[1]


def test_typed_chances_are_read_and_their_faults_named():
    dataset = load("a > b", "a > b")

    def check(*chances):
        pairs = [("a0", "a"), ("a0", "b"), ("a1", "a")]
        rows = zip(pairs, chances, strict=True)
        return solvers.check(
            dataset, [{"applicant": a, "place": p, "probability": c} for (a, p), c in rows]
        )

    assert check("1/3", "50%", 2 / 3).solution.exact == [Fraction(n, 6) for n in (2, 3, 4)]
    assert [row["reason"] for row in check(0.6, 0.6, 0.6).audit.check("valid").evidence] == [
        "The chances of a0 add up to 1.2, more than 1.",
        "a gets 1.2 applicants on average but can take 1.",
    ]
    with pytest.raises(
        solvers.InputError, match=r'(?s)row 2.*"1/0" is not.*row 3.*"2" is not.*missing'
    ):
        check("1/0", "2", "")


def test_on_the_first_sample_each_lottery_gives_up_something_in_each_theorem():
    mechanisms = ["probabilistic-serial", "random-priority", "uniform"]
    results = solvers.compare(solvers.load("lottery", samples("lottery")[0].folder), mechanisms)
    for _, properties in IMPOSSIBILITIES:
        assert all(row["reason"].startswith("gives up") for row in sacrifices(results, properties))


def test_an_explanation_says_where_the_rest_of_each_place_goes():
    dataset = load("a > b > c", "a > c > b", "b > a > c")
    explanation = explain_applicant(dataset.instance, solvers.solve(dataset).solution, 0)
    assert explanation.own == [0.5, 0.75, 1]
    assert explanation.rows[1]["reason"] == "Of its one seat: 75% to a2, who ranks it higher."
