"""For each guarantee, whether a matching keeps it, by enumeration."""

from solvers.two_sided import Market
from tests.support.surveys import all_matchings, rank_maps
from tests.two_sided.brute_force import blocking_pairs, stable_matchings
from tests.two_sided.ties import oracles as ties


def best_for(side):
    def holds(survey, matching):
        ranks = rank_maps((survey.applicant_lists, survey.place_lists)[side])

        def lot(pairs, agent):
            return sorted(ranks[agent][pair[1 - side]] for pair in pairs if pair[side] == agent)

        return Market.of(survey).has_ties or all(
            mine <= theirs
            for other in stable_matchings(survey)
            for agent in range(len(ranks))
            for mine, theirs in zip(lot(matching, agent), lot(other, agent), strict=True)
        )

    return holds


def most_first_choices(survey, matching):
    mine, theirs = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
    firsts = {
        (a, min((p for p in ranks if a in theirs[p]), key=ranks.get, default=None))
        for a, ranks in enumerate(mine)
    }
    most = max(len(other & firsts) for other in all_matchings(survey))
    return Market.of(survey).has_ties or len(matching & firsts) == most


ORACLES = {
    "stable": lambda survey, matching: not blocking_pairs(survey, matching),
    "applicant-optimal": best_for(0),
    "place-optimal": best_for(1),
    "most-first-choices": most_first_choices,
    "largest": lambda survey, matching: len(matching) == max(map(len, all_matchings(survey))),
    **ties.ORACLES,
}
