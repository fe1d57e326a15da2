"""Whether numbers are ranks or scores: from the user, the header or the numbers, or else asked."""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Floats, Ints, group_starts, levels_of, sorted_by
from solvers.tables.headers import is_for_remarks
from solvers.tables.questions import COLUMNS, WORDS, Reply
from solvers.tables.scales import FROM_ZERO, KINDS, RANK, SCORE, Scale, stated_scale
from solvers.tables.sheet import Sheet

_QUESTION = "The numbers may be ranks (1 is best) or scores (the highest is best)."
_WORST_GRADE = 6


def kind_of_numbers(
    sheet: Sheet,
    owners: Ints,
    values: Floats,
    scale: Scale,
    said: str | None,
    column: Sequence[int] = (),
) -> str:
    """`said` is what the cells say of themselves. `column` holds the values of one pair a row."""
    parameter = "place_cells" if sheet.role.name == "places" else "cells"
    named = next((m for index in column if (m := sheet.meanings[index]) in (RANK, SCORE)), None)
    kind, settled = sheet.settings.get(parameter), True
    if named and (sheet.is_corrected(column[0]) or not scale.is_stated):
        kind = named
    kind = kind or said or (FROM_ZERO if scale.starts_at_zero else scale.kind)
    if (
        sheet.settings.get(parameter)
        and scale.labels
        and scale.kind
        and not str(kind).startswith(scale.kind)
    ):
        stated = KINDS[scale.kind].lower()
        sheet.note(
            f"The table says that its numbers are {stated}. "
            f"But {parameter}={kind} is set, and that counts."
        )
    if kind is None:
        kind, settled = _by_numbers(sheet, owners, values)
        if scale.is_unclear and not sheet.settings.get("cells"):
            # Of a scale's two ends, people name the good one.
            kind = (RANK if 1 in scale.labels else SCORE) if len(scale.labels) == 1 else kind
            # Points from 1 up look like ranks, so the question's verb counts for more.
            kind = (
                scale.verb if len(scale.labels) > 1 and scale.verb and not scale.is_cost else kind
            )
            kind, settled = kind or (RANK if scale.is_cost else scale.verb), False
    elif kind == RANK and not (sheet.settings.get(parameter) or named or said or scale.is_stated):
        # A cost of 0 may be the best of all, or stand for "not possible".
        settled = bool(values.all()) if scale.is_cost else _could_be_ranks(owners, values)
    marked = scale.is_marks or any(is_for_remarks(sheet.table.header[index]) for index in column)
    if marked and not (sheet.settings.get(parameter) or named or scale.labels):
        # Up to 6, the best mark is the lowest in some countries and the highest in others.
        high = values.max(initial=0) > _WORST_GRADE and kind != RANK
        kind, settled = (SCORE, True) if high else (kind, False)
    if kind == RANK and not sheet.settings.get(parameter) and _count_from_zero(owners, values):
        settled = False
    replies = {each: Reply(KINDS[each], parameter, each) for each in KINDS}
    if not (values == 0).any() or kind is None:
        replies = {each: replies[each] for each in KINDS if each in (RANK, SCORE, kind)}
    for index in column if named else ():
        title = sheet.table.header[index]
        replies = {each: Reply(KINDS[each], COLUMNS, {title: each}) for each in (RANK, SCORE)}
        settled = True
    sheet.ask(_QUESTION, tuple(replies.values()), replies.get(kind or ""), settled)
    for index in column:
        sheet.claim(index, SCORE if kind == SCORE else RANK)
    if kind == SCORE and (scale.is_about_zero or (values < 0).any()) and (values == 0).any():
        _ask_about_zero(sheet, values, scale.is_about_zero)
    return kind or RANK


def tiers_by_cost(owners: Ints, costs: Floats) -> tuple[Ints, Ints]:
    """The order by owner and then by cost, and in that order the tier of each entry."""
    levels = levels_of(costs)[1]
    order = sorted_by(owners, levels)
    owners = owners[order]
    tiers = np.cumsum(np.diff(levels[order], prepend=-1) != 0)
    return order, tiers - tiers[group_starts(owners, int(owners.max(initial=0)) + 1)[owners]] + 1


def _by_numbers(sheet: Sheet, owners: Ints, values: Floats) -> tuple[str | None, bool]:
    """The kind that the numbers suggest, if any, and whether that settles it."""
    named = stated_scale([sheet.table.name.rpartition(": ")[2]])
    by_name, positive = named.kind, bool((values > 0).all())
    if named.is_cost and not sheet.settings.get("cells") and ((values % 1).any() or not positive):
        return RANK, positive
    if (values % 1).any():
        if _are_mean_ranks(owners, values):
            return RANK, True
        said = SCORE in (sheet.settings.get("cells"), by_name)
        return SCORE, said or (by_name != RANK and not _all_start_at_one(owners, values))
    listed = values > 0
    order, tiers = tiers_by_cost(owners[listed], values[listed])
    counts_up = np.array_equal(values[listed][order], tiers)
    if (values < 0).any() and not (counts_up and set(values[values < 0].tolist()) == {-1}):
        return SCORE, True
    if chosen := sheet.settings.get("cells"):
        if counts_up and chosen == SCORE and tiers.max(initial=0) > 1:
            sheet.note("Read as scores, though they look like ranks; place_cells=rank changes it.")
        return chosen, True
    if not counts_up and by_name is None and _share_a_budget(owners, values):
        return SCORE, True
    if not counts_up:
        return by_name, by_name == SCORE or _could_be_ranks(owners, values)
    if by_name == SCORE:
        return SCORE, False
    tied = (np.diff(tiers) == 0) & (np.diff(owners[listed][order]) == 0)
    # Ratings from 1 to 3 often count up too, but they tie.
    return RANK, by_name == RANK or tiers.max(initial=0) < 2 or not (
        tied.any() or (values < 0).any()
    )


def _are_mean_ranks(owners: Ints, values: Floats) -> bool:
    """Whether each list is like 1.5, 1.5, 3, where those who tie share their ranks."""
    sizes, sums = np.bincount(owners), np.bincount(owners, values)
    halves = not (2 * values % 1).any() and values.min() >= 1
    return bool(halves and len(sizes) > 1 and (2 * sums == sizes * (sizes + 1)).all())


def _all_start_at_one(owners: Ints, values: Floats) -> bool:
    """Whether the lowest number of each list is 1, as it would be for ranks with halves."""
    lists = len(np.unique(owners))
    return values.min() == 1 and len(np.unique(owners[values == 1])) == lists > 1


def _share_a_budget(owners: Ints, values: Floats) -> bool:
    """Whether everybody spreads 100 points, say, with more on some option than a rank could be."""
    sizes = np.bincount(owners)
    sums = np.bincount(owners, values)[sizes > 0]
    equal = len(sums) > 1 and sums[0] in (100, 1000) and (sums == sums[0]).all()
    return bool(equal and values.max() > 2 * sizes.max())


def _could_be_ranks(owners: Ints, values: Floats) -> bool:
    """A form may say "rank" and mean "rate": then few people give a 1."""
    return values.max(initial=0) > 10 or 3 * len(np.unique(owners[values == 1])) >= len(
        np.unique(owners[values > 0])
    )


def _count_from_zero(owners: Ints, values: Floats) -> bool:
    """Whether everybody has one 0, one 1 and so on, as a program would rank them."""
    order, tiers = tiers_by_cost(owners, values)
    strict = not ((np.diff(tiers) == 0) & (np.diff(owners[order]) == 0)).any()
    return len(values) > 3 and strict and np.array_equal(values[order] + 1, tiers)


def just_above_zero(scores: Floats) -> float:
    """What a 0 is worth if it will do: less than any other score that will."""
    return float(scores[scores > 0].min(initial=1)) / 2


def _ask_about_zero(sheet: Sheet, values: Floats, is_neutral: bool) -> None:
    replies = (
        Reply("A no", WORDS, {"0": 0}),
        Reply("It will do", WORDS, {"0": just_above_zero(values)}),
    )
    sheet.ask("Negative scores are a no. What is 0?", replies, replies[is_neutral], is_neutral)
