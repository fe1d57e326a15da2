"""Each reason that Why? gives under rules, quotas, couples and optional places is true."""

import random
import re
from collections import Counter
from dataclasses import replace

import solvers
from solvers.two_sided import Stability, explain_applicant, explain_place
from tests.two_sided.policy.districts import MIXES, at, district, joint, rows_of, seeds

BLOCKING = "blocking pair"


def pairs_asked(market, applicant, row):
    if " + " not in row["place"]:
        return {(applicant, row["place"])}
    places = [None if name == "no place" else name for name in row["place"].split(" + ")]
    return joint(next(couple for couple in market.couples if applicant in couple), places)


def is_true(market, matching, asked, cause, reason):
    """Whether the cause holds for one of the pairs asked for, with the reason's figures."""
    pins, rest = market.musts("pin"), market.rest
    free, blocks = matching - pins, market.blocks(matching)
    wanted = asked in list(rest.wishes_to_move(free))
    if cause == BLOCKING:
        return wanted and rest.takes(free, asked) and any(asked & b for b in blocks)
    if asked in blocks:
        return False
    if cause == "couple":
        return len({p for _, p in asked}) == 1 < len(asked) and not rest.takes(free, asked)
    return any(_holds(market, matching, *pair, cause, reason) for pair in asked - matching)


def _holds(market, matching, a, p, cause, reason):
    pins, rest, ranks = market.musts("pin"), market.rest, market.priorities[p]
    holders = at(matching - pins, p)
    if cause == "not listed back":
        return a not in ranks and f"did not list {a}" in reason
    if cause == "rule":
        if "forbids" in reason:
            row = int(re.search(r"row (\d+)", reason)[1])
            return market.rules[row - 2] == ("forbid", a, p, None)
        if "All seats" in reason:
            return len(at(pins, p)) == market.seats[p]
        said = set(re.findall(r"(\w) is pinned to (\w)", reason))
        wished = list(rest.wishes_to_move(matching - pins))
        return said and said <= pins and ({(a, p)} not in wished or a not in rest.priorities[p])
    if a not in rest.priorities[p]:
        return False
    if cause == "does not run":
        moves = [m for m in rest.wishes_to_move(matching - pins) if rest.takes(matching - pins, m)]
        keen = {pair for pairs in moves for pair in pairs if pair[1] == p}
        taken = rest.choose(p, sorted((b for b, _ in keen), key=ranks.get))
        few = f"only {len(keen)} "
        if len(keen) >= market.minimums[p]:
            few = f"its ceilings admit only {len(taken)} of the {len(keen)} "
        figures = f"{p} does not run. It needs {market.minimums[p]}, and {few}"
        return figures in reason and not at(matching, p) and len(taken) < market.minimums[p]
    if rest.takes(matching - pins, {(a, p)}):
        return False
    if cause == "ceiling":
        return any(
            f"{p} takes at most {most} of {' and '.join(groups)}" in reason
            and market.counts(a, groups)
            and sum(market.counts(b, groups) for b in at(matching, p)) == most
            for place, groups, most in market.ceilings
            if place == p
        )
    full = len(at(matching, p)) == market.seats[p]
    if cause == "reserved seats":
        plain = replace(rest, reserves=[], ceilings=[])
        return full and plain.place_takes(matching - pins, a, p)
    if "its supervisor" in reason:
        loaded = sum(q in market.supervised for _, q in matching) == market.limit
        return loaded and not full and f"the limit of {market.limit}" in reason
    cut_off = max((ranks[b] for b in holders), default=0)
    if cause == "full":
        return (
            full
            and re.search(rf"last rank taken is {cut_off} .*; {a} has rank {ranks[a]}\.", reason)
            and ranks[a] > cut_off
        )
    return cause in ("tie", "minimum") and full and ranks[a] == cut_off


def check_why(market, seed):
    dataset, causes = market.load(), Counter()
    survey, pins = dataset.instance.survey, market.musts("pin")
    for matching in random.Random(seed).sample(market.valid, min(4, len(market.valid))):
        state = Stability(dataset.instance, solvers.check(dataset, rows_of(matching)).solution)
        explained = set()
        for number, applicant in enumerate(survey.applicants):
            for row in explain_applicant(state, number).rows:
                asked = pairs_asked(market, applicant, row)
                assert is_true(market, matching, asked, row["cause"], row["reason"]), (
                    matching,
                    row,
                )
                explained.add(frozenset(asked))
                causes[row["cause"]] += 1
        assert explained >= set(map(frozenset, market.rest.wishes_to_move(matching - pins))) - {
            frozenset({pair}) for pair in pins
        }
        in_blocks = set().union(*market.blocks(matching)) - matching
        for number, place in enumerate(survey.places):
            told = explain_place(state, number)
            assert told.summary.startswith(
                f"{place} fills {len(at(matching, place))} of {market.seats[place]} "
            )
            blocking = {(row["applicant"], place) for row in told.rows if row["cause"] == BLOCKING}
            assert market.optional or blocking == {pair for pair in in_blocks if pair[1] == place}
    return causes


def test_every_reason_is_true_and_every_kind_is_met():
    causes = Counter()
    for features in MIXES:
        for seed in seeds(features, 10):
            causes += check_why(district(seed, features), seed)
    assert set(causes) >= {
        BLOCKING,
        "not listed back",
        "rule",
        "does not run",
        "ceiling",
        "reserved seats",
        "couple",
        "supervisor's limit",
        "full",
        "tie",
    }
