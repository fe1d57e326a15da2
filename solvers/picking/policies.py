"""Allocation by a policy: typed, alternating, or drawn from a class."""

from collections.abc import Iterable
from itertools import cycle, islice, repeat
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import sorted_by
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.one_sided import ORDER, Order, Pool, choosing_order
from solvers.picking.draft import PASS, Draft, Policy, Shelf, fair_share
from solvers.picking.typed import read_names, written

SOURCE = "Aziz, Walsh and Xia, 2015"
_FEW_TURNS = 10_000  # These take no time, and half a draft is of little use.
_IN_ROUNDS = ("envy-free-up-to-one", "pareto-optimal-without-ties")
_ROUNDS = Option("Turns each", "If blank, enough for all the items to go.", 1, 10**6)
_POLICY = Option("Order of turns", "Names or row numbers, as in Ana, Ben, Ben, Ana.")
_REPEAT = Option("Repeat it while items are left", advanced=True)


@algorithm(
    "balanced-alternation",
    title="Rounds there and back",
    when="The usual draft: whoever picks last in one round picks first in the next.",
    method="Balanced alternation",
    source=SOURCE,
    guarantees=_IN_ROUNDS,
    order=10,
)
def balanced_alternation(
    pool: Pool,
    run: Run,
    *,
    order: Annotated[Order, ORDER] = "priority",
    rounds: Annotated[int | None, _ROUNDS] = None,
) -> Outcome[Draft]:
    """Pick in rounds, each in the reverse order of the one before.

    Each person takes their best item that is left. Any envy would end if one item were set aside,
    and without ties no item-for-item trade helps one person without hurting another. It takes a
    sort of the lists, and then a step for each turn and each listed item.
    """
    first = choosing_order(pool, run, order).tolist()
    return _played(pool, run, islice(cycle([first, first[::-1]]), rounds))


@algorithm(
    "strict-alternation",
    title="Rounds in one order",
    when="When the first in line should keep the advantage in every round.",
    method="Strict alternation",
    source=SOURCE,
    guarantees=_IN_ROUNDS,
    order=20,
)
def strict_alternation(
    pool: Pool,
    run: Run,
    *,
    order: Annotated[Order, ORDER] = "priority",
    rounds: Annotated[int | None, _ROUNDS] = None,
) -> Outcome[Draft]:
    """Pick in rounds, in the same order every time.

    Each person takes their best item that is left, so the first is favoured in every round. The
    guarantees and the cost are those of `balanced_alternation`.
    """
    return _played(pool, run, islice(repeat(choosing_order(pool, run, order).tolist()), rounds))


@algorithm(
    "recursively-balanced",
    title="Rounds, each in a new random order",
    when="When one draw should not decide the whole draft.",
    method="A recursively balanced policy, drawn uniformly",
    source=SOURCE,
    guarantees=_IN_ROUNDS,
    order=30,
)
def recursively_balanced(
    pool: Pool, run: Run, *, rounds: Annotated[int | None, _ROUNDS] = None
) -> Outcome[Draft]:
    """Pick in rounds, with a new random order for each.

    Each person takes their best item that is left. The guarantees and the cost are those of
    `balanced_alternation`.
    """
    everyone = choosing_order(pool, run, "random")
    orders = (run.rng.permutation(everyone).tolist() for _ in repeat(None))
    return _played(pool, run, islice(orders, rounds))


@algorithm(
    "balanced",
    title="Equal turns, shuffled",
    when="When only the number of turns must be equal. Luck can give one person a run of them.",
    method="A balanced policy, drawn uniformly",
    source=SOURCE,
    guarantees=("pareto-optimal-without-ties",),
    order=40,
)
def balanced(
    pool: Pool, run: Run, *, rounds: Annotated[int | None, _ROUNDS] = None
) -> Outcome[Draft]:
    """Give everyone the same number of turns, and shuffle all the turns together.

    Each person takes their best item that is left. Without ties, no item-for-item trade helps one
    person without hurting another, but envy can be large. It costs what `balanced_alternation`
    does.
    """
    longest = int(np.diff(pool.lists.starts).max(initial=0))
    turns = np.repeat(choosing_order(pool, run, "random"), min(rounds or fair_share(pool), longest))
    return _played(pool, run, [run.rng.permutation(turns).tolist()])


@algorithm(
    "typed",
    title="An order of turns that you type",
    when="To try an order of your own, or to replay one.",
    method="Sequential allocation",
    source=SOURCE,
    guarantees=("pareto-optimal-without-ties",),
    order=50,
)
def typed(
    pool: Pool,
    run: Run,
    *,
    policy: Annotated[str, _POLICY] = "",
    repeated: Annotated[bool, _REPEAT] = True,
) -> Outcome[Draft]:
    """Pick in the order of turns that the user typed, repeated unless they say otherwise.

    Each person takes their best item that is left. Without ties, no item-for-item trade helps one
    person without hurting another. It costs what `balanced_alternation` does.
    """
    turns = read_names(policy, pool.survey.applicants, "policy")
    if not turns:
        run.warn("No order of turns was typed, so people pick in the order of their rows.")
        turns = list(range(len(pool.lists)))
    return _played(pool, run, repeat(turns) if repeated else [turns])


def outcome_of(pool: Pool, draft: Draft) -> Outcome[Draft]:
    """`details["policy"]` replays the draft when given to `typed`, unrepeated."""
    return Outcome(draft, details={"policy": written(pool.survey.applicants, draft.policy)})


def _played(pool: Pool, run: Run, rounds: Iterable[Policy]) -> Outcome[Draft]:
    """Play until the rounds end, or one passes without a pick."""
    lists = pool.lists
    if lists.has_ties:
        run.name_lottery()
    # A lottery of its own, so that a replay breaks ties as the drawn policy did.
    tickets = Run(run.seed).lottery(pool.survey.places)
    order = sorted_by(lists.owners, lists.ranks, tickets[lists.options])
    items = lists.options[order].tolist()
    shelf = Shelf([items[lists.entries(a)] for a in range(len(lists))], pool.seats.tolist())
    for turns in rounds:
        if all(shelf.best(applicant) == PASS for applicant in turns):
            break
        if len(shelf.picks) > _FEW_TURNS and run.should_stop():
            break
        shelf.play(turns)
    while shelf.picks and shelf.picks[-1][1] == PASS:
        shelf.picks.pop()
    return outcome_of(pool, Draft(shelf.picks))
