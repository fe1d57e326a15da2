"""Small random pools, and every plan of one, in plain sets and tuples."""

import math
import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

import solvers
from solvers.core.table import Table


class Case(NamedTuple):
    """`arcs` has (donor, patient, weight, failure chance). A plan is a set of (donor, patient)."""

    partners: tuple[tuple[str, str | None], ...]
    arcs: tuple[tuple[str, str, float, float], ...]
    max_cycle: int
    max_chain: int

    def dataset(self, **settings):
        return solvers.load(
            "exchange",
            Table.of("compatibility", ("donor", "patient", "weight", "failure chance"), self.arcs),
            Table.of("donors", ("donor", "patient"), self.partners),
            max_cycle=self.max_cycle,
            max_chain=self.max_chain,
            **settings,
        )

    def member(self, donor):
        return dict(self.partners)[donor] or donor

    def members(self, transplants):
        return {name for donor, patient in transplants for name in (self.member(donor), patient)}

    def weight(self, plan):
        return sum(weight for donor, patient, weight, _ in self.arcs if (donor, patient) in plan)


def random_case(seed, most_patients=7):
    rng = random.Random(seed)
    patients = [
        f"p{n}"
        for n in range(
            rng.choice(
                [0, 2, *range(most_patients - 2, most_patients + 1)]
                if seed % 8 == 0
                else [most_patients - 1, most_patients]
            )
        )
    ]
    owners = [*patients, *rng.sample(patients, min(len(patients), rng.randrange(3)))]
    partners = [(f"d{n}", own) for n, own in enumerate([*owners, *[None] * rng.randrange(3)])]
    weights = rng.choice([[1], [0, 1, 2, 7], [0.1, 0.2, 0.3, 2.5], [1 / 3, math.pi, 1e-4, 1e4]])
    chances = rng.choice([[0], [0.3], [0, 0.1, 0.5, 0.9, 1]])
    density = rng.choice([0.2, 0.3, 0.4])
    arcs = [
        (donor, patient, rng.choice(weights), rng.choice(chances))
        for donor, own in partners
        for patient in patients
        if patient != own and rng.random() < density
    ]
    limits = rng.choice([0, 1, 2, 2, 3, 3, 3, 4, 9]), rng.choice([0, 1, 2, 3, 4, 9])
    return Case(tuple(partners), tuple(arcs), *limits)


@cache
def exchanges(case):
    """Each is (whether it is a cycle, its transplants in order)."""
    pairs, partners, found = [arc[:2] for arc in case.arcs], dict(case.partners), []
    paths = [(pair,) for pair in pairs]
    while paths:
        path = paths.pop()
        first, patients = partners[path[0][0]], [patient for _, patient in path]
        if first is None and len(path) <= case.max_chain:
            found.append((False, path))
        if first == patients[-1]:
            if len(path) <= case.max_cycle and first == min(patients):
                found.append((True, path))
        elif len(path) < (case.max_cycle if first else case.max_chain):
            paths += [
                (*path, (d, p))
                for d, p in pairs
                if partners[d] == patients[-1] and p not in patients
            ]
    return found


@cache
def plans(case):
    """Each plan, with its exchanges."""
    packings = [((), set())]
    for exchange in exchanges(case):
        own = case.members(exchange[1])
        packings += [((*some, exchange), used | own) for some, used in packings if not used & own]
    return {frozenset(t for _, path in some for t in path): some for some, _ in packings}


def plan_of(result):
    return frozenset((row["donor"], row["patient"]) for row in result.assignment)


def chances(case, plan):
    """Each planned patient's chance of their transplant."""
    success = {arc[:2]: 1 - arc[3] for arc in case.arcs}
    return {
        patient: math.prod(success[t] for t in (path if is_cycle else path[: step + 1]))
        for is_cycle, path in plans(case)[plan]
        for step, (_, patient) in enumerate(path)
    }


def worst_cases(case, failures, repair):
    """Each plan's worst case, where members may withdraw and any transplant may fail."""
    everyone = {case.member(donor) for donor, _ in case.partners}
    fallible = [*sorted(everyone), *(arc[:2] for arc in case.arcs)]
    every = [(plan, frozenset(case.members(plan)), {p for _, p in plan}) for plan in plans(case)]
    worst = {plan: len(plan) for plan in plans(case)}
    for gone in map(set, combinations(fallible, min(failures, len(fallible)))):
        intact = {
            (used, frozenset(served)) for plan, used, served in every if not gone & (plan | used)
        }
        for plan, _, planned in every:
            if repair == "full":
                served = max(len(planned & served) for _, served in intact)
            elif repair == "within":
                groups = [case.members(path) for _, path in plans(case)[plan]]
                served = sum(max(len(s) for used, s in intact if used <= own) for own in groups)
            else:
                served = sum(_surviving(case, *exchange, gone) for exchange in plans(case)[plan])
            worst[plan] = min(worst[plan], served)
    return worst


def _surviving(case, is_cycle, path, gone):
    for step, transplant in enumerate(path):
        if gone & {transplant, *case.members([transplant])}:
            return 0 if is_cycle else step
    return len(path)
