"""Super-stable and strongly stable matchings, or the reason why there is none."""

from typing import NamedTuple

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.compiling import kernel
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.engines.flows import Network
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.ties.lists import Lists, drawn_lists

_INSTEAD = "An ordinary stable matching does exist: choose “Stable, most applicants placed”."


class Offers(NamedTuple):
    """Applicants ask all their best remaining places at once.

    Place p has struck out its tiers from `end[p]` on, which are in no matching of the kind sought.
    `refused[p]` is the latest of them in which anyone had asked, or -1. The three counts are of
    the offers that stand.
    """

    asked: Flags
    cursor: Ints
    end: Ints
    refused: Ints
    of_applicant: Ints
    of_place: Ints
    of_tier: Ints


@algorithm(
    "super-stable",
    title="Stable however ties are broken",
    when="When a tie means “not known yet”. There is often no such matching; it then says why.",
    method="Super-stable matching, best for applicants",
    source="Irving, Manlove and Scott, 2000",
    guarantees=("stable", "strongly-stable", "super-stable"),
    proves="It is super-stable, and no super-stable matching is better for any applicant.",
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=25,
)
def super_stable(market: Market, run: Run) -> Outcome[Matching]:
    """Find a matching that is stable however the ties are broken, or show that there is none.

    Each applicant asks all their best remaining places at once, and a place with too many offers
    strikes out its last tier. The result is the best such matching for every applicant, and no
    lottery decides anything. After sorting, the time is linear in the listed pairs.
    """
    lists = drawn_lists(market, run)
    offers = _first_offers(lists, overfull=False)
    held = lists.held(_standing(lists, offers))
    return _verdict(market, lists, offers, held, "No matching is stable under every tie-break.")


@algorithm(
    "strongly-stable",
    title="Stable even against the indifferent",
    when="When someone indifferent could be talked into a switch. There may be no such matching.",
    method="Strongly stable matching, best for applicants",
    source="Irving, Manlove and Scott, 2003",
    guarantees=("stable", "strongly-stable"),
    proves="It is strongly stable, and no strongly stable matching is better for any applicant.",
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=24,
)
def strongly_stable(market: Market, run: Run) -> Outcome[Matching]:
    """Find a matching where no switch helps one of a pair without hurting the other, if any.

    Applicants ask as in `super_stable`, but a place may hold too many offers if the extra ones are
    tied. A maximum flow shares out those seats, and the places that are still crowded strike out
    their last tier. The result is the best such matching for every applicant.

    Each round costs one maximum flow, and each round but the last strikes out a tier.
    """
    lists = drawn_lists(market, run)
    offers = _first_offers(lists, overfull=True)
    held, crowded = _share_seats(lists, offers)
    while len(crowded):
        if run.should_stop():
            return Outcome(None, "timeout")
        run.report(None, "Striking out pairs that cannot be kept")
        _ask(lists, offers, ints([]), crowded, True)
        held, crowded = _share_seats(lists, offers)
    opening = "In every matching, some switch helps one of a pair and does not hurt the other."
    outcome = _verdict(market, lists, offers, held, opening)
    if outcome.solution is not None and market.has_ties:
        run.name_lottery()
    return outcome


def _first_offers(lists: Lists, overfull: bool) -> Offers:
    places = len(lists.seats)
    offers = Offers(
        np.zeros(len(lists.place), bool),
        lists.starts[:-1].copy(),
        lists.first_tier[1:].copy(),
        np.full(places, -1),
        *(np.zeros(n, np.int64) for n in (lists.applicant_count, places, len(lists.tier_starts))),
    )
    _ask(lists, offers, np.arange(lists.applicant_count), ints([]), overfull)
    return offers


def _standing(lists: Lists, offers: Offers) -> Ints:
    return np.flatnonzero(offers.asked & (lists.tier < offers.end[lists.place]))


def _share_seats(lists: Lists, offers: Offers) -> tuple[Ints, Ints]:
    """A matching of the offers, and the places whose last tier asks for more than they all have.

    A place is bound to an applicant unless it is overfull and ranks them last. The seats left over
    go to the applicants to whom no place is bound.
    """
    pairs = _standing(lists, offers)
    place = lists.place[pairs]
    last = (offers.of_place > lists.seats)[place] & (lists.tier[pairs] == offers.end[place] - 1)
    held = lists.held(pairs[~last])
    room = lists.seats - np.bincount(place[~last], minlength=len(lists.seats))
    pairs = pairs[held[lists.applicant[pairs]] < 0]
    unbound, tails = np.unique(lists.applicant[pairs], return_inverse=True)
    network = Network()
    applicants, places = network.add_nodes(len(unbound)), network.add_nodes(len(room))
    network.add_arcs(network.source, applicants)
    # A capacity of 2 is never used up, which keeps these arcs out of the minimum cut.
    arcs = network.add_arcs(applicants[tails], places[lists.place[pairs]], 2)
    network.add_arcs(places, network.sink, room)
    flow = network.maximum_flow()
    chosen = pairs[flow.on_arcs[arcs] > 0]
    held[lists.applicant[chosen]] = chosen
    return held, np.flatnonzero(network.source_side(flow)[places])


def _verdict(
    market: Market, lists: Lists, offers: Offers, held: Ints, opening: str
) -> Outcome[Matching]:
    """The matching, unless it leaves a seat empty that someone asked for. Then there is none."""
    load = np.bincount(lists.place[held[held >= 0]], minlength=len(lists.seats))
    spurned = np.flatnonzero(offers.asked & (load < lists.seats)[lists.place])
    spurned = spurned[held[lists.applicant[spurned]] != spurned]
    if not len(spurned):
        return Outcome(market.matching(lists.original_pairs(held)), "optimal")
    survey = market.survey
    standing = np.intersect1d(spurned, _standing(lists, offers))
    if len(standing):
        pairs = np.array([standing[0], held[lists.applicant[standing[0]]]])
    else:
        tier = offers.refused[lists.place[spurned[0]]]
        pairs = np.flatnonzero(offers.asked & (lists.tier == tier))
    who = sorted({survey.applicants[a] for a in market.applicant[lists.origin[pairs]]})
    where = sorted({survey.places[p] for p in market.place[lists.origin[pairs]]})
    cause = (
        f"{who[0]} likes {joined(where)} equally. Both need {who[0]}, and the one that goes "
        "without can ask for a switch."
        if len(standing)
        else f"{where[0]} ranks {joined(who, 4)} equally, and once those whom it prefers "
        "are seated it has no room for them all. Whoever is left out can ask for a switch."
    )
    reason = f"{opening} It comes down to a tie: {cause} {_INSTEAD}"
    return Outcome(None, "none_exists", reason=reason, details={"applicants": who, "places": where})


@kernel
def _ask(lists: Lists, offers: Offers, free: Ints, crowded: Ints, overfull: bool) -> None:
    """Strike out the crowded places' last tiers, then let applicants ask until none can.

    With `overfull`, a place may hold more offers than seats as long as the excess is a tie.
    """
    waiting = list(free)
    for place in crowded:
        _strike_last_tier(lists, offers, place, waiting)
    while waiting:
        who = waiting.pop()
        first = end = offers.cursor[who]
        if offers.of_applicant[who] or first == lists.starts[who + 1]:
            continue
        while end < lists.starts[who + 1] and lists.rank[end] == lists.rank[first]:
            end += 1
        offers.cursor[who] = end
        waiting.append(who)
        for pair in range(first, end):
            place = lists.place[pair]
            if lists.tier[pair] >= offers.end[place]:
                continue
            offers.asked[pair] = True
            offers.of_applicant[who] += 1
            offers.of_place[place] += 1
            offers.of_tier[lists.tier[pair]] += 1
            while offers.of_place[place] >= lists.seats[place]:
                excess = offers.of_place[place] - lists.seats[place]
                if offers.of_tier[offers.end[place] - 1] > excess and (overfull or not excess):
                    break
                _strike_last_tier(lists, offers, place, waiting)


@kernel
def _strike_last_tier(lists: Lists, offers: Offers, place: int, waiting: list[int]) -> None:
    offers.end[place] -= 1
    tier = offers.end[place]
    for pair in lists.by_place[lists.tier_starts[tier] : lists.tier_starts[tier + 1]]:
        if offers.asked[pair]:
            offers.refused[place] = tier
            offers.of_place[place] -= 1
            offers.of_applicant[lists.applicant[pair]] -= 1
            waiting.append(lists.applicant[pair])
