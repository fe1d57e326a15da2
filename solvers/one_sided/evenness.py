"""Filling places evenly: the least sum of the squares of their loads."""

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Ints
from solvers.engines.circulation import make_cheapest
from solvers.one_sided.network import Network


def even_out(network: Network, open_arcs: Ints, flow: Ints, stop: NDArray) -> bool:
    """Change `flow` on the open arcs, which all give as many places. False if it was stopped.

    Each round lets a load move by a step, at the mean slope of its square over that step. The step
    is halved when that gains nothing, and no gain at a step of one proves the optimum.
    """
    is_further = np.isin(open_arcs, network.further_arcs)
    further, others = open_arcs[is_further], open_arcs[~is_further]
    base = flow[further - len(network.further_arcs)]
    if len(further) < 2 or (loads := base + flow[further]).max() < 2:
        return True
    nodes, tails, heads, caps = network.part(np.concatenate([others, further, further]))
    step = max(int(np.ptp(loads)) // 4, 1)
    while step and np.ptp(loads) > 1:
        down = np.minimum(step, flow[further])
        up = np.minimum(step, network.caps[further] - flow[further])
        caps[len(others) :] = np.append(down, up)
        trial = np.concatenate([flow[others], down, 0 * up])
        slopes = np.append(2 * loads - down, 2 * loads + up)
        costs = np.append(0 * others, slopes - int(np.median(slopes)))
        if not make_cheapest(nodes, tails, heads, caps, trial, costs, stop):
            return False
        change = trial[len(others) :].reshape(2, -1).sum(axis=0) - down
        if ((loads + change) ** 2).sum() < (loads**2).sum():
            flow[others], loads = trial[: len(others)], loads + change
            flow[further] += change
        else:
            step //= 2
    return True
