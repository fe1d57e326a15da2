"""Costs, stickiness, systems, unsettled ties and strategies, against enumeration."""

from dataclasses import replace
from itertools import permutations, product

import pytest

import solvers
from solvers.core import Table
from tests.two_sided.variants.markets import checked, holders, matching_of, reads_back, small


def test_the_cheapest_is_that_of_all_stable_matchings_that_obey(seeds):
    outcomes = set()
    for seed in seeds(40):
        market = small(seed, 4, *[(4, (1,)), (3, (1, 2))][seed % 4 == 0], listed=0.97, rivals=True)
        rng, stable = market.rng, [set(m.items()) for m in market.stable()]
        costs = {p: rng.randint(-20, 90) / 4 for p in product(market.wants, market.seats)}
        named = rng.sample([*sorted(set().union(*stable)), *rng.sample(list(costs), 1)], seed % 3)
        asked = {pair: rng.choice(["forced", "forbidden"]) for pair in named}
        rows = [(*pair, cost, asked.get(pair)) for pair, cost in costs.items()]
        dataset = market.load(Table.of("pairs", ("applicant", "place", "cost", "status"), rows))

        def obeying(asked, stable=stable):
            return [m for m in stable if all((p in m) == (c == "forced") for p, c in asked.items())]

        result = solvers.solve(dataset)
        outcomes.add(result.status)
        if not obeying(asked):
            clash = [(row["applicant"], row["place"]) for row in result.details["pairs"]]
            assert not obeying({pair: asked[pair] for pair in clash})
            assert all(obeying({p: asked[p] for p in clash if p != spared}) for spared in clash)
            continue
        assert set(matching_of(result).items()) in obeying(asked)
        assert result.metrics["cost"] == min(sum(map(costs.get, m)) for m in obeying(asked))
        other = rng.choice(stable)
        holds = {check.id: check.holds for check in checked(dataset, dict(other)).checks}
        assert holds.get("keeps-pairs", True) == (other in obeying(asked))
    assert outcomes == {"optimal", "none_exists"}


def appeals(market, degrees, matching):
    return [
        (a, place)
        for a, place in market.blocking(matching)
        if market.has_room(matching, place)
        or market.rank(matching, a) - market.wants[a][place] >= degrees[a]
    ]


def test_sticky_stable_has_the_least_ranks_of_those_no_worse_than_deferred_acceptance(seeds):
    gains = 0
    for seed in seeds(32):
        market = small(seed, ties=0.3 * (seed % 4 == 3), listed=0.95, rivals=seed % 8 < 4)
        choices = [(1,), (99,), (1, 2, 3), (1, 2, 3)][seed % 4]
        degrees = {a: market.rng.choice(choices) for a in market.wants}
        dataset = market.load(of_applicants={"stickiness": degrees})
        result, stable = solvers.compare(dataset, ["sticky-stable", "applicant-optimal"], seed=seed)
        everything = list(market.matchings())
        found, base, *lots = (
            [market.rank(m, a) for a in market.wants]
            for m in (matching_of(result), matching_of(stable), *everything)
        )
        allowed = [
            lot
            for lot, m in zip(lots, everything, strict=True)
            if all(map(int.__le__, lot, base)) and not appeals(market, degrees, m)
        ]
        assert not appeals(market, degrees, matching_of(result))
        assert found in allowed
        assert (result.status, sum(found)) == ("optimal", min(map(sum, allowed)))
        assert choices != (1,) or found == base
        if choices == (99,):
            assert not any(lot != found and all(map(int.__le__, lot, found)) for lot in lots)
        for other in market.rng.sample(everything, 2):
            assert checked(dataset, other).metrics["appeals"] == len(
                appeals(market, degrees, other)
            )
        gains += found != base
    assert gains


def test_each_round_of_separate_systems_harms_nobody_and_the_end_is_stable(seeds):
    for seed in seeds(25):
        market = small(seed, 5, 4, ties=0.3 * (seed % 3 == 0))
        systems = dict(zip(market.seats, ["x", "y", *market.rng.choices("xyz", k=2)], strict=True))
        dataset = market.load(of_places={"system": systems})
        end, before = solvers.solve(dataset, "separate-systems"), {}
        for row in end.details["rounds"]:
            now = matching_of(solvers.solve(dataset, "separate-systems", rounds=row["round"]))
            wanted = [place for _, place in market.wanted(now)]
            empty = {place: n - len(holders(now, place)) for place, n in market.seats.items()}
            assert all(market.rank(now, a) <= market.rank(before, a) for a in market.wants)
            assert not any(market.outranks(now, a, place) for a, place in market.wanted(now))
            assert row["wasted_seats"] == sum(min(n, wanted.count(p)) for p, n in empty.items())
            assert row["unplaced"] == len(market.wants) - len(now)
            if row["round"] == 1 and seed % 3:
                assert now == best_of_separate_offers(market, systems)
            before = now
        assert before == matching_of(end)
        assert not market.blocking(before)
        assert reads_back(dataset)


def best_of_separate_offers(market, systems):
    best = {}
    for system in set(systems.values()):
        seats = {place: n * (systems[place] == system) for place, n in market.seats.items()}
        stable = replace(market, seats=seats).stable()
        offers = min(stable, key=lambda m: sum(market.rank(m, a) for a in market.wants))
        best |= {a: p for a, p in offers.items() if market.wants[a][p] < market.rank(best, a)}
    return best


def worst_case(market):
    """A matching's instability, from every way in which each list could turn out."""

    def completions(ranks, acceptable):
        orders = permutations(name for name in ranks if acceptable(name))
        return [[*o, None] for o in orders if list(o) == sorted(o, key=ranks.get)]

    orders = {a: completions(own, market.options(a).count) for a, own in market.wants.items()}
    for place, own in market.ranks.items():
        orders[place] = completions(own, lambda a, place=place: place in market.wants[a])

    def regret(who, has, other):
        return max(0, *(o.index(own) - o.index(other) for o in orders[who] for own in has))

    def instability(m):
        pairs = [(a, p) for a in market.wants for p in market.options(a) if m.get(a) != p]
        has = {p: holders(m, p) + [None] * market.has_room(m, p) for p in market.seats}
        return max(
            (min(regret(a, [m.get(a)], p), regret(p, has[p], a)) for a, p in pairs), default=0
        )

    return instability


def test_minimax_regret_is_the_least_over_all_matchings_and_completions(seeds):
    for seed in seeds(14):
        market = small(seed, 4, *[(4, (1,)), (3, (1, 2))][seed % 3 == 0], ties=0.55)
        dataset, instability, everything = market.load(), worst_case(market), [*market.matchings()]
        if not dataset.instance.has_ties:
            continue
        result, least = solvers.solve(dataset, "minimax-regret"), min(map(instability, everything))
        assert (result.status, result.bound) == ("optimal", least)
        assert instability(matching_of(result)) == least
        for other in [matching_of(result), *market.rng.sample(everything, 3)]:
            audit = checked(dataset, other, examine="ties").audit
            assert audit.metrics["instability"] == instability(other)
            assert audit.check("super-stable").holds == (not instability(other))


def test_answering_the_questions_ends_in_a_matching_that_is_surely_stable(seeds):
    for seed in seeds(4):
        market = small(seed, 4, 4, (1,), ties=0.8, listed=1)
        while (dataset := market.load()).instance.has_ties:
            result = solvers.solve(dataset, "applicant-optimal", examine="ties")
            if not result.metrics["instability"]:
                break
            question = result.audit.tables["Whom to ask next"][0]
            own = (market.wants | market.ranks)[question["ask"]]
            assert len({own[name] for name in question["about"]}) == 1 < len(question["about"])
            own.update({name: 2 * rank for name, rank in own.items()})
            own[market.rng.choice(question["about"])] -= 1
        assert not market.blocking(matching_of(solvers.solve(dataset, "super-stable")))


@pytest.mark.parametrize("mechanism", ["boston", "applicant-optimal", "top-trading-cycles"])
def test_strategists_follow_their_priorities_as_far_as_the_weight_says(mechanism, seeds):
    for seed in seeds(6):
        market = small(seed, ties=0.3 * (seed % 2), listed=1)
        dataset = market.load()

        def played(seed=seed, dataset=dataset, **how):
            how |= {"mechanism": mechanism, "seed": seed}
            return matching_of(solvers.solve(dataset, "strategic-applicants", **how))

        honest = matching_of(solvers.solve(dataset, mechanism, seed=seed))
        assert played(weight=0) == played(weight=1, share=0) == honest
        if seed % 2 == 0:
            told = {
                a: {p: (market.ranks[p][a] / market.seats[p], rank) for p, rank in own.items()}
                for a, own in market.wants.items()
            }
            lied = replace(market, wants=told).load()
            assert played(weight=1) == matching_of(solvers.solve(lied, mechanism))


def test_boston_gives_the_places_best_stable_matching_to_those_who_list_it_first(seeds):
    for seed in seeds(8):
        market = small(seed, rivals=True)
        best = max(market.stable(), key=lambda m: sum(market.rank(m, a) for a in market.wants))
        told = {a: own | ({best[a]: 0} if a in best else {}) for a, own in market.wants.items()}
        assert matching_of(solvers.solve(replace(market, wants=told).load(), "boston")) == best
        result = solvers.solve(market.load(), "boston", examine="place-optimal")
        alike = [matching_of(result).get(a) == best.get(a) for a in market.wants]
        assert result.metrics["as_place_optimal"] == sum(alike) / len(alike)
