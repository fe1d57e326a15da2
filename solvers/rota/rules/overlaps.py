"""What follows when two musts about rooms share a person. The model of merged rooms needs it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solvers.rota.rules.choices import Choices
from solvers.rules import Rule

_LONGEST_CHAIN = 4
_CHAINS_A_RULE = 20


class Overlap(NamedTuple):
    """While the `links` are in, all the `people` who are in share a room, by the rules `numbers`.

    If `apart`, one of those rules also forbids any two of them to.
    """

    numbers: frozenset[int]
    links: frozenset[int]
    people: frozenset[int]
    apart: bool = False

    def constrain(self, week: Choices) -> None:
        for day in week.ahead:
            if self.apart:
                links = week.comings(self.links, day)
                self._at_most(week, 1, week.comings(self.people, day), links)
                continue
            by_block = week.by_block(self.links, day)
            for block, seats in week.by_block(self.people, day).items():
                self._at_most(week, int(week.largest[block, day]), seats, by_block.get(block, []))

    def _at_most(self, week: Choices, most: int, choices: list[int], links: list[int]) -> None:
        if (excess := len(choices) - most) > 0 and len(links) == len(self.links):
            terms = dict.fromkeys(choices, -1)
            terms |= {link: terms.get(link, 0) - excess for link in links}
            week.inequalities.append((terms, -most - excess * len(links)))


def overlaps(rules: Sequence[Rule]) -> list[Overlap]:
    """Short chains of same-room musts, and the separate-rooms musts that each chain meets twice."""
    same: dict[int, list[int]] = defaultdict(list)
    apart: dict[int, list[int]] = defaultdict(list)
    for number, rule in enumerate(rules):
        if rule.is_must and rule.kind.id in ("same-room", "separate-rooms"):
            for person in rule.who.members:
                (same if rule.kind.id == "same-room" else apart)[person].append(number)
    numbers = sorted({number for own in same.values() for number in own})
    chains = [Overlap(frozenset([n]), frozenset(), frozenset(rules[n].people)) for n in numbers]
    known = set(chains)
    for chain in chains:
        for link in sorted(chain.people) if len(chain.numbers) < _LONGEST_CHAIN else ():
            for number in set(same[link]) - chain.numbers:
                people = chain.people | rules[number].people
                longer = Overlap(chain.numbers | {number}, chain.links | {link}, people)
                if longer not in known and len(chains) < _CHAINS_A_RULE * len(numbers):
                    known.add(longer)
                    chains.append(longer)
    clashing = [
        Overlap(chain.numbers | {number}, chain.links, chain.people & rules[number].people, True)
        for chain in chains
        for number in sorted({number for person in chain.people for number in apart[person]})
    ]
    return chains[len(numbers) :] + [each for each in clashing if len(each.people) > 1]
