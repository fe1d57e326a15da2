"""Stability straight from its definition, on the lists as written."""

from dataclasses import replace

from tests.support.surveys import all_matchings, rank_maps


def attitude(ranks, held, capacity, candidate):
    """1 if the agent gains from the candidate, 0 if it is indifferent, -1 if it loses."""
    if len(held) < capacity or any(ranks[candidate] < ranks[other] for other in held):
        return 1
    return 0 if any(ranks[candidate] == ranks[other] for other in held) else -1


def supervisor_of(survey, place):
    return survey.supervisors.of_place[place] if survey.supervisors else -1


def place_ranks(survey):
    """For each place, the rank that each applicant has there."""
    if survey.place_lists:
        ranks = rank_maps(survey.place_lists)
    else:
        priorities = (
            [0] * len(survey.applicants) if survey.priorities is None else survey.priorities
        )
        tiers = sorted(set(priorities))
        ranks = [{a: tiers.index(p) + 1 for a, p in enumerate(priorities)}] * len(survey.places)
    if survey.supervisors and survey.supervisors.lists:
        above = [*rank_maps(survey.supervisors.lists), {}]
        for place, own in enumerate(ranks):
            if theirs := above[supervisor_of(survey, place)]:
                ranks[place] = {a: rank for a, rank in theirs.items() if a in own}
    return ranks


def place_attitude(survey, matching, mine, theirs, a, p):
    held, supervisor = [b for b, q in matching if q == p], supervisor_of(survey, p)
    if len(held) >= survey.capacities[p] or supervisor < 0:
        return attitude(theirs[p], held, survey.capacities[p], a)
    supervised = [(b, q) for b, q in matching if supervisor_of(survey, q) == supervisor]
    if any(
        b == a and mine[a][p] < mine[a][q] and theirs[p][a] <= theirs[q][a] for b, q in supervised
    ):
        return 1
    ranks = {(b, q): theirs[q][b] for b, q in [*supervised, (a, p)]}
    return attitude(ranks, supervised, survey.supervisors.capacities[supervisor], (a, p))


def blocking_pairs(survey, matching, notion="weak"):
    mine, theirs = rank_maps(survey.applicant_lists), place_ranks(survey)
    allowed = {"weak": [(1, 1)], "strong": [(1, 1), (1, 0), (0, 1)]}
    allowed["super"] = [*allowed["strong"], (0, 0)]
    return {
        (a, p)
        for a, ranks in enumerate(mine)
        for p in ranks
        if a in theirs[p] and (a, p) not in matching
        if (
            attitude(ranks, [q for b, q in matching if b == a], survey.applicant_capacities[a], p),
            place_attitude(survey, matching, mine, theirs, a, p),
        )
        in allowed[notion]
    }


def matchings_within_limits(survey):
    """Every matching that keeps the capacities and the supervisors' limits, minimums aside."""
    if not survey.supervisors:
        return list(all_matchings(survey))
    theirs = place_ranks(survey)
    return [
        matching
        for matching in all_matchings(replace(survey, place_lists=None))
        if all(a in theirs[p] for a, p in matching)
        and all(
            sum(supervisor_of(survey, p) == one for _, p in matching) <= limit
            for one, limit in enumerate(survey.supervisors.capacities)
        )
    ]


def load(matching, place):
    return sum(p == place for _, p in matching)


def valid_matchings(survey):
    needs = [(place, minimum) for place, minimum in enumerate(survey.minimums) if minimum]
    return [m for m in matchings_within_limits(survey) if all(load(m, p) >= n for p, n in needs)]


def stable_matchings(survey, notion="weak"):
    return [m for m in matchings_within_limits(survey) if not blocking_pairs(survey, m, notion)]
