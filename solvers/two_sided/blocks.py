"""Everything that blocks a matching: pairs, couples' better choices, and places that do not run."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.audit import LazyRows, Row
from solvers.core.words import counted, joined
from solvers.two_sided.blocking import Notion, Stability
from solvers.two_sided.choice.cut_offs import chooses_both
from solvers.two_sided.policy import NOWHERE

_UNPLACED = (NOWHERE, NOWHERE)


class Blocks:
    """`choices` are couples and positions in their lists. Each of the three kinds counts as one.

    A couple blocks with a better choice if each partner is there already, stays unplaced, or would
    be taken. A closed place blocks if at least its minimum of applicants would move there, within
    its ceilings. `keen` has the pairs of all who would, for every closed place.

    With contracts or neighbours, the review's `moves` take the place of all these.
    """

    def __init__(self, state: Stability, notion: Notion = "weak") -> None:
        market, willing = state.market, ints([]) if state.review else state.willing(notion)
        self.moves = state.review.moves() if state.review else []
        self.state, shut = state, state.closed[market.place[willing]]
        self.pairs = willing[~shut]
        self.keen: dict[int, set[int]] = defaultdict(set)
        for pair in willing[shut].tolist():
            self.keen[int(market.place[pair])].add(pair)
        self.choices: list[tuple[int, int]] = []
        for couple, joint in enumerate(market.joint_pairs):
            for position in self.better_choices(couple):
                if (pairs := placed(joint[position])) and self.takes(pairs):
                    waiting = [pair for pair in pairs if state.closed[market.place[pair]]]
                    self.choices += [] if waiting else [(couple, position)]
                    for pair in waiting:
                        self.keen[int(market.place[pair])].add(pair)
        minimums = market.survey.minimums
        self.places = sorted(place for place in self.keen if self.intake(place) >= minimums[place])

    def __len__(self) -> int:
        return len(self.pairs) + len(self.choices) + len(self.places) + len(self.moves)

    def intake(self, place: int) -> int:
        """How many of the keen a closed place's ceilings admit. Being nested, in any order."""
        ceilings = self.state.market.ceilings
        room, taken = ceilings.at(place).copy(), 0
        if not len(room):
            return len(self.keen[place])
        for pair in self.keen[place]:
            counts = ceilings.masks[pair] >> np.arange(len(room)) & 1
            if (room >= counts).all():
                room, taken = room - counts, taken + 1
        return taken

    @cached_property
    def edges(self) -> Ints:
        """The pairs that some block would make."""
        joint = self.state.market.joint_pairs
        more = {
            pair for couple, position in self.choices for pair in placed(joint[couple][position])
        }
        more = more.union(*(self.keen[place] for place in self.places))
        if self.moves:
            made = [pair for move in self.moves for pair in move.pairs]
            return np.unique(self.state.market.numbers(made))
        return np.append(self.pairs, ints(sorted(k for k in more if not self.state.held[k])))

    def places_of(self, couple: int) -> tuple[int, ...]:
        side, partners = self.state.applicants, self.state.market.policy.couples[couple].partners
        return tuple(next(iter(side.partners[side.rows(p)].tolist()), NOWHERE) for p in partners)

    def rank_of(self, couple: int) -> int | None:
        """That of the couple's present places on their list, if they are on it."""
        has, choices = self.places_of(couple), self.state.market.policy.couples[couple].choices
        return next((choice.rank for choice in choices if choice.places == has), None)

    def off_their_lists(self) -> list[int]:
        couples = range(len(self.state.market.policy.couples))
        return [c for c in couples if self.rank_of(c) is None and self.places_of(c) != _UNPLACED]

    def better_choices(self, couple: int) -> list[int]:
        rank, choices = self.rank_of(couple), self.state.market.policy.couples[couple].choices
        return [n for n, choice in enumerate(choices) if rank is None or choice.rank < rank]

    def takes(self, pairs: Sequence[int]) -> bool:
        """Whether the places would have the partners in these pairs."""
        state, market = self.state, self.state.market
        if len(pairs) == 1 or market.place[pairs[0]] != market.place[pairs[1]]:
            return all(state.held[pair] or state.welcome[pair] > 0 for pair in pairs)
        if not all(state.held[pair] or state.welcome_to_supervisor[pair] > 0 for pair in pairs):
            return False
        place = int(market.place[pairs[0]])
        if market.by_rule[place]:
            return chooses_both(market, state.held, pairs)
        better, worse = sorted(pairs, key=lambda pair: market.place_rank[pair])
        rows, seats = state.places.rows(place), market.survey.capacities[place]
        others = state.places.ranks[rows[~np.isin(state.pairs[rows], pairs)]]
        ahead_of_better, ahead_of_worse = (
            (others <= market.place_rank[k]).sum() for k in (better, worse)
        )
        if market.policy.couple_rule == "choice" or state.held[better]:
            return bool(ahead_of_worse <= seats - 2)
        return bool(ahead_of_better <= seats - 2 and ahead_of_worse <= seats - 1)

    def evidence(self, by_gain: bool = False) -> LazyRows:
        singles = self.state.evidence(self.by_gain() if by_gain else self.pairs)

        def row(index: int) -> Row:
            if self.moves:
                return self.moves[index].row
            if index < len(singles):
                return singles[index]
            if (index := index - len(singles)) < len(self.choices):
                return self.couple_row(*self.choices[index])
            return self.closed_row(self.places[index - len(self.choices)])

        return LazyRows(len(self), row)

    def by_gain(self) -> Ints:
        """The pairs, first those in which the one who gains less gains most."""
        return self.pairs[np.argsort(-self.gains(), kind="stable")]

    def gains(self) -> Ints:
        """For each blocking pair, the smaller of the two gains in rank.

        An empty seat or no place counts as the rank after the longest list of that side.
        """
        state, market = self.state, self.state.market
        sides = (
            (state.applicants, market.applicant, market.applicant_rank),
            (state.places, market.place, market.place_rank),
        )
        mine, theirs = (
            np.minimum(side.thresholds[owner[self.pairs]], rank.max(initial=0) + 1)
            - rank[self.pairs]
            for side, owner, rank in sides
        )
        return np.minimum(mine, theirs)

    def couple_row(self, couple: int, position: int) -> Row:
        market, rank = self.state.market, self.rank_of(couple)
        own = market.policy.couples[couple]
        who, choice = own.title(market.survey), own.choices[position]
        where, has = (
            places_title(market.survey.places, p) for p in (choice.places, self.places_of(couple))
        )
        now = f"{has} (rank {rank})" if rank else "having no choice of theirs"
        reason = f"{who} prefer {where} (rank {choice.rank}) to {now}, and would be taken there."
        return {"applicant": who, "place": where, "reason": reason}

    def closed_row(self, place: int) -> Row:
        market, survey = self.state.market, self.state.market.survey
        who = joined(sorted(survey.applicants[market.applicant[k]] for k in self.keen[place]))
        reason = (
            f"{survey.places[place]} does not run, yet it needs {survey.minimums[place]:,} and "
            f"{counted(len(self.keen[place]), 'applicant')} would rather have it: {who}."
        )
        return {"applicant": who, "place": survey.places[place], "reason": reason}


def placed(pairs: Sequence[int]) -> list[int]:
    return [pair for pair in pairs if pair != NOWHERE]


def places_title(names: Sequence[str], places: Sequence[int]) -> str:
    if tuple(places) == _UNPLACED:
        return "no places"
    return " + ".join("no place" if place == NOWHERE else names[place] for place in places)
