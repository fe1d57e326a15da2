"""What it costs to break ties for size."""

from solvers.core.run import Run
from solvers.two_sided.instance import Market

_COST = (
    "Breaking ties to place more people has a cost: unlike deferred acceptance with a lottery, "
    "it may reward misreporting. Someone who lists fewer places is harder to place elsewhere, "
    "and so tends to win a tie."
)


def disclose(market: Market, run: Run) -> dict[str, str]:
    """Say how any ties were broken, and give the note on its cost for the result's details."""
    if not market.has_ties:
        return {}
    run.name_lottery("Ties were broken to place more applicants, then")
    return {"tie_break_cost": _COST}
