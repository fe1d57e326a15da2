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


def explain_turns(pool: Pool, draft: Draft, applicant: int) -> list[Row]:
    """A row for each of their turns, naming who had taken what they would rather have had."""
    survey, lists, span = pool.survey, pool.lists, pool.lists.entries(applicant)
    ranks = dict(zip(lists.options[span].tolist(), lists.ranks[span].tolist(), strict=True))
    takers: dict[int, list[str]] = {item: [] for item in ranks}
    for turn, (taker, item) in enumerate(draft.picks, 1):
        if item in takers:
            when = f" at turn {turn}" if draft.in_order else ""
            takers[item].append(survey.applicants[taker] + when)
    picks = [(turn, item) for turn, (a, item) in enumerate(draft.picks, 1) if a == applicant]
    unexplained = {i: rank for i, rank in ranks.items() if all(i != item for _, item in picks)}
    rows = []
    for turn, item in picks if draft.in_order else sorted(picks, key=lambda p: ranks.get(p[1], 0)):
        rank = pool.items + 1 if item == PASS else ranks.get(item, 0)
        lost = [other for other, own in unexplained.items() if own < rank]
        gone = [f"{survey.places[i]} went to {joined(takers[i], 3) or 'nobody'}" for i in lost]
        for other in lost:
            del unexplained[other]
        rows.append(
            {
                "turn": turn if draft.in_order else None,
                "item": None if item == PASS else survey.places[item],
                "rank": ranks.get(item),
                "reason": _reason(gone, item in ranks or item == PASS),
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


def _reason(gone: list[str], listed: bool) -> str:
    if not listed:
        return "It is not on their list."
    if not gone:
        return "It was next on their list."
    more = f"; and {len(gone) - 8:,} more were gone" if len(gone) > 8 else ""
    return f"{'; '.join(gone[:8])}{more}."
