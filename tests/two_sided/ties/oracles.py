"""For each guarantee about ties, whether a matching keeps it, by enumeration."""

from tests.support.surveys import size
from tests.two_sided.brute_force import blocking_pairs, stable_matchings, valid_matchings


def largest_stable_size(survey):
    return max(map(len, stable_matchings(survey)))


def largest_stable(survey, matching):
    sizes = [size(m) for m in valid_matchings(survey) if not blocking_pairs(survey, m)]
    return size(matching) == max(sizes, default=None)


def thirteen_nineteenths(survey, matching):
    return survey.capacities.max() > 1 or 19 * len(matching) >= 13 * largest_stable_size(survey)


ORACLES = {
    "largest-stable": largest_stable,
    "two-thirds": lambda survey, matching: 3 * len(matching) >= 2 * largest_stable_size(survey),
    "thirteen-nineteenths": thirteen_nineteenths,
    "strongly-stable": lambda survey, matching: not blocking_pairs(survey, matching, "strong"),
    "super-stable": lambda survey, matching: not blocking_pairs(survey, matching, "super"),
}
