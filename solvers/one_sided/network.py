"""The network whose circulations are the allocations."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.errors import InputError
from solvers.core.preferences import Matching
from solvers.core.random_lists import MOST_LISTED_PAIRS
from solvers.core.run import Run
from solvers.one_sided.crowds import ANY_SLOT, Crowd, Crowds
from solvers.one_sided.instance import Pool

HUB = 0


class Network:
    """Flow goes hub → applicant → the applicant's slot → place → supervisor → hub.

    The first arcs are the listed pairs. With `fill`, it may also reach a place through a crowd:
    people whom no rule or list tells apart, so that they need not each have an arc to every place.
    The `seat_arcs` enter places, from their `owners`; one member stands for a crowd.

    A flow does not keep teams side by side: that takes the same flow on all arcs of each set that
    is `alike`, where -1 stands for no arc. A team's member has an arc by which to go `astray`.
    """

    def __init__(self, pool: Pool, run: Run, allowed: Flags | None = None) -> None:
        survey, lists = pool.survey, pool.lists
        self.pool, self.nodes = pool, 1
        self._blocks: list[list[Ints]] = []
        staff = survey.supervisors.names if survey.supervisors else ()
        self.applicant_nodes, self._places, supervisors = (
            self._new_nodes(run.lottery(side)) for side in (survey.applicants, survey.places, staff)
        )
        run.name_lottery()
        slots = len(pool.slots.names) if pool.slots and pool.slots_bind else 0
        turns = (self.applicant_nodes[:, None] - 1) * slots + np.arange(slots)
        self._in_slot = self._new_nodes(turns)
        starts = self._start(lists.owners, pool.slot[lists.options])
        self._add(starts, self._places[lists.options], 1 if allowed is None else allowed)
        self.wanting = np.repeat(np.arange(len(lists)), pool.wants)
        firsts = group_starts(self.wanting, len(lists))
        self.turns = np.arange(len(self.wanting)) - firsts[self.wanting]
        self.want_arcs = self._add(HUB, self.applicant_nodes[self.wanting], 1)
        onward = np.append(supervisors, HUB)[pool.supervisor]
        needed = np.minimum(pool.needed, pool.seats)
        self.minimum_arcs = self._add(self._places, onward, needed)
        self.further_arcs = self._add(self._places, onward, pool.seats - needed)
        self._add(supervisors, HUB, pool.limits)
        self._add(np.repeat(self.applicant_nodes, slots), self._in_slot.ravel(), 1)
        self.seat_arcs, self.owners = np.arange(pool.pair_count), lists.owners
        self.places = lists.options
        self._joining = self._joiners = ints([])
        self.alike: list[list[int]] = []
        self.astray: dict[int, int] = {}
        self.shared_seats: list[int] = []
        if pool.fill:
            self._add_crowds()
        self.tails, self.heads, self.caps = map(np.concatenate, zip(*self._blocks, strict=True))
        self._blocks.clear()
        self._forbid()
        self.in_order = sorted_by(self.tails, self.heads)
        """The arcs by lottery ticket, so that row order favours nobody."""

    def people_in_turn(self, people: Iterable[int]) -> list[int]:
        return sorted(people, key=self.applicant_nodes.item)

    def places_in_turn(self, places: Iterable[int]) -> list[int]:
        return sorted(places, key=self._places.item)

    def part(self, arcs: Ints) -> tuple[int, Ints, Ints, Ints]:
        """The number of nodes, and the tails, heads and capacities of these arcs."""
        return self.nodes, self.tails[arcs], self.heads[arcs], self.caps[arcs]

    def arcs_of(self, matching: Matching) -> Ints:
        """The arc of each pair of the previous allocation, or of each listed one; else -1."""
        width = len(self._places)
        keys, wanted = self.owners * width + self.places, matching.applicants * width
        keys, firsts = np.unique(keys, return_index=True)
        at = np.searchsorted(keys, wanted + matching.places)
        found = np.append(keys, -1)[at] == wanted + matching.places
        return np.where(found, np.append(self.seat_arcs[firsts], -1)[at], -1)

    def matching(self, flow: Ints) -> Matching:
        count = self.pool.pair_count
        people = np.repeat(self._joiners, flow[self._joining])
        places = np.repeat(self.places[count:], flow[self.seat_arcs[count:]])
        listed = self.pool.matching(flow[:count] > 0)
        return Matching(np.append(listed.applicants, people), np.append(listed.places, places))

    def _new_nodes(self, tickets: Ints) -> Ints:
        self.nodes += tickets.size
        return tickets + self.nodes - tickets.size

    def _add(self, tails: Any, heads: Any, caps: Any) -> Ints:
        first = sum(len(block[0]) for block in self._blocks)
        self._blocks.append(list(np.broadcast_arrays(ints(tails), ints(heads), ints(caps))))
        return first + np.arange(len(self._blocks[-1][0]))

    def _start(self, people: Ints, slots: Ints) -> Ints:
        """The node from which each of these people takes a place in that slot."""
        if not self._in_slot.size:
            return self.applicant_nodes[people]
        in_slot = self._in_slot[people, np.maximum(slots, 0)]
        return np.where(slots < 0, self.applicant_nodes[people], in_slot)

    def _add_crowds(self) -> None:
        pool, order = self.pool, sorted_by(self._places)
        crowds = Crowds(pool, sorted_by(self.applicant_nodes).tolist())
        if len(crowds.people) * len(order) > MOST_LISTED_PAIRS:
            raise InputError("There are too many people and places to fill seats for each of them.")
        nodes, entries, exits = self._new_nodes(np.arange(len(crowds.people))).tolist(), [], []
        for node, (crowd, people) in zip(nodes, crowds.people.items(), strict=True):
            places = order if crowd.slot == ANY_SLOT else order[pool.slot[order] == crowd.slot]
            places = places[~np.isin(places, crowd.barred)] if crowd.barred else places
            entries += [(person, crowd.slot, node) for person in people]
            exits.append(np.stack(np.broadcast_arrays(node, people[0], len(people), places)))
        self._joiners, slots, heads = ints(entries).reshape(-1, 3).T
        room = pool.wants[self._joiners]
        self._joining = self._add(self._start(self._joiners, slots), heads, room)
        tails, owners, sizes, places = np.hstack([np.empty((4, 0), np.int64), *exits])
        seats = self._add(tails, self._places[places], sizes)
        self.seat_arcs = np.append(self.seat_arcs, seats)
        self.owners, self.places = np.append(self.owners, owners), np.append(self.places, places)
        if crowds.teams:
            shared = [node for node, c in zip(nodes, crowds.people, strict=True) if c.own is None]
            self.shared_seats = seats[np.isin(tails, shared)].tolist()
            self._bind_teams(crowds, np.split(seats, np.searchsorted(tails, nodes[1:])))

    def _bind_teams(self, crowds: Crowds, exits: list[Ints]) -> None:
        """`exits` are the seat arcs of each crowd."""
        entries = [(crowd, person) for crowd, people in crowds.people.items() for person in people]
        joining = dict(zip(entries, self._joining.tolist(), strict=True))
        self.astray = {person: joining[crowd, person] for person, crowd in crowds.strays.items()}
        self.alike = [[joining[c, person] for person, c in team.items()] for team in crowds.teams]
        by_kind: dict[tuple[Crowd, ...], Ints] = {}
        for crowd, arcs in zip(crowds.people, exits, strict=True):
            if crowd.team:
                table = by_kind.setdefault(
                    crowd.team, np.full((len(self._places), len(crowd.team)), -1)
                )
                places = self.places[np.searchsorted(self.seat_arcs, arcs)]
                table[self._places[places] - self._places.min(), crowd.position] = arcs
        self.alike += [arcs for table in by_kind.values() for arcs in table.tolist()]

    def _forbid(self) -> None:
        width = len(self._places)
        forbidden = [
            (ints(rule.who.members)[:, None] * width + ints(self.pool.scope(rule))).ravel()
            for rule in self.pool.musts
            if rule.kind.id == "forbid"
        ]
        if forbidden:
            barred = np.isin(self.owners * width + self.places, np.concatenate(forbidden))
            self.caps[self.seat_arcs[barred]] = 0
