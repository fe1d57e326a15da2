"""Rotations: the smallest steps from one stable matching to the next, and their order.

In a rotation, each of a ring of places drops its worst applicant for a better one, and each of
those applicants moves down their list. The stable matchings are exactly the sets of rotations that
are closed under "must come before" (Irving and Leather, 1986), with capacities on both sides too.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.two_sided.instance import Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import positions_in, strict_sides


@dataclass(frozen=True, eq=False)
class Rotations:
    """Move i belongs to `rotation[i]`: an applicant gives up the pair `lost[i]` for `gained[i]`.

    `depths` place each pair in its applicant's strict list, and `first` is the applicants' best
    stable matching. Rotation `earlier[j]` must come before `later[j]`; these arcs are in order of
    `later`, and always run from a lower number to a higher.
    """

    market: Market
    depths: Ints
    first: Flags
    rotation: Ints
    lost: Ints
    gained: Ints
    earlier: Ints
    later: Ints

    @classmethod
    def of(cls, market: Market, run: Run) -> "Rotations":
        """Linear in the pairs. Ties go to the run's lottery; supervisors are not looked at."""
        applicants, places = strict_sides(market, run)
        first, depths = deferred_acceptance(applicants, places), positions_in(applicants)
        rotation, lost, gained, earlier, later = _rotate(
            first.copy(),
            deferred_acceptance(places, applicants),
            sorted_by(run.lottery(market.survey.applicants)),
            applicants.order,
            depths + applicants.starts[market.applicant],
            market.applicant,
            places.order,
            positions_in(places) + places.starts[market.place],
            market.place,
            len(market.survey.places),
        )
        return cls(market, depths, first, rotation, lost, gained, earlier, later)

    def __len__(self) -> int:
        return int(self.rotation.max(initial=-1)) + 1

    @cached_property
    def starts(self) -> Ints:
        """Rotation r's moves are `starts[r]:starts[r + 1]`."""
        return group_starts(self.rotation, len(self))

    @cached_property
    def arcs(self) -> list[tuple[int, int]]:
        return list(zip(self.earlier.tolist(), self.later.tolist(), strict=True))

    def held(self, taken: Flags) -> Flags:
        """The pairs of the stable matching that these rotations lead to."""
        held, moves = self.first.copy(), taken[self.rotation]
        held[self.gained[moves]] = True
        held[self.lost[moves]] = False
        return held

    def stable_pairs(self) -> Flags:
        """The pairs that are in some stable matching."""
        pairs = self.first.copy()
        pairs[self.gained] = True
        return pairs

    def changes(self, values: Ints) -> Ints:
        """What each rotation adds to the sum of these values of pairs."""
        changes = np.zeros(len(self), np.int64)
        np.add.at(changes, self.rotation, values[self.gained] - values[self.lost])
        return changes

    def highest_before(self, values: Ints) -> Ints:
        """For each rotation, the highest value among it and all that must come before it."""
        highest = values.tolist()
        for earlier, later in self.arcs:
            highest[later] = max(highest[later], highest[earlier])
        return ints(highest)

    def highest_after(self, values: Ints) -> Ints:
        highest = values.tolist()
        for earlier, later in reversed(self.arcs):
            highest[earlier] = max(highest[earlier], highest[later])
        return ints(highest)


@kernel
def _rotate(
    held: Flags,
    last: Flags,
    walkers: Ints,
    order: Ints,
    position: Ints,
    applicant_of: Ints,
    place_order: Ints,
    place_position: Ints,
    place_of: Ints,
    places: int,
) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Walk from the matching `held` down to `last` (Gusfield, 1987).

    An applicant points to the next place that would take them, and so to its worst applicant.
    The pointers are followed until they close a ring, which is a rotation.
    """
    count = len(walkers)
    lowest, moves_left = np.full(count, -1), np.zeros(count, np.int64)
    worst = np.full(places, -1)
    for pair in range(len(held)):
        if held[pair]:
            lowest[applicant_of[pair]] = max(lowest[applicant_of[pair]], position[pair])
            worst[place_of[pair]] = max(worst[place_of[pair]], place_position[pair])
            moves_left[applicant_of[pair]] += not last[pair]
    cursor = lowest + 1
    # The rotation that put each pair out of reach, and the latest to move each agent.
    closed_by, drawn_to = np.full(len(held), -1), np.full(len(held), -1)
    latest, place_latest = np.full(count, -1), np.full(places, -1)
    none = [0][:0]  # An empty list whose type the compiler knows.
    rotation, lost, gained, earlier, later = none[:], none[:], none[:], none[:], none[:]
    path, depth_of, depth, number = np.empty(count, np.int64), np.full(count, -1), 0, 0
    for walker in walkers:
        while depth or moves_left[walker]:
            if not depth:
                path[0], depth_of[walker], depth = walker, 0, 1
            top = path[depth - 1]
            while place_position[order[cursor[top]]] > worst[place_of[order[cursor[top]]]]:
                cursor[top] += 1
            pushed_out = applicant_of[place_order[worst[place_of[order[cursor[top]]]]]]
            if depth_of[pushed_out] < 0:
                path[depth], depth_of[pushed_out] = pushed_out, depth
                depth += 1
                continue
            ring, depth = path[depth_of[pushed_out] : depth], depth_of[pushed_out]
            for index, applicant in enumerate(ring):
                place = place_of[order[cursor[ring[index - 1]]]]
                rotation.append(number)
                lost.append(place_order[worst[place]])
                gained.append(order[cursor[applicant]])
                needed = [latest[applicant], place_latest[place]]
                for skipped in range(lowest[applicant] + 1, cursor[applicant]):
                    needed.append(closed_by[order[skipped]])
                for other in needed:
                    if other >= 0 and drawn_to[other] != number:
                        drawn_to[other] = number
                        earlier.append(other)
                        later.append(number)
            for move in range(len(lost) - len(ring), len(lost)):
                held[lost[move]], held[gained[move]] = False, True
            for move in range(len(lost) - len(ring), len(lost)):
                applicant, place = applicant_of[lost[move]], place_of[lost[move]]
                while not held[place_order[worst[place]]]:
                    closed_by[place_order[worst[place]]] = number
                    worst[place] -= 1
                moves_left[applicant] -= last[gained[move]]
                lowest[applicant], depth_of[applicant] = cursor[applicant], -1
                cursor[applicant] += 1
                latest[applicant], place_latest[place] = number, number
            number += 1
    return np.array(rotation), np.array(lost), np.array(gained), np.array(earlier), np.array(later)
