"""How a search for a large stable matching starts, and its record of size against time."""

from collections.abc import Callable
from typing import Any

from solvers.core.algorithm import Outcome, Status
from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import strict_sides
from solvers.two_sided.ties.cost import disclose
from solvers.two_sided.ties.lists import Lists, drawn_lists, size_of
from solvers.two_sided.ties.reduction import largest_matching, reduced


class Trace:
    """It begins with the size that a lottery gives, or with 0 if that misses a minimum."""

    def __init__(self, run: Run, size: int, bound: int) -> None:
        self._run = run
        self.size, self.bound = size, bound
        self._points = [self._point("lottery")]
        self.after_note: Callable[[], None] = lambda: None

    def note(self, stage: str, gained: int = 0, tightened: int = 0) -> None:
        """Report progress, and record it if the size rose or the bound fell."""
        self.size += gained
        self.bound -= tightened
        if gained or tightened:
            self._points.append(self._point(stage))
        message = f"{self.size:,} placed, at most {self.bound:,} possible: {stage}"
        self._run.report(None, message)
        self.after_note()

    def outcome(self, market: Market, pairs: Flags | Ints, proved: bool) -> Outcome[Matching]:
        details = {"trace": [*self._points, self._point("end")], **disclose(market, self._run)}
        status: Status = "optimal" if proved else "feasible"
        return Outcome(market.matching(pairs), status, self.bound, details=details)

    def _point(self, stage: str) -> dict[str, Any]:
        return {
            "seconds": self._run.elapsed,
            "size": self.size,
            "bound": self.bound,
            "stage": stage,
        }


def opening(market: Market, run: Run) -> tuple[Lists, Ints, Ints, Trace]:
    """The reduced lists, the lottery's matching, a largest matching, and the trace so far."""
    # A fresh run draws the same lottery as `applicant-optimal`, and adds no warning to this run.
    by_lottery = deferred_acceptance(*strict_sides(market, Run(run.seed)))
    lists = reduced(drawn_lists(market, run), run)
    held, ceiling = lists.held(by_lottery[lists.origin]), largest_matching(lists)
    return lists, held, ceiling, Trace(run, lists.worth(held), size_of(ceiling))
