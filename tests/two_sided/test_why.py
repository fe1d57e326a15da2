"""Every sentence of Why?, against enumeration."""

import random
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import pytest

import solvers
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided import Market, Stability, explain, fills_alike
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.seats import Intake, intake_in_words, largest_intake
from tests.support import table
from tests.support.sentences import Wordings, are_named, numbers
from tests.support.surveys import rank_maps
from tests.two_sided import brute_force as exact
from tests.two_sided.strategies import mixed

says = Wordings()


class Truth:
    def __init__(self, survey):
        self.survey, self.staff = survey, survey.supervisors
        self.mine, self.theirs = rank_maps(survey.applicant_lists), exact.place_ranks(survey)
        self.matchings = exact.matchings_within_limits(survey)
        self.stable = [m for m in self.matchings if not exact.blocking_pairs(survey, m)]

    def short(self, matching):
        return {p for p, n in enumerate(self.survey.minimums) if exact.load(matching, p) < n}


@dataclass
class Case:
    """A sentence about applicant `a`, place `p`, or the two, in the matching `held`."""

    truth: Truth
    held: frozenset
    a: int = None
    p: int = None

    def __getattr__(self, name):
        return getattr(self.truth, name)

    @property
    def own(self):
        return [p for a, p in self.held if a == self.a]

    @property
    def wanted(self):
        return self.survey.applicant_capacities[self.a]

    @property
    def seats(self):
        return self.survey.capacities[self.p]

    @property
    def has_room(self):
        return exact.load(self.held, self.p) < self.seats

    @property
    def gains(self):
        return exact.attitude(self.mine[self.a], self.own, self.wanted, self.p) == 1

    @property
    def missed(self):
        others = self.mine[self.a].keys() - self.own
        return {p for p in others if replace(self, p=p).gains}

    @cached_property
    def boss(self):
        return exact.supervisor_of(self.survey, self.p)

    @property
    def supervised(self):
        return [(a, p) for a, p in self.held if exact.supervisor_of(self.survey, p) == self.boss]

    @property
    def rivals(self):
        """The ranks and applicants of whoever chooses: the place, or with room its supervisor."""
        pairs = self.supervised if self.has_room else [x for x in self.held if x[1] == self.p]
        return [(self.theirs[p][a], a) for a, p in pairs]

    @property
    def cut_off(self):
        return max(self.rivals)[0]

    @property
    def last(self):
        return {a for rank, a in self.rivals if rank == self.cut_off}

    @property
    def rank(self):
        return self.theirs[self.p][self.a]

    def pairing(self, matchings):
        return [m for m in matchings if (self.a, self.p) in m]

    @property
    def intakes(self):
        return {exact.load(m, self.p) for m in self.stable}

    @property
    def listers(self):
        """Those who listed the place and are not there."""
        return [
            a for a, own in enumerate(self.mine) if self.p in own and (a, self.p) not in self.held
        ]


says(r"a(\d) asked for no place")(lambda c, a: a == c.a and not c.wanted)
says(r"a(\d) has no place, after (\d) choices?")(
    lambda c, a, n: a == c.a and not c.own and n == len(c.mine[a])
)
says(r"a(\d) has no place, having listed none")(lambda c, a: a == c.a and not c.mine[a])
says(r"a(\d) has (NAMES), and would not gain by coming")(
    lambda c, a, own: a == c.a and are_named(own, c.own) and not c.gains
)


@says(
    r"a(\d) has (p\d(?:(?:, | and )p\d)*)(?:, (\d) of the (\d) places wanted)?, "
    r"and (?:would rather have no other|missed (\d) choices?)"
)
def _lot(c, a, own, count, wanted, missed):
    counts = (count or 1, wanted or 1, missed or 0)
    return a == c.a and are_named(own, c.own) and counts == (len(c.own), c.wanted, len(c.missed))


says(r"p(\d) has no seats")(lambda c, p: p == c.p and not c.seats)
says(r"p(\d) is full")(lambda c, p: p == c.p and not c.has_room)
says(r"p(\d)(, or its supervisor,)? did not list a(\d)")(
    lambda c, p, boss, a: (a, p, bool(boss)) == (c.a, c.p, c.boss >= 0) and a not in c.theirs[p]
)
says(r"p(\d) has a free seat, but its supervisor s(\d) is at the limit of (\d)")(
    lambda c, p, s, n: (
        (p, s) == (c.p, c.boss) and c.has_room and n == len(c.supervised) == c.staff.capacities[s]
    )
)
says(r"The last rank taken is (\d) \((NAMES)\); a(\d) has rank (\d)")(
    lambda c, cut, last, a, rank: (
        a == c.a and c.cut_off == cut < rank == c.rank and are_named(last, c.last)
    )
)
says(r"a(\d) is one of them already, and the one ranked last")(lambda c, a: c.last == {a} == {c.a})

WITH = r"with a(\d) at p(\d)"
TIE = r"a(\d) ties with (NAMES) at the last rank taken, which is (\d)"


@says(TIE)
def _ties(c, a, others, rank):
    return a == c.a and rank == c.rank == c.cut_off and are_named(others, c.last - {a})


@says(TIE + ", so the tie-break decided")
def _the_tie_break_decided(c, *tie):
    possible = [m for m in c.stable if not c.short(m)]
    return _ties(c, *tie) and c.held in possible and c.pairing(possible)


@says(rf"(p\d)'s minimum decided: no matching {WITH} meets it")
@says(rf"The minimums of (NAMES) decided: no matching {WITH} meets them all")
def _minimums_decided(c, places, *pair):
    assert pair == (c.a, c.p)
    pairing = c.pairing(c.matchings)
    return pairing and not c.short(c.held) and all(c.short(m) & {*numbers(places)} for m in pairing)


@says(rf"A minimum decided: every stable matching {WITH} misses one, for example at (.*)")
def _a_minimum_decided(c, a, p, places):
    assert (a, p) == (c.a, c.p)
    missed = [c.short(m) for m in c.pairing(c.stable)]
    return all(missed) and {*numbers(places)} in missed and not c.short(c.held)


says("Some stable matching pairs them")(lambda c: c.pairing(c.stable))
says("No stable matching pairs them")(lambda c: not c.pairing(c.stable))
says(f"No tie-break gives a stable matching {WITH}")(
    lambda c, *pair: pair == (c.a, c.p) and not c.pairing(c.stable)
)
says("This matching leaves them apart, so it is not stable")(
    lambda c: (c.a, c.p) in exact.blocking_pairs(c.survey, c.held)
)
says(r"(a\d [^;]*); (p\d .*)")(
    lambda c, mine, theirs: says.verify_clause(mine, c) and says.verify_clause(theirs, c)
)
says(r"a(\d) (has no place|wants another place) and would take p(\d)")(
    lambda c, a, lot, p: (
        (a, p) == (c.a, c.p) and len(c.own) < c.wanted and ("no" in lot.split()) != bool(c.own)
    )
)
says(r"a(\d) prefers p(\d) \(rank (\d)\) to p(\d) \(rank (\d)\)")(
    lambda c, a, p, high, q, low: (
        (a, p) == (c.a, c.p) and q in c.own and c.mine[a][p] == high < low == c.mine[a][q]
    )
)
says(r"p(\d) has a free seat and would take a(\d)")(
    lambda c, p, a: (
        (a, p) == (c.a, c.p)
        and c.has_room
        and (c.boss < 0 or len(c.supervised) < c.staff.capacities[c.boss])
    )
)
PREFERS = r"prefers a(\d) \(rank (\d)\) to a(\d) \(rank (\d)\)"
BOSS = r"p(\d) has a free seat, and its supervisor s(\d) "


def _prefers(c, a, high, b, low):
    return a == c.a and c.rank == high < low and (low, b) in c.rivals


says(r"p(\d) " + PREFERS)(lambda c, p, *ranks: p == c.p and _prefers(c, *ranks))
says(BOSS + PREFERS)(lambda c, p, s, *r: (p, s) == (c.p, c.boss) and c.has_room and _prefers(c, *r))
says(BOSS + r"has a(\d) already")(
    lambda c, p, s, a: (a, p, s) == (c.a, c.p, c.boss) and c.has_room and a in dict(c.supervised)
)


@says(r"p(\d) fills (\d) of (\d) seats?(?:, with (NAMES))?")
def _fills(c, p, filled, seats, names):
    held = [a for a, q in c.held if q == p]
    return (p, filled, seats) == (c.p, len(held), c.seats) and are_named(names or "", held)


says("Nobody( else)? listed it")(
    lambda c, more: not c.listers and bool(more) == bool(exact.load(c.held, c.p))
)
CAUSES = {
    explain.NO_WISH: ("asked for no place", lambda c: not c.wanted),
    explain.ELSEWHERE: ("got a place that they like at least as much", lambda c: not c.gains),
    explain.CLOSED: ("found it closed", lambda c: not c.seats),
    explain.NOT_LISTED: ("went unlisted in return", lambda c: c.a not in c.theirs[c.p]),
    explain.BLOCKING: (
        "would come and be taken",
        lambda c: (c.a, c.p) in exact.blocking_pairs(c.survey, c.held),
    ),
    explain.MINIMUM: ("gave way to a minimum", lambda c: _tied(c) and _gave_way(c)),
    explain.TIE_BREAK: ("tied with the last that it took", lambda c: _tied(c)),
    explain.FULL: ("ranked below the last that it took", lambda c: not c.has_room),
    explain.AT_LIMIT: ("met the supervisor's limit", lambda c: True),
}


def _tied(c):
    return c.rivals and c.rank == c.cut_off and c.last != {c.a}


def _gave_way(c):
    among = [c.matchings, *([c.stable] if c.held in c.stable else [])]
    ways = filter(None, map(c.pairing, among))
    return not c.short(c.held) and any(all(map(c.short, each)) for each in ways)


def cause_of(case):
    return next(cause for cause, (_, holds) in CAUSES.items() if holds(case))


@says("Of the others who listed it, (.*)")
def _tallies(c, parts):
    tallies = Counter(cause_of(replace(c, a=a)) for a in c.listers)
    expected = [f"{count} {CAUSES[cause][0]}" for cause, count in tallies.items()]
    said = parts.replace("come and be", "come & be").replace(" and ", ", ").replace("&", "and")
    return sorted(said.split(", ")) == sorted(expected)


EMPTY = r"(\d) seats? (?:is|are) empty in every stable matching"
says("Every stable matching fills all its seats")(lambda c: c.intakes == {c.seats})
says("Some stable matching fills all its seats")(lambda c: c.seats in c.intakes)
says(EMPTY + r": each fills exactly (\d)")(
    lambda c, empty, n: c.intakes == {n} == {c.seats - empty}
)
says(EMPTY + r": the most that any fills is (\d)")(
    lambda c, empty, n: max(c.intakes) == n == c.seats - empty
)
says("At least " + EMPTY)(lambda c, empty: c.seats - max(c.intakes) >= empty)
says(r"A stable matching that fills (\d) was found(?:; the search ended before it knew the most)?")(
    lambda c, filled: filled in c.intakes
)
says("The search ended before it knew whether any fills more")(lambda c: min(c.intakes) < c.seats)
says("That counts the stable matchings that miss a minimum too")(lambda c: c.survey.minimums.any())


def verify_matching(truth, market, held):
    state = Stability(market, Matching.from_pairs(held))
    stable_pairs = Rotations.of(market, Run()).stable_pairs() if fills_alike(market) else None
    for a in range(len(truth.mine)):
        case, told = Case(truth, held, a), explain.explain_applicant(state, a, stable_pairs)
        says.verify(told.summary, case)
        assert {int(row["place"][1:]) for row in told.rows} == case.missed
        verify_rows(told.rows, [replace(case, p=int(row["place"][1:])) for row in told.rows])
    for p in range(len(truth.theirs)):
        case, told = Case(truth, held, p=p), explain.explain_place(state, p)
        says.verify(told.summary, case)
        assert sorted(int(row["applicant"][1:]) for row in told.rows) == case.listers
        verify_rows(told.rows, [replace(case, a=int(row["applicant"][1:])) for row in told.rows])


def verify_rows(rows, cases):
    for row, case in zip(rows, cases, strict=True):
        says.verify(row["reason"], case)
        assert row["cause"] == cause_of(case), row


def test_every_sentence_is_true_of_stable_valid_and_arbitrary_matchings():
    # The last two seeds give the rarest sentences, those on minimums.
    for seed in (*range(150), 437, 447):
        truth, rng = Truth(survey := mixed(seed)), random.Random(seed)
        market = Market.of(survey)
        for among in (truth.stable, truth.matchings):
            valid = [m for m in among if not truth.short(m)]
            verify_matching(truth, market, rng.choice(valid if valid and seed % 5 else among))
        place = rng.randrange(len(survey.places))
        case = Case(truth, frozenset(), p=place)
        cut_short = Intake(min(case.intakes), min(max(case.intakes) + seed % 2, case.seats))
        for intake in (largest_intake(market, place, Run()), *[cut_short] * market.has_ties):
            says.verify(intake_in_words(market, place, intake), case)
    assert says.unused == []


@pytest.mark.parametrize("sentence", ["p0 is lovely.", "p0 has no seats."])
def test_an_unknown_or_a_false_sentence_is_noticed(sentence):
    survey = replace(mixed(0), capacities=mixed(0).capacities + 1)
    with pytest.raises(AssertionError):
        says.verify(sentence, Case(Truth(survey), frozenset(), p=0))


@pytest.fixture
def needed_in_the_east():
    result = solvers.solve(
        solvers.load(
            "two-sided",
            table("applicants", "name,preferences\nAna,North > East\nBen,North"),
            table("places", "name,capacity,minimum,preferences\nNorth,1,0,Ana = Ben\nEast,1,1,Ana"),
        )
    )
    return Stability(result.dataset.instance, result.solution)


def test_a_minimum_that_decided_is_named(needed_in_the_east):
    (row,) = explain.explain_applicant(needed_in_the_east, 0).rows
    assert row["reason"] == (
        "North is full. Ana ties with Ben at the last rank taken, which is 1. "
        "East's minimum decided: no matching with Ana at North meets it."
    )


def test_without_time_to_find_out_nothing_is_blamed(needed_in_the_east):
    (row,) = explain.explain_applicant(needed_in_the_east, 0, run=Run(time_limit=0)).rows
    assert row["reason"] == "North is full. Ana ties with Ben at the last rank taken, which is 1."
