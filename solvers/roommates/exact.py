"""The exact search for a connected part, as clauses for CP-SAT."""

from typing import Any

import numpy as np

from solvers.core.algorithm import Status
from solvers.core.arrays import Flags, ints
from solvers.core.run import Run
from solvers.engines.constraints import Model, solve_model
from solvers.roommates.augment import pair_the_rest
from solvers.roommates.network import ALONE, Network
from solvers.roommates.search import Part

MOST_PAIRS_SEARCHED = 200_000

_OPTIONS = {"cp_model_presolve": False, "symmetry_level": 0}


def search_below(part: Part, ceiling: int, run: Run, keep_size: bool = False) -> Status:
    """Look for fewer than `ceiling` blocking pairs; update the part's matching and its floor."""
    network = part.network
    if network.pair_count > MOST_PAIRS_SEARCHED:
        run.warn(f"No exact search is made among more than {MOST_PAIRS_SEARCHED:,} linked pairs.")
        return "timeout"
    model = Model()
    chosen, paired, blocks = _clauses(model, network, run)
    if run.should_stop():
        return "timeout"
    if keep_size:
        model.add(sum(paired) == int((part.mates != ALONE).sum()))
    model.add_linear_constraint(sum(blocks), part.floor, ceiling - 1)
    model.minimize(sum(blocks))
    # Half of every odd cycle meets the linear relaxation, so it helps only when the size is fixed.
    options = {**_OPTIONS, "linearization_level": 2 if keep_size else 0}
    answer = solve_model(model, run, options=options)
    if answer.status == "none_exists":
        part.floor = ceiling
    elif answer.bound is not None:
        part.floor = max(part.floor, round(answer.bound))
        _adopt(part, answer.values[ints([pair.index for pair in chosen])] > 0)
    return answer.status


def _clauses(model: Any, network: Network, run: Run) -> tuple[list[Any], list[Any], list[Any]]:
    """Flags for chosen pairs, paired people and blocking pairs; unfinished if the run stops."""
    chosen = [model.new_bool_var("") for _ in range(network.pair_count)]
    content: dict[int, Any] = {}  # By end: its owner has someone at least this good.
    paired = []
    for node in range(len(network)):
        if run.should_stop():
            return [], [], []
        ends = network.order[network.starts[node] : network.starts[node + 1]]
        better: list[Any] = []
        for tier in np.split(ends, np.flatnonzero(np.diff(network.rank[ends])) + 1):
            so_far = model.new_bool_var("")
            model.add_exactly_one([*better, *(chosen[end // 2] for end in tier.tolist()), ~so_far])
            content.update(dict.fromkeys(tier.tolist(), so_far))
            better = [so_far]
        paired += better
    blocks = []
    for pair in range(network.pair_count):
        if run.should_stop():
            break
        blocks.append(model.new_bool_var(""))
        model.add_bool_or([content[2 * pair], content[2 * pair + 1], blocks[-1]])
    return chosen, paired, blocks


def _adopt(part: Part, chosen: Flags) -> None:
    network, ends = part.network, np.repeat(chosen, 2)
    mates = np.full(len(network), ALONE)
    mates[network.owner[ends]] = network.other[ends]
    part.mates = pair_the_rest(network, mates)
