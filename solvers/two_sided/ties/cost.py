"""What it costs to break ties for size."""

from solvers.two_sided.instance import Market

_COST = (
    "Ties were broken to place more people, not by lottery alone. That has a cost: unlike deferred "
    "acceptance with a lottery, it may reward misreporting. Someone who lists fewer places is "
    "harder to place elsewhere, and so tends to win a tie."
)


def cost_of(market: Market) -> dict[str, str]:
    """The note for a result's details. Without ties there is nothing to pay."""
    return {"tie_break_cost": _COST} if market.has_ties else {}
