import random
import threading
from dataclasses import replace

import pytest

import solvers
from solvers import InputError
from solvers.core.run import Run
from solvers.rental import top_model
from solvers.rental.audit import audit
from solvers.rental.explain import explain_customer
from solvers.rental.matchers import MATCHERS
from solvers.rental.static import optimum
from tests.rental import brute_force as exact
from tests.rental.brute_force import Market
from tests.support import table


def strict(periods, power=1, **lists):
    titles = sorted(set("".join(lists.values())))
    tiers = {customer: [[title] for title in listed] for customer, listed in lists.items()}
    return Market(tiers, dict.fromkeys(titles, 1), periods, power=power)


def test_the_papers_customer_gets_a_first_choice_every_time():
    """Section 3.3: worth 3 + 2 + 1 by rank, but 3 + 3 + 3 by position."""
    metrics = solvers.solve(strict(3, A="xyz").dataset(), "dynamic-value").metrics
    assert (metrics["value"], metrics["position_value"], metrics["skips"]) == (6, 9, 0)


def test_the_papers_fair_matching_loses_value():
    """Section 2.1 at n = 5: 1 + 2 + … + n against (n − 1) n."""
    market = strict(1, A="wxyzv", B="xyzw", C="yzx", D="zy", E="z")
    fair, heaviest = (
        solvers.solve(market.dataset(), "online", matcher=matcher).metrics
        for matcher in ("fair", "max-weight")
    )
    assert (fair["value"], heaviest["value"], fair["ratio"]) == (15, 20, 0.75)


def test_the_papers_triangles_are_loans():
    """Appendix C: two triangles that share an edge are worth one, and two that do not, two."""
    market = strict(2, A="xy")
    for triangles, most in ((["x1", "x2"], 1), (["x1", "y1"], 1), (["x1", "x2", "y1"], 2)):
        market.values = {("A", title, int(period)): 1 for title, period in triangles}
        assert solvers.solve(market.dataset()).metrics["value"] == most


def test_the_papers_gadget_forces_its_title_into_the_last_periods():
    """Appendix D: three customers whose fourth title is shared need it in periods 3, 4 and 5."""
    result = solvers.solve(strict(1, A="abcz", B="defz", C="ghiz").dataset(), "fewest-periods")
    assert [row["period"] for row in result.assignment if row["place"] == "z"] == [3, 4, 5]


def test_an_online_matcher_can_lose_nearly_half():
    market = strict(2, A="xy")
    market.values = {("A", "x", 1): 11, ("A", "x", 2): 11, ("A", "y", 1): 10}
    result = solvers.solve(market.dataset(), "online")
    assert (result.metrics["value"], result.bound) == (11, 21)
    assert solvers.solve(market.dataset(), "local-search").metrics["value"] >= 11


@pytest.mark.parametrize("matcher", MATCHERS)
def test_every_one_sided_algorithm_can_match_the_periods(matcher):
    market = strict(3, A="xyz", B="xyz", C="xyz")
    result = solvers.solve(market.dataset(), "online", matcher=matcher)
    assert exact.replayed(market, result.assignment)[0] == result.metrics["value"] >= 9


@pytest.mark.parametrize("seed", range(3))
def test_the_flow_and_its_colouring_agree_with_the_integer_program(seed, monkeypatch):
    dataset = solvers.generate("rental", seed=seed, customers=25, titles=6, copies=14)
    rental = dataset.instance
    with monkeypatch.context() as patch:
        patch.setattr(type(rental), "has_fixed_lists", False)
        program = optimum(replace(rental), Run(), 10**6)
    assert (
        solvers.solve(dataset).metrics["value"] == audit(rental, program.solution).metrics["value"]
    )


@pytest.mark.parametrize("top", [1, 2])
def test_the_constraint_models_improve_on_a_poor_start(top):
    market = strict(3, power=2, A="xyz", B="xzy", C="xyz")
    rental, fewest = market.dataset().instance, exact.fewest_periods(market, top)
    schedule, bound = top_model.shorter_schedule(rental, Run(), top, 1, 9)
    assert schedule.periods.max() == bound == fewest
    assert top_model.shorter_schedule(rental, Run(), top, 1, fewest) == (None, fewest)
    assert top_model.worthier_schedule(rental, Run(), top, 0, 999)[1:] == (
        (exact.most_value(market, top),) * 2
    )


def test_a_large_market_gets_a_schedule_and_a_lower_bound():
    dataset = solvers.generate("rental", customers=150, titles=40, list_length=8)
    result = solvers.solve(dataset, "fewest-periods", top=1)
    assert result.bound <= result.metrics["periods"] <= 1.3 * result.bound
    assert (result.status == "optimal") == (result.bound == result.metrics["periods"])


@pytest.mark.parametrize("model", ["fixed", "values", "updates", "plans"])
def test_each_kind_of_market_reads_back_and_can_be_cancelled(model):
    dataset = solvers.generate("rental", model=model)
    assert solvers.load("rental", *dataset.tables()).instance == dataset.instance
    cancel = threading.Event()
    for algorithm in dataset.problem.algorithms.values():
        if not algorithm.misfit(dataset.instance):
            cancel.clear()
            result = solvers.solve(
                dataset, algorithm.id, cancel=cancel, progress=lambda *_: cancel.set()
            )
            assert result.stopped == "cancelled" or result.status == "optimal"


@pytest.mark.parametrize("plan", [None, (0, 0, "never")])
def test_no_wishes_and_huge_stocks_get_an_answer(plan):
    for lists in ({"A": []}, {"A": [["x"]]}):
        dataset = Market(lists, {"x": 10**9}, 40, plan=plan).dataset()
        loans = {r.metrics["loans"] for r in solvers.compare(dataset)[:2]}
        assert loans == {0 if plan else len(lists["A"])}


def test_values_too_large_to_keep_exact_are_refused():
    with pytest.raises(InputError, match="lower power"):
        strict(1, power=40, A="xyz").dataset()


PAIR = strict(2, A="xy", B="x")
SUBSCRIBERS = replace(strict(40, A="xyz", B="x"), plan=(1, 2, "fixed(3)"))


@pytest.mark.parametrize(
    ("market", "rows", "reason"),
    [
        (PAIR, "A,x,1,\nA,x,2,", "Period 2: A gets x, which they have already had"),
        (PAIR, "B,y,1,", "not then on their list"),
        (replace(PAIR, updates=[(2, "B", "remove", "x")]), "B,x,2,", "not then on their list"),
        (PAIR, "A,x,1,\nB,x,1,", "x is lent 2 times at once; stock is 1"),
        (PAIR, "A,x,1,\nA,y,1,", "A gets more than one title"),
        (SUBSCRIBERS, "A,x,1,\nB,x,3,", "x is lent 2 times"),
        (SUBSCRIBERS, "A,x,1,\nA,y,3,", "while holding all that they may"),
        (SUBSCRIBERS, "A,x,1,\nA,y,4,\nA,z,30,", "beyond their monthly limit"),
        (SUBSCRIBERS, "A,x,1,2", "cannot be back"),
    ],
)
def test_a_broken_rule_is_found(market, rows, reason):
    given = table("assignment", "applicant,place,period,returns\n" + rows)
    (evidence,) = solvers.check(market.dataset(), given).audit.check("valid").evidence
    assert reason in evidence["reason"]


def test_late_low_and_missing_loans_are_found_and_explained():
    given = table("assignment", "applicant,place,period\nA,y,1\nB,x,1\nA,x,1000000")
    result = solvers.check(PAIR.dataset(), given)
    rental, schedule = result.dataset.instance, replace(result.solution, top=1)
    holds = {check.id: check.holds for check in audit(rental, schedule).checks}
    assert holds == {"valid": True, "in-time": False, "everyone-served": True, "within-top": False}
    assert [row["reason"] for row in explain_customer(rental, schedule, 0)[:2]] == [
        "Period 1: gets y, rank 2 of what is left. x goes to B.",
        "Period 2: gets nothing. x is free, but is kept for period 1000000.",
    ]


def test_every_fault_of_the_extra_tables_is_reported():
    market = replace(PAIR, updates=[(0, "A", "swap", "x"), (9999, "Z", "add", "")])
    with pytest.raises(InputError) as raised:
        market.dataset()
    assert sorted((fault.row, fault.column) for fault in raised.value.faults) == [
        (2, "add or remove"),
        (2, "period"),
        (3, "applicant"),
        (3, "period"),
        (3, "place"),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_tiny_values_get_the_schedule_that_whole_ones_get(seed):
    rng, lists = random.Random(seed), {customer: [["x"], ["y"], ["z"]] for customer in "abc"}
    values = {(c, t, p): rng.randint(1, 30) for c in "abc" for t in "xyz" for p in (1, 2, 3)}
    whole = Market(lists, dict.fromkeys("xyz", 1), 3, values=values)
    tiny = replace(whole, values={loan: value * 1e-8 for loan, value in values.items()})
    result, best = solvers.solve(tiny.dataset(), "static-optimal"), exact.most_value(whole)
    assert (result.status, exact.replayed(whole, result.assignment)[0]) == ("optimal", best)
    assert result.bound * 1e8 == pytest.approx(best)
