"""The audit's own model, which checks under rules that nobody can gain unless someone loses."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.indexed import IndexedModel
from solvers.one_sided.instance import Pool
from solvers.rules import Rule

_MOST_PAIRS = 20_000
# Measured in CP-SAT's deterministic time, not by the clock, so that an audit repeats exactly.
_EFFORT = 0.3


def is_undominated(pool: Pool, matching: Matching) -> bool:
    """False if a better allocation exists, or if a short search does not tell.

    Only listed places count as gains and losses. Whoever is kept in a previous place stays.
    """
    ranks = pool.lists.rank_of(matching.applicants, matching.places)
    loads = np.bincount(matching.applicants[ranks > 0], minlength=len(pool.lists))
    unsated = int((loads < pool.wants).sum())
    if pool.pair_count + pool.fill * unsated * len(pool.seats) > _MOST_PAIRS:
        return False
    lots: list[list[int]] = [[] for _ in loads]
    for person, rank in zip(matching.applicants.tolist(), ranks.tolist(), strict=True):
        lots[person] += [rank] if rank else []
    rivals = _Rivals(pool, lots)
    for person, place in set(pool.kept.pairs() if pool.kept else ()) & set(matching.pairs()):
        rivals.require(rivals.seats([person], [place]), 1)
    return rivals.model.solve(Run(), effort=_EFFORT).status == "none_exists"


class _Rivals:
    """The valid allocations in which someone does better than their lot, and nobody worse."""

    def __init__(self, pool: Pool, lots: list[list[int]]) -> None:
        self.model, self._pool = IndexedModel(), pool
        self._own: list[dict[int, int]] = [{} for _ in lots]
        self._at: dict[int, list[int]] = defaultdict(list)
        self._barred = set(pool.ruled_out.pairs() if pool.ruled_out else ())
        worth = dict(entry for each in enumerate(lots) for entry in self._add_person(*each))
        self.model.require(worth, 1 + sum(pool.items + 1 - rank for lot in lots for rank in lot))
        self._runs = [self.model.variable() for _ in pool.seats]
        for place, runs in enumerate(self._runs):
            load = dict.fromkeys(self._at[place], 1)
            self.require(load, int(pool.needed[place]))
            self.require(load | {runs: -int(pool.survey.minimums[place])}, 0)
            self.require(load | {runs: -int(pool.seats[place])}, most=0)
        for supervisor, limit in enumerate(pool.limits.tolist()):
            places = np.flatnonzero(pool.supervisor == supervisor).tolist()
            self.require({seat: 1 for place in places for seat in self._at[place]}, most=limit)
        for rule in pool.musts:
            self._keep(rule)

    def require(self, terms: dict[int, int], least: int = -(2**40), most: int = 2**40) -> None:
        self.model.require(terms, least, most)

    def seats(self, people: Iterable[int], places: Iterable[int]) -> dict[int, int]:
        return {self._own[a][p]: 1 for a in people for p in places if p in self._own[a]}

    def _add_person(self, person: int, lot: list[int]) -> Iterator[tuple[int, int]]:
        """Yields each listed seat with its worth."""
        pool, span, own = self._pool, self._pool.lists.entries(person), self._own[person]
        ranks = dict(np.transpose([pool.lists.options[span], pool.lists.ranks[span]]).tolist())
        sated = len(lot) >= pool.wants[person]
        places = [p for p, rank in ranks.items() if not sated or rank <= max(lot, default=0)]
        free = range(len(pool.seats) if pool.fill and not sated else 0)
        for place in places + [
            p for p in free if p not in ranks and (person, p) not in self._barred
        ]:
            own[place] = self.model.variable()
            self._at[place].append(own[place])
        self.require(self.seats([person], own), most=int(pool.wants[person]))
        for slot in {pool.slot[place] for place in own} - {-1}:
            self.require(self.seats([person], [p for p in own if pool.slot[p] == slot]), most=1)
        for count, rank in enumerate(sorted(lot), 1):
            self.require(self.seats([person], [p for p in places if ranks[p] <= rank]), count)
        yield from ((own[place], pool.items + 1 - ranks[place]) for place in places)

    def _keep(self, rule: Rule) -> None:
        kind, who = rule.kind.id, rule.who.members
        if kind == "pin":
            for places in self._pool.pinned(rule):
                for person in who:
                    self.require(self.seats([person], places), 1)
            return
        for place in self._pool.scope(rule):
            present = self.seats(who, [place])
            if kind == "at-least":
                self.require(present | {self._runs[place]: -min(rule.number, len(who) + 1)}, 0)
            elif present and kind in ("together", "not-alone"):
                some = self.model.variable()
                self.require(present | {some: -len(who)}, most=0)
                self.require(present | {some: -(len(who) if kind == "together" else 2)}, 0)
            elif present:
                self.require(present, most={"apart": 1, "forbid": 0, "at-most": rule.number}[kind])
