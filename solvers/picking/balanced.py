"""What someone is sure to get under balanced policies (the paper's Theorems 10 and 11)."""

from collections.abc import Collection, Iterator
from itertools import takewhile

from solvers.core.run import Run
from solvers.picking.draft import Policy, Question
from solvers.picking.profile import Finding, Profile, Stopped
from solvers.picking.supply import Lists, shared_out, turns_within


def policy_denying(profile: Profile, question: Question, run: Run) -> Finding:
    """A balanced policy under which the answer is no. There are at least two people."""
    a, share = question.applicant, profile.share
    first = profile.completed("balanced", [a] * share)
    if not question.holds(profile.shelf(first).picks):
        return Finding(first, "It fails even with all their turns first.")
    lists = _padded(profile)
    if len(question.items) == share:
        turns = _taking_any(lists, a, question.items, share, run)
        method = "A maximum flow shows whether the others can reach any of these items."
        return Finding(None if turns is None else profile.completed("balanced", turns), method)
    method = "Maximum flows show whether the others can reach an item before its turn comes."
    for item in sorted(question.items, key=profile.positions[a].__getitem__, reverse=True):
        before = lists[a][: profile.positions[a][item]]
        others = {b: [i for i in own if i not in before] for b, own in lists.items() if b != a}
        turns = _taking(others, item, share, share - len(before), run)
        if turns is not None:
            return Finding(profile.completed("balanced", [a] * len(before) + turns), method)
    return Finding(None, method)


def _padded(profile: Profile) -> dict[int, list[int]]:
    """With worthless items at the end, so that every turn takes one."""
    worthless = range(len(profile.items), profile.share * len(profile.people))
    return {a: [*own, *worthless] for a, own in enumerate(profile.lists)}


def _taking_any(
    lists: Lists, applicant: int, items: Collection[int], share: int, run: Run
) -> Policy | None:
    """Until one of the items is taken, they may as well be a single item."""
    single = min(items)
    others = {
        b: list(dict.fromkeys(single if item in items else item for item in own))
        for b, own in lists.items()
        if b != applicant
    }
    return _taking(others, single, share, 1, run)


def _taking(lists: Lists, item: int, share: int, spare: int, run: Run) -> Policy | None:
    """`share` turns each in which someone takes the item, and `spare` other items are left.

    Everyone must get items that they put above all those left. The ones left are chosen one at a
    time, and since each only adds to that demand, a failed flow rules out every extension.
    """
    candidates = sorted({i for own in lists.values() for i in own} - {item})
    # Those that nobody ranks high are the likeliest to be left.
    best = dict.fromkeys(candidates, len(candidates))
    for own in lists.values():
        best |= {i: position for position, i in enumerate(own) if position < best.get(i, 0)}
    candidates.sort(key=best.__getitem__, reverse=True)
    stack: list[tuple[Lists, Iterator[int]]] = [(lists, iter(range(len(candidates) - spare + 1)))]
    while stack:
        if run.should_stop():
            raise Stopped
        above, choices = stack[-1]
        if (choice := next(choices, None)) is None:
            stack.pop()
            continue
        left = candidates[choice]
        wanted = {b: list(takewhile(left.__ne__, own)) for b, own in above.items()}
        if not any(item in own for own in wanted.values()):
            continue
        if (owners := shared_out(wanted, share)) is None:
            continue
        if len(stack) == spare:
            return turns_within(wanted, owners)
        stack.append((wanted, iter(range(choice + 1, len(candidates) - spare + len(stack) + 1))))
    return None
