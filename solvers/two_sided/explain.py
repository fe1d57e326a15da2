"""Why an applicant got no better place, and why a place has empty seats, in any matching."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.audit import Row
from solvers.core.errors import number_of_name
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.two_sided.alternatives import Alternatives
from solvers.two_sided.blocking import Holdings, Stability
from solvers.two_sided.blocks import Blocks, placed, places_title
from solvers.two_sided.causes import (
    AT_LIMIT,
    BLOCKING,
    CLOSED,
    ELSEWHERE,
    FULL,
    MINIMUM,
    NO_WISH,
    NOT_LISTED,
    PARTNER,
    TALLIES,
    TIE_BREAK,
)
from solvers.two_sided.instance import Market
from solvers.two_sided.obstacles import (
    Refusal,
    by_a_quota,
    by_a_rule,
    by_not_running,
    pinned_there,
    there_before,
)
from solvers.two_sided.policy import NOWHERE
from solvers.two_sided.review import Review, titled


@dataclass(frozen=True)
class Explanation:
    """Each row has a `cause`, one of those in `causes`, and a `reason` in words."""

    summary: str
    rows: list[Row]


def explain_applicant(
    state: Stability, applicant: int, stable_pairs: Flags | None = None, run: Run | None = None
) -> Explanation:
    """A row for each place that the applicant would rather have.

    `stable_pairs` are the pairs that some stable matching has, where that is known. Finding out
    what decided a tie may take a search, which `run` can stop; less is then said.
    """
    survey, others = state.market.written.survey, Alternatives(state, run or Run())
    if state.review:
        return _explain_choices(state, state.review, applicant)
    if state.market.in_couple[applicant]:
        return _explain_couple(others, applicant)
    lists, rows = survey.applicant_lists, []
    entries = np.arange(lists.starts[applicant], lists.starts[applicant + 1])
    for entry, pair in _not_held(state, entries):
        if lists.ranks[entry] >= state.whole.applicants.thresholds[applicant]:
            break
        place = int(lists.options[entry])
        cause, reason = _refusal(state, others, applicant, place, pair)
        if stable_pairs is not None and cause in (FULL, BLOCKING):
            reason += f" {'Some' if stable_pairs[pair] else 'No'} stable matching pairs them."
        rank = int(lists.ranks[entry])
        rows.append({"place": survey.places[place], "rank": rank, "cause": cause, "reason": reason})
    return Explanation(_lot(state.whole, applicant, len(entries), len(rows)), rows)


def explain_place(state: Stability, place: int, run: Run | None = None) -> Explanation:
    """A row for each applicant who listed the place and is not there."""
    survey, side = state.market.written.survey, state.whole.applicants
    lists, rows, others = survey.applicant_lists, [], Alternatives(state, run or Run())
    for entry, pair in _not_held(state, np.flatnonzero(lists.options == place)):
        applicant = int(lists.owners[entry])
        name = survey.applicants[applicant]
        if not survey.applicant_capacities[applicant]:
            cause, reason = NO_WISH, f"{name} asked for no place."
        elif state.review:
            missed = [each for each in state.review.missed(applicant) if each.place == place]
            missed.sort(key=lambda each: each.cause != BLOCKING)
            content = f"{name} has {joined(_partners(side, applicant))}, and wants no move here."
            cause, reason = (missed[0].cause, missed[0].reason) if missed else (ELSEWHERE, content)
        elif state.market.in_couple[applicant]:
            cause, reason = _partner_at(others, applicant, place)
        elif lists.ranks[entry] >= side.thresholds[applicant]:
            has = joined(_partners(side, applicant))
            cause, reason = ELSEWHERE, f"{name} has {has}, and would not gain by coming."
        else:
            cause, reason = _refusal(state, others, applicant, place, pair)
        rows.append({"applicant": name, "cause": cause, "reason": reason})
    rows.sort(key=lambda row: -list(TALLIES).index(row["cause"]))
    return Explanation(_intake(state.whole, place, rows), rows)


def _not_held(state: Stability, entries: Ints) -> list[tuple[int, int]]:
    """Those entries of the applicants' lists that are not in the matching, each with its pair."""
    lists, side = state.market.written.survey.applicant_lists, state.whole.applicants
    pairs = state.market.lists.find(lists.owners[entries], lists.options[entries])
    kept = ~np.isin(entries, lists.find(side.owners, side.partners))
    return list(zip(entries[kept].tolist(), pairs[kept].tolist(), strict=True))


def _explain_choices(state: Stability, review: Review, applicant: int) -> Explanation:
    """A row for each contract, or each place with or without a neighbour, that was missed."""
    rows = [
        {"place": title, "rank": rank, "cause": cause, "reason": reason}
        for _, title, rank, cause, reason in review.missed(applicant)
    ]
    side = state.applicants
    has = [
        titled(side.partner_names[side.partners[row]], review.cells[row] or "")
        for row in side.rows(applicant).tolist()
    ]
    missed = f"missed {counted(len(rows), 'choice')}" if rows else "would rather have nothing else"
    summary = f"{side.names[applicant]} has {joined(has) or 'no place'}, and {missed}."
    return Explanation(summary, rows)


def _explain_couple(others: Alternatives, applicant: int) -> Explanation:
    """A row for each joint choice that the couple would rather have."""
    blocks, market = others.blocks, others.blocks.state.market
    couple, names = _couple_of(blocks, applicant), market.survey.places
    own, rows = market.policy.couples[couple], []
    for position in blocks.better_choices(couple):
        rank, places = own.choices[position]
        cause, reason = _joint_refusal(others, couple, position)
        rows.append(
            {"place": places_title(names, places), "rank": rank, "cause": cause, "reason": reason}
        )
    has = places_title(names, blocks.places_of(couple))
    missed = f"missed {counted(len(rows), 'choice')}" if rows else "would rather have nothing else"
    return Explanation(
        f"{own.title(market.survey)} are a couple. They have {has}, and {missed}.", rows
    )


def _partner_at(others: Alternatives, applicant: int, place: int) -> Refusal:
    """By the couple's best choice that sends this partner there, or one that blocks."""
    blocks, market = others.blocks, others.blocks.state.market
    own = market.policy.couples[couple := _couple_of(blocks, applicant)]
    side, who = own.partners.index(applicant), own.title(market.survey)
    wanted = [n for n in blocks.better_choices(couple) if own.choices[n].places[side] == place]
    if not wanted:
        has = places_title(market.survey.places, blocks.places_of(couple))
        return ELSEWHERE, f"{who} have {has}, and would not gain by coming."
    position = min(wanted, key=lambda n: (couple, n) not in blocks.choices)
    cause, reason = _joint_refusal(others, couple, position)
    return (cause if cause == BLOCKING else PARTNER), reason


def _couple_of(blocks: Blocks, applicant: int) -> int:
    couples = blocks.state.market.policy.couples
    return next(number for number, couple in enumerate(couples) if applicant in couple.partners)


def _joint_refusal(others: Alternatives, couple: int, position: int) -> Refusal:
    blocks, state, market = others.blocks, others.blocks.state, others.blocks.state.market
    own = market.policy.couples[couple]
    if (couple, position) in blocks.choices:
        reason = blocks.couple_row(couple, position)["reason"]
        return BLOCKING, f"{reason} So this matching is not stable."
    places = own.choices[position].places
    opening = f"{own.title(market.survey)} want {places_title(market.survey.places, places)}."
    named = [(a, p) for a, p in zip(own.partners, places, strict=True) if p != NOWHERE]
    for (applicant, place), pair in zip(named, market.numbers(named).tolist(), strict=True):
        if pair < 0 or not (state.held[pair] or state.welcome[pair] > 0):
            cause, reason = _refusal(state, others, applicant, place, pair)
            return cause, f"{opening} {reason}"
    if not blocks.takes(placed(market.joint_pairs[couple][position])):
        return PARTNER, f"{opening} {market.survey.places[places[0]]} would not take both."
    cause, reason = by_not_running(blocks, next(p for _, p in named if state.closed[p]))
    return cause, f"{opening} {reason}"


def _refusal(
    state: Stability, others: Alternatives, applicant: int, place: int, pair: int
) -> Refusal:
    market = state.market
    who, where = market.survey.applicants[applicant], market.survey.places[place]
    if not market.written.survey.capacities[place]:
        return CLOSED, f"{where} has no seats."
    if pair < 0 and market.written.numbers([(applicant, place)])[0] < 0:
        staff = market.survey.supervisors
        by = f"{where}, or its supervisor," if staff and staff.of_place[place] >= 0 else where
        return NOT_LISTED, f"{by} did not list {who}."
    if market.source and (found := by_a_rule(state, applicant, place, pair)):
        return found
    if state.welcome[pair] <= 0 and (found := by_a_quota(state, pair)):
        return found
    if state.welcome[pair] > 0 and state.closed[place]:
        return by_not_running(others.blocks, place)
    if state.welcome[pair] > 0:
        reason = state.evidence(np.array([pair]))[0]["reason"]
        reason += " This matching leaves them apart, so it is not stable."
        reason += there_before(state, pair)
        if needy := others.minimums_against(pair):
            reason += f" {_minimums_decided(state, pair, needy)}."
        return BLOCKING, reason
    side, owner, cause, opening = state.places, place, FULL, f"{where} is full"
    if state.supervisors and state.at_limit[pair]:
        side, owner, cause = state.supervisors, int(market.supervisor[pair]), AT_LIMIT
        opening = (
            f"{where} has a free seat, but its supervisor {side.names[owner]} "
            f"is at the limit of {(state.whole.supervisors or side).capacities[owner]:,}"
        )
    if not side.loads[owner]:
        return cause, f"{opening}."
    rows, cut_off = side.rows(owner), side.thresholds[owner]
    rank, at_cut_off = market.place_rank[pair], side.partners[rows[side.ranks[rows] == cut_off]]
    last = [side.partner_names[a] for a in dict.fromkeys(at_cut_off.tolist())]
    if rank > cut_off:
        return cause, (
            f"{opening}. The last rank taken is {cut_off:,} ({joined(last, 3)}); "
            f"{who} has rank {rank:,}.{pinned_there(state, place)}"
        )
    if not (rivals := [name for name in last if name != who]):
        return cause, f"{opening}. {who} is one of them already, and the one ranked last."
    cause, ending = _what_decided(state, others, pair)
    tie = f"{who} ties with {joined(rivals, 3)} at the last rank taken, which is {cut_off:,}"
    return cause, f"{opening}. {tie}{ending}.{pinned_there(state, place)}"


def _what_decided(state: Stability, others: Alternatives, pair: int) -> Refusal:
    """The cause of a refusal at a tie, and the words that follow the tie."""
    if needy := others.minimums_against(pair):
        return MINIMUM, f". {_minimums_decided(state, pair, needy)}"
    found = others.stable_with(pair, minimums=True) if others.follows_a_tie_break else "unknown"
    if found is None and state.market.survey.minimums.any():
        found = others.stable_with(pair, minimums=False)
        if isinstance(found, np.ndarray):
            short = joined([state.places.names[place] for place in others.short_places(found)])
            return MINIMUM, (
                f". A minimum decided: every stable matching {_with(state, pair)} misses one, "
                f"for example at {short}"
            )
    if found is None:
        return TIE_BREAK, f". No tie-break gives a stable matching {_with(state, pair)}"
    return TIE_BREAK, ", so the tie-break decided" if isinstance(found, np.ndarray) else ""


def _minimums_decided(state: Stability, pair: int, places: list[int]) -> str:
    names, none = [state.places.names[p] for p in places], f"no matching {_with(state, pair)}"
    if len(names) == 1:
        return f"{names[0]}'s minimum decided: {none} meets it"
    return f"The minimums of {joined(names)} decided: {none} meets them all"


def _with(state: Stability, pair: int) -> str:
    market, survey = state.market, state.market.survey
    return (
        f"with {survey.applicants[market.applicant[pair]]} at {survey.places[market.place[pair]]}"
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
    parts = [f"{count:,} {TALLIES[cause]}" for cause, count in tallies.most_common()]
    return f"{summary} Of the others who listed it, {joined(parts, len(parts))}."


def why(market: Market, matching: Matching, name: str, run: Run) -> list[str]:
    """For an applicant, or else a place."""
    survey, state = market.survey, Stability(market, matching)
    if name in survey.places and name not in survey.applicants:
        told = explain_place(state, survey.places.index(name), run)
    else:
        told = explain_applicant(state, number_of_name(name, survey.applicants), run=run)
    return [told.summary, *(row["reason"] for row in told.rows)]
