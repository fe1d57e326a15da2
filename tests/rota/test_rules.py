"""Rules and terms against enumeration."""

import threading
from dataclasses import replace
from math import sqrt

import pytest
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st

import solvers
from solvers.core import Run, ints
from solvers.rota import costs_of_rules
from solvers.rota.search.model import SeatModel
from solvers.rota.search.task import Task
from solvers.rota.search.weekly import WeeklyLimits
from tests.rota.brute_force import Lab, Person, Room, filled, given
from tests.rota.ruled_labs import KINDS, Rule, RuledLab, ruled_labs


def benefit(lab, rota):
    pairs = zip(lab.week.people, rota, strict=True)
    return round(sum(person.weight * sqrt(given(own)) for person, own in pairs), 7)


GOALS = {
    "fairest": lambda lab, rota: lab.shares(rota),
    "most-days": lambda _, rota: filled(rota),
    "max-benefit": lambda lab, rota: (benefit(lab, rota), filled(rota)),
    "most-satisfied": lambda lab, rota: (lab.served(rota), lab.shares(rota)),
    "advice": lambda lab, rota: (lab.served(rota), -lab.week.total_cost(rota), lab.shares(rota)),
}
FEW = settings(max_examples=settings().max_examples // 5)


def moved(lab, rota):
    return [f"p{who}" for who in lab.people if rota[who] != lab.previous[who]]


def disturbance(lab, rota):
    """Less than 0. In mid-term, the people moved count before the seats."""
    return -len(moved(lab, rota)) if lab.past else 0, -lab.changes(rota)


def assert_agrees_with_enumeration(lab, algorithm, seed=0):
    def score(rota):
        return GOALS[algorithm](lab, rota), lab.importance(rota), disturbance(lab, rota)

    seatings = lab.advised_seatings if algorithm == "advice" else lab.seatings
    rotas = lab.keeping(lab.musts, seatings)
    result = solvers.solve(lab.load(), algorithm, seed=seed)
    assert result.status == ("optimal" if rotas else "none_exists")
    if rotas:
        rota = lab.rota_of(result)
        assert rota in rotas
        weekly_wishes = lab.weeks > 1 and len(lab.musts) < len(lab.rules)
        compared = slice(2 if weekly_wishes else 3)
        assert score(rota)[compared] == max(map(score, rotas))[compared]
        assert result.metrics["worst_share"] == pytest.approx(lab.shares(rota)[0])
        return
    clashing = [lab.rules[row - 2] for row in result.details["conflict"]]
    assert all(rule.importance is None for rule in clashing)
    assert not lab.keeping(clashing, seatings)
    for spared in range(len(clashing)):
        assert lab.keeping(clashing[:spared] + clashing[spared + 1 :], seatings)
    assert all(f"(row {row})" in result.verdict for row in result.details["conflict"])


@pytest.mark.parametrize("kind", KINDS)
@FEW
@for_all(data=st.data())
def test_each_rule_alone_gives_the_fairest_rota_that_keeps_it(kind, data):
    assert_agrees_with_enumeration(data.draw(ruled_labs([kind], 1, 2)), "fairest")


@pytest.mark.parametrize("algorithm", GOALS)
@for_all(lab=ruled_labs(), seed=st.integers(0, 9))
def test_mixed_rules_and_wishes_agree_with_enumeration(algorithm, lab, seed):
    assert_agrees_with_enumeration(lab, algorithm, seed)


@for_all(lab=ruled_labs(["same-room", "separate-rooms", "one-room", "min-days"], 3, 6, False))
def test_rules_about_rooms_hold_in_real_rooms_though_alike_ones_are_merged(lab):
    alike = replace(lab.week, rooms=(Room(2),) * len(lab.week.rooms), pins=())
    assert_agrees_with_enumeration(replace(lab, week=alike, previous=None), "fairest")


def test_three_pairs_that_fit_the_seats_but_not_the_rooms_are_not_all_seated():
    week = Lab((Person(1, (5,)),) * 6, (Room(3),) * 2, 1)
    pairs = tuple(Rule("same-room", (first, first + 1)) for first in (0, 2, 4))
    assert_agrees_with_enumeration(RuledLab(week, pairs), "fairest")
    assert solvers.solve(RuledLab(week, pairs).load()).metrics["days_filled"] == 5
    everyone = Rule("team-day", tuple(range(6)))
    assert_agrees_with_enumeration(RuledLab(week, (*pairs, everyone)), "fairest")


@for_all(lab=ruled_labs(most=2, term=True, importances=[None]))
def test_among_the_fairest_terms_shortfalls_are_spread(lab):
    def score(rota):
        return lab.shares(rota), disturbance(lab, rota), -lab.unevenness(rota)

    if lab.rotas:
        result = solvers.solve(lab.load())
        rota = lab.rota_of(result)
        assert score(rota) == max(map(score, lab.rotas))
        before = lab.history or [(0, 0)] * len(rota)
        assert [(row["wanted"], row["got"]) for row in result.audit.tables["History"]] == [
            (before[who][0] + lab.wanted[who], before[who][1] + given(rota[who]))
            for who in lab.people
        ]


@FEW
@for_all(lab=ruled_labs(most=2, term=True, importances=[None]), data=st.data())
def test_limits_on_single_weeks_rule_out_no_best_rota(lab, data):
    if lab.rotas:
        weights = ints([data.draw(st.integers(1, 4)) for _ in lab.people])
        model = SeatModel(Task.of(lab.load().instance), Run(), merged=False)
        WeeklyLimits(model, Run()).add(weights)
        terms = {choice: int(weights[who]) for (who, _), choice in model.visits.items()}
        values = model.solve(Run(), terms).values
        assert sum(weight * values[choice] for choice, weight in terms.items()) == max(
            sum(weights[who] * given(rota[who]) for who in lab.people) for rota in lab.rotas
        )


@pytest.mark.parametrize("kind", KINDS)
def test_the_audit_catches_each_breach_and_no_other(kind):
    verdicts = set()

    @FEW
    @for_all(lab=ruled_labs([kind], 2, 3), rng=st.randoms(use_true_random=True))
    def check(lab, rng):
        dataset = lab.load()
        for rota in rng.choices(lab.seatings, k=6):
            result = solvers.check(dataset, lab.rows_of(rota))
            rows = result.audit.tables["Rules"]
            assert [row["kept"] for row in rows] == [lab.holds(rule, rota) for rule in lab.rules]
            assert (result.status == "feasible") == bool(lab.keeping(lab.musts, [rota]))
            assert result.metrics["importance_kept"] in (None, lab.importance(rota))
            verdicts.update(row["kept"] for row in rows)

    check()
    assert verdicts == {True, False}


@for_all(lab=ruled_labs(most=2), rng=st.randoms(use_true_random=True))
def test_what_the_audit_decides_about_reshuffles_is_true(lab, rng):
    dataset, rotas = lab.load(), lab.rotas
    best = max(rotas, key=lab.shares, default=None)
    for rota in [best, *rng.choices(rotas, k=3)] if rotas else ():
        audit = solvers.check(dataset, lab.rows_of(rota)).audit
        truths = {
            "most-days": filled(rota) == max(map(filled, rotas)),
            "fairest": lab.shares(rota) == lab.shares(best),
            "no-seat-idle": not any(
                filled(other) == filled(rota) + 1
                and replace(lab, previous=rota).changes(other) == 1
                for other in rotas
            ),
        }
        for id, truth in truths.items():
            assert audit.check(id).holds in ((truth, None) if lab.musts else (truth,)), id


@for_all(lab=ruled_labs(fewest=1, most=3, importances=[None]), algorithm=st.sampled_from([*GOALS]))
def test_a_rules_cost_is_what_the_best_rota_without_it_gives(lab, algorithm):
    result = solvers.solve(lab.load(), algorithm)
    seatings = lab.advised_seatings if algorithm == "advice" else lab.seatings
    now = list(map(given, lab.rota_of(result)))
    costs = costs_of_rules(result)
    assert len(costs) == len(lab.rules) * (result.status == "optimal")
    for number, cost in enumerate(costs):
        rotas = lab.keeping(lab.rules[:number] + lab.rules[number + 1 :], seatings)
        best = max(GOALS[algorithm](lab, rota) for rota in rotas)
        days = [list(map(given, r)) for r in rotas if GOALS[algorithm](lab, r) == best]
        without = [now[who] + cost.changes.get(f"p{who}", 0) for who in lab.people]
        assert cost.proved
        assert without in days
        assert sum(map(min, now, without)) == max(sum(map(min, now, each)) for each in days)


@for_all(lab=ruled_labs(most=1, term=True, importances=[None]), data=st.data())
def test_a_change_in_mid_term_keeps_the_past_and_moves_the_fewest_people(lab, data):
    first = solvers.solve(lab.load())
    if first.status != "optimal" or lab.past or not first.assignment:
        return
    past = data.draw(st.integers(1, len(lab.names) - 1))
    leaving = (data.draw(st.sampled_from(lab.people)), past)
    later = replace(lab, previous=lab.rota_of(first), past=past, away=(*lab.away, leaving))
    assert_agrees_with_enumeration(later, "fairest")
    if later.rotas:
        result = solvers.solve(later.load())
        told = [row["person"] for row in result.audit.tables["Whom to tell"]]
        assert told == moved(later, later.rota_of(result))


def test_a_search_that_is_stopped_gives_a_valid_rota_and_a_bound_but_no_proof():
    week, stop = Lab((Person(2, (5, 5, 5)),) * 4, (Room(2),), 3), threading.Event()
    lab = RuledLab(week, (Rule("team-day", (0, 1)), Rule("separate-days", (1, 2, 3))))
    result = solvers.solve(
        lab.load(), cancel=stop, progress=lambda _, step: step == "choosing the days" and stop.set()
    )
    assert (result.status, result.stopped) == ("feasible", "cancelled")
    assert lab.rota_of(result) in lab.rotas
    assert result.bound == max(map(filled, lab.seatings))
