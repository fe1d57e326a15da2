"""Stable matching where lists have ties."""

GUARANTEES = {
    "largest-stable": (
        "No stable matching that meets the minimums places more applicants, or as many in more "
        "seats, unless the search was cut short."
    ),
    "two-thirds": "It places at least two thirds as many as the largest stable matching.",
    "thirteen-nineteenths": "With one seat a place, at least 13/19 of the largest stable matching.",
    "strongly-stable": "No switch helps one of a pair without hurting the other.",
    "super-stable": "Stable however the ties are broken.",
}
