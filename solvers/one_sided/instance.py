"""A pool of applicants and places, and what algorithms may require of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted
from solvers.rules import Rule


@dataclass(frozen=True, eq=False)
class Slots(ArrayEquality):
    """The times at which places meet, in order of name. `of_place` is -1 for a place without one.

    A place that meets in several slots is one place for each, named as in "Kelp (Monday)".
    """

    names: tuple[str, ...]
    of_place: Ints


@dataclass(frozen=True, eq=False)
class Subjects(ArrayEquality):
    """Teacher t uses a seat in each of `of_teacher[t]`, where -1 is no subject.

    `seats[school, subject]` is how many there are, and `lines` says in which row that stands.
    """

    names: tuple[str, ...]
    of_teacher: Ints
    seats: Ints
    lines: Ints = field(compare=False)

    @property
    def most_teachers(self) -> Ints:
        """How many each school's seats could hold."""
        return ints(self.seats.sum(axis=1) // (2 if (self.of_teacher >= 0).all() else 1))


@dataclass(frozen=True, eq=False)
class Pool(ArrayEquality):
    """A survey in which only the applicants' lists count. Each entry of the lists is a pair.

    With `fill`, people may get places that they did not list, unless those are `ruled_out`. The
    pairs of `previous` are kept where that costs nothing, and those of `kept` whatever it costs.
    `costs` are the planner's, one for each pair.
    """

    survey: Survey
    rules: tuple[Rule, ...] = ()
    slots: Slots | None = None
    fill: bool = False
    ruled_out: Matching | None = None
    previous: Matching | None = None
    kept: Matching | None = None
    costs: Floats | None = None
    subjects: Subjects | None = None
    best_values: dict[int, int | None] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )
    """What `optimum.best_value` has found, by power, so that each audit need not find it again."""

    @property
    def lists(self) -> Preferences:
        return self.survey.applicant_lists

    @cached_property
    def items(self) -> int:
        """The n of the value (n - rank + 1)^k: the number of places, or a larger listed rank."""
        return max(len(self.survey.places), int(self.lists.ranks.max(initial=0)))

    @cached_property
    def tier_begins(self) -> Flags:
        """Whether each pair is the first of its tier in its list."""
        lists = self.lists
        return (np.diff(lists.owners, prepend=-1) != 0) | (np.diff(lists.ranks, prepend=0) != 0)

    @cached_property
    def wants(self) -> Ints:
        """How many places each applicant can take of those open to them."""
        offered = len(self.survey.places) if self.fill else np.diff(self.lists.starts)
        return np.minimum(self.survey.applicant_capacities, offered)

    @cached_property
    def seats(self) -> Ints:
        """How many of those to whom it is open each place can take."""
        listers = np.bincount(self.lists.options, minlength=len(self.survey.places))
        return np.minimum(self.survey.capacities, len(self.lists) if self.fill else listers)

    @cached_property
    def needed(self) -> Ints:
        """How many each place must have in any allocation."""
        return np.where(self.survey.may_close, 0, self.survey.minimums)

    @cached_property
    def slot(self) -> Ints:
        """Each place's slot, or -1."""
        return self.slots.of_place if self.slots else np.full(len(self.survey.places), -1)

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """Each place's name without its slot."""
        endings = [*(f" ({name})" for name in (self.slots.names if self.slots else ())), ""]
        named = zip(self.survey.places, self.slot.tolist(), strict=True)
        return tuple(place.removesuffix(endings[slot]) for place, slot in named)

    @cached_property
    def supervisor(self) -> Ints:
        """Each place's supervisor, or -1."""
        supervisors = self.survey.supervisors
        return supervisors.of_place if supervisors else np.full(len(self.survey.places), -1)

    @cached_property
    def limits(self) -> Ints:
        """How many pairs each supervisor can take."""
        supervisors = self.survey.supervisors
        most = self.wants.sum() if self.fill else self.pair_count
        return np.minimum(supervisors.capacities if supervisors else ints([]), most)

    @cached_property
    def held(self) -> Matching:
        """The places that people hold now."""
        holds = ints([]) if self.survey.holds is None else self.survey.holds
        holders = ints(np.flatnonzero(holds >= 0))
        return Matching(holders, holds[holders])

    @cached_property
    def pins(self) -> Matching:
        """The pairs that the musts ask for outright."""
        pins = [rule for rule in self.musts if rule.kind.id == "pin" and rule.scope.names]
        asked = [(rule, places) for rule in pins for places in self.pinned(rule)]
        pairs = {(a, own[0]) for rule, own in asked if len(own) == 1 for a in rule.who.members}
        return Matching.from_pairs(sorted(pairs))

    @cached_property
    def school_ranks(self) -> Ints | None:
        """How each pair's school ranks its teacher. Those whom it leaves out tie in last place."""
        lists, priorities = self.lists, self.survey.priorities
        if self.subjects is None:
            return None
        if self.survey.place_lists is not None:
            ranks = self.survey.place_lists.rank_of(lists.options, lists.owners)
            return np.where(ranks > 0, ranks, ranks.max(initial=0) + 1)
        if priorities is None:
            return None
        return ints(np.unique(priorities, return_inverse=True)[1])[lists.owners]

    @property
    def pair_count(self) -> int:
        return len(self.lists.options)

    @property
    def several_each(self) -> bool:
        return bool((self.survey.applicant_capacities > 1).any())

    @property
    def slots_bind(self) -> bool:
        return self.slots is not None and self.several_each

    @property
    def musts(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.is_must]

    @property
    def is_plain(self) -> bool:
        """Whether lists, capacities, minimums and supervisors alone say what may be done."""
        more = self.musts or self.slots_bind or self.fill or self.kept is not None
        return not (more or self.survey.may_close.any())

    def scope(self, rule: Rule) -> Sequence[int]:
        """The places at which a rule holds."""
        return rule.scope.members if rule.scope.names else range(len(self.survey.places))

    def pinned(self, rule: Rule) -> list[Sequence[int]]:
        """A pin asks for one place out of each of these: a named place in any slot, or any."""
        sittings: dict[str, list[int]] = {}
        for place in rule.scope.members:
            sittings.setdefault(self.titles[place], []).append(place)
        return [*sittings.values()] or [self.scope(rule)]

    def matching(self, chosen: Flags | Ints) -> Matching:
        """The matching of these pairs, given as flags or as pair numbers."""
        return Matching(self.lists.owners[chosen], self.lists.options[chosen])

    def describe(self) -> str:
        survey = self.survey
        return (
            f"{counted(len(survey.applicants), 'applicant')}, "
            f"{counted(len(survey.places), 'place')} with "
            f"{counted(sum(survey.capacities.tolist()), 'seat')}, "
            f"{counted(self.pair_count, 'listed pair')}"
            + (", with ties" if self.lists.has_ties and not self.slots else "")
            + (f", {counted(len(self.limits), 'supervisor')}" if survey.supervisors else "")
            + (f", {counted(len(self.slots.names), 'slot')}" if self.slots else "")
            + (f", {int(survey.may_close.sum()):,} may close" if survey.may_close.any() else "")
            + (f", {counted(len(self.subjects.names), 'subject')}" if self.subjects else "")
            + (f", {counted(len(self.rules), 'rule')}" if self.rules else "")
        )


def _holdings_fit(pool: Pool) -> bool:
    held = pool.held
    loads = np.bincount(held.places, minlength=len(pool.seats))
    listed = pool.lists.find(held.applicants, held.places) >= 0
    return bool(listed.all() and (loads <= pool.survey.capacities).all())


FEATURES = (
    "ties",
    "several places each",
    "supervisors",
    "minimums",
    "optional places",
    "rules",
    "slots",
    "fill",
    "previous",
)
ONE_PLACE_EACH = Requirement(
    "applicants who take one place each",
    lambda pool: bool((pool.survey.applicant_capacities == 1).all()),
    without=("several places each",),
)
NO_SUPERVISORS = Requirement(
    "places without supervisors' limits",
    lambda pool: pool.survey.supervisors is None,
    without=("supervisors",),
)
NO_MINIMUMS = Requirement(
    "places without minimums",
    lambda pool: not pool.survey.minimums.any(),
    without=("minimums", "optional places"),
)
NOTHING_BUT_RULES = (
    Requirement("places without time slots", lambda pool: not pool.slots_bind, without=("slots",)),
    Requirement("fill switched off", lambda pool: not pool.fill, without=("fill",)),
    Requirement(
        "no previous allocation", lambda pool: pool.previous is None, without=("previous",)
    ),
)
LISTS_ALONE = (
    Requirement("data without rules or partners", lambda pool: not pool.rules, without=("rules",)),
    Requirement("seats that are not by subject", lambda pool: pool.subjects is None),
    *NOTHING_BUT_RULES,
)
PLAIN = (NO_SUPERVISORS, NO_MINIMUMS, *LISTS_ALONE)
HOLDINGS = (
    Requirement(
        'a column "holds" with the places that people have now',
        lambda pool: pool.survey.holds is not None,
    ),
    Requirement("present holders who fit in their places", _holdings_fit),
)
