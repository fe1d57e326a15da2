"""The worst cases of Abraham, Chen, Kumar and Mirrokni's Table 1, beside measured ratios."""

from collections.abc import Sequence

from solvers.core.audit import Row
from solvers.core.result import Result
from solvers.one_sided.instance import ONE_PLACE_EACH, Pool

MEASURES = {
    "size_ratio": "Seats filled",
    "ratio_1": "Points",
    "ratio_4": "Top-heavy points",
}

Bounds = tuple[float | None, float | None, float | None]


def bounds_apply(pool: Pool) -> bool:
    limited = pool.survey.minimums.any() or pool.survey.supervisors
    return pool.is_plain and not limited and ONE_PLACE_EACH.met(pool)


def worst_cases(result: Result) -> Bounds:
    """The least share of the optimum for each of MEASURES; None where nothing is promised.

    The table's 1/2 for the values of serial dictatorship is false, and is left out.
    """
    pool: Pool = result.dataset.instance
    if not bounds_apply(pool) or result.stopped:
        return None, None, None
    half = (pool.items + 1) / (2 * max(pool.items, 1))
    scored = pool.lists.scores is not None
    if result.algorithm == "max-weight":
        k = result.parameters["k"]
        by_power: dict[int | None, Bounds] = {0: (1, None, None), 1: (0.5, 1, 0.2)}
        by_power |= {4: (0.5, half / 2, 1), None: (0.5, None, None) if scored else by_power[1]}
        return by_power.get(k, (0.5, half / 2, 0.1))
    by_algorithm: dict[str, Bounds] = {
        "max-size": (1, None, None),
        "greedy": (1, None, None),
        "fair": (1, half, None),
        "rank-maximal": (0.5, 0.5, 0.5),
        "weighted-rank-maximal": (0.5, None, None) if scored else (0.5, 0.5, 0.5),
        "serial-dictatorship": (0.5, None, None),
        "stable": (0.5, 0.5, 0.5),
    }
    return by_algorithm.get(result.algorithm, (None, None, None))


def beside_bounds(results: Sequence[Result]) -> list[Row]:
    """A row for each result and measure whose ratio to the optimum is known."""
    return [
        {"goal": result.title, "measure": title, "here": result.metrics[id], "worst case": bound}
        for result in results
        for (id, title), bound in zip(MEASURES.items(), worst_cases(result), strict=True)
        if result.metrics.get(id) is not None
    ]
