"""Why someone picked what they did, and one question put to every class of policy."""

import threading
from collections.abc import Mapping

from solvers.core.algorithm import Outcome
from solvers.core.audit import Row
from solvers.core.run import Progress, Run
from solvers.core.words import joined
from solvers.one_sided import Pool
from solvers.picking.draft import PASS, POLICY_TITLES, Draft
from solvers.picking.problem import PROBLEM

MODES = ("possible", "necessary")
_FATES_TOLD = 8


def explain_turns(pool: Pool, draft: Draft, applicant: int) -> list[Row]:
    """A row for each of their turns, naming who had taken what they would rather have had."""
    survey, lists, span = pool.survey, pool.lists, pool.lists.entries(applicant)
    ranks = dict(zip(lists.options[span].tolist(), lists.ranks[span].tolist(), strict=True))
    takers: dict[int, list[tuple[int, int]]] = {item: [] for item in ranks}
    for turn, (taker, item) in enumerate(draft.picks, 1):
        if item in takers:
            takers[item].append((taker, turn if draft.in_order else 0))
    picks = [(turn, item) for turn, (a, item) in enumerate(draft.picks, 1) if a == applicant]
    unexplained = dict(ranks)
    rows = []
    for turn, item in picks if draft.in_order else sorted(picks, key=lambda p: ranks.get(p[1], 0)):
        rank = pool.items + 1 if item == PASS else ranks.get(item, 0)
        unexplained.pop(item, None)
        fates = []
        for other in [other for other, own in unexplained.items() if own < rank]:
            earlier = [(taker, when) for taker, when in takers[other] if when < turn]
            fates.append(_fate(pool, other, earlier))
            if len(earlier) >= survey.capacities[other]:
                del unexplained[other]
        rows.append(
            {
                "turn": turn if draft.in_order else None,
                "item": None if item == PASS else survey.places[item],
                "rank": ranks.get(item),
                "reason": _reason(fates, item, item in ranks),
            }
        )
    return rows


def ask_every_class(
    pool: Pool,
    asked: Mapping[str, str],
    seconds: float,
    progress: Progress,
    cancel: threading.Event,
) -> dict[tuple[str, str], Outcome[Draft]]:
    """The outcome for each class and each of MODES. `asked` are their other parameters."""
    outcomes = {}
    for number, (policies, title) in enumerate(POLICY_TITLES.items()):
        progress(number / len(POLICY_TITLES), title)
        for mode in MODES:
            run = Run(time_limit=seconds, cancel=cancel)
            function = PROBLEM.algorithm(mode).function
            outcomes[policies, mode] = function(pool, run, policies=policies, **asked)
    return outcomes


def _fate(pool: Pool, item: int, takers: list[tuple[int, int]]) -> str:
    """`takers` took it earlier, each at a turn, which is 0 in a draft without an order."""
    survey, name = pool.survey, pool.survey.places[item]
    if not survey.capacities[item]:
        return f"{name} has no copies"
    if len(takers) < survey.capacities[item]:
        return f"{name} was still to be had"
    names = [survey.applicants[who] + (f" at turn {turn}" if turn else "") for who, turn in takers]
    return f"{name} went to {joined(names, 3)}"


def _reason(fates: list[str], item: int, listed: bool) -> str:
    if not listed and item != PASS:
        return "It is not on their list."
    if not fates:
        return "It was next on their list." if listed else "Nothing else on their list was left."
    more = len(fates) - _FATES_TOLD
    return "; ".join(fates[:_FATES_TOLD]) + (
        f"; and {more:,} more passed over." if more > 0 else "."
    )
