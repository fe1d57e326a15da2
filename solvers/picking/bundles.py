"""Whether one person can get, or must get, an item, a set or a subset."""

from solvers.core.run import Run
from solvers.picking.balanced import policy_denying
from solvers.picking.draft import PASS, Policies, Question
from solvers.picking.profile import Finding, Profile
from solvers.picking.search import Search
from solvers.picking.supply import shared_out, turns_within

_SEARCHED = "The orders of turns of this kind were searched."


def policy_granting(profile: Profile, policies: Policies, question: Question, run: Run) -> Finding:
    a = question.applicant
    if policies == "any" and question.kind == "set":
        return _exactly(profile, question)
    if policies == "any":
        return Finding(profile.completed(policies, [a]), "One person could have every turn.")
    if len(question.items) > profile.share:
        return Finding(None, "That takes more than an equal number of turns.")
    first = profile.completed(policies, [a] * (profile.share if policies == "balanced" else 1))
    if question.holds(profile.shelf(first).picks):
        return Finding(first, "Going first is enough.")
    if _is_top_two(profile, question) and policies in (
        "recursively-balanced",
        "strict-alternation",
    ):
        return _top_two(profile, policies, a)
    # With one turn each the classes are the same, and balanced is the quickest to search.
    searched = "balanced" if profile.share == 1 else policies
    return Finding(Search(profile, searched, question, wanted=True).policy(run), _SEARCHED)


def policy_refusing(profile: Profile, policies: Policies, question: Question, run: Run) -> Finding:
    if policies == "any":
        rival = (question.applicant + 1) % len(profile.people)
        return Finding(profile.completed(policies, [rival]), "Another could have every turn.")
    if policies == "balanced" or profile.share == 1:
        return policy_denying(profile, question, run)
    return Finding(Search(profile, policies, question, wanted=False).policy(run), _SEARCHED)


def _exactly(profile: Profile, question: Question) -> Finding:
    """Theorem 6: a pick that agrees with the set never spoils it."""
    shelf, made = profile.shelf(), -1
    while made < len(shelf.picks):
        made = len(shelf.picks)
        for a in profile.people:
            mine = a == question.applicant
            while (item := shelf.best(a)) != PASS and (item in question.items) == mine:
                shelf.turn(a)
    if made < len(profile.items):
        return Finding(None, "Sooner or later, whoever picks next would spoil it.")
    return Finding([a for a, _ in shelf.picks], "At every turn, someone's pick agrees with it.")


def _is_top_two(profile: Profile, question: Question) -> bool:
    top_two = frozenset(profile.lists[question.applicant][:2])
    whole_rounds = len(profile.items) == 2 * len(profile.people)
    return (
        len(top_two) == 2 and question.items == top_two and (question.kind != "set" or whole_rounds)
    )


def _top_two(profile: Profile, policies: Policies, applicant: int) -> Finding:
    """Theorems 14 and 17: between the two picks, each rival needs something that they like more."""
    first, second = profile.lists[applicant][:2]
    wanted = {
        b: [item for item in own[: profile.positions[b][second]] if item != first]
        for b, own in enumerate(profile.lists)
        if b != applicant
    }
    if (owners := shared_out(wanted, 1)) is None:
        return Finding(None, "The others cannot all be given an item that they like more.")
    turns = [applicant, *turns_within(wanted, owners), applicant]
    method = "The others can all be given an item that they like more."
    return Finding(profile.completed(policies, turns), method)
