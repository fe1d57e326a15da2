"""Deferred acceptance between two strict sides, either of which may take several partners."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints
from solvers.core.compiling import light_kernel
from solvers.two_sided.sides import Side

# A round sorts all that is held, so it pays only while many are proposing.
_FEWEST_IN_A_ROUND, _HELD_FOR_A_PROPOSER = 100, 50


class _State(NamedTuple):
    """A pair is known here by its position in the receivers' order.

    A proposer has still to try `pairs[cursor:ends]`. A receiver refuses every pair from its
    `cut_off` on. Cut-offs move one way, hence linear time.
    """

    cursor: Ints
    ends: Ints
    pairs: Ints
    proposer_of: Ints
    receiver_of: Ints
    wanted: Ints
    room: Ints
    cut_off: Ints
    held: Flags

    @classmethod
    def before_any(cls, proposers: Side, receivers: Side) -> "_State":
        position = np.empty_like(proposers.order)
        position[receivers.order] = np.arange(len(position))
        return cls(
            proposers.starts[:-1].copy(),
            proposers.starts[1:],
            position[proposers.order],
            proposers.owner[receivers.order],
            receivers.owner[receivers.order],
            proposers.capacities.copy(),
            receivers.capacities.copy(),
            receivers.starts[1:].copy(),
            np.zeros(len(position), np.bool_),
        )


def deferred_acceptance(proposers: Side, receivers: Side) -> Flags:
    """The pairs of the stable matching that is best for the proposers."""
    state = _State.before_any(proposers, receivers)
    _propose_in_rounds(state)
    _propose(*state, np.empty((0, 2), np.int64))
    held = np.zeros_like(state.held)
    held[receivers.order[state.held]] = True
    return held


def deferred_acceptance_among(proposers: Side, receivers: Side, kept: Flags) -> Flags:
    """The same, as if only the `kept` pairs were acceptable."""
    numbers, held = np.cumsum(kept) - 1, np.zeros_like(kept)

    def cut(side: Side) -> Side:
        owner, order = side.owner[kept], numbers[side.order[kept[side.order]]]
        return Side(group_starts(owner, len(side.capacities)), order, owner, side.capacities)

    held[kept] = deferred_acceptance(cut(proposers), cut(receivers))
    return held


def proposals(proposers: Side, receivers: Side) -> Ints:
    """A row for each proposal of such a run: its pair, and the pair rejected for it, or -1."""
    log = np.full((len(proposers.order), 2), -1)
    _propose(*_State.before_any(proposers, receivers), log)
    return np.append(receivers.order, -1)[log[log[:, 0] >= 0]]


def _propose_in_rounds(state: _State) -> None:
    """Make the bulk of the proposals with arrays, so that a large market needs no kernel."""
    cursor, ends, pairs, proposer_of, receiver_of, wanted, room, cut_off, held = state
    holding = ints([])
    while True:
        asking = np.flatnonzero((wanted > 0) & (cursor < ends))
        if len(asking) < _FEWEST_IN_A_ROUND + max(len(holding), len(ends)) // _HELD_FOR_A_PROPOSER:
            break
        made = pairs[cursor[asking]]
        cursor[asking] += 1
        heard = made < cut_off[receiver_of[made]]
        wanted[asking[heard]] -= 1
        holding = np.sort(np.append(holding, made[heard]))
        holders = receiver_of[holding]
        ahead = np.arange(len(holding)) - room[holders]
        beyond = (ahead >= 0) & (holders[ahead.clip(0)] == holders)
        np.minimum.at(cut_off, holders[beyond], holding[beyond])
        np.add.at(wanted, proposer_of[holding[beyond]], 1)
        holding = holding[~beyond]
    held[holding] = True
    room -= np.bincount(receiver_of[holding], minlength=len(room))


@light_kernel(entries=10_000_000)
def _propose(
    cursor: Ints,
    ends: Ints,
    pairs: Ints,
    proposer_of: Ints,
    receiver_of: Ints,
    wanted: Ints,
    room: Ints,
    cut_off: Ints,
    held: Flags,
    log: Ints,
) -> None:
    waiting, made, logged = list(range(len(wanted) - 1, -1, -1)), 0, len(log)
    while waiting:
        proposer = waiting.pop()
        at, end = cursor[proposer], ends[proposer]
        while at < end and wanted[proposer] > 0:
            pair = rejected = pairs[at]
            at += 1
            receiver = receiver_of[pair]
            if pair < cut_off[receiver]:
                held[pair], rejected = True, -1
                wanted[proposer] -= 1
                if room[receiver] > 0:
                    room[receiver] -= 1
                else:
                    rejected = cut_off[receiver] - 1
                    while not held[rejected]:
                        rejected -= 1
                    held[rejected], cut_off[receiver] = False, rejected
                    wanted[proposer_of[rejected]] += 1
                    waiting.append(proposer_of[rejected])
            if made < logged:
                log[made, 0], log[made, 1] = pair, rejected
                made += 1
        cursor[proposer] = at
