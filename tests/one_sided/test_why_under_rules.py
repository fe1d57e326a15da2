"""Every sentence of Why? under rules, against enumeration."""

import random
import re
from dataclasses import dataclass
from itertools import permutations

from solvers.core.preferences import Matching
from solvers.one_sided import explain_applicant
from tests.one_sided.brute_force import after
from tests.one_sided.ruled_pools import Truth, holds, mixed_pool
from tests.support.sentences import Wordings, are_named, numbers

says = Wordings()
STEPS = r"(NAMES) (\d) steps? down their (?:list|lists in all)"


@dataclass
class Case:
    """Applicant `a` and the missed place `p`; `then` is the allocation after the moves shown."""

    truth: Truth
    held: frozenset
    a: int
    p: int
    then: frozenset

    def __getattr__(self, name):
        return getattr(self.truth, name)

    def ways(self, rules):
        return [m for m in self.keeping(rules) if (self.a, self.p) in m]

    def cited(self, text):
        rows = set(map(int, re.findall(r"\(row (\d+)\)", text)))
        return [rule for rule in self.pool.musts if rule.row in rows]

    def given_up(self, matching):
        own = self.ranks[self.a]
        return {q for b, q in self.held - matching if b == self.a and own.get(q, 9) <= own[self.p]}

    def losses(self, matching):
        """Each other's places lost, and the fewest steps in which the rest become the new."""
        found = {}
        for b, (old, new) in enumerate(zip(self.lots(self.held), self.lots(matching), strict=True)):
            kept = min(len(old), len(new))
            steps = (
                sum(max(y - x, 0) for x, y in zip(chosen, new, strict=False))
                for chosen in permutations(old, kept)
            )
            found[b] = (len(old) - kept, min(steps)) if b != self.a else (0, 0)
        return found

    def cost(self, matching):
        totals = map(sum, zip(*self.losses(matching).values(), strict=True))
        return len(self.given_up(matching)), *totals

    def running(self, matching):
        return {p for _, p in matching if self.pool.survey.may_close[p]}


says("No allocation within the limits can do it")(lambda c: not c.ways([]))


@says("No allocation can do it and keep (.*)")
def _clash(c, text):
    rules = c.cited(text)
    return not c.ways(rules) and all(c.ways([r for r in rules if r is not out]) for out in rules)


@says(r"Moving a(\d) alone would break (.*)")
def _alone(c, a, text):
    alone = {pair for pair in c.held if pair[0] != a} | {(a, c.p)}
    return a == c.a and c.cited(text) == [r for r in c.pool.musts if not holds(r, alone, c.width)]


@says(r"a(\d) would have to give up what they like at least as much, such as (NAMES)")
def _gives_up(c, a, names):
    always = all(map(c.given_up, c.ways(c.pool.musts)))
    return a == c.a and always and are_named(names, c.given_up(c.then))


@says(rf"It would cost (NAMES) a place from their list, and {STEPS}")
def _costs(c, dropped, lowered, steps):
    losses = c.losses(c.then)
    return (
        are_named(dropped, [b for b, (lost, _) in losses.items() if lost])
        and are_named(lowered, [b for b, (_, down) in losses.items() if down])
        and c.cost(c.then)[2] == steps
    )


says("It would cost (NAMES) a place from their list")(lambda c, names: _costs(c, names, "", 0))
says(f"It would cost {STEPS}")(lambda c, names, steps: _costs(c, "", names, steps))
says("It would cost nobody else a choice")(lambda c: _costs(c, "", "", 0))
says("(NAMES) would run")(lambda c, ps: are_named(ps, c.running(c.then) - c.running(c.held)))
says("(NAMES) would close")(lambda c, ps: are_named(ps, c.running(c.held) - c.running(c.then)))


@says(r"It would move (\d) more from their previous place, which comes first")
def _moves_more(c, count):
    now, then = (len({a for a, _ in set(c.pool.kept.pairs()) - m}) for m in (c.held, c.then))
    return count == then - now


@says(r"It does not run: it needs (\d), and is the first choice of (\d)")
def _closed(c, least, keen):
    empty = c.pool.survey.may_close[c.p] and all(p != c.p for _, p in c.held)
    return empty and (least, keen) == (
        c.survey.minimums[c.p],
        sum(r.get(c.p) == 1 for r in c.ranks),
    )


def test_every_sentence_is_true_and_every_way_is_the_cheapest():
    for seed in range(220):
        pool, rng = mixed_pool(seed), random.Random(seed)
        if pool.is_plain or not (truth := Truth(pool)).valid:
            continue
        held = max(rng.choices(truth.valid, k=10), key=len)
        for a in rng.sample(range(len(truth.ranks)), 2):
            told = explain_applicant(pool, Matching.from_pairs(held), a)
            own = {p for b, p in held if b == a}
            assert set(numbers(told.summary.partition("gets")[2].partition(", and m")[0])) == own
            if "could not do better" in told.summary and not pool.slots:
                assert all(truth.lots(m)[a] + [9] >= [*truth.lots(held)[a], 9] for m in truth.valid)
            for row in told.rows:
                then = after(pool.survey, held, row["moves"])
                case = Case(truth, held, a, int(row["place"][1:]), then)
                says.verify(row["cost"], case)
                if row["holders"].startswith("It does not run"):
                    says.verify(row["holders"], case)
                ways = case.ways(pool.musts)
                assert bool(row["moves"]) == bool(ways), seed
                if ways:
                    assert then in ways, seed
                    assert case.cost(then) == min(map(case.cost, ways)), seed
    assert says.unused == []
