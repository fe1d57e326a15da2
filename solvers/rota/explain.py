"""Why someone is short of days, read off the minimum cut."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.audit import LazyRows, Row
from solvers.core.errors import number_of_name
from solvers.core.run import DEFAULT_TIME_LIMIT, Run
from solvers.core.words import counted, joined
from solvers.rota.access import AWAY, Rota
from solvers.rota.chains import Chains
from solvers.rota.instance import Office
from solvers.rota.needs import in_words
from solvers.rota.obstacles import Obstacle, obstacle
from solvers.rota.read.pins import pin_in_words
from solvers.rota.unmet import concessions_in

_ROOMS_SPELLED_OUT, _DAYS_SPELLED_OUT = 4, 7


@dataclass(frozen=True)
class Bottleneck:
    """`people` want `asked` days that only these room-days can give, which have `seats` for them.

    `room_days` is by room and day. Seats that are pinned to others do not count.
    """

    people: Ints
    room_days: Flags
    asked: int
    seats: int


class Reasons:
    """The explanations of one valid rota, with its concessions taken as made."""

    def __init__(self, office: Office, rota: Rota) -> None:
        self.office, self.concessions = office, concessions_in(office, rota)
        self.grid = rota.grid(*office.survey.ratings.shape)
        self.chains = Chains(office.access_after(self.concessions), self.grid)

    @cached_property
    def short(self) -> list[int]:
        """Those who lack days, the worst served first."""
        given, wanted = self.chains.given, self.office.wanted
        people = np.flatnonzero(given < wanted)
        return people[np.argsort(self.chains.access.shares(given)[people], kind="stable")].tolist()

    def overview(self) -> LazyRows:
        """A row for each person who is short, with the cause in a few words."""
        survey = self.office.survey

        def row(index: int) -> Row:
            person = self.short[index]
            return {
                "person": survey.people[person],
                "gets": int(self.chains.given[person]),
                "wants": int(self.office.wanted[person]),
                "because": self._cause(person),
            }

        return LazyRows(len(self.short), row)

    def fitting(self, person: int) -> Ints:
        return self.office.fitting(person, self.concessions.get(person))

    def bottleneck(self, *people: int) -> Bottleneck | None:
        """What stops these people, or by default all who are short, from having another day."""
        chains, access = self.chains, self.chains.access
        most = self._most
        stuck = [
            person
            for person in people or self.short
            if chains.given[person] < most[person] and not chains.can_gain[person]
        ]
        group, seats = chains.reach(stuck)
        room_days = np.zeros(access.seats.shape, bool)
        room_days.flat[seats] = True
        if not len(seats):
            return None
        own = self.grid[group]
        inside = (own != AWAY) & room_days[own, np.arange(access.days)]
        lacking = (most - chains.given)[group]
        involved = group[inside.any(axis=1) | (lacking > 0)]
        return Bottleneck(involved, room_days, int(inside.sum() + lacking.sum()), int(inside.sum()))

    def why(self, person: int, run: Run | None = None) -> list[str]:
        """Under rules this solves again, for as long as `run` allows."""
        survey, given = self.office.survey, int(self.chains.given[person])
        name, wanted = survey.people[person], int(self.office.wanted[person])
        lines = [f"{name} gets {given} of {counted(wanted, 'wanted day')}."]
        if given_up := self.concessions.get(person):
            lines.append(f"For that, {name} is asked to {in_words(given_up)}.")
        before, had = self.office.history[:, person].tolist()
        if before:
            lines.append(f"With the history, that makes {had + given} of {before + wanted}.")
        if given >= wanted:
            return lines
        lines += self._days(person) + self._needs(person)
        found = self.obstacle(person, run)
        lines += [found.sentence] if found else []
        if self.chains.can_gain[person] and not self.office.musts:
            days = counted(self.chains.more_days(person), "more day")
            lines.append(f"Nothing forces this: {name} could have {days}, with nobody losing one.")
        elif bottleneck := self.bottleneck(person):
            lines.append(self.in_words(bottleneck))
            if self._pinned_against(bottleneck):
                lines.append("Any other seats there are pinned to other people.")
        return lines

    def obstacle(self, person: int, run: Run | None = None) -> Obstacle | None:
        """What the musts have to do with the person's shortfall."""
        if not self.office.musts or self.chains.given[person] >= self._most[person]:
            return None
        return obstacle(self.office, self.chains, person, run or Run(0, DEFAULT_TIME_LIMIT))

    @cached_property
    def _most(self) -> Ints:
        """The days that each person could have if nobody else came."""
        return self.chains.access.most_of(self.chains.access.usable)

    def in_words(self, found: Bottleneck) -> str:
        names = [self.office.survey.people[person] for person in found.people]
        who = f"{joined(names, 8)} compete for" if len(names) > 1 else f"{names[0]} depends on"
        return (
            f"{who} {self._places(found.room_days)}. They need {counted(found.asked, 'day')} "
            f"there, and only {found.seats:,} can be had."
        )

    def _pinned_against(self, found: Bottleneck) -> bool:
        return self.chains.access.seats[found.room_days].sum() > found.seats

    def _cause(self, person: int) -> str:
        given = self.chains.given[person]
        if not len(self.fitting(person)):
            needs = [need.wording for need in self.office.needs(person)]
            if self.office.survey.restrictions is None and needs and self.office.survey.rooms:
                return f"no room has {joined(needs)}" + " together" * (len(needs) > 1)
            return "no room fits"
        if self.chains.can_gain[person] and self.office.musts:
            return "a reshuffle would give them more, unless a rule prevents it"
        if self.chains.can_gain[person]:
            return "nothing: a reshuffle would give them more"
        if self.office.term.past and given == self.chains.access.reachable[person]:
            return "the days that they missed are past"
        if given == self.office.available[person].sum():
            return f"can come on only {counted(int(given), 'day')}" if given else "can never come"
        if given == self._most[person]:
            return "their rooms are closed or forbidden on their other days"
        ruled = any(person in rule.people for rule in self.office.musts)
        return "others compete for the same rooms" + ", and a rule may hold them back" * ruled

    def _days(self, person: int) -> list[str]:
        office, survey = self.office, self.office.survey
        name, days = survey.people[person], np.flatnonzero(office.available[person])
        lines = []
        missed = office.wanted[person] - self.chains.access.reachable[person]
        if missed and office.term.past:
            lines.append(f"It is too late for {counted(int(missed), 'day')}, in the past.")
        elif missed:
            when = f"only on {self._named_days(days)}" if len(days) else "on no day"
            lines.append(f"{name} can come {when}.")
        if pins := [pin_in_words(office, pin) for pin in office.pins.get(person, ())]:
            lines.append(f"Pins apply: {joined(pins)}.")
        shut = days[~self.chains.access.usable[person, days]]
        if len(shut) and len(self.fitting(person)):
            lines.append(f"On {self._named_days(shut)}, no room that fits is open to {name}.")
        return lines

    def _needs(self, person: int) -> list[str]:
        office, survey = self.office, self.office.survey
        name, listed = survey.people[person], office.listed_rooms(person)
        fitting, given_up = self.fitting(person), self.concessions.get(person, {})
        lines = []
        if len(listed) < len(survey.rooms):
            lines.append(f"The restrictions give {name} {self._named_rooms(listed) or 'no room'}.")
        for need in office.needs(person):
            if len(barred := listed[need.steps(listed) > given_up.get(need, 0)]):
                demand = (
                    f"still minds about {need.name}"
                    if need in given_up
                    else f"needs {need.wording}"
                )
                lines.append(f"{name} {demand}, which rules out {self._named_rooms(barred)}.")
        if not len(fitting):
            lines.append("That leaves no room at all." if lines else "There is no room.")
        elif len(fitting) < len(listed):
            lines.append(f"That leaves {self._named_rooms(fitting)}.")
        return lines

    def _places(self, room_days: Flags) -> str:
        by_days = defaultdict(list)
        for room in np.flatnonzero(room_days.any(axis=1)).tolist():
            by_days[tuple(np.flatnonzero(room_days[room]).tolist())].append(room)
        if len(by_days) > _ROOMS_SPELLED_OUT:
            rooms, days = (np.flatnonzero(room_days.any(axis=axis)) for axis in (1, 0))
            return f"{self._named_rooms(rooms)}, each on some of {self._named_days(days)}"
        return "; ".join(
            f"{self._named_rooms(np.array(rooms))} on {self._named_days(np.array(days))}"
            for days, rooms in by_days.items()
        )

    def _named_rooms(self, rooms: Ints) -> str:
        return joined([self.office.survey.rooms[room] for room in rooms.tolist()], 8)

    def _named_days(self, days: Ints) -> str:
        names = [self.office.survey.days[day].name for day in days.tolist()]
        if len(names) > _DAYS_SPELLED_OUT:
            which = (
                f"the {len(names)} days"
                if np.ptp(days) + 1 == len(days)
                else f"{len(names)} of the days"
            )
            return f"{which} from {names[0]} to {names[-1]}"
        return joined(names, _DAYS_SPELLED_OUT)


def why(office: Office, rota: Rota, name: str, run: Run) -> list[str]:
    return Reasons(office, rota).why(number_of_name(name, office.survey.people), run)
