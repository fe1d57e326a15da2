"""The stable matchings one by one, for a person to look through."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.audit import LazyRows, Row
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.two_sided.instance import Market
from solvers.two_sided.lattice.counting import Census
from solvers.two_sided.lattice.rotations import Rotations

MOST_LISTED = 2000
_MOST_CELLS = 4_000_000


@dataclass(frozen=True, eq=False)
class Lattice:
    """Row i of `taken` has the rotations of a stable matching, in order of the applicants' ranks.

    Where there are too many to list, they are an even spread, with both sides' best.
    """

    census: Census
    taken: Flags
    mean_ranks: Floats
    place_mean_ranks: Floats

    @classmethod
    def of(cls, market: Market, run: Run) -> "Lattice":
        rotations = Rotations.of(market, run)
        census = Census.of(rotations, run)
        listed = min(census.count, MOST_LISTED, 2 + _MOST_CELLS // (len(rotations) + 1))
        spread = [i * (census.count - 1) // max(listed - 1, 1) for i in range(listed)]
        taken = np.array([census.taken(index) for index in spread])
        if not census.is_whole:
            taken = np.vstack([taken, np.ones(len(rotations), bool)])

        def mean(ranks: Ints) -> Floats:
            sums = ranks[rotations.first].sum() + taken @ rotations.changes(ranks)
            return sums / max(np.count_nonzero(rotations.first), 1)

        mine, theirs = mean(market.applicant_rank), mean(market.place_rank)
        order = np.lexsort((-theirs, mine))
        return cls(census, taken[order], mine[order], theirs[order])

    def __len__(self) -> int:
        return len(self.taken)

    @property
    def rotations(self) -> Rotations:
        return self.census.rotations

    @property
    def is_whole(self) -> bool:
        return self.census.is_whole and len(self) == self.census.count

    def matching(self, index: int) -> Matching:
        return self.rotations.market.matching(self.rotations.held(self.taken[index]))

    def index_of(self, matching: Matching) -> int | None:
        """Where this matching is in the list, if it is."""
        rotations, market = self.rotations, self.rotations.market
        pairs = market.lists.find(matching.applicants, matching.places)
        # A rotation has been taken if its first applicant has gone as far down as it leads.
        lowest = np.full(len(market.survey.applicants), -1)
        depth = np.append(rotations.depths, -1)
        np.maximum.at(lowest, matching.applicants, depth[pairs])
        leads = rotations.gained[rotations.starts[:-1]]
        taken = lowest[market.applicant[leads]] >= depth[leads]
        if not np.array_equal(np.flatnonzero(rotations.held(taken)), np.sort(pairs)):
            return None
        return next(iter(np.flatnonzero((self.taken == taken).all(axis=1)).tolist()), None)

    def covers(self) -> list[tuple[int, int, int]]:
        """Each two listed matchings that are one rotation apart, and that rotation."""
        index_of = {row.tobytes(): index for index, row in enumerate(self.taken)}
        singles = np.eye(len(self.rotations), dtype=bool)
        return [
            (upper, lower, rotation)
            for upper, row in enumerate(self.taken)
            for rotation in np.flatnonzero(~row).tolist()
            if (lower := index_of.get((row | singles[rotation]).tobytes())) is not None
        ]

    def differences(self, matching: Matching, index: int) -> list[Row]:
        """The applicants who have other places in the listed matching than in the given one."""
        survey = self.rotations.market.survey
        before, after = set(matching.pairs()), set(self.matching(index).pairs())
        rows: dict[int, Row] = {}
        for column, pairs in (("leaves", before - after), ("gets", after - before)):
            for applicant, place in sorted(pairs):
                blank = {"applicant": survey.applicants[applicant], "leaves": [], "gets": []}
                rows.setdefault(applicant, blank)[column].append(survey.places[place])
        return [rows[applicant] for applicant in sorted(rows)]


def rotation_rows(rotations: Rotations) -> LazyRows:
    """A row a rotation, numbered from 1."""
    market = rotations.market
    applicants, places = market.survey.applicants, market.survey.places
    mine, theirs = rotations.changes(market.applicant_rank), rotations.changes(market.place_rank)

    def row(number: int) -> Row:
        span = slice(rotations.starts[number], rotations.starts[number + 1])
        moves = [
            f"{applicants[market.applicant[old]]} from {places[market.place[old]]} "
            f"to {places[market.place[new]]}"
            for old, new in zip(rotations.lost[span], rotations.gained[span], strict=True)
        ]
        return {
            "rotation": number + 1,
            "comes after": sorted((rotations.earlier[rotations.later == number] + 1).tolist()),
            "applicants' ranks": int(mine[number]),
            "places' ranks": int(theirs[number]),
            "moves": joined(moves),
        }

    return LazyRows(len(rotations), row)


def direct_precedences(rotations: Rotations) -> list[tuple[int, int]]:
    """The arcs of the poset that no chain of others implies."""
    import networkx as nx

    return sorted(nx.transitive_reduction(nx.DiGraph(rotations.arcs)).edges)
