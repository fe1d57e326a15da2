"""Goals for teachers who each use a seat in both of their subjects at one school."""

from collections import defaultdict
from typing import Annotated, Any

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Flags, ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model, total, weighted_sum
from solvers.one_sided.instance import (
    NO_MINIMUMS,
    NO_SUPERVISORS,
    NOTHING_BUT_RULES,
    ONE_PLACE_EACH,
    Pool,
)
from solvers.one_sided.serial import ORDER, Order, choosing_order
from solvers.one_sided.subjects import SEATS_TABLE

_IN_ALL = -2
NEEDS = (
    Requirement(
        'columns "subject 1" and "subject 2", with seats by school and subject',
        lambda pool: pool.subjects is not None,
    ),
    Requirement(
        "data without rules or partners",
        lambda pool: all(rule.table == SEATS_TABLE for rule in pool.rules),
        without=("rules",),
    ),
    *NOTHING_BUT_RULES,
    NO_SUPERVISORS,
    NO_MINIMUMS,
    ONE_PLACE_EACH,
)
RANKED = Requirement(
    "the schools' lists of teachers, or a column of priorities",
    lambda pool: pool.school_ranks is not None,
)

Seat = tuple[int, int]
"""A school and a subject, or a school and `_IN_ALL` for its limit on teachers."""


@algorithm(
    "most-teachers",
    title="Most teachers placed",
    when="The usual choice for teachers of two subjects: the most placed, then the best ranks.",
    method="An integer program with a row for each school and subject",
    source="The model is from Cechlárová, 2015",
    guarantees=("largest", "least-rank-sum"),
    requires=NEEDS,
    order=130,
    offered="if it fits",
)
def most_teachers(pool: Pool, run: Run) -> Outcome[Matching]:
    """Place the most teachers, and then make the sum of their ranks as low as can be.

    A teacher needs a seat in both subjects at one school, which a flow cannot state. So CP-SAT
    solves a model with a variable for each listed pair. That can take exponential time. If stopped,
    it returns the better of its best and a run of `teachers_in_turn`.
    """
    return _Model(pool, run).best(_in_turn(pool, Run(run.seed), "random"))


@algorithm(
    "stable-teachers",
    title="Most teachers, and stable",
    when="When schools rank the teachers, and none may be passed over. There may be no such way.",
    method="An integer program with a row for each pair that could block",
    guarantees=("no-teacher-blocks", "largest-unblocked"),
    requires=(*NEEDS, RANKED),
    order=140,
    offered="if it fits",
)
def stable_teachers(pool: Pool, run: Run) -> Outcome[Matching]:
    """Place the most teachers so that none prefers a school that would take them, if possible.

    It adds a condition for each listed pair to the model of `most_teachers`, and reports when no
    such placement exists. The conditions grow with the square of a school's applicants, and the
    search can take exponential time.
    """
    model = _Model(pool, run)
    model.forbid_blocking()
    return model.best(None)


@algorithm(
    "teachers-in-turn",
    title="Teachers choose in turn",
    when="A simple rule to compare with. It is stable if all schools rank teachers in its order.",
    method="Serial choice of a school with a seat in both subjects",
    guarantees=("a-third",),
    requires=NEEDS,
    order=150,
    offered="if it fits",
)
def teachers_in_turn(
    pool: Pool, run: Run, *, order: Annotated[Order, ORDER] = "priority"
) -> Outcome[Matching]:
    """Let each teacher in turn take their best school with a seat in both subjects.

    It places at least a third as many teachers as the most possible. It takes a sort of the listed
    pairs and one pass over them.
    """
    return Outcome(pool.matching(_in_turn(pool, run, order)))


def _seats_used(pool: Pool) -> tuple[list[list[Seat]], dict[Seat, int]]:
    """What each pair would use of the seats that can run short, and how many there are."""
    assert pool.subjects is not None
    names, taught = pool.subjects.names, pool.subjects.of_teacher[pool.lists.owners].tolist()
    room = {(school, _IN_ALL): n for school, n in enumerate(pool.survey.capacities.tolist())}
    room |= {(r.scope.members[0], names.index(r.who.names[0])): r.number for r in pool.rules}
    used = [
        [(school, subject) for subject in (_IN_ALL, *own) if (school, subject) in room]
        for school, own in zip(pool.lists.options.tolist(), taught, strict=True)
    ]
    return used, room


def _in_turn(pool: Pool, run: Run, order: Order) -> Flags:
    lists, (used, room) = pool.lists, _seats_used(pool)
    turns = sorted_by(choosing_order(pool, run, order))
    if lists.has_ties:
        run.name_lottery()
    tickets, placed = run.lottery(pool.survey.places), set[int]()
    held = np.zeros(pool.pair_count, bool)
    for pair in sorted_by(turns[lists.owners], lists.ranks, tickets[lists.options]).tolist():
        if (teacher := int(lists.owners[pair])) not in placed and all(map(room.get, used[pair])):
            held[pair] = True
            placed.add(teacher)
            for seat in used[pair]:
                room[seat] -= 1
    return held


class _Model:
    def __init__(self, pool: Pool, run: Run) -> None:
        lists, self._pool, self._run, self._model = pool.lists, pool, run, new_model()
        people, places = run.lottery(pool.survey.applicants), run.lottery(pool.survey.places)
        order = sorted_by(people[lists.owners], lists.ranks, places[lists.options]).tolist()
        self._chosen = {pair: self._model.new_bool_var("") for pair in order}
        self._used, self._room = _seats_used(pool)
        self._of_teacher, self._of_seat = defaultdict(list), defaultdict(list)
        for pair in order:
            self._of_teacher[lists.owners[pair]].append(pair)
            for seat in self._used[pair]:
                self._of_seat[seat].append(pair)
        for pairs in self._of_teacher.values():
            self._model.add(self._count(pairs) <= 1)
        for seat, pairs in self._of_seat.items():
            self._model.add(self._count(pairs) <= self._room[seat])

    def forbid_blocking(self) -> None:
        """A teacher does as well elsewhere, or some seat that they need is kept from them.

        That is a subject, or the whole school, filled by those whom it ranks at least as high.
        """
        lists, standing = self._pool.lists, self._pool.school_ranks
        assert standing is not None
        for pair in self._chosen:
            own = self._of_teacher[lists.owners[pair]]
            excuses = [self._chosen[p] for p in own if lists.ranks[p] <= lists.ranks[pair]]
            for seat in self._used[pair]:
                rivals = [p for p in self._of_seat[seat] if standing[p] <= standing[pair]]
                if len(rivals) > self._room[seat]:
                    excuses.append(self._model.new_bool_var(""))
                    filled = self._count([p for p in rivals if p != pair])
                    self._model.add(filled >= self._room[seat] * excuses[-1])
            self._model.add_bool_or(excuses)

    def best(self, start: Flags | None) -> Outcome[Matching]:
        """The most teachers, and then the least sum of ranks."""
        pool, ranks = self._pool, self._pool.lists.ranks
        worth = 1 + len(pool.lists) * int(ranks.max(initial=0)) - ranks
        variables = list(self._chosen.values())
        self._model.maximize(weighted_sum(variables, worth[ints(list(self._chosen))].tolist()))
        found = solve_model(self._model, self._run, options={"linearization_level": 2})
        if found.status == "none_exists":
            reason = (
                "However the teachers are placed, one of them would rather be at a school that "
                "would take them in both subjects."
            )
            return Outcome(None, "none_exists", reason=reason)
        known = [] if start is None else [start]
        if found.status != "timeout":
            indices = ints([self._chosen[pair].index for pair in range(pool.pair_count)])
            known.insert(0, found.values[indices] > 0)
        if not known:
            return Outcome(None, "timeout")
        self._run.name_lottery()
        held = max(known, key=lambda pairs: int(worth[pairs].sum()))
        return Outcome(pool.matching(held), "optimal" if found.status == "optimal" else "feasible")

    def _count(self, pairs: list[int]) -> Any:
        return total([self._chosen[pair] for pair in pairs])
