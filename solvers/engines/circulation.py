"""A minimum-cost circulation, together with a price for each node.

The prices show which arcs must be full or empty in every cheapest solution. A caller can fix those
arcs and then optimise a second goal without harming the first. The libraries return no prices.

The method first fills every arc of negative cost. That leaves too much flow at some nodes and too
little at others, and it then moves the surplus along the cheapest paths.
"""

import heapq

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Ints, group_starts
from solvers.core.compiling import light_kernel

_FAR = 1 << 62
_LIGHT = 25_000
# Columns of a residual arc and of a node. What is read together lies together, for the cache.
_HEAD, _ROOM, _BACK, _COST = range(4)
_DISTANCE, _PRICE, _POSITION, _EXCESS = range(4)
# Senders tend to crowd round one nearest deficit, so a large network is worked from both ends in
# turn, which takes a fraction of the phases. A small one is not: its ties would fall differently
# from those of the results that people have saved.
_ARCS_FROM_ONE_END = 20_000


def make_cheapest(
    nodes: int, tails: Ints, heads: Ints, caps: Ints, flow: Ints, costs: Ints, stop: NDArray
) -> bool:
    """Turn the circulation `flow` into a cheapest one, and `costs` into reduced costs.

    The cheapest circulations are then exactly those that agree with `flow` wherever the reduced
    cost is not 0. Returns False, with nothing changed, if it was stopped.
    """
    carried = np.where(costs < 0, caps, flow * (costs == 0))
    largest = max(caps.max(initial=0), np.abs(costs).max(initial=0), nodes, 2 * len(tails))
    width = np.int32 if largest < 2**31 else np.int64
    # NumPy asks for huge pages, and numba does not.
    arcs, mates = np.empty((2 * len(tails), 4), width), np.empty(2 * len(tails), width)
    state, forward = np.zeros((nodes, 4), np.int64), np.empty_like(tails)
    starts = group_starts(tails, nodes) + group_starts(heads, nodes)
    _lay_out(tails, heads, caps, carried, flow, costs, starts.copy(), arcs, mates, state, forward)
    sign, work = -1, np.empty(nodes, np.int64)
    while len(left := state[np.flatnonzero(state[:, _EXCESS]), _EXCESS]):
        if stop[0]:
            return False
        sign = _next_end(sign, left) if len(tails) > _ARCS_FROM_ONE_END else 1
        _reprice(starts, arcs, state, work, sign, int(np.count_nonzero(sign * left > 0)))
        _send(starts, starts.copy(), arcs, mates, state, work, sign)
    prices = state[:, _PRICE].copy()
    flow[:] = arcs[:, _BACK][forward]
    costs += prices[heads] - prices[tails]
    return True


def _next_end(last: int, excesses: Ints) -> int:
    """Each end in turn, unless one has twice as many nodes as the other."""
    share = np.count_nonzero(excesses > 0) / len(excesses)
    return 1 if share > 2 / 3 else -1 if share < 1 / 3 else -last


@light_kernel(entries=_LIGHT)
def can_change(nodes: int, tails: Ints, heads: Ints, caps: Ints, flow: Ints, free: Flags) -> Flags:
    """The free arcs, less those at a node that no more flow can enter or none can leave."""
    enters, leaves = np.zeros(nodes, np.bool_), np.zeros(nodes, np.bool_)
    for arc in range(len(tails)):
        if free[arc] and flow[arc] < caps[arc]:
            leaves[tails[arc]] = enters[heads[arc]] = True
        if free[arc] and flow[arc] > 0:
            leaves[heads[arc]] = enters[tails[arc]] = True
    kept = np.zeros(len(tails), np.bool_)
    for arc in range(len(tails)):
        tail, head = tails[arc], heads[arc]
        kept[arc] = free[arc] and enters[tail] and leaves[tail] and enters[head] and leaves[head]
    return kept


@light_kernel(entries=_LIGHT)
def _lay_out(
    tails: Ints,
    heads: Ints,
    caps: Ints,
    carried: Ints,
    flow: Ints,
    costs: Ints,
    cursor: Ints,
    arcs: NDArray,
    mates: NDArray,
    state: Ints,
    forward: Ints,
) -> None:
    """Each node's arcs both ways, and the excess where they carry other than `flow`."""
    for arc in range(len(tails)):
        tail, head = tails[arc], heads[arc]
        if carried[arc] != flow[arc]:
            state[head, _EXCESS] += carried[arc] - flow[arc]
            state[tail, _EXCESS] -= carried[arc] - flow[arc]
        out = forward[arc] = cursor[tail]
        cursor[tail] += 1
        back = cursor[head]
        cursor[head] += 1
        arcs[out, _HEAD], arcs[back, _HEAD] = head, tail
        arcs[out, _ROOM] = arcs[back, _BACK] = caps[arc] - carried[arc]
        arcs[out, _BACK] = arcs[back, _ROOM] = carried[arc]
        arcs[out, _COST], arcs[back, _COST] = costs[arc], -costs[arc]
        mates[out], mates[back] = back, out


@light_kernel(entries=_LIGHT)
def _reprice(
    starts: Ints, arcs: NDArray, state: Ints, queue: Ints, sign: int, senders: int
) -> None:
    """Give every node with excess a free way to a deficit, by Dijkstra's method from the deficits.

    A node's position is its turn in being reached, and each way runs down the positions. With a
    `sign` of -1, here and in `_send`, excess and deficit change roles and every arc is reversed.
    """
    inwards, done, end, level = _BACK if sign > 0 else _ROOM, 0, 0, 0
    for node in range(len(queue)):
        state[node, _DISTANCE] = state[node, _POSITION] = _FAR
        if sign * state[node, _EXCESS] < 0:
            state[node, _DISTANCE], state[node, _POSITION], queue[end] = 0, end, node
            end += 1
    later, seen = [(_FAR, 0)], [0][:0]
    while senders:
        if done == end:
            # A node seen earlier may since have been reached at no cost, and then needs no heap
            # entry.
            while seen:
                node = seen.pop()
                if state[node, _POSITION] == _FAR:
                    heapq.heappush(later, (state[node, _DISTANCE], node))
            level = later[0][0]
            while later[0][0] == level:
                node = heapq.heappop(later)[1]
                if state[node, _POSITION] == _FAR:
                    state[node, _POSITION], queue[end] = end, node
                    senders -= sign * state[node, _EXCESS] > 0
                    end += 1
            continue
        node = queue[done]
        done += 1
        for arc in range(starts[node], starts[node + 1]):
            other = arcs[arc, _HEAD]
            if arcs[arc, inwards] and state[other, _DISTANCE] > level:
                step = state[node, _PRICE] - state[other, _PRICE] - arcs[arc, _COST]
                if not step:
                    state[other, _DISTANCE], state[other, _POSITION] = level, end
                    queue[end] = other
                    senders -= sign * state[other, _EXCESS] > 0
                    end += 1
                elif level + sign * step < state[other, _DISTANCE]:
                    state[other, _DISTANCE] = level + sign * step
                    seen.append(other)
    for node in range(len(queue)):
        state[node, _PRICE] += sign * min(state[node, _DISTANCE], level)


@light_kernel(entries=_LIGHT)
def _send(
    starts: Ints, cursor: Ints, arcs: NDArray, mates: NDArray, state: Ints, path: Ints, sign: int
) -> None:
    """Move excess to deficits along free arcs that run down the positions, until none is left."""
    room, back = (_ROOM, _BACK) if sign > 0 else (_BACK, _ROOM)
    for sender in range(len(path)):
        node, depth = sender, 0
        while sign * state[sender, _EXCESS] > 0:
            if sign * state[node, _EXCESS] < 0:
                amount = min(sign * state[sender, _EXCESS], -sign * state[node, _EXCESS])
                for step in range(depth):
                    amount = min(amount, arcs[path[step], room])
                for step in range(depth):
                    arc, mate = path[step], mates[path[step]]
                    arcs[arc, room] = arcs[mate, back] = arcs[arc, room] - amount
                    arcs[arc, back] = arcs[mate, room] = arcs[arc, back] + amount
                state[sender, _EXCESS] -= sign * amount
                state[node, _EXCESS] += sign * amount
                node, depth = sender, 0
                continue
            arc = cursor[node]
            while arc < starts[node + 1]:
                other = arcs[arc, _HEAD]
                downhill = arcs[arc, room] > 0 and state[other, _POSITION] < state[node, _POSITION]
                if downhill and arcs[arc, _COST] + state[other, _PRICE] == state[node, _PRICE]:
                    break
                arc += 1
            cursor[node] = arc
            if arc < starts[node + 1]:
                path[depth] = arc
                node, depth = arcs[arc, _HEAD], depth + 1
                continue
            state[node, _POSITION] = _FAR
            if not depth:
                break
            depth -= 1
            node = arcs[path[depth - 1], _HEAD] if depth else sender
