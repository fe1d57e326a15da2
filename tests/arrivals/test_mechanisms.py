from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from sample_data import samples
from solvers import InputError
from solvers.arrivals import Crowd
from solvers.arrivals.explain import explain_worker
from solvers.arrivals.moment import moment_at
from solvers.arrivals.problem import PROBLEM
from solvers.arrivals.study import redealt, study_mechanisms
from solvers.core.preferences import Preferences
from solvers.core.run import Run
from solvers.core.survey import Survey
from solvers.two_sided import Market
from tests.support import dataset_of, declared_guarantees, table
from tests.support.surveys import all_matchings, rank_maps, surveys, tier_lists
from tests.two_sided.brute_force import blocking_pairs

STAYS = st.tuples(st.integers(1, 3), st.integers(0, 2))
(EXAMPLE,) = (each.folder for each in samples("arrivals") if each.id == "three-workers")
UNMATCHED = 99


@st.composite
def crowds(draw):
    survey = draw(st.one_of(surveys(), surveys(ties=False, complete=True, capacities=(1,))))
    arrives, waits = np.array([draw(STAYS) for _ in survey.applicants], float).T
    return Crowd(Market.of(survey), arrives, arrives + waits)


def decide(crowd, algorithm):
    settings = {"poda": {"times": "2; 4"}, "thoda": {"threshold": 1}}.get(algorithm, {})
    return PROBLEM.algorithm(algorithm).function(crowd, Run(), **settings).solution


def with_list(crowd, worker, tiers):
    lists = [crowd.survey.applicant_lists.tiers(w) for w in range(len(crowd.arrives))]
    lists[worker] = tiers
    survey = replace(crowd.survey, applicant_lists=Preferences.from_tiers(lists))
    return replace(crowd, market=Market.of(survey))


def log(decisions):
    return sorted(zip(decisions.times, decisions.workers, decisions.tasks, strict=True))


def blocks_in_time(crowd, decisions):
    """Definition 5, moment by moment."""
    mine, theirs = rank_maps(crowd.survey.applicant_lists), rank_maps(crowd.survey.place_lists)
    final, found = decisions.matching.places.tolist(), set()
    for now in range(1, 6):
        holds = {w: task for t, w, task in log(decisions) if t <= now <= crowd.leaves[w]}
        for w, own in holds.items():
            for task in (t for t in mine[w] if mine[w][t] < mine[w].get(own, UNMATCHED)):
                ranks = theirs[task]
                if w in ranks and (
                    final.count(task) < crowd.survey.capacities[task]
                    or any(ranks[w] < ranks[other] for other in holds if holds[other] == task)
                ):
                    found.add((w, task))
    return found


def mean_rank(survey, matching):
    mine, theirs = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
    workers, tasks = len(mine), len(theirs)
    ranks = [mine[w].get(dict(matching).get(w), tasks + 1) for w in range(workers)]
    for task, seats in enumerate(survey.capacities):
        held = [theirs[task][w] for w, t in matching if t == task]
        ranks += held + [workers + 1] * (min(seats, workers) - len(held))
    return np.mean(ranks)


def is_online(crowd, algorithm, data):
    now, changed = data.draw(st.integers(1, 2)), crowd
    for worker in np.flatnonzero(crowd.arrives > now):
        arrives, leaves = changed.arrives.copy(), changed.leaves.copy()
        arrives[worker], leaves[worker] = now + np.cumsum(data.draw(STAYS))
        changed = with_list(changed, worker, data.draw(tier_lists(len(crowd.survey.places))))
        changed = replace(changed, arrives=arrives, leaves=leaves)
    before, after = (
        [d for d in log(decide(c, algorithm)) if d[0] <= now] for c in (crowd, changed)
    )
    return before == after


def is_truthful(crowd, algorithm, data):
    worker = data.draw(st.integers(0, len(crowd.arrives) - 1))
    ranks = rank_maps(crowd.survey.applicant_lists)[worker]

    def lot(reported):
        task = dict(decide(reported, algorithm).matching.pairs()).get(worker)
        return ranks.get(task, UNMATCHED)

    lies = (lie for size in (1, len(ranks)) for lie in permutations(ranks, size))
    return lot(crowd) <= min(lot(with_list(crowd, worker, [[t] for t in lie])) for lie in lies)


def has_best_ranks(crowd, algorithm, data):
    best = min(mean_rank(crowd.survey, each) for each in all_matchings(crowd.survey))
    return mean_rank(crowd.survey, decide(crowd, algorithm).matching.pairs()) == best


ORACLES = {
    "online": is_online,
    "truthful": is_truthful,
    "progressively-stable": lambda c, a, _: not blocks_in_time(c, decide(c, a)),
    "stable": lambda c, a, _: not blocking_pairs(c.survey, set(decide(c, a).matching.pairs())),
    "best-ranks": has_best_ranks,
}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("arrivals"))
@given(crowd=crowds(), data=st.data())
def test_each_declared_guarantee_holds(algorithm, guarantee, crowd, data):
    assert ORACLES[guarantee](crowd, algorithm, data)


@given(crowd=crowds(), algorithm=st.sampled_from(list(PROBLEM.algorithms)))
def test_the_metrics_follow_their_definitions(crowd, algorithm):
    result = solvers.solve(dataset_of("arrivals", crowd), algorithm)
    matching, metrics = frozenset(result.solution.matching.pairs()), result.metrics
    assert matching in all_matchings(crowd.survey)
    assert metrics["unstable_workers"] == len(dict(blocking_pairs(crowd.survey, matching)))
    assert metrics["rank_efficiency"] == pytest.approx(mean_rank(crowd.survey, matching))
    assert metrics["progressive_blocking_pairs"] == len(blocks_in_time(crowd, result.solution))
    assert all(explain_worker(crowd, result.solution, w) for w in range(len(crowd.arrives)))


def outcome(result):
    return [(row["applicant"], row["place"], row["time"]) for row in result.assignment]


def test_the_papers_example_of_repeated_deferred_acceptance():
    result = solvers.solve(solvers.load("arrivals", EXAMPLE), "roda")
    assert outcome(result) == [("m1", "w3", 2), ("m2", "w2", 1), ("m3", "w1", 2)]
    assert explain_worker(result.dataset.instance, result.solution, 0)[1:] == [
        "At time 1, m1 is pencilled in for w1.",
        "At time 2, m1 gets w3.",
        "w1 goes to m3, whom it prefers to m1.",
        "w2 would have preferred m1, but goes to m2 at time 1, while m1 is still waiting.",
    ]


def test_the_first_day_of_the_papers_example():
    crowd = solvers.load("arrivals", EXAMPLE).instance
    first, second = (moment_at(crowd, decide(crowd, "roda"), time) for time in (1, 2))
    assert (first.final.pairs(), first.pencilled.pairs()) == ([(1, 1)], [(0, 0)])
    assert (first.waiting.tolist(), len(first.blocking)) == ([0], 0)
    assert crowd.market.matching(second.blocking).pairs() == [(0, 1)]


def test_the_papers_lie_pays_under_repeated_deferred_acceptance():
    lying = with_list(solvers.load("arrivals", EXAMPLE).instance, 0, [[1], [0], [2]])
    assert (0, 1) in decide(lying, "roda").matching.pairs()


def test_matching_on_arrival_is_not_progressively_stable():
    result = solvers.solve(solvers.load("arrivals", EXAMPLE), "apoda")
    (evidence,) = result.audit.check("progressively-stable").evidence
    assert (evidence["applicant"], evidence["place"], evidence["time"]) == ("m3", "w1", 2)


def test_the_papers_example_of_rank_efficiency():
    workers = "name,preferences\nm1,w1 > w2 > w3\nm2,w1 > w3 > w2\nm3,w1 > w3 > w2"
    tasks = "name,preferences\n" + "".join(f"w{i},m1 > m2 > m3\n" for i in (1, 2, 3))
    dataset = solvers.load("arrivals", table("workers", workers), table("tasks", tasks))
    stable, heaviest = solvers.compare(dataset, ["thoda", "boma"])
    assert stable.metrics["rank_efficiency"] == 2
    assert heaviest.metrics["rank_efficiency"] == pytest.approx(11 / 6)


def stays(rows):
    header = "name,arrives,leaves,batch,preferences\n"
    workers = table("workers", header + "".join(f"{row},Survey\n" for row in rows))
    return solvers.load("arrivals", workers, table("tasks", "name,capacity\nSurvey,9"))


@pytest.mark.parametrize(
    ("algorithm", "settings", "times"),
    [
        ("apoda", {}, [1, 1, 2, 4]),
        ("roda", {}, [2, 5, 3, 5]),
        ("thoda", {"threshold": 2}, [2, 2, 2, 5]),
        ("boma", {"threshold": 3}, [2, 5, 3, 5]),
        ("poda", {}, [1, 4, 2, 4]),
        ("poda", {"times": "4.5, 1"}, [1, 1, 3, 4.5]),
    ],
)
def test_when_each_mechanism_answers(algorithm, settings, times):
    dataset = stays(["Ana,1,2,", "Ben,,5,late", "Cy,2,3,", "Dee,4,,Late"])
    assert [t for *_, t in outcome(solvers.solve(dataset, algorithm, **settings))] == times
    assert solvers.load("arrivals", *dataset.tables()).instance == dataset.instance


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["Ana,3,2,"], 'row 2, column "leaves": Ana leaves before arriving'),
        (["Ana,1,2,x", "Ben,3,4,x"], 'row 3, column "batch": The batch "x" is never all present'),
    ],
)
def test_impossible_stays_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        stays(rows)


def test_times_of_rounds_must_be_numbers():
    with pytest.raises(InputError, match="must be numbers"):
        solvers.solve(stays(["Ana,1,2,"]), "poda", times="nan")


def test_nobody_at_all_is_an_answer():
    survey = Survey.of([], [], Preferences.from_tiers([]))
    empty = dataset_of("arrivals", Crowd(Market.of(survey), np.zeros(0), np.zeros(0), ()))
    assert {result.metrics["matched"] for result in solvers.compare(empty)} == {0}


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("m2,w1,2", "m2 is answered at 2, but is present from 1 to 1."),
        ("m1,w1,1\nm3,w1,2", "w1 is matched 2 times, with room for 1."),
        ("m1,w1,\nm1,w2,", "m1 is matched 2 times, with room for 1."),
    ],
)
def test_a_broken_rule_is_found(rows, reason):
    given = table("assignment", "worker,task,time\n" + rows)
    result = solvers.check(solvers.load("arrivals", EXAMPLE), given)
    assert list(result.audit.check("valid").evidence) == [{"reason": reason}]


def test_a_study_of_redealt_stays_agrees_with_enumeration():
    crowd, apoda = solvers.load("arrivals", EXAMPLE).instance, PROBLEM.algorithm("apoda")
    every = [
        replace(crowd, arrives=crowd.arrives[[*order]], leaves=crowd.leaves[[*order]])
        for order in permutations(range(3))
    ]
    exact = np.mean([mean_rank(c.survey, decide(c, "apoda").matching.pairs()) for c in every])
    (figures,) = study_mechanisms(redealt(crowd, 0, 200), [(apoda, {})], Run())
    assert np.mean(figures["rank_efficiency"]) == pytest.approx(exact, abs=0.04)
