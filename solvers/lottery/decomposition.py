"""Any chances as a lottery over matchings (Birkhoff and von Neumann), in exact integers."""

import heapq
import math
from collections import deque
from collections.abc import Iterator
from fractions import Fraction

from solvers.core.arrays import by_name, sorted_by
from solvers.lottery.chances import NOTHING, Chances, Part
from solvers.one_sided import Pool


def decomposition(pool: Pool, chances: Chances) -> Iterator[Part]:
    """Matchings whose weights add up to 1 and give exactly these chances, which must be valid.

    The mechanism's own are used if it has them, since another choice could include inefficient
    ones. A part's `places` may change when the next part is asked for: copy it to keep it.
    """
    if chances.parts is None:
        return _Timetable(pool, chances).parts()
    applicants, names = (
        sorted_by(by_name(pool.survey.applicants)).tolist(),
        (*pool.survey.places, ""),
    )
    return iter(
        sorted(chances.parts, key=lambda p: (-p.weight, [names[p.places[a]] for a in applicants]))
    )


class _Timetable:
    """Everyone sits somewhere from time 0 to `total`, at each place for as long as their chance.

    A filler for each place rounds its load up to whole seats, and NOTHING seats the rest, so every
    seat is always taken. Whenever someone's time at a place ends, an augmenting path reseats them.
    People are numbered, and places tried, in order of name.
    """

    def __init__(self, pool: Pool, chances: Chances) -> None:
        self.applicants: list[int] = sorted_by(by_name(pool.survey.applicants)).tolist()
        self.total, self.left, loads = _whole_amounts(pool, chances)
        self.room = {place: -(-load // self.total) for place, load in loads.items()}
        self.left += [{p: -load % self.total} for p, load in loads.items() if load % self.total]
        self.room[NOTHING] = len(self.left) - sum(self.room.values())
        for amounts in self.left:
            if rest := self.total - sum(amounts.values()):
                amounts[NOTHING] = rest
        self.sitting: dict[int, dict[int, None]] = {place: {} for place in self.room}
        self.seat: dict[int, tuple[int, int]] = {}
        self.endings: list[tuple[int, int, int]] = []
        self.places = [NOTHING] * len(self.applicants)
        self.now = 0

    def parts(self) -> Iterator[Part]:
        standing = list(range(len(self.left)))
        while self.now < self.total:
            for person in standing:
                self._reseat(person)
            began, standing, self.now = self.now, [], self.total
            while self.endings and self.endings[0][0] <= self.now:
                end, person, place = heapq.heappop(self.endings)
                if self.seat.get(person) == (place, end):
                    self.now = end
                    standing.append(person)
                    self._rise(person)
            yield Part(Fraction(self.now - began, self.total), self.places)

    def _rise(self, person: int) -> None:
        place, end = self.seat.pop(person)
        del self.sitting[place][person]
        self.room[place] += 1
        self.left[person][place] = end - self.now
        if end == self.now:
            del self.left[person][place]

    def _reseat(self, first: int) -> None:
        wanted_by: dict[int, int] = {}
        for place in self._search(first, wanted_by):
            if self.room[place]:
                break
        while True:
            person = wanted_by[place]
            before = self.seat.get(person)
            if before:
                self._rise(person)
            self._sit(person, place)
            if not before:
                return
            place = before[0]

    def _search(self, first: int, wanted_by: dict[int, int]) -> Iterator[int]:
        """Places in breadth-first order, noting who could move to each."""
        queue = deque([{first: None}])
        while queue:
            for person in queue.popleft():
                for place in self.left[person]:
                    if place not in wanted_by:
                        wanted_by[place] = person
                        queue.append(self.sitting[place])
                        yield place

    def _sit(self, person: int, place: int) -> None:
        end = self.now + self.left[person][place]
        self.seat[person], self.sitting[place][person] = (place, end), None
        self.room[place] -= 1
        heapq.heappush(self.endings, (end, person, place))
        if person < len(self.applicants):
            self.places[self.applicants[person]] = place


def _whole_amounts(
    pool: Pool, chances: Chances
) -> tuple[int, list[dict[int, int]], dict[int, int]]:
    """A common denominator, each applicant's chances over it, and each place's load."""
    survey, pairs = pool.survey, chances.pairs
    people, places = by_name(survey.applicants)[pairs.applicants], pairs.places.tolist()
    denominators = {chance.denominator for chance in chances.exact}
    total = math.lcm(*denominators)
    factors = {denominator: total // denominator for denominator in denominators}
    amounts: list[dict[int, int]] = [{} for _ in survey.applicants]
    loads: dict[int, int] = {}
    for pair in sorted_by(by_name(survey.places)[pairs.places]).tolist():
        chance, place = chances.exact[pair], places[pair]
        amounts[people[pair]][place] = amount = chance.numerator * factors[chance.denominator]
        loads[place] = loads.get(place, 0) + amount
    # Typed decimals may add up to a hair over a limit, and are then all scaled down by that hair.
    fullest = (-(-load // int(survey.capacities[place])) for place, load in loads.items())
    return max([total, *fullest, *(sum(own.values()) for own in amounts)]), amounts, loads
