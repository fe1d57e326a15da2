"""Whether a pair that a matching leaves apart could have been together, and if not, why."""

from functools import cached_property
from typing import Literal

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.two_sided.blocking import Stability
from solvers.two_sided.blocks import Blocks
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import is_classic
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.repair import loads, without
from solvers.two_sided.sides import favouring

Unknown = Literal["unknown"]

_MOST_PAIRS_SEARCHED = 2_000


class Alternatives:
    """Other matchings than that of `state`. Once the run stops, nothing more is found out."""

    def __init__(self, state: Stability, run: Run) -> None:
        self._state, self._market, self._run = state, state.market, run
        self._held = state.held

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self._state)

    @cached_property
    def follows_a_tie_break(self) -> bool:
        """Whether the matching is stable and valid, as one way of breaking the ties would be."""
        by_chance = not self._market.policy.has_leanings
        return by_chance and self._valid and not len(self._state.blocking())

    def short_places(self, held: Flags) -> Ints:
        minimums = self._market.survey.minimums
        return np.flatnonzero(loads(self._market.place, held, minimums) < minimums)

    def minimums_against(self, pair: int) -> list[int]:
        """Places whose minimums this matching meets, and none with the pair can; else empty."""
        if not self._market.survey.minimums.any() or not self._valid or self._run.should_stop():
            return []
        rest = without(self._market, self._only(pair))
        return [int(place) for place in Filling(rest, Run()).unfillable()]

    def stable_with(self, pair: int, minimums: bool) -> Flags | Unknown | None:
        """A stable matching that has the pair, and meets the minimums if asked to."""
        market, run = self._market, self._run
        if run.should_stop():
            return "unknown"
        rivals = (market.place == market.place[pair]) | (market.applicant == market.applicant[pair])
        favoured = (self._held & ~rivals) | self._only(pair)
        held = best_for_applicants(favouring(market, favoured), Run())
        if held[pair] and not (minimums and len(self.short_places(held))):
            return held
        if len(held) > _MOST_PAIRS_SEARCHED:
            return "unknown"

        from solvers.two_sided.limits.program import StabilityProgram

        model = StabilityProgram(market, np.arange(len(held)), held, run)
        model.forbid_blocking()
        model.program.require(model.chosen[pair] >= 1)
        if minimums:
            model.meet_minimums()
        solved = model.program.solve(model.chosen[pair], run)
        if solved.status == "none_exists":
            return None
        return model.held(solved) if solved.values else "unknown"

    @cached_property
    def _valid(self) -> bool:
        """Nothing is found out under couples, quotas or optional places."""
        state = self._state
        if not is_classic(self._market):
            return False
        sides = filter(None, (state.applicants, state.places, state.supervisors))
        within = all((side.loads <= side.capacities).all() for side in sides)
        return within and bool((state.pairs >= 0).all()) and not len(self.short_places(self._held))

    def _only(self, pair: int) -> Flags:
        return np.arange(len(self._held)) == pair
