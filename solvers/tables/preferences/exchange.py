"""A survey in the text formats of other tools."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from solvers.core.errors import InputError
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.tables.glasgow import glasgow_tables
from solvers.tables.preferences.write import tiers_with_gaps


def preflib_suffix(survey: Survey) -> str:
    """The narrowest of PrefLib's types that holds the lists. Only categories can show a gap."""
    lists = survey.applicant_lists
    steps = np.where(
        np.diff(lists.owners, prepend=-1), lists.ranks, np.diff(lists.ranks, prepend=0)
    )
    if (steps > 1).any():
        return ".cat"
    complete = (np.diff(lists.starts) == len(survey.places)).all()
    return (".t" if lists.has_ties else ".s") + ("oc" if complete else "oi")


def preflib_text(survey: Survey) -> str:
    """The applicants' lists as a PrefLib file.

    The format has no applicants' names and no capacities. Only neighbouring applicants with the
    same list share a line, so that all keep their numbers.
    """
    lists, places = survey.applicant_lists, survey.places
    votes = list(tiers_with_gaps(lists, _ids(len(places))))
    kind = preflib_suffix(survey)[1:]
    gaps = kind == "cat"
    depth = max(map(len, votes), default=0) if gaps else 0
    orders = [
        ",".join(
            tier[0] if len(tier) == 1 else "{" + ",".join(tier) + "}"
            for tier in tiers + [[]] * (depth - len(tiers))
        )
        for tiers in votes
    ]
    about: dict[str, object] = {"DATA TYPE": kind, "NUMBER ALTERNATIVES": len(places)}
    about["NUMBER VOTERS"] = len(votes)
    about["NUMBER UNIQUE " + ("PREFERENCES" if gaps else "ORDERS")] = len(set(orders))
    if gaps:
        about["NUMBER CATEGORIES"] = depth
        about |= {f"CATEGORY NAME {rank}": f"Rank {rank}" for rank in _ids(depth)}
    about |= {f"ALTERNATIVE NAME {number}": name for number, name in enumerate(places, 1)}
    lines = [f"# {key}: {value}" for key, value in about.items()]
    lines += [f"{len(list(same))}: {order}" for order, same in groupby(orders)]
    return "\n".join(lines) + "\n"


def glasgow_text(survey: Survey, one_group: bool = False) -> str:
    """The survey as numeric text. Everybody is numbered from 1, in the order of the tables."""
    applicants, places = len(survey.applicants), len(survey.places)
    asking = _lines(_ids(applicants), survey.applicant_lists, places)
    if one_group:
        return _text([applicants], asking)
    heads = [f"{place} {seats:.0f}" for place, seats in enumerate(survey.capacities.tolist(), 1)]
    if (bosses := survey.supervisors) is not None:
        owners = [f" {boss + 1}" if boss >= 0 else " ()" for boss in bosses.of_place.tolist()]
        heads = [head + owner for head, owner in zip(heads, owners, strict=True)]
        limits = [f"{boss} {limit}" for boss, limit in enumerate(bosses.capacities.tolist(), 1)]
        lines = _lines(heads, survey.place_lists, applicants) + _lines(
            limits, bosses.lists, applicants
        )
        return _text([applicants, places, len(limits)], asking + lines)
    text = _text([applicants, places], asking + _lines(heads, survey.place_lists, applicants))
    if _shows_its_capacities(text):
        return text
    marked = [head.replace(" ", ": ") + ":" for head in heads]
    return _text([applicants, places], asking + _lines(marked, survey.place_lists, applicants))


def _ids(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _lines(heads: Sequence[str], lists: Preferences | None, options: int) -> list[str]:
    if lists is None:
        return list(heads)
    return [
        " ".join([head, *(t[0] if len(t) == 1 else f"({' '.join(t)})" for t in tiers if t)])
        for head, tiers in zip(heads, tiers_with_gaps(lists, _ids(options)), strict=True)
    ]


def _text(sizes: Sequence[int], lines: Sequence[str]) -> str:
    return "\n".join([" ".join(map(str, sizes)), *lines]) + "\n"


def _shows_its_capacities(text: str) -> bool:
    """With one-way listings a capacity can pass for an applicant, and must be set off by colons."""
    try:
        return "capacity" in glasgow_tables("", text, ())[1].header
    except InputError:
        return False
