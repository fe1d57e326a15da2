"""Small priors, and the paper's definitions spelled out on them in exact fractions.

A prior maps each name to its (probability, list) rows. Applicants' names begin with m.
"""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from math import prod

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

import solvers
from solvers.core.table import Table

DEPTH = 3
MECHANISMS = ("applicant-optimal", "place-optimal", "random-order", "uniform")


@st.composite
def priors(draw, sizes=((3, 3), (2, 3), (2, 2), (3, 2), (1, 2))):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    return drawn_prior(rng, draw(st.sampled_from(sizes)), draw(st.booleans()))


def drawn_prior(rng, counts, complete):
    names = [[f"{s}{i + 1}" for i in range(n)] for s, n in zip("mw", counts, strict=True)]
    prior = {}
    for own, others in (names, names[::-1]):
        for name in own:
            chance = Fraction(int(rng.integers(0, 5)), 5)
            prior[name] = [
                (each, rng.permutation(others).tolist()[: 3 if complete else rng.integers(0, 5)])
                for each in ([chance, 1 - chance] if rng.random() < 0.6 else [Fraction(1)])
            ]
    return prior


def load(prior):
    tables = [
        Table.of(
            role,
            ("name", "probability", "preferences"),
            [(n, c, " > ".join(own)) for n in sides(prior)[i] for c, own in prior[n]],
        )
        for i, role in enumerate(("applicants", "places"))
    ]
    return solvers.load("uncertain", *tables)


def sides(names):
    return [n for n in names if n[0] == "m"], [n for n in names if n[0] == "w"]


def profiles(prior):
    for rows in product(*prior.values()):
        if weight := prod(chance for chance, _ in rows):
            yield weight, {name: own for name, (_, own) in zip(prior, rows, strict=True)}


def rank(lists, name, partner):
    return lists[name].index(partner) + 1 if partner else DEPTH + 1


def acceptable(lists):
    return [(m, w) for m, w in product(*sides(lists)) if w in lists[m] and m in lists[w]]


def matchings(lists):
    found = [{}]
    for m, w in acceptable(lists):
        found += [each | {m: w, w: m} for each in found if m not in each and w not in each]
    return found


def blocks(lists, matching, one, other):
    return all(
        b in lists[a] and rank(lists, a, b) < rank(lists, a, matching.get(a))
        for a, b in ((one, other), (other, one))
    )


def in_order(lists, order):
    matching = {}
    for count, proposer in enumerate(order):
        while proposer:
            present = (n for n in lists[proposer] if n in order[: count + 1])
            chosen = next((n for n in present if blocks(lists, matching, proposer, n)), None)
            if chosen is None:
                break
            dropped = matching.get(chosen)
            matching.pop(dropped, None)
            matching |= {proposer: chosen, chosen: proposer}
            proposer = dropped
    return matching


def lottery(lists, mechanism):
    """The equally likely matchings of a mechanism."""
    if mechanism == "uniform":
        fewer, more = sorted(sides(lists), key=len)
        agreed = set(map(frozenset, acceptable(lists)))
        drawn = (zip(fewer, chosen, strict=True) for chosen in permutations(more, len(fewer)))
        return [
            {a: b for pair in pairs if set(pair) in agreed for a, b in (pair, pair[::-1])}
            for pairs in drawn
        ]
    stable = [
        each
        for each in matchings(lists)
        if not any(blocks(lists, each, *pair) for pair in acceptable(lists))
    ]
    if mechanism == "random-order" and len(stable) > 1:
        return [in_order(lists, order) for order in permutations(lists)]
    favoured = sides(lists)[mechanism == "place-optimal"]
    return [min(stable, key=lambda each: sum(rank(lists, n, each.get(n)) for n in favoured))]


def distributions(prior, matchings_of):
    found = {name: Counter() for name in prior}
    for weight, lists in profiles(prior):
        drawn = matchings_of(lists)
        for name in prior:
            for level, count in Counter(rank(lists, name, m.get(name)) for m in drawn).items():
                found[name][level] += weight * Fraction(count, len(drawn))
    return {name: [own[level] for level in range(1, DEPTH + 1)] for name, own in found.items()}


def dominates(new, old):
    return new != old and all(np.cumsum(new) >= np.cumsum(old))


def early_pairs(prior, waiting, better=lambda _, new, old: dominates(new, old)):
    found = set()
    for m, w in product(*sides(prior)):
        pair = {m: prior[m], w: prior[w]}
        signing = distributions(pair, lambda lists: matchings(lists)[-1:])
        if all(better(name, signing[name], waiting[name]) for name in pair):
            found.add((m, w))
    return found


def coalition_blocks(prior, waiting, group):
    """Definition 4 as one linear program, with a variable for every profile and matching."""
    cases = list(profiles({name: prior[name] for name in group}))
    columns = [(i, each) for i, (_, lists) in enumerate(cases) for each in matchings(lists)]
    levels = np.array([[rank(cases[i][1], n, each.get(n)) for i, each in columns] for n in group])
    weights = np.array([float(cases[i][0]) for i, _ in columns])
    reached = (levels[:, None, :] <= np.arange(1, DEPTH + 1)[:, None]) * weights
    needed = np.cumsum([waiting[name] for name in group], axis=1).astype(float)
    rows = np.vstack([reached.reshape(-1, len(columns)), reached.sum(axis=1)])
    strict = [0] * needed.size + [1] * len(group)
    once = [[i == case for i, _ in columns] + [0] for case in range(len(cases))]
    found = linprog(
        [0] * len(columns) + [-1],
        np.column_stack([-rows, strict]),
        -np.concatenate([needed.ravel(), needed.sum(axis=1)]),
        once,
        [1] * len(cases),
    )
    return found.status == 0 and -found.fun > 1e-6


def smallest_coalition(prior, waiting):
    groups = (group for size in range(2, len(prior) + 1) for group in combinations(prior, size))
    mixed = (group for group in groups if all(sides(group)))
    return next((len(g) for g in mixed if coalition_blocks(prior, waiting, g)), 0)


def reported(result):
    rows = result.audit.tables["Chances of each rank"]
    return {r["name"]: [r.get(f"rank {k}", 0) for k in range(1, DEPTH + 1)] for r in rows}


def pairs_of(result, check):
    return {(row["applicant"], row["place"]) for row in result.audit.check(check).evidence}
