"""For each guarantee about ties, whether a matching keeps it, by enumeration."""

from tests.two_sided.brute_force import blocking_pairs

ORACLES = {
    "strongly-stable": lambda survey, matching: not blocking_pairs(survey, matching, "strong"),
    "super-stable": lambda survey, matching: not blocking_pairs(survey, matching, "super"),
}
