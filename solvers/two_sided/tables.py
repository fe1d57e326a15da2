"""The audit's further views of a matching: by place, supervisor, kind of seat and group."""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.audit import LazyRows, Row
from solvers.two_sided.blocking import Holdings, Stability
from solvers.two_sided.choice.cut_offs import ANYONE, OPEN, RELEASED, holders_of, seating


def further_tables(state: Stability, ranks: Floats) -> dict[str, Sequence[Row]]:
    """`ranks` has each applicant's best rank, or NaN."""
    whole, policy = state.whole, state.market.policy
    tables: dict[str, Sequence[Row]] = dict(_by_owner(whole))
    if policy.reserves:
        tables["By kind of seat"] = _seats(state)
    if policy.ceilings:
        tables["By ceiling"] = _ceilings(whole)
    if whole.market.survey.groups:
        tables["By group"] = _groups(whole, ranks)
    return tables


def ceiling_loads(state: Stability) -> list[int]:
    survey, side = state.market.survey, state.places
    cohorts = {quota.groups: quota for quota in state.market.policy.ceilings}
    members = {groups: quota.members(survey) for groups, quota in cohorts.items()}
    return [
        len(members[quota.groups].intersection(side.partners[side.rows(quota.place)].tolist()))
        for quota in state.market.policy.ceilings
    ]


def _by_owner(state: Stability) -> dict[str, LazyRows]:
    survey, supervisors = state.market.survey, state.supervisors
    has_minimums, may_close = survey.minimums.any(), survey.may_close.any()

    def place_row(place: int) -> Row:
        row: Row = {"place": survey.places[place], "seats": int(survey.capacities[place])}
        if has_minimums:
            row["minimum"] = int(survey.minimums[place])
        if may_close:
            row["runs"] = not state.closed[place]
        if survey.supervisors:
            supervisor = survey.supervisors.of_place[place]
            row["supervisor"] = survey.supervisors.names[supervisor] if supervisor >= 0 else None
        return row | _held(state.places, place)

    tables = {"By place": LazyRows(len(survey.places), place_row)}
    if supervisors:
        tables["By supervisor"] = LazyRows(
            len(supervisors.names),
            lambda one: (
                {"supervisor": supervisors.names[one], "limit": int(supervisors.capacities[one])}
                | _held(supervisors, one)
            ),
        )
    return tables


def _held(side: Holdings, owner: int) -> Row:
    return {
        "filled": int(side.loads[owner]),
        "applicants": [side.partner_names[a] for a in side.partners[side.rows(owner)].tolist()],
    }


def _seats(state: Stability) -> LazyRows:
    """Each block of each place that has reserves. Pinned applicants' seats are not among them."""
    market, survey, starts = state.market, state.market.survey, state.market.reserves.starts
    further = 1 + (market.policy.reserve_order == "open-first")
    counts = np.diff(starts).tolist()
    blocks = [
        (place, n) for place, count in enumerate(counts) if count for n in range(count + further)
    ]

    def row(index: int) -> Row:
        place, number = blocks[index]
        block = seating(market, place, holders_of(market, state.held, place))[number]
        titles = {OPEN: "everyone", RELEASED: "everyone, if left over"}
        title = titles.get(block.reserve) or market.policy.reserves[
            starts[place] + block.reserve
        ].title(survey)
        return {
            "place": survey.places[place],
            "seats for": title,
            "seats": block.seats,
            "filled": len(block.holders),
            "cut-off": block.cut_off if 0 < block.cut_off < ANYONE else None,
            "applicants": [survey.applicants[market.applicant[h.pair]] for h in block.holders],
        }

    return LazyRows(len(blocks), row)


def _ceilings(state: Stability) -> list[Row]:
    survey = state.market.survey
    return [
        {"place": survey.places[q.place], "group": q.title(survey), "maximum": q.seats, "filled": n}
        for q, n in zip(state.market.policy.ceilings, ceiling_loads(state), strict=True)
    ]


def _groups(state: Stability, ranks: Floats) -> list[Row]:
    groups = {group.name: list(group.members) for group in state.market.survey.groups}
    grouped = [member for members in groups.values() for member in members]
    if others := np.setdiff1d(np.arange(len(ranks)), grouped).tolist():
        groups["(no group)"] = others
    return [
        {
            "group": name,
            "applicants": len(members),
            "placed": int(np.count_nonzero(state.applicants.loads[members])),
            "first choices": int((ranks[members] == 1).sum()),
            "mean rank": round(float(np.nanmean(ranks[members])), 2)
            if (ranks[members] > 0).any()
            else None,
        }
        for name, members in groups.items()
    ]
