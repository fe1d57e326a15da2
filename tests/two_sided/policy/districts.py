"""Small markets with any mix of features, as plain values, judged straight from the definitions."""

import math
import os
import random
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, permutations, product

import pytest

import solvers
from solvers.core.table import Table

FEATURES = (
    "ties",
    "several",
    "supervisors",
    "minimums",
    "optional",
    "reserves",
    "ceilings",
    "couples",
    "rules",
    "wishes",
    "previous",
)
MIXES = [None, *([f] for f in FEATURES[4:]), ["ties", "reserves"], ["couples", "reserves"]]
each_mix = pytest.mark.parametrize("features", MIXES, ids=lambda f: "+".join(f or ["mixed"]))


def seeds(features, count):
    """More for the random mixes, and many more for a thorough run."""
    thorough = os.environ.get("HYPOTHESIS_PROFILE") == "thorough"
    return range(count * (1 if features else 6) * (25 if thorough else 1))


@dataclass
class District:
    """`lists` and `priorities` map names to ranks. A couple's list maps two places to a rank."""

    lists: dict
    priorities: dict
    seats: dict
    wanted: dict = field(default_factory=dict)
    minimums: dict = field(default_factory=dict)
    optional: set = field(default_factory=set)
    groups: dict = field(default_factory=dict)
    reserves: list = field(default_factory=list)
    ceilings: list = field(default_factory=list)
    supervised: set = field(default_factory=set)
    limit: int = 0
    couples: dict = field(default_factory=dict)
    rules: list = field(default_factory=list)
    previous: frozenset | None = None
    settings: dict = field(default_factory=dict)

    def load(self, **settings):
        return solvers.load("two-sided", *self.tables(), **self.settings, **settings)

    def tables(self):
        applicants = [
            (a, written(self.lists.get(a, {})), self.wanted.get(a, 1), "; ".join(self.tags(a)))
            for a in self.people
            if a in self.lists or self.tags(a)
        ]
        places = [
            (
                p,
                written(self.priorities[p]) or "()",
                seats,
                self.minimums.get(p, 0),
                p in self.optional,
                "boss" * (p in self.supervised),
            )
            for p, seats in self.seats.items()
        ]
        couples = [(*c, r, *ps) for c, own in self.couples.items() for ps, r in own.items()]
        rows = {
            "applicants name,preferences,capacity,group": applicants,
            "places name,preferences,capacity,minimum,optional,supervisor": places,
            "supervisors name,capacity": [("boss", self.limit)] * bool(self.supervised),
            "reserves place,group,seats": [(p, "; ".join(g), n) for p, g, n in self.reserves],
            "limits place,group,maximum": [(p, "; ".join(g), n) for p, g, n in self.ceilings],
            "couples first,second,rank,first place,second place": couples,
            "rules rule,who,place,importance": self.rules,
            "previous applicant,place": sorted(self.previous or ()),
        }
        heads = {head: head.split(" ", 1) for head in rows if rows[head] or head[0] == "a"}
        return [Table.of(name, titles.split(","), rows[h]) for h, (name, titles) in heads.items()]

    @property
    def people(self):
        return sorted({*self.lists, *(partner for couple in self.couples for partner in couple)})

    def tags(self, applicant):
        return [group for group, members in self.groups.items() if applicant in members]

    def counts(self, applicant, groups):
        return set(groups) <= set(self.tags(applicant))

    def musts(self, kind):
        return {(a, p) for rule, a, p, wish in self.rules if rule == kind and not wish}

    @cached_property
    def rest(self):
        """The market that is left when the pinned pairs have gone, and the forbidden ones."""
        pins, barred = self.musts("pin"), self.musts("forbid")
        lists, couples = dict(self.lists), dict(self.couples)
        for couple, choices in self.couples.items():
            for side, place in [(couple.index(a), p) for a, p in pins if a in couple]:
                own = {ps[1 - side]: r for ps, r in choices.items() if ps[side] == place}
                worst = own.pop(None, math.inf)
                lists[couple[1 - side]] = {p: r for p, r in own.items() if r <= worst}
                lists.setdefault(couple[side], {})
                couples.pop(couple, None)
        return replace(
            self,
            lists=lists,
            couples=couples,
            priorities={
                p: {a: r for a, r in ranks.items() if (a, p) not in pins | barred}
                for p, ranks in self.priorities.items()
            },
            wanted={a: self.wanted.get(a, 1) - sum(b == a for b, _ in pins) for a in lists},
            seats={p: n - len(at(pins, p)) for p, n in self.seats.items()},
            minimums={p: n - len(at(pins, p)) for p, n in self.minimums.items()},
            optional={p for p in self.optional if not at(pins, p)},
            limit=self.limit - sum(p in self.supervised for _, p in pins),
            ceilings=[
                (p, g, n - sum(self.counts(a, g) for a in at(pins, p))) for p, g, n in self.ceilings
            ],
            rules=[],
        )

    @cached_property
    def valid(self):
        """Every matching that keeps all limits and musts."""
        pins, rest = frozenset(self.musts("pin")), self.rest
        if pins & self.musts("forbid") or min(rest.wanted.values(), default=0) < 0:
            return []
        options = [
            [
                {(a, p) for p in some}
                for n in range(rest.wanted[a] + 1)
                for some in combinations(own, n)
            ]
            for a, own in rest.lists.items()
        ] + [[set(), *(joint(c, places) for places in own)] for c, own in rest.couples.items()]
        matchings = (frozenset().union(*picked) for picked in product(*options))
        return [matching | pins for matching in matchings if rest.fits(matching)]

    def fits(self, matching):
        loads = {place: len(at(matching, place)) for place in self.seats}
        return (
            all(a in self.priorities[p] for a, p in matching)
            and all(load <= self.seats[p] for p, load in loads.items())
            and all(
                loads[p] >= n or (p in self.optional and not loads[p])
                for p, n in self.minimums.items()
            )
            and sum(loads[place] for place in self.supervised) <= self.limit
            and all(
                sum(self.counts(a, g) for a in at(matching, p)) <= n for p, g, n in self.ceilings
            )
        )

    def choose(self, place, crowd):
        """From a crowd in strict order."""
        left = []
        for a in crowd:
            limits = [(g, n) for p, g, n in self.ceilings if p == place and self.counts(a, g)]
            left += [a] * all(sum(self.counts(b, g) for b in left) < n for g, n in limits)
        blocks = [(groups, seats) for p, groups, seats in self.reserves if p == place]
        if self.settings.get("reserve_order") == "open-first":
            blocks.insert(0, ((), self.seats[place] - sum(seats for _, seats in blocks)))
        taken = []
        for groups, seats in blocks:
            taken += [a for a in left if a not in taken and self.counts(a, groups)][:seats]
        return taken + [a for a in left if a not in taken][: self.seats[place] - len(taken)]

    def place_takes(self, matching, applicant, place):
        """However ties are broken."""
        ranks = self.priorities[place]
        orders = (sorted(o, key=ranks.get) for o in permutations([*at(matching, place), applicant]))
        return all(applicant in self.choose(place, order) for order in orders)

    def supervisor_takes(self, matching, a, p):
        theirs = [(b, q) for b, q in matching if q in self.supervised]
        if (
            p not in self.supervised
            or len(theirs) < self.limit
            or len(at(matching, p)) >= self.seats[p]
        ):
            return True
        rank, own = self.priorities[p][a], self.lists.get(a)
        return any(
            rank < self.priorities[q][b]
            or (b == a and rank == self.priorities[q][a] and (own is None or own[p] < own[q]))
            for b, q in theirs
        )

    def takes(self, matching, pairs):
        if any(a not in self.priorities[p] for a, p in pairs):
            return False
        new = [pair for pair in pairs if pair not in matching]
        if not all(self.supervisor_takes(matching, *pair) for pair in new):
            return False
        if len(pairs) == len({p for _, p in pairs}):
            return all(self.place_takes(matching, *pair) for pair in new)
        both, place = [a for a, _ in pairs], next(iter(pairs))[1]
        ranks, others = self.priorities[place], set(at(matching, place)).difference(both)
        better, worse = sorted(both, key=ranks.get)
        by_rule = any(p == place for p, _, _ in self.reserves + self.ceilings)
        if (
            by_rule
            or self.settings.get("couple_rule") != "mcdermid-manlove"
            or (better, place) in matching
        ):
            crowd = sorted([*others, *both], key=lambda a: (ranks[a], a in both, a))
            return set(both) <= set(self.choose(place, crowd))
        ahead = [sum(ranks[other] <= ranks[a] for other in others) for a in (better, worse)]
        return ahead[0] <= self.seats[place] - 2 and ahead[1] <= self.seats[place] - 1

    def wishes_to_move(self, matching):
        """The pairs of each better option of each single and couple."""
        for a, ranks in self.lists.items():
            has = [ranks[p] for b, p in matching if b == a]
            for p, rank in ranks.items():
                if (a, p) not in matching and (
                    len(has) < self.wanted.get(a, 1) or rank < max(has, default=0)
                ):
                    yield {(a, p)}
        for couple, choices in self.couples.items():
            has = choices.get(tuple(dict(matching).get(partner) for partner in couple), math.inf)
            yield from (joint(couple, places) for places, rank in choices.items() if rank < has)

    def blocks(self, matching):
        """The pairs that each block would make."""
        rest, matching = self.rest, matching - self.musts("pin")
        closed = {p for p in rest.optional if not at(matching, p) and rest.minimums[p] > 1}
        moves = [pairs for pairs in rest.wishes_to_move(matching) if rest.takes(matching, pairs)]
        found = [pairs for pairs in moves if not any(p in closed for _, p in pairs)]
        for place in closed:
            keen = {pair for pairs in moves for pair in pairs if pair[1] == place}
            taken = rest.choose(place, sorted((a for a, _ in keen), key=rest.priorities[place].get))
            found += [keen] * (len(taken) >= rest.minimums[place])
        return found

    def leaning(self, matching):
        kept = sum(
            w for rule, a, p, w in self.rules if w and ((a, p) in matching) == (rule == "pin")
        )
        return kept, -len({a for a, _ in (self.previous or set()) - matching})


def at(matching, place):
    return [a for a, p in matching if p == place]


def joint(couple, places):
    return {(partner, place) for partner, place in zip(couple, places, strict=True) if place}


def size(matching):
    return len({a for a, _ in matching}), len(matching)


def pairs_of(result):
    return frozenset((row["applicant"], row["place"]) for row in result.assignment)


def rows_of(matching):
    return [{"applicant": a, "place": p} for a, p in matching]


def written(ranks):
    tiers = sorted(set(ranks.values()))
    return " > ".join(" = ".join(name for name in ranks if ranks[name] == tier) for tier in tiers)


def district(seed, features=None):
    """With no `features` given, each is there about a third of the time."""
    rng = random.Random(seed)
    has = set(features) if features is not None else {f for f in FEATURES if rng.random() < 0.35}
    people, places = ["a", "b", "c", "d", "e"][: 4 + ("several" not in has)], ["P", "Q", "R"]

    def ranked(options, lengths):
        ranks, rank = {}, 0
        for option in rng.sample(options, rng.choice(lengths)):
            rank += not rank or "ties" not in has or rng.random() < 0.5
            ranks[option] = rank
        return ranks

    seats = {place: rng.choice([1, 1, 2, 2, 3]) for place in places}
    priorities = {place: ranked(people, [len(people)] * 3 + [len(people) - 1]) for place in places}
    market = District({a: ranked(places, [1, 2, 2, 3]) for a in people}, priorities, seats)
    if "couples" in has:
        market.settings["couple_rule"] = rng.choice(["choice", "mcdermid-manlove"])
        for couple in [("a", "b"), ("c", "d")][: rng.choice([1, 1, 2])]:
            market.couples[couple] = ranked(
                list(product([*places, None], repeat=2))[:-1], [2, 4, 6]
            )
            market.lists = {a: own for a, own in market.lists.items() if a not in couple}
    market.wanted = {a: rng.choice([1, 2]) if "several" in has else 1 for a in market.lists}
    if "supervisors" in has:
        market.supervised, market.limit = set(rng.sample(places, 2)), rng.choice([1, 2, 3])
    market.minimums = {p: rng.choice([0, 1, n]) * ("minimums" in has) for p, n in seats.items()}
    if "optional" in has:
        market.optional = set(rng.sample(places, 2))
        market.minimums |= {
            place: min(seats[place], rng.choice([2, 3])) for place in sorted(market.optional)
        }
    if has & {"reserves", "ceilings"}:
        _add_quotas(market, rng, has)
    free = [p for p in places if all(p != place for place, _, _ in market.reserves)]
    for wish in [None] * ("rules" in has) * rng.choice([1, 2, 3]) + [2, 3] * ("wishes" in has):
        place = rng.choice(places)
        kind = rng.choice(["pin", "forbid"]) if wish or place in free else "forbid"
        market.rules.append((kind, rng.choice(people), place, wish))
    if "previous" in has:
        market.previous = frozenset((a, rng.choice(places)) for a in rng.sample(people, 3))
    return market


def _add_quotas(market, rng, has):
    """G and H overlap. Ceilings are on G and on its part in H, or else on H where H is reserved."""
    market.groups = {g: set(rng.sample(market.people, rng.choice([2, 3]))) for g in "GH"}
    market.settings["reserve_order"] = rng.choice(["reserves-first", "open-first"])
    for place, seats in market.seats.items():
        kinds = rng.sample([("G",), ("H",), ("G", "H")], rng.choice([1, 2])) * ("reserves" in has)
        market.reserves += [(place, groups, 1) for groups in kinds[:seats]]
        if "ceilings" in has and rng.random() < 0.7:
            nested = [("G", "H")] if kinds else [("G",), ("G", "H")]
            nested = kinds[:1] if len(kinds[:seats]) == 1 else nested
            market.ceilings += [(place, groups, rng.choice([0, 1, 1, 2])) for groups in nested]
