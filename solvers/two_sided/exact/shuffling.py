"""A market numbered by lottery, so that the order of the rows cannot steer the solver."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.core.arrays import Flags, Ints, by_name, ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.survey import Group, Survey
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import NOWHERE, Company, Couple, JointChoice, Neighbour, Policy, Quota


@dataclass(frozen=True)
class Shuffled:
    """`applicants` and `places` have each one's new number. The written lists stay as they were."""

    market: Market
    applicants: Ints
    places: Ints

    @classmethod
    def of(cls, market: Market, run: Run) -> "Shuffled":
        drawn = Run(run.seed)
        applicants, places = map(drawn.lottery, (market.survey.applicants, market.survey.places))
        moved = replace(
            market,
            survey=_survey(market.survey, applicants, places),
            applicant=applicants[market.applicant],
            place=places[market.place],
            policy=_policy(market.policy, applicants, places),
            pinned=_matching(market.pinned, applicants, places),
        )
        in_order = sorted_by(moved.applicant, moved.applicant_rank, moved.place)
        return cls(moved.only(in_order), applicants, places)

    def held(self, matching: Matching) -> Flags:
        """The pairs of a matching of the market as it was."""
        pairs = self.market.numbers(_matching(matching, self.applicants, self.places).pairs())
        return np.isin(np.arange(len(self.market.place)), pairs)

    def restored(self, matching: Matching) -> Matching:
        return _matching(matching, np.argsort(self.applicants), np.argsort(self.places))


def _matching(matching: Matching, applicants: Ints, places: Ints) -> Matching:
    moved = Matching(applicants[matching.applicants], places[matching.places])
    return Matching.from_pairs(sorted(moved.pairs()))


def _survey(survey: Survey, applicants: Ints, places: Ints) -> Survey:
    who, where, staff = np.argsort(applicants), np.argsort(places), survey.supervisors
    if staff:
        numbers = by_name(staff.names)
        of_place = np.append(numbers, -1)[staff.of_place[where]]
        limits = staff.capacities[np.argsort(numbers)]
        staff = replace(
            staff, names=tuple(sorted(staff.names)), capacities=limits, of_place=of_place
        )
    return replace(
        survey,
        applicants=tuple(survey.applicants[a] for a in who.tolist()),
        places=tuple(survey.places[p] for p in where.tolist()),
        capacities=survey.capacities[where],
        minimums=survey.minimums[where],
        optional=None if survey.optional is None else survey.optional[where],
        applicant_capacities=survey.applicant_capacities[who],
        supervisors=staff,
        groups=tuple(
            Group(g.name, tuple(applicants[ints(g.members)].tolist())) for g in survey.groups
        ),
    )


def _policy(policy: Policy, applicants: Ints, places: Ints) -> Policy:
    who, where = applicants.tolist(), [*places.tolist(), NOWHERE]

    def quotas(own: tuple[Quota, ...]) -> tuple[Quota, ...]:
        return tuple(sorted((q._replace(place=where[q.place]) for q in own), key=lambda q: q.place))

    def couple(partners: tuple[int, int], choices: tuple[JointChoice, ...]) -> Couple:
        moved = sorted(JointChoice(rank, (where[p], where[q])) for rank, (p, q) in choices)
        return Couple((who[partners[0]], who[partners[1]]), tuple(moved))

    def neighbour(applicant: int, other: int, choices: tuple[Company, ...]) -> Neighbour:
        moved = sorted(choice._replace(place=where[choice.place]) for choice in choices)
        return Neighbour(who[applicant], who[other], tuple(moved))

    wishes = [replace(r.renumbered(who), scope=r.scope.renumbered(where)) for r in policy.wishes]
    return replace(
        policy,
        reserves=quotas(policy.reserves),
        ceilings=quotas(policy.ceilings),
        couples=tuple(sorted(couple(*each) for each in policy.couples)),
        neighbours=tuple(sorted(neighbour(*each) for each in policy.neighbours)),
        rules=tuple(sorted(wishes, key=lambda r: (r.who.members, r.scope.members, r.kind.id))),
        previous=policy.previous and _matching(policy.previous, applicants, places),
    )
