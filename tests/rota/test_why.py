"""Every sentence of Why? is parsed, and what it claims is checked against all rotas."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st

import solvers
from solvers.rota import Reasons, remedies_for
from tests.rota.brute_force import DAYS, Lab, Person, Room, given, labs
from tests.rota.ruled_labs import Rule, RuledLab, ruled_labs

SENTENCES, CAUSES = {}, {}


def claim(pattern, among=SENTENCES):
    return lambda check: among.setdefault(pattern, check)


def numbers(letter, text):
    return [int(number) for number in re.findall(rf"\b{letter}(\d+)", text)]


@dataclass
class Case:
    """One person in one rota, whose concessions are taken as made."""

    lab: RuledLab
    rota: tuple
    who: int

    @cached_property
    def seatings(self):
        lab, cost = self.lab, self.lab.week.cost
        if not lab.week.total_cost(self.rota):
            return lab.seatings
        return [
            other
            for other in lab.advised_seatings
            if all(cost(p, (*own, *other[p])) == cost(p, own) for p, own in enumerate(self.rota))
        ]

    @property
    def has(self):
        return given(self.rota[self.who])

    @property
    def fitting(self):
        cost, own = self.lab.week.cost, self.rota[self.who]
        rooms = range(len(self.lab.week.rooms))
        return [room for room in rooms if cost(self.who, (*own, room)) == cost(self.who, own)]

    @property
    def free_days(self):
        ahead = range(self.lab.past, len(self.lab.names))
        return [day for day in ahead if self.lab.can_come(self.who, day)]

    @property
    def missed(self):
        lab, who = self.lab, self.who
        return sum(max(lab.wants(who, w) - lab.days_within_reach(who, w), 0) for w in lab.week_days)

    def days(self, text):
        return [day for day, name in enumerate(self.lab.names) if name in text]

    def most(self, rules, floors=None):
        """Their most days, while everyone else has their floor: by default, what they have now."""
        floors = list(map(given, self.rota)) if floors is None else floors
        return max(
            (
                given(other[self.who])
                for other in self.lab.keeping(rules, self.seatings)
                if all(given(own) >= floors[p] for p, own in enumerate(other) if p != self.who)
            ),
            default=-1,
        )

    def is_barred_by(self, text, floors=None):
        """The cited musts leave no further day, and would without any one of them."""
        rules = [self.lab.rules[row - 2] for row in numbers("row ", text)]
        fewer = [rules[:n] + rules[n + 1 :] for n in range(len(rules))]
        return (
            rules
            and all(rule.importance is None for rule in rules)
            and self.most(rules, floors) <= self.has
            and all(self.most(others, floors) > self.has for others in fewer)
        )

    def is_shut_out(self, day):
        pins = [pin[1:] for pin in self.lab.week.pins if pin[0] == self.who]
        return not any(
            self.lab.week.rooms[room].seats
            and day % self.lab.week.days not in self.lab.week.rooms[room].closed
            and (room, day) not in self.lab.shut
            and all(
                (r in (None, room)) == (rule == "pin") for d, r, rule in pins if d in (None, day)
            )
            for room in self.fitting
        )


@claim(r"p\d gets (\d+) of (\d+) wanted days?\.")
def _(case, gets, wants):
    return (int(gets), int(wants)) == (case.has, case.lab.wanted[case.who])


@claim(r"With the history, that makes (\d+) of (\d+)\.")
def _(case, gets, wants):
    wanted, got = case.lab.history[case.who]
    return (int(gets), int(wants)) == (got + case.has, wanted + case.lab.wanted[case.who])


@claim(r"For that, p\d is asked to .+\.")
def _(case):
    return case.lab.week.cost(case.who, case.rota[case.who]) > 0


@claim(r"p\d can come (?:only on (.+)|on no day)\.")
def _(case, days):
    return case.days(days or "") == case.free_days


@claim(r"It is too late for (\d+) days?, in the past\.")
def _(case, days):
    return case.lab.past and int(days) == case.missed


@claim(r"Pins apply: (.+)\.")
def _(case, pins):
    own = [pin for pin in case.lab.week.pins if pin[0] == case.who]
    return pins.count(f"p{case.who}") == len(own)


@claim(r"On (.+), no room that fits is open to p\d\.")
def _(case, days):
    return case.days(days) == [day for day in case.free_days if case.is_shut_out(day)]


@claim(r"The restrictions give p\d (.+)\.")
def _(case, rooms):
    return numbers("r", rooms) == sorted(r for p, r in case.lab.week.labels if p == case.who)


@claim(r"p\d (?:needs|still minds about) (.+), which rules out (.+)\.")
def _(case, need, rooms):
    week, person = case.lab.week, case.lab.week.people[case.who]

    def lacks(number):
        room = week.rooms[number]
        if need.startswith("label"):
            return int(need.split()[1]) in week.labels[case.who, number]
        if need.startswith("size"):
            return room.size < person.size
        return room.wing != person.wings[0] if need.startswith("wing") else not getattr(room, need)

    return all(lacks(room) and room not in case.fitting for room in numbers("r", rooms))


@claim(r"That leaves (.+)\.")
def _(case, rooms):
    return numbers("r", rooms) == case.fitting


@claim(r"Nothing forces this: p\d could have (\d+) more days?, with nobody losing one\.")
def _(case, more):
    return case.most(case.lab.musts) == case.has + int(more)


@claim(r"Nothing forces this: p\d could have another day, with nobody losing one and every .+")
def _(case):
    return case.most(case.lab.musts) > case.has


@claim(r"(.+) (?:compete for|depends on) (.+)\. They need (\d+) days? there, and only (\d+) can .+")
def _(case, people, places, need, only):
    group, lab = numbers("p", people), case.lab
    seats = {
        (room, day)
        for part in places.split("; ")
        for room in numbers("r", part)
        for day in case.days(part)
    }

    def there(rota):
        return sum((room, day) in seats for p in group for day, room in enumerate(rota[p]))

    def elsewhere(rota):
        return sum(given(rota[p]) for p in group) - there(rota)

    wanted = sum(lab.wanted[person] for person in group)
    return (
        case.who in group
        and max(map(there, case.seatings)) == int(only) < int(need)
        and int(need) <= wanted - elsewhere(case.rota)
        and max(there(r) + elsewhere(r) for r in case.seatings) == int(only) + elsewhere(case.rota)
    )


@claim(r"Any other seats there are pinned to other people\.")
def _(case):
    return any(p != case.who and rule == "pin" for p, _, _, rule in case.lab.week.pins)


@claim(r"No rota gives p\d (?:a day|more than (\d+) days?) and keeps (.+)\.")
def _(case, days, rules):
    return int(days or 0) == case.has and case.is_barred_by(rules, [0] * len(case.rota))


@claim(r"p\d could have another day, with nobody losing one, but not under (.+)\.")
def _(case, rules):
    return case.is_barred_by(rules)


@claim(r"It would be fairer if p\d had one of p(\d)'s days, which is ruled out by (.+)\.")
def _(case, giver, rules):
    now, share = list(map(given, case.rota)), case.lab.share
    after = [days + (p == case.who) - (p == int(giver)) for p, days in enumerate(now)]
    fairer = sorted(map(share, case.lab.people, after)) > sorted(map(share, case.lab.people, now))
    return fairer and case.is_barred_by(rules, after)


@claim(r"no room (?:has .+|fits)", CAUSES)
def _(case):
    return not case.fitting


@claim(r"nothing: a reshuffle would give them more", CAUSES)
def _(case):
    return case.most(case.lab.musts) > case.has


@claim(r"a reshuffle would give them more, unless a rule prevents it", CAUSES)
def _(case):
    return case.most([]) > case.has


@claim(r"the days that they missed are past", CAUSES)
def _(case):
    return case.lab.past and case.has + case.missed == case.lab.wanted[case.who]


@claim(r"can (?:come on only (\d+) days?|never come)", CAUSES)
def _(case, days):
    return len(case.free_days) == int(days or 0) == case.has


@claim(r"their rooms are closed or forbidden on their other days", CAUSES)
def _(case):
    lab, own = case.lab, case.rota[case.who]
    short = [w for w in lab.week_days if given(own[w.start : w.stop]) < lab.wants(case.who, w)]
    days = [day for week in short for day in week if day in case.free_days and own[day] is None]
    return days and all(map(case.is_shut_out, days))


@claim(r"others compete for the same rooms(, and a rule may hold them back)?", CAUSES)
def _(case, ruled):
    assert not ruled or case.lab.musts
    others = [pin for pin in case.lab.week.pins if pin[0] == case.who]
    alone = replace(case, lab=replace(case.lab, week=replace(case.lab.week, pins=tuple(others))))
    return case.most([]) == case.has < alone.most([], [0] * len(case.rota))


def assert_true(text, case, among, seen):
    ((pattern, match),) = [(p, m) for p in among if (m := re.fullmatch(p, text))]
    assert among[pattern](case, *match.groups()), text
    seen[pattern] += 1


def assert_all_true(lab, result, seen):
    reasons, rota = Reasons(result.dataset.instance, result.solution), lab.rota_of(result)
    causes = {row["person"]: row["because"] for row in reasons.overview()}
    for who in lab.people:
        case, sentences = Case(lab, rota, who), reasons.why(who)
        for sentence in sentences:
            assert_true(sentence, case, SENTENCES, seen)
        assert (f"p{who}" in causes) == (case.has < lab.wanted[who])
        if f"p{who}" in causes:
            assert_true(causes[f"p{who}"], case, CAUSES, seen)
        if case.most([]) > case.has == case.most(lab.musts):
            assert "(row " in " ".join(sentences)


def rare_cases():
    """A lab and a rota for each sentence that random labs seldom lead to."""
    three, pair = Lab((Person(2, (5, 5)),) * 3, (Room(2),), 2), ((None, None), (0, 0), (0, 0))
    yield RuledLab(three, (Rule("min-days", (1, 2), number=2),)), pair
    yield RuledLab(three, (Rule("only-with", (1,), (2,)), Rule("only-with", (2,), (1,)))), pair
    yield RuledLab(replace(three, pins=((1, 0, 0, "pin"), (1, 1, 0, "pin")))), pair
    apart = (Rule("separate-days", (0, 1)),)
    yield RuledLab(three, apart), ((None, None), (0, 0), (None, None))
    late = ((None, 0), (0, None), (0, 0))
    yield RuledLab(three, weeks=1, previous=late, past=1), late
    needy = Lab((Person(1, (5,), wifi=4),), (Room(wifi=False),), 1)
    yield RuledLab(needy), ((0,),)


def test_every_sentence_is_true_and_every_kind_of_sentence_is_met():
    seen = Counter()
    for lab, rota in rare_cases():
        assert_all_true(lab, solvers.check(lab.load(), lab.rows_of(rota)), seen)

    @settings(max_examples=2 * settings().max_examples)
    @for_all(
        lab=st.one_of(ruled_labs(most=3, importances=[None, None, 3]), labs().map(RuledLab)),
        algorithm=st.sampled_from(["fairest", "most-satisfied", "advice"]),
        rng=st.randoms(use_true_random=True),
    )
    def check(lab, algorithm, rng):
        dataset = lab.load()
        results = [solvers.solve(dataset, algorithm, tidy=False)]
        results += [solvers.check(dataset, lab.rows_of(rng.choice(lab.rotas)))] if lab.rotas else []
        for result in (result for result in results if result.solution is not None):
            assert_all_true(lab, result, seen)

    check()
    assert set(seen) == {*SENTENCES, *CAUSES}


@for_all(lab=ruled_labs(fewest=1, most=3, importances=[None]))
def test_remedies_under_rules_keep_them_and_gain_what_they_say(lab):
    result = solvers.solve(lab.load(), tidy=False)
    if result.solution is None:
        return
    rota, reasons = lab.rota_of(result), Reasons(result.dataset.instance, result.solution)
    for who in reasons.short[:2]:
        for remedy in remedies_for(reasons, who):
            if after := _after(lab, who, remedy.action):
                assert Case(after, rota, who).most(after.musts) == given(rota[who]) + remedy.gains


def _after(lab, who, action):
    week, rooms, people = lab.week, list(lab.week.rooms), list(lab.week.people)
    if action.startswith("Drop"):
        (row,) = numbers("row ", action)
        return replace(lab, rules=lab.rules[: row - 2] + lab.rules[row - 1 :])
    if action.startswith("Add a seat"):
        (room,) = numbers("r", action)
        rooms[room] = replace(rooms[room], seats=rooms[room].seats + 1)
    elif action.startswith("Open") and not lab.weeks:
        (room,), day = numbers("r", action), DAYS.index(action[-3:])
        rooms[room] = replace(rooms[room], closed=tuple(set(rooms[room].closed) - {day}))
    elif action.endswith(" too") and not lab.weeks:
        day, ratings = DAYS.index(action.split()[-2]), people[who].ratings
        people[who] = replace(people[who], ratings=(*ratings[:day], 5, *ratings[day + 1 :]))
    elif action.removesuffix(" (beyond their budget)").endswith("to do without wifi"):
        people[who] = replace(people[who], wifi=0)
    else:
        return None
    return replace(lab, week=replace(week, people=tuple(people), rooms=tuple(rooms)))
