"""Whether a whole assignment is possible or necessary, in polynomial time for every class."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from solvers.picking.draft import PASS, Policies, Policy
from solvers.picking.profile import Finding, Profile

Bundles = list[list[int]]


def policy_giving(profile: Profile, policies: Policies, owners: Sequence[int]) -> Finding:
    """By the paper's conditions 1 to 5, each of which is tried in turn."""
    bundles = [[i for i in profile.lists[a] if owners[i] == a] for a in profile.people]
    if policies != "any" and max(map(len, bundles)) > profile.share:
        return Finding(None, "Someone would need more than an equal number of turns.")
    turns = _in_any_order(profile, owners)
    if turns is None:
        return Finding(None, "Some people could all gain by trading items, which no draft leaves.")
    if policies in ("any", "balanced"):
        return Finding(profile.completed(policies, turns), "No trade would help all who take part.")
    if _wants_a_later_item(profile, bundles):
        return Finding(None, "In some round, someone would take an item meant for a later round.")
    try:
        turns = _in_rounds(profile, policies, bundles)
    except CycleError:
        return Finding(None, "No one order suits all the rounds: who must go first forms a circle.")
    return Finding(
        profile.completed(policies, turns), "Everyone can pick before those who want their item."
    )


def policy_missing(profile: Profile, policies: Policies, owners: Sequence[int]) -> Finding:
    if policies == "any":
        rival = (owners[0] + 1) % len(profile.people)
        return Finding(profile.completed(policies, [rival]), "One person could have every turn.")
    if policies == "balanced":
        for a, wishes in enumerate(profile.lists):
            if any(owners[item] != a for item in wishes[: profile.share]):
                start = [a] * profile.share
                return Finding(
                    profile.completed(policies, start), "Someone could do better by going first."
                )
        return Finding(None, "Everyone has their own top items, so the order does not matter.")
    shelf = profile.shelf()
    for number in range(profile.share):
        for a in profile.people:
            if (item := shelf.best(a)) != PASS and owners[item] != a:
                policy = _first_in_round(profile, policies, a, number)
                return Finding(policy, "In some round, someone wants an item that is not theirs.")
        shelf.play(profile.people)
    return Finding(None, "In every round each wants their own item, so the order does not matter.")


def _first_in_round(profile: Profile, policies: Policies, applicant: int, number: int) -> Policy:
    order = [applicant, *(a for a in profile.people if a != applicant)]
    if policies == "balanced-alternation" and number % 2:
        order.reverse()
    return profile.completed(
        policies, order * (number + 1 if policies == "recursively-balanced" else 1)
    )


def _in_any_order(profile: Profile, owners: Sequence[int]) -> Policy | None:
    """Let anyone pick whose best item is their own; that jams only if a trade would help."""
    shelf, made = profile.shelf(), -1
    while made < len(shelf.picks):
        made = len(shelf.picks)
        for a in profile.people:
            while (item := shelf.best(a)) != PASS and owners[item] == a:
                shelf.turn(a)
    return [a for a, _ in shelf.picks] if made == len(owners) else None


def _position(profile: Profile, bundles: Bundles, applicant: int, number: int) -> int:
    """Where someone puts their own item of this round; having none comes last."""
    own = bundles[applicant]
    return profile.positions[applicant][own[number]] if number < len(own) else len(profile.items)


def _wants_a_later_item(profile: Profile, bundles: Bundles) -> bool:
    round_of = {item: number for own in bundles for number, item in enumerate(own)}
    return any(
        round_of[item] > number
        for a in profile.people
        for number in range(profile.share)
        for item in profile.lists[a][: _position(profile, bundles, a, number)]
    )


def _in_rounds(profile: Profile, policies: Policies, bundles: Bundles) -> Policy:
    """Within a round, an item's owner goes before everyone who would rather have it."""
    turns: Policy = []
    order = TopologicalSorter[int](dict.fromkeys(profile.people, ()))
    for number in range(profile.share):
        backwards = policies == "balanced-alternation" and number % 2
        picked = [(b, own[number]) for b, own in enumerate(bundles) if number < len(own)]
        for a in profile.people:
            own = _position(profile, bundles, a, number)
            for b in (b for b, item in picked if profile.positions[a][item] < own):
                order.add(*((b, a) if backwards else (a, b)))
        if policies == "recursively-balanced":
            turns += order.static_order()
            order = TopologicalSorter[int](dict.fromkeys(profile.people, ()))
    return turns or list(order.static_order())
