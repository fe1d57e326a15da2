"""A mechanism's own record of a run, told a sentence at a time."""

from collections.abc import Callable
from dataclasses import dataclass

from solvers.core.errors import InputError
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.two_sided.boston import ACCEPTED, requests
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.mechanisms.trading import Cycle, Pointing, trades
from solvers.two_sided.proposing import proposals
from solvers.two_sided.sides import strict_sides

MOST_NAMES = 16
_ASKERS_NAMED = 6

Pair = tuple[int, int]


@dataclass(frozen=True)
class Step:
    """The state after a step, as (applicant, place) pairs.

    `struck` have been refused so far, and `refused` in this very step. In `asking` the applicant
    asks or points to the place; in `offering`, the place to the applicant.
    """

    sentence: str
    held: frozenset[Pair]
    struck: frozenset[Pair]
    refused: tuple[Pair, ...] = ()
    asking: tuple[Pair, ...] = ()
    offering: tuple[Pair, ...] = ()


class _Story:
    def __init__(self, market: Market) -> None:
        self.market = market
        self.names = (market.survey.applicants, market.survey.places)
        self.held: set[Pair] = set()
        self.struck: set[Pair] = set()
        self.steps: list[Step] = []
        self.pairs = list(zip(market.applicant.tolist(), market.place.tolist(), strict=True))

    def tell(self, sentence: str, **marks: tuple[Pair, ...]) -> None:
        self.struck.update(marks.get("refused", ()))
        self.steps.append(Step(sentence, frozenset(self.held), frozenset(self.struck), **marks))

    def name(self, pair: Pair, side: int) -> str:
        return self.names[side][pair[side]]

    def rank(self, pair: Pair, side: int) -> int:
        ranks = self.market.place_rank if side else self.market.applicant_rank
        return int(ranks[self.pairs.index(pair)])

    def kept_by(self, pair: Pair, side: int) -> list[Pair]:
        """What this side's agent of the pair holds."""
        return sorted(other for other in self.held if other[side] == pair[side])

    def by_lottery(self, refused: Pair, side: int, rivals: list[Pair]) -> str:
        tied = any(self.rank(rival, side) == self.rank(refused, side) for rival in rivals)
        return ", by the lottery that breaks ties" if tied else ""


def walk_through(market: Market, algorithm: str, seed: int = 0) -> list[Step]:
    """The steps of one of `NARRATED`. The last holds the matching that `solve` gives."""
    survey = market.survey
    if max(len(survey.applicants), len(survey.places)) > MOST_NAMES:
        raise InputError(f"A walkthrough takes at most {MOST_NAMES} names a side.")
    needs = PLAIN if algorithm.endswith("-optimal") else (*PLAIN, ONE_PLACE_EACH)
    if unmet := [need.wording for need in needs if not need.met(market)]:
        raise InputError(f"This walkthrough needs {' and '.join(unmet)}.")
    if len(market.pinned) or market.clashes:
        raise InputError("A walkthrough takes no pinned pairs.")
    story = _Story(market)
    NARRATED[algorithm](story, Run(seed))
    placed = {applicant for applicant, _ in story.held}
    left = [name for number, name in enumerate(survey.applicants) if number not in placed]
    ending = f"no place for {joined(left)}" if left else "everyone placed"
    story.tell(f"That is the end: {counted(len(story.held), 'pair')}, with {ending}.")
    return story.steps


def _deferred(story: _Story, run: Run, side: int) -> None:
    sides, other = strict_sides(story.market, run), 1 - side
    mark, verb = (("asking", "asks"), ("offering", "makes an offer to"))[side]
    who = ("Applicants ask", "Places make offers")[side]
    story.tell(f"{who} down their lists, and every yes is only a maybe until the end.")
    for made, rejected in proposals(sides[side], sides[other]).tolist():
        pair = story.pairs[made]
        proposer, receiver = story.name(pair, side), story.name(pair, other)
        opening = f"{proposer} {verb} {receiver}"
        if rejected < 0:
            story.held.add(pair)
            answer = ("which has a free seat and says maybe", "who is free and says maybe")[side]
            story.tell(f"{opening}, {answer}.", **{mark: (pair,)})
            continue
        loser = story.pairs[rejected]
        holding = joined([story.name(each, side) for each in story.kept_by(pair, other)])
        state = f"is holding {holding}" if holding else "can take nobody"
        story.tell(f"{opening}, but {receiver} {state}.", **{mark: (pair,)})
        story.held = (story.held | {pair}) - {loser}
        lottery = story.by_lottery(loser, other, story.kept_by(pair, other))
        if loser == pair:
            keeps = f"keeps {holding} and " if holding else ""
            sentence = f"{receiver} {keeps}turns {proposer} down{lottery}."
        else:
            sentence = (
                f"{receiver} takes {proposer} and lets {story.name(loser, side)} go{lottery}."
            )
        story.tell(sentence, refused=(loser,))


def _boston(story: _Story, run: Run) -> None:
    story.tell("In each round everyone without a place asks their next choice, and a yes is final.")
    rounds: dict[int, list[tuple[Pair, bool]]] = {}
    for pair, number, answer in zip(*requests(story.market, run), strict=True):
        rounds.setdefault(int(number) + 1, []).append((story.pairs[pair], answer == ACCEPTED))
    for number, answers in rounds.items():
        waiting = sorted(pair for pair, _ in answers)
        asks = joined([f"{story.name(p, 0)} asks {story.name(p, 1)}" for p in waiting])
        if len(waiting) > _ASKERS_NAMED:
            asks = f"{len(waiting)} applicants ask their choice number {number}"
        story.tell(f"Round {number}: {asks}.", asking=tuple(waiting))
        for place in dict.fromkeys(pair[1] for pair, _ in answers):
            taken = [pair for pair, yes in answers if pair[1] == place and yes]
            refused = [pair for pair, yes in answers if pair[1] == place and not yes]
            waiting = [pair for pair in waiting if pair[1] != place]
            sentence = _boston_answer(story, taken, refused)
            story.held.update(taken)
            story.tell(sentence, asking=tuple(waiting), refused=tuple(refused))


def _boston_answer(story: _Story, taken: list[Pair], refused: list[Pair]) -> str:
    place = story.name([*taken, *refused][0], 1)
    yes, no = (joined([story.name(pair, 0) for pair in pairs]) for pairs in (taken, refused))
    if not refused:
        return f"{place} takes {yes} for good."
    earlier = [
        p for p in story.kept_by(refused[0], 1) if story.rank(p, 1) > story.rank(refused[0], 1)
    ]
    regret = ""
    if earlier:
        regret = f", though it prefers {story.name(refused[0], 0)} to {story.name(earlier[0], 0)}"
    if not taken:
        return f"{place} is already full and turns down {no}{regret}."
    lottery = story.by_lottery(refused[0], 1, taken)
    return f"{place} takes {yes} for good and turns down {no}{lottery}{regret}."


def _trading(story: _Story, run: Run) -> None:
    story.tell(
        "Applicants point to their best place with a seat, places to their best applicant left, "
        "and each cycle of pointers trades."
    )
    applicants, places = story.names
    path: dict[int, Pointing] = {}

    def tell(sentence: str) -> None:
        placed = {applicant for applicant, _ in story.held}
        asking = [(p.applicant, p.place) for p in path.values()]
        offering = [(p.favourite, p.place) for p in path.values() if p.favourite not in placed]
        current = tuple(pair for pair in asking if pair not in story.struck)
        story.tell(sentence, asking=current, offering=tuple(offering))

    for event in trades(story.market, run):
        if isinstance(event, Pointing):
            path[event.applicant] = event
            who, where = applicants[event.applicant], places[event.place]
            closes = ", which closes a cycle" if event.favourite in path else ""
            target = "back to" if event.favourite == event.applicant else "to"
            target += f" {applicants[event.favourite]}"
            tell(f"{who} points to {where}, and {where} points {target}{closes}.")
        elif isinstance(event, Cycle):
            story.held.update(event.pairs)
            path = {a: p for a, p in path.items() if a not in dict(event.pairs)}
            gains = joined([f"{applicants[a]} gets {places[p]}" for a, p in event.pairs])
            story.struck.update(_out_of_reach(story))
            tell(f"The cycle trades: {gains}." if len(event.pairs) > 1 else f"{gains} for good.")
        else:
            path = {a: p for a, p in path.items() if event.applicant not in (a, p.favourite)}
            tell(f"{applicants[event.applicant]} has no place left to point to, and leaves.")


def _out_of_reach(story: _Story) -> list[Pair]:
    """The pairs of a full place with an applicant who is still waiting."""
    seats, placed = story.market.survey.capacities, dict(story.held)
    return [
        p for p in story.pairs if p[0] not in placed and len(story.kept_by(p, 1)) >= seats[p[1]]
    ]


NARRATED: dict[str, Callable[[_Story, Run], None]] = {
    "applicant-optimal": lambda story, run: _deferred(story, run, 0),
    "place-optimal": lambda story, run: _deferred(story, run, 1),
    "boston": _boston,
    "top-trading-cycles": _trading,
}
