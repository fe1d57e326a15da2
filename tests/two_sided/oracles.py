"""For each guarantee, whether a matching keeps it, by enumeration."""

import math
from itertools import permutations

from solvers.two_sided import Market
from tests.support.surveys import all_matchings, rank_maps, size
from tests.two_sided.brute_force import (
    blocking_pairs,
    place_ranks,
    stable_matchings,
    supervisor_of,
    valid_matchings,
)
from tests.two_sided.ties import oracles as ties


def lots(survey, matching, side):
    """The sorted ranks that each applicant gets (side 0), or each place or supervisor (side 1)."""
    mine, theirs = rank_maps(survey.applicant_lists), place_ranks(survey)
    found = {}
    for a, p in matching:
        chooser = ("place", p) if supervisor_of(survey, p) < 0 else supervisor_of(survey, p)
        agent, rank = (chooser, theirs[p][a]) if side else (a, mine[a][p])
        found[agent] = sorted([*found.get(agent, []), rank])
    return found


def best_for(side):
    def holds(survey, matching):
        own = lots(survey, matching, side)
        return Market.of(survey).has_ties or all(
            mine <= theirs
            for other in stable_matchings(survey)
            for agent, lot in lots(survey, other, side).items()
            for mine, theirs in zip(own.get(agent, []), lot, strict=True)
        )

    return holds


def most_first_choices(survey, matching):
    mine, theirs = rank_maps(survey.applicant_lists), place_ranks(survey)
    firsts = {
        (a, min((p for p in ranks if a in theirs[p]), key=ranks.get, default=None))
        for a, ranks in enumerate(mine)
    }
    most = max(len(other & firsts) for other in all_matchings(survey))
    return Market.of(survey).has_ties or len(matching & firsts) == most


def least_among_stable(cost):
    """`cost` takes the ranks that the applicants get, and those that the places get."""

    def holds(survey, matching):
        mine, theirs = rank_maps(survey.applicant_lists), place_ranks(survey)

        def of(pairs):
            return cost([mine[a][p] for a, p in pairs], [theirs[p][a] for a, p in pairs])

        return of(matching) == min(map(of, stable_matchings(survey)))

    return holds


def median(survey, matching):
    everywhere = [lots(survey, other, 0) for other in stable_matchings(survey)]
    return all(
        sorted(each[a] for each in everywhere)[(len(everywhere) - 1) // 2] == lot
        for a, lot in lots(survey, matching, 0).items()
    )


def outcomes(survey, matching):
    """The rank that each applicant gets, where they take one place each."""
    got = lots(survey, matching, 0)
    return [got.get(a, [math.inf])[0] for a in range(len(survey.applicants))]


def no_worse(first, second):
    return all(one <= other for one, other in zip(first, second, strict=True))


def pareto_optimal(survey, matching):
    own = outcomes(survey, matching)
    others = (outcomes(survey, other) for other in all_matchings(survey))
    return survey.applicant_lists.has_ties or not any(o != own and no_worse(o, own) for o in others)


def secure(survey, matching):
    mine, own = rank_maps(survey.applicant_lists), outcomes(survey, matching)
    return all(
        own[a] <= mine[a][p]
        for p, ranks in enumerate(place_ranks(survey))
        for a in ranks
        if p in mine[a] and sum(r <= ranks[a] for r in ranks.values()) <= survey.capacities[p]
    )


def improves_on_stable(survey, matching):
    own = outcomes(survey, matching)
    beaten = [no_worse(own, outcomes(survey, other)) for other in stable_matchings(survey)]
    return any(beaten) if Market.of(survey).has_ties else all(beaten)


def votes(survey, matching, rival):
    """The matching's lead when each seat votes, paired with the rival's as suits the rival best."""
    lead = 0
    for side, everyone in enumerate((rank_maps(survey.applicant_lists), place_ranks(survey))):
        for agent, ranks in enumerate(everyone):
            ours, theirs = (
                [ranks[pair[1 - side]] for pair in pairs if pair[side] == agent]
                for pairs in (matching - rival, rival - matching)
            )
            seats = max(len(ours), len(theirs))
            ours, theirs = ([*each, *[math.inf] * (seats - len(each))] for each in (ours, theirs))
            lead += min(
                sum(1 if one < other else -1 for one, other in zip(ours, order, strict=True))
                for order in permutations(theirs)
            )
    return lead


def largest_popular(survey, matching):
    matchings = list(all_matchings(survey))[::-1]

    def popular(candidate):
        return all(votes(survey, candidate, rival) >= 0 for rival in [matching, *matchings])

    return popular(matching) and not any(popular(m) for m in matchings if len(m) > len(matching))


def fewest_blocking_pairs(survey, matching):
    def merit(pairs):
        return -len(blocking_pairs(survey, pairs)), size(pairs)

    return merit(matching) == max(map(merit, valid_matchings(survey)))


ORACLES = {
    "stable": lambda survey, matching: not blocking_pairs(survey, matching),
    "applicant-optimal": best_for(0),
    "place-optimal": best_for(1),
    "most-first-choices": most_first_choices,
    "largest": lambda survey, matching: size(matching) == max(map(size, valid_matchings(survey))),
    "egalitarian": least_among_stable(lambda mine, theirs: sum(mine + theirs)),
    "min-regret": least_among_stable(lambda mine, theirs: max(mine + theirs, default=0)),
    "sex-equal": least_among_stable(lambda mine, theirs: abs(sum(mine) - sum(theirs))),
    "median": median,
    "pareto-optimal": pareto_optimal,
    "secure": secure,
    "improves-on-stable": improves_on_stable,
    "largest-popular": largest_popular,
    "fewest-blocking-pairs": fewest_blocking_pairs,
    **ties.ORACLES,
}
