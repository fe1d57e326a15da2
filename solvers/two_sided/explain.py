"""Why an applicant got no better place, and why a place has empty seats, in any matching."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.audit import Row
from solvers.core.words import counted, joined
from solvers.two_sided.blocking import Holdings, Stability

NOT_LISTED = "not listed back"
CLOSED = "no seats"
FULL = "full"
AT_LIMIT = "supervisor's limit"
TIE_BREAK = "tie-break"
BLOCKING = "blocking pair"
ELSEWHERE = "content elsewhere"

_TALLIES = {
    ELSEWHERE: "got a place that they like at least as much",
    NOT_LISTED: "went unlisted in return",
    CLOSED: "found it closed",
    FULL: "ranked below its cut-off",
    AT_LIMIT: "met the supervisor's limit",
    TIE_BREAK: "lost a tie-break",
    BLOCKING: "would come and be taken",
}


@dataclass(frozen=True)
class Explanation:
    """Each row has a `cause`, one of the constants above, and a `reason` in words."""

    summary: str
    rows: list[Row]


def explain_applicant(
    state: Stability, applicant: int, stable_pairs: Flags | None = None
) -> Explanation:
    """A row for each place that the applicant would rather have.

    `stable_pairs` are the pairs that some stable matching has, where that is known.
    """
    survey = state.market.survey
    lists, rows = survey.applicant_lists, []
    entries = np.arange(lists.starts[applicant], lists.starts[applicant + 1])
    for entry, pair in _not_held(state, entries):
        if lists.ranks[entry] >= state.applicants.thresholds[applicant]:
            break
        place = int(lists.options[entry])
        cause, reason = _refusal(state, applicant, place, pair)
        if stable_pairs is not None and cause in (FULL, BLOCKING):
            reason += f" {'Some' if stable_pairs[pair] else 'No'} stable matching pairs them."
        rank = int(lists.ranks[entry])
        rows.append({"place": survey.places[place], "rank": rank, "cause": cause, "reason": reason})
    return Explanation(_lot(state, applicant, len(entries), len(rows)), rows)


def explain_place(state: Stability, place: int) -> Explanation:
    """A row for each applicant who listed the place and is not there."""
    survey = state.market.survey
    lists, rows = survey.applicant_lists, []
    for entry, pair in _not_held(state, np.flatnonzero(lists.options == place)):
        applicant = int(lists.owners[entry])
        name = survey.applicants[applicant]
        if lists.ranks[entry] >= state.applicants.thresholds[applicant]:
            has = joined(_partners(state.applicants, applicant)) or "no wish for a place"
            cause, reason = ELSEWHERE, f"{name} has {has}, and would not gain by coming."
        else:
            cause, reason = _refusal(state, applicant, place, pair)
        rows.append({"applicant": name, "cause": cause, "reason": reason})
    rows.sort(key=lambda row: -list(_TALLIES).index(row["cause"]))
    return Explanation(_intake(state, place, rows), rows)


def _not_held(state: Stability, entries: Ints) -> list[tuple[int, int]]:
    """Those entries of the applicants' lists that are not in the matching, each with its pair."""
    lists = state.market.survey.applicant_lists
    pairs = state.market.lists.find(lists.owners[entries], lists.options[entries])
    kept = ~np.isin(entries, lists.find(state.applicants.owners, state.applicants.partners))
    return list(zip(entries[kept].tolist(), pairs[kept].tolist(), strict=True))


def _refusal(state: Stability, applicant: int, place: int, pair: int) -> tuple[str, str]:
    market = state.market
    who, where = market.survey.applicants[applicant], market.survey.places[place]
    if not market.survey.capacities[place]:
        return CLOSED, f"{where} has no seats."
    if pair < 0:
        by = f"{where}, or its supervisor," if market.survey.supervisors else where
        return NOT_LISTED, f"{by} did not list {who}."
    if state.welcome[pair] > 0:
        reason = state.evidence(np.array([pair]))[0]["reason"]
        return BLOCKING, f"{reason} This matching leaves them apart, so it is not stable."
    side, owner, cause, opening = state.places, place, FULL, f"{where} is full"
    if state.supervisors and state.at_limit[pair]:
        side, owner, cause = state.supervisors, int(market.supervisor[pair]), AT_LIMIT
        opening = (
            f"{where} has a free seat, but its supervisor {side.names[owner]} "
            f"is at the limit of {side.capacities[owner]:,}"
        )
    if not side.loads[owner]:
        return cause, f"{opening}."
    rows, cut_off = side.rows(owner), side.thresholds[owner]
    last = joined(
        [side.partner_names[a] for a in side.partners[rows[side.ranks[rows] == cut_off]]], 3
    )
    if state.welcome[pair] == 0:
        return TIE_BREAK, (
            f"{opening}. {who} ties with {last} at the cut-off, rank {cut_off:,}, "
            "so the tie-break decided."
        )
    return cause, (
        f"{opening}. The cut-off is rank {cut_off:,} ({last}); "
        f"{who} has rank {market.place_rank[pair]:,}."
    )


def _partners(side: Holdings, owner: int) -> list[str]:
    rows = side.rows(owner)
    return [side.partner_names[p] for p in side.partners[rows[side.ranks[rows].argsort()]]]


def _lot(state: Stability, applicant: int, listed: int, missed: int) -> str:
    side = state.applicants
    name, wanted = side.names[applicant], int(side.capacities[applicant])
    if has := _partners(side, applicant):
        share = f", {len(has):,} of the {wanted:,} places wanted" if wanted > 1 else ""
        if not missed:
            return f"{name} has {joined(has)}{share}, and would rather have no other."
        return f"{name} has {joined(has)}{share}, and missed {counted(missed, 'choice')}."
    if not wanted:
        return f"{name} asked for no place."
    if not listed:
        return f"{name} has no place, having listed none."
    return f"{name} has no place, after {counted(listed, 'choice')}."


def _intake(state: Stability, place: int, rows: list[Row]) -> str:
    side = state.places
    filled, seats = int(side.loads[place]), int(side.capacities[place])
    summary = f"{side.names[place]} fills {filled:,} of {counted(seats, 'seat')}"
    summary += f", with {joined(_partners(side, place))}." if filled else "."
    if not rows:
        return f"{summary} Nobody{' else' if filled else ''} listed it."
    tallies = Counter(row["cause"] for row in rows)
    parts = [f"{count:,} {_TALLIES[cause]}" for cause, count in tallies.most_common()]
    return f"{summary} Of the others who listed it, {joined(parts, len(parts))}."
