"""Lists that also say what to avoid, what is wanted least, or that anything else will do."""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Preferences
from solvers.tables.avoid_tables import JOINED
from solvers.tables.limits import MOST_PAIRS, refuse_over
from solvers.tables.preferences.evidence import chosen
from solvers.tables.preferences.roles import ACROSS, AVOID, LEAST, ONE_LIST, OTHERS, PAIR_ROWS
from solvers.tables.questions import Reply
from solvers.tables.sheet import Sheet

_REPLIES = {
    "acceptable": Reply("Acceptable, after their wishes", OTHERS, "acceptable"),
    "refused": Reply("Not acceptable", OTHERS, "refused"),
}


def others_will_do(sheet: Sheet, has_wishes: bool) -> bool:
    """Naming what to avoid has a point only if what is not named will do. A grid names all."""
    lists = sheet.layout in (ACROSS, ONE_LIST) or (
        sheet.layout == PAIR_ROWS and not sheet.has("option")
    )
    # Whoever wrote a list did not see a separate table of conflicts, which only strikes from it.
    if has_wishes and all(
        sheet.table.header[index].startswith(JOINED) for index in chosen(sheet, AVOID, LEAST)
    ):
        lists = False
    # With one pair a row, the dislikes may be in the column of values.
    in_values = not chosen(sheet, AVOID, LEAST) and sheet.layout == PAIR_ROWS
    answer = sheet.settings.get(OTHERS) or ("acceptable" if lists or in_values else "refused")
    text = "What of those that someone neither wants nor avoids?"
    settled = not in_values or bool(sheet.settings.get(OTHERS))
    sheet.ask(text, tuple(_REPLIES.values()), _REPLIES[answer], settled)
    return answer == "acceptable"


def completed(
    sheet: Sheet,
    wishes: Preferences,
    avoided: Preferences | None,
    least: Preferences | None,
    open_ended: Flags,
    width: int,
    one_group: bool,
) -> Preferences:
    """The wishes; for the `open_ended`, all other options as one tie; and then the least wanted.

    What is avoided is on no list, even if it was also wished for.
    """
    size = len(wishes)
    refuse_over(MOST_PAIRS, int(open_ended.sum()) * width, "acceptable pairs", sheet.table.name)
    last = np.zeros(size, np.int64)
    np.maximum.at(last, wishes.owners, wishes.ranks)
    owners = np.repeat(np.flatnonzero(open_ended), width)
    options = np.tile(np.arange(width), int(open_ended.sum()))
    other = (owners != options) | (not one_group)
    for named in (wishes, least, avoided):
        if named is not None:
            other &= named.find(owners, options) < 0
    owners, options = owners[other], options[other]
    parts = [(wishes.owners, wishes.options, wishes.ranks), (owners, options, last[owners] + 1)]
    if least is not None:
        last[np.unique(owners)] += 1
        new = wishes.find(least.owners, least.options) < 0
        parts.append(
            (least.owners[new], least.options[new], (last[least.owners] + least.ranks)[new])
        )
    owners, options, ranks = (ints(np.concatenate(arrays)) for arrays in zip(*parts, strict=True))
    scores = wishes.scores
    if scores is not None:
        below = scores.min(initial=1) / (ranks[len(scores) :] + 1)
        scores = np.append(scores, below)
    kept: Flags | Ints = np.arange(len(owners))
    if avoided is not None:
        kept = avoided.find(owners, options) < 0
        if not kept.all():
            sheet.note("What someone both wants and avoids is left off their list.")
    return Preferences.from_entries(
        size, owners[kept], options[kept], ranks[kept], None if scores is None else scores[kept]
    )
