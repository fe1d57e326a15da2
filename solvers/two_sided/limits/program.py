"""Weak stability as an integer program, for any ties, limits and capacities."""

from collections import defaultdict

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.engines.programs import Expression, Program, Solved, Variable, total, whole_bound
from solvers.two_sided.instance import Market, Size
from solvers.two_sided.limits.filling import Filling

MOST_PROGRAM_PAIRS = 20_000
"""Beyond this, the program takes longer to build than a user waits, and is not solved anyway."""


class StabilityProgram:
    """A binary `chosen` for each pair, with the values of every variable for a known matching.

    A pair does not block if it is chosen, or if an agent of it is full of pairs at least as good.
    `order` lists the pairs as the solver should meet them.
    """

    def __init__(self, market: Market, order: Ints, known: Flags, run: Run) -> None:
        self.market, self.program = market, Program()
        self.start: dict[Variable, float] = {}
        self._run, self._order = run, order.tolist()
        self.chosen = {pair: self._variable(known[pair]) for pair in self._order}
        self._excuses: dict[int, list[Variable]] = {p: [x] for p, x in self.chosen.items()}
        survey = market.survey
        self._limit(market.applicant, market.applicant_rank, survey.applicant_capacities)
        self._limit(market.place, market.place_rank, survey.capacities)
        if survey.supervisors:
            self._limit(market.supervisor, market.place_rank, survey.supervisors.capacities, True)

    def load(self, place: int) -> Expression:
        span = self.market.place_lists.entries(place)
        return total(self.chosen[pair] for pair in self.market.by_place[span].tolist())

    def meet_minimums(self) -> None:
        for place in dict.fromkeys(self.market.place[self._order].tolist()):
            if minimum := int(self.market.survey.minimums[place]):
                self.program.require(self.load(place) >= minimum)

    def count_people(self) -> Expression:
        """It may count too few, so it is for maximising."""
        own: dict[int, list[Variable]] = defaultdict(list)
        for pair, chosen in self.chosen.items():
            own[int(self.market.applicant[pair])].append(chosen)
        placed = []
        for pairs in own.values():
            placed.append(self._variable(any(self.start[chosen] for chosen in pairs)))
            self.program.require(placed[-1] <= total(pairs))
        return total(placed)

    def forbid_blocking(self) -> None:
        for excuses in self._excuses.values():
            self.program.require(total(excuses) >= 1)

    def count_blocking(self) -> Expression:
        blocking = []
        for excuses in self._excuses.values():
            if self._run.should_stop():
                break
            blocking.append(self._variable(not any(self.start[each] for each in excuses)))
            self.program.require(total([*excuses, blocking[-1]]) >= 1)
        return total(blocking)

    def held(self, solved: Solved) -> Flags:
        return np.array(
            [solved.chosen(self.chosen[pair]) for pair in range(len(self.chosen))], bool
        )

    def _variable(self, value: float, high: int = 1, whole: bool = True) -> Variable:
        variable = self.program.variable(0, high, whole)
        self.start[variable] = float(value)
        return variable

    def _limit(self, owner: Ints, rank: Ints, capacities: Ints, supervisors: bool = False) -> None:
        """Keep each owner within its capacity, and excuse the pairs that it is too full for."""
        tiers: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for pair in self._order:
            if owner[pair] >= 0:
                tiers[int(owner[pair])][int(rank[pair])].append(pair)
        for agent, by_rank in tiers.items():
            if self._run.should_stop():
                return
            capacity, load, value, seen = int(capacities[agent]), [], 0.0, 0
            for _, pairs in sorted(by_rank.items()):
                load += [self.chosen[pair] for pair in pairs]
                value += sum(self.start[self.chosen[pair]] for pair in pairs)
                if (seen := seen + len(pairs)) < capacity:
                    continue
                # A running total keeps the program linear in the number of pairs.
                so_far = self._variable(value, capacity, whole=False)
                self.program.require(so_far == total(load))
                load, full = [so_far], so_far
                if capacity != 1:
                    full = self._variable(value >= capacity)
                    self.program.require(capacity * full <= so_far)
                for pair in pairs:
                    self._excuses[pair].append(
                        self._unless_own(pair, full) if supervisors else full
                    )

    def _unless_own(self, pair: int, full: Variable) -> Variable:
        """A full supervisor is no excuse if the applicant would only move between their places."""
        market = self.market
        span = market.lists.entries(market.applicant[pair])
        others = np.arange(span.start, span.stop)
        others = others[
            (market.supervisor[others] == market.supervisor[pair])
            & (market.applicant_rank[others] > market.applicant_rank[pair])
            & (market.place_rank[others] >= market.place_rank[pair])
        ]
        if not len(others):
            return full
        lower = [self.chosen[other] for other in others.tolist()]
        excuse = self._variable(self.start[full] and not any(self.start[x] for x in lower))
        self.program.require(excuse <= full)
        for chosen in lower:
            self.program.require(excuse + chosen <= 1)
        return excuse


def most_placed(
    filling: Filling, known: Flags, bound: Size, faults: int, run: Run, nodes: int | None = None
) -> tuple[Flags, Size] | None:
    """The largest matching found that meets the minimums with at most `faults` blocking pairs.

    It comes with a bound on the size of any such, and is `known` if the search, of at most so many
    `nodes`, found nothing. None says that there is no such matching.
    """
    market = filling.market
    model = StabilityProgram(market, filling.order, known, run)
    model.meet_minimums()
    if faults:
        model.program.require(model.count_blocking() <= faults)
    else:
        model.forbid_blocking()
    pairs = total(model.chosen.values())
    # With several places each, one more person outweighs any number of pairs.
    weight = len(market.place) + 1 if (market.survey.applicant_capacities > 1).any() else 0
    solved = model.program.solve(
        pairs + weight * model.count_people() if weight else pairs,
        run,
        maximise=True,
        start=model.start,
        options={"mip_max_nodes": nodes} if nodes else None,
    )
    if solved.status == "none_exists":
        return None
    held = model.held(solved) if solved.values else known
    if solved.status == "optimal":
        return held, market.size(held)
    if solved.bound is not None:
        most = whole_bound(solved.bound, maximise=True)
        bound = min(bound, divmod(most, weight) if weight else (most, most))
    return held, bound
