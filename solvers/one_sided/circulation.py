"""The kernel behind every optimising algorithm: a cheapest circulation, with its prices.

The library engines return no prices, and prices are what lets one goal be settled exactly before
the next begins.
"""

import heapq

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import kernel, light_kernel

_FAR = 1 << 62
# Columns of a residual arc.
_HEAD, _ROOM, _BACK, _COST, _MATE = range(5)


@light_kernel(entries=3000)
def make_cheapest(
    nodes: int, tails: Ints, heads: Ints, caps: Ints, flow: Ints, costs: Ints, stop: NDArray
) -> bool:
    """Turn the circulation `flow` into a cheapest one, and `costs` into reduced costs.

    The cheapest circulations are then exactly those that agree with `flow` wherever the reduced
    cost is not 0. Returns False, with nothing changed, if it was stopped.
    """
    starts, arcs, forward, excess = _residual(nodes, tails, heads, caps, flow, costs)
    prices = np.zeros(nodes, np.int64)
    while True:
        senders = 0
        for node in range(nodes):
            senders += excess[node] > 0
        if not senders:
            break
        if stop[0]:
            return False
        _send(starts, arcs, prices, excess, _reprice(starts, arcs, prices, excess, senders))
    for arc in range(len(tails)):
        flow[arc] = arcs[forward[arc], _BACK]
        costs[arc] += prices[heads[arc]] - prices[tails[arc]]
    return True


@light_kernel(entries=3000)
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


@kernel
def _residual(
    nodes: int, tails: Ints, heads: Ints, caps: Ints, flow: Ints, costs: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    """Each node's arcs both ways, once every gainful arc is filled and every costly one emptied."""
    starts = np.zeros(nodes + 1, np.int64)
    for arc in range(len(tails)):
        starts[tails[arc]] += 1
        starts[heads[arc]] += 1
    for node in range(nodes):
        starts[node + 1] += starts[node]
    arcs = np.empty((2 * len(tails), 5), np.int64)
    forward, excess = np.empty(len(tails), np.int64), np.zeros(nodes, np.int64)
    for arc in range(len(tails) - 1, -1, -1):
        tail, head, cost = tails[arc], heads[arc], costs[arc]
        carried = caps[arc] if cost < 0 else 0 if cost > 0 else flow[arc]
        excess[head] += carried - flow[arc]
        excess[tail] -= carried - flow[arc]
        starts[tail] -= 1
        starts[head] -= 1
        out, back = starts[tail], starts[head]
        forward[arc] = out
        arcs[out, _HEAD], arcs[back, _HEAD] = head, tail
        arcs[out, _ROOM] = arcs[back, _BACK] = caps[arc] - carried
        arcs[out, _BACK] = arcs[back, _ROOM] = carried
        arcs[out, _COST], arcs[back, _COST] = cost, -cost
        arcs[out, _MATE], arcs[back, _MATE] = back, out
    return starts, arcs, forward, excess


@kernel
def _reprice(starts: Ints, arcs: Ints, prices: Ints, excess: Ints, senders: int) -> Ints:
    """Give every node with excess a free way to a deficit, by Dijkstra's method from the deficits.

    Returns the order in which nodes were reached; each way runs down that order.
    """
    nodes = len(prices)
    distance, position = np.full(nodes, _FAR), np.full(nodes, _FAR)
    queue, done, end, level = np.empty(nodes, np.int64), 0, 0, 0
    for node in range(nodes):
        if excess[node] < 0:
            distance[node], position[node], queue[end] = 0, end, node
            end += 1
    later = [(_FAR, 0)]
    while senders:
        if done == end:
            level = later[0][0]
            while later[0][0] == level:
                node = heapq.heappop(later)[1]
                if position[node] == _FAR:
                    position[node], queue[end] = end, node
                    senders -= excess[node] > 0
                    end += 1
            continue
        node = queue[done]
        done += 1
        for arc in range(starts[node], starts[node + 1]):
            other = arcs[arc, _HEAD]
            if arcs[arc, _BACK] and distance[other] > level:
                reach = level - arcs[arc, _COST] + prices[node] - prices[other]
                if reach == level:
                    distance[other], position[other], queue[end] = level, end, other
                    senders -= excess[other] > 0
                    end += 1
                elif reach < distance[other]:
                    distance[other] = reach
                    heapq.heappush(later, (reach, other))
    for node in range(nodes):
        prices[node] += min(distance[node], level)
    return position


@kernel
def _send(starts: Ints, arcs: Ints, prices: Ints, excess: Ints, position: Ints) -> None:
    """Move excess to deficits along free arcs that run down `position`, until all are blocked."""
    cursor, path = np.copy(starts), np.empty(len(prices), np.int64)
    for sender in range(len(prices)):
        node, depth = sender, 0
        while excess[sender] > 0:
            if excess[node] < 0:
                amount = min(excess[sender], -excess[node])
                for step in range(depth):
                    amount = min(amount, arcs[path[step], _ROOM])
                for step in range(depth):
                    arc, mate = path[step], arcs[path[step], _MATE]
                    arcs[arc, _ROOM] = arcs[mate, _BACK] = arcs[arc, _ROOM] - amount
                    arcs[arc, _BACK] = arcs[mate, _ROOM] = arcs[arc, _BACK] + amount
                excess[sender] -= amount
                excess[node] += amount
                node, depth = sender, 0
                continue
            arc = cursor[node]
            while arc < starts[node + 1]:
                other = arcs[arc, _HEAD]
                downhill = arcs[arc, _ROOM] > 0 and position[other] < position[node]
                if downhill and arcs[arc, _COST] + prices[other] == prices[node]:
                    break
                arc += 1
            cursor[node] = arc
            if arc < starts[node + 1]:
                path[depth] = arc
                node, depth = arcs[arc, _HEAD], depth + 1
                continue
            position[node] = _FAR
            if not depth:
                break
            depth -= 1
            node = arcs[path[depth - 1], _HEAD] if depth else sender
