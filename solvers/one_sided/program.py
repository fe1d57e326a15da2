"""The network as a model in whole numbers, with what a flow cannot say: closing, and rules."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.engines.indexed import IndexedModel, Terms
from solvers.one_sided.network import HUB, Network
from solvers.rules import Rule


class Program:
    """The valid allocations that agree with `flow` on all but the `free` arcs.

    An arc that may carry flow is a variable. A seat is the variable of an arc into a place.
    Variables and rows are made in the order of the lottery, so that row order favours nobody.
    """

    def __init__(self, network: Network, free: Flags, flow: Ints) -> None:
        self.network, self.pool, self.model = network, network.pool, IndexedModel()
        self._arcs = network.in_order[(free | (flow > 0))[network.in_order]]
        self.variables = np.full(len(flow), -1)
        self.variables[self._arcs] = np.arange(len(self._arcs))
        least, most = np.where(free, 0, flow), np.where(free, network.caps, flow)
        self.model.ranges += zip(least[self._arcs].tolist(), most[self._arcs].tolist(), strict=True)
        self._conserve()
        self._keep_teams_side_by_side()
        self._shared = set(self.variables[network.shared_seats].tolist())
        self._of_person: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.at_place: dict[int, list[int]] = defaultdict(list)
        seats = np.stack([self.variables[network.seat_arcs], network.owners, network.places])
        for seat, person, place in sorted(seats[:, seats[0] >= 0].T.tolist()):
            self._of_person[person].append((place, seat))
            self.at_place[place].append(seat)
        self._runs: dict[int, int] = {}
        self._condition: int | None = None
        for place in network.places_in_turn(np.flatnonzero(self.pool.survey.may_close).tolist()):
            least_load = min(self.pool.survey.minimums[place], self.pool.seats[place] + 1)
            self.at_least(0, self.load(place) | {self.runs(place): -int(least_load)})
        for rule in self.rules_in_turn(self.pool.musts):
            rule.kind.constrain(self, rule)

    def rules_in_turn(self, rules: Iterable[Rule]) -> list[Rule]:
        def key(rule: Rule) -> tuple[object, ...]:
            people = sorted(self.network.applicant_nodes[list(rule.who.members)].tolist())
            return people, rule.kind.id, sorted(rule.scope.names), rule.number

        return sorted(rules, key=key)

    def on(self, arcs: Ints, gains: Ints | int = 1) -> dict[int, int]:
        """The flow on these arcs, each times its gain."""
        variables, gains = self.variables[arcs], np.broadcast_to(gains, len(arcs))
        used = (variables >= 0) & (gains != 0)
        return dict(sorted(zip(variables[used].tolist(), gains[used].tolist(), strict=True)))

    def load(self, place: int) -> dict[int, int]:
        return self.on(ints([self.network.minimum_arcs[place], self.network.further_arcs[place]]))

    def seats(self, rule: Rule, people: Iterable[int]) -> dict[int, list[int]]:
        """These people's seats at each place of the rule where they can have any."""
        found, named = defaultdict(list), set(rule.scope.members)
        for person in self.network.people_in_turn(people):
            for place, seat in self._of_person[person]:
                if place in named or not rule.scope.names:
                    found[place].append(seat)
        return found

    def own_seats(self, rule: Rule, person: int) -> dict[int, list[int]]:
        """Without the seats of any crowd for which this person only stands."""
        seats = self.seats(rule, [person]).items()
        own = {place: [seat for seat in some if seat not in self._shared] for place, some in seats}
        return {place: some for place, some in own.items() if some}

    def runs(self, place: int) -> int:
        """A variable that is 1 if the place has anyone."""
        if place not in self._runs:
            runs = self._runs[place] = self.any_of(self.at_place[place])
            self.model.require(
                {runs: int(self.pool.seats[place])} | dict.fromkeys(self.load(place), -1), 0
            )
        return self._runs[place]

    def any_of(self, seats: Sequence[int]) -> int:
        """A variable that is 1 if any of the seats is taken. A row each keeps the bound close."""
        taken = self.model.decision()
        for seat in seats:
            self.model.require({taken: self.model.ranges[seat][1], seat: -1}, 0)
        return taken

    def at_least(self, least: int, terms: Terms) -> None:
        if self._condition is None:
            self.model.require(terms, least)
        else:
            self.model.require_if(self._condition, terms, least)

    def at_most(self, most: int, terms: Terms) -> None:
        self.at_least(-most, {variable: -n for variable, n in terms.items()})

    def wish(self, rule: Rule) -> int:
        """A variable that is 1 only if the rule is kept."""
        kept = self._condition = self.model.decision()
        rule.kind.constrain(self, rule)
        self._condition = None
        return kept

    def matching(self, values: Ints) -> Matching:
        flow = np.zeros(len(self.variables), np.int64)
        flow[self._arcs] = values[: len(self._arcs)]
        return self.network.matching(flow)

    def _keep_teams_side_by_side(self) -> None:
        for arcs in self.network.alike:
            for one, other in pairwise(-1 if arc < 0 else self.variables.item(arc) for arc in arcs):
                if terms := {v: n for v, n in ((one, 1), (other, -1)) if v >= 0}:
                    self.model.require(terms, 0, 0)

    def _conserve(self) -> None:
        balances: dict[int, dict[int, int]] = defaultdict(dict)
        _, tails, heads, _ = self.network.part(self._arcs)
        for variable, (tail, head) in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
            balances[tail][variable], balances[head][variable] = -1, 1
        for node in sorted(balances.keys() - {HUB}):
            self.model.require(balances[node], 0, 0)
