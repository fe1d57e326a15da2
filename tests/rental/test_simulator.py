from collections import Counter
from itertools import product

import pytest

import solvers
from solvers import InputError
from solvers.core.run import Run
from solvers.rental.copies import another_copy
from tests.rental.brute_force import Market
from tests.support import table


def test_simulated_means_agree_with_enumeration():
    """Three customers queue for one copy, which each keeps for 1 day or 3; five days are played."""
    lists = {customer: [["x"]] for customer in "ABC"}
    dataset = Market(lists, {"x": 1}, 5, plan=(1, "", "two-point(1, 3, 0.25)")).dataset()
    chances, skips = {1: 0.25, 3: 0.75}, 0
    for first, second in product(chances, repeat=2):
        skips += chances[first] * chances[second] * (first + min(first + second, 5))
    metrics = solvers.solve(dataset, "simulate-order", replicates=300).metrics
    assert metrics["worst_skips"] == pytest.approx(skips - (0.25 + 2.25), abs=0.2)
    assert abs(metrics["skips"] - skips) <= metrics["skips_margin"]


def test_a_plan_paces_its_customer():
    market = Market({"A": [[t] for t in "uvwxyz"]}, dict.fromkeys("uvwxyz", 1), 31)
    market.plan = (2, 4, "fixed(4.5)")
    result = solvers.solve(market.dataset(), "simulate-stable")
    assert [row["period"] for row in result.assignment] == [1, 2, 6, 7, 31]
    assert (result.metrics["skips"], result.metrics["ratio"]) == (0, 1)
    assert (result.metrics["value_1"], result.metrics["value_4"]) == (5 * 6, 5 * 6**4)


def test_every_matcher_meets_the_same_return_times():
    dataset = solvers.generate("rental", model="plans", copies=9)
    lengths = [
        [
            [row["returns"] - row["period"] for row in each.assignment if row["applicant"] == name][
                :2
            ]
            for name in dataset.instance.survey.applicants
        ]
        for each in solvers.compare(dataset, ["simulate-fair", "simulate-order"], replicates=1)
    ]
    assert lengths[0] == lengths[1] and len({tuple(own) for own in lengths[0]}) > 1


def test_the_same_queue_serves_the_same_customer_first_every_time():
    market = Market({"A": [], "B": []}, dict.fromkeys("uvwxyz", 1), 12, plan=(1, "", 1))
    market.updates = [(2 * n + 1, c, "add", t) for n, t in enumerate("uvwxyz") for c in "AB"]
    for same_queue, firsts in ((True, 1), (False, 2)):
        rows = solvers.solve(market.dataset(), same_queue=same_queue, replicates=1).assignment
        assert len({row["applicant"] for row in rows if row["period"] % 2}) == firsts


def subscribers(count, titles, plans="name,new wishes\nOnly,3", **settings):
    people = table("applicants", "name,preferences\n" + "".join(f"c{i},\n" for i in range(count)))
    return solvers.load(
        "rental", people, table("places", titles), table("plans", plans), **settings
    )


def test_new_wishes_follow_release_and_fading_popularity():
    titles = "name,release,popularity,half life\nOld,,1,\nNew,11,3,10"
    rental = subscribers(4000, titles, periods=21).instance
    wishes = rental.wishes
    added = Counter(zip(wishes.firsts.tolist(), rental.lists.options[wishes.pairs], strict=True))
    assert [added[day, 1] for day in range(1, 11)] == [0] * 10
    # 400 wishes a day; the new title has 3 parts in 4 at first, and 1.5 in 2.5 ten days later.
    assert [added[11, 1], added[21, 1]] == pytest.approx([300, 240], rel=0.15)


def test_customers_need_a_known_plan():
    with pytest.raises(InputError, match='no column "plan"'):
        subscribers(1, "name,copies\nx,1", "name,at once\nBasic,1\nPlus,2")


def test_the_title_that_people_wait_for_deserves_the_next_copy():
    lists = {"A": [["x"]], "B": [["x"]], "C": [["x"]], "D": [["y"]], "E": [["y"]], "F": [["z"]]}
    dataset = Market(lists, dict.fromkeys("xyz", 1), 9, plan=(1, "", 2)).dataset()
    result = solvers.solve(dataset)
    algorithm = dataset.problem.algorithm(result.algorithm)
    purchases = another_copy(dataset.instance, result.solution, algorithm, {}, Run())
    # The waits for x fall from 0 + 2 + 4 to 0 + 0 + 2, and those for y from 0 + 2 to nothing.
    assert [(each.title, each.overall.mean) for each in purchases] == [("x", 4), ("y", 2)]
    assert [row["place"] for row in result.audit.tables["By title"]] == ["x", "y", "z"]
