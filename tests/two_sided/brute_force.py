"""Stability straight from its definition, on the lists as written."""

from tests.support.surveys import all_matchings, rank_maps


def attitude(ranks, held, capacity, candidate):
    """1 if the agent gains from the candidate, 0 if it is indifferent, -1 if it loses."""
    if len(held) < capacity or any(ranks[candidate] < ranks[other] for other in held):
        return 1
    return 0 if any(ranks[candidate] == ranks[other] for other in held) else -1


def blocking_pairs(survey, matching, notion="weak"):
    mine, theirs = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
    allowed = {"weak": [(1, 1)], "strong": [(1, 1), (1, 0), (0, 1)]}
    allowed["super"] = [*allowed["strong"], (0, 0)]
    return {
        (a, p)
        for a, ranks in enumerate(mine)
        for p in ranks
        if a in theirs[p] and (a, p) not in matching
        if (
            attitude(ranks, [q for b, q in matching if b == a], survey.applicant_capacities[a], p),
            attitude(theirs[p], [b for b, q in matching if q == p], survey.capacities[p], a),
        )
        in allowed[notion]
    }


def stable_matchings(survey, notion="weak"):
    return [m for m in all_matchings(survey) if not blocking_pairs(survey, m, notion)]
