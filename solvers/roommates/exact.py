"""The exact search for a connected part, as clauses for CP-SAT."""

from typing import Any

import numpy as np

from solvers.core.algorithm import Status
from solvers.core.arrays import Flags, ints
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model
from solvers.roommates.augment import pair_the_rest
from solvers.roommates.pair_graph import ALONE, PairGraph
from solvers.roommates.search import Part

MOST_PAIRS_SEARCHED = 200_000

_OPTIONS = {"cp_model_presolve": False, "symmetry_level": 0}


def search_below(part: Part, ceiling: int, run: Run, keep_size: bool = False) -> Status:
    """Look for fewer than `ceiling` blocking pairs; update the part's matching and its floor."""
    graph = part.graph
    if graph.pair_count > MOST_PAIRS_SEARCHED:
        run.warn(f"No exact search is made among more than {MOST_PAIRS_SEARCHED:,} linked pairs.")
        return "timeout"
    model = new_model()
    chosen, paired, blocks = _clauses(model, graph, run)
    if run.should_stop():
        return "timeout"
    if keep_size:
        model.add(sum(paired) == int((part.mates != ALONE).sum()))
    model.add_linear_constraint(sum(blocks), part.floor, ceiling - 1)
    model.minimize(sum(blocks))
    # The linear relaxation can take half of each pair in an odd cycle and see no block, so it helps
    # only when the size is fixed.
    options = {**_OPTIONS, "linearization_level": 2 if keep_size else 0}
    answer = solve_model(model, run, options=options)
    if answer.status == "none_exists":
        part.floor = ceiling
    elif answer.bound is not None:
        part.floor = max(part.floor, round(answer.bound))
        _adopt(part, answer.values[ints([pair.index for pair in chosen])] > 0)
    return answer.status


def _clauses(model: Any, graph: PairGraph, run: Run) -> tuple[list[Any], list[Any], list[Any]]:
    """Flags for chosen pairs, paired people and blocking pairs; unfinished if the run stops."""
    chosen = [model.new_bool_var("") for _ in range(graph.pair_count)]
    content: dict[int, Any] = {}  # By end: its owner has someone at least this good.
    paired = []
    for node in range(len(graph)):
        if run.should_stop():
            return [], [], []
        ends = graph.order[graph.starts[node] : graph.starts[node + 1]]
        better: list[Any] = []
        for tier in np.split(ends, np.flatnonzero(np.diff(graph.rank[ends])) + 1):
            so_far = model.new_bool_var("")
            model.add_exactly_one([*better, *(chosen[end // 2] for end in tier.tolist()), ~so_far])
            content.update(dict.fromkeys(tier.tolist(), so_far))
            better = [so_far]
        paired += better
    blocks = []
    for pair in range(graph.pair_count):
        if run.should_stop():
            break
        blocks.append(model.new_bool_var(""))
        model.add_bool_or([content[2 * pair], content[2 * pair + 1], blocks[-1]])
    return chosen, paired, blocks


def _adopt(part: Part, chosen: Flags) -> None:
    graph, ends = part.graph, np.repeat(chosen, 2)
    mates = np.full(len(graph), ALONE)
    mates[graph.owner[ends]] = graph.other[ends]
    part.mates = pair_the_rest(graph, mates)
