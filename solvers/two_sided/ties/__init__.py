"""Stable matching where lists have ties."""

GUARANTEES = {
    "strongly-stable": "No switch helps one of a pair without hurting the other.",
    "super-stable": "Stable however the ties are broken.",
}
