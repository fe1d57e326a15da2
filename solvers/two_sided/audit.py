"""Metrics and checked properties of any two-sided matching."""

from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Audit, Check, Metric, Standing
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.words import counted, hinted, joined
from solvers.rules import RULE_METRICS, RULES, broken_musts, rule_figures, rule_rows
from solvers.rules.allocation import moves_in_words, people_moved
from solvers.two_sided.blocking import Notion, Stability
from solvers.two_sided.blocks import Blocks, places_title
from solvers.two_sided.couples.lists import applicant_ranks
from solvers.two_sided.instance import Market, is_classic
from solvers.two_sided.policy import Inquiry, Proposing
from solvers.two_sided.rules.breaches import breaches
from solvers.two_sided.tables import ceiling_loads, further_tables

METRICS = (
    Metric("matched", "Applicants placed", "higher", headline=True),
    Metric(
        "blocking_pairs",
        "Blocking pairs",
        "lower",
        "An applicant and a place who would both rather have each other than what they got. "
        "A couple's better choice that is within reach counts as one, and so does a closed "
        "place that could run.",
        headline=True,
    ),
    Metric("cost", "Cost", "lower", "By the table of pairs.", headline=True),
    Metric(
        "appeals",
        "Appeals worth making",
        "lower",
        "Those who would gain enough to appeal, by the column “stickiness”.",
        headline=True,
    ),
    Metric("neighbours_together", "Pairs of neighbours together", "higher", headline=True),
    Metric("blocking_people", "Applicants and places in a blocking pair", "lower"),
    Metric("first_choices", "First choices", "higher", headline=True),
    Metric("mean_rank", "Applicants' mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("worst_rank", "Applicants' worst rank", "lower"),
    Metric("place_mean_rank", "Places' mean rank", "lower"),
    Metric("place_worst_rank", "Places' worst rank", "lower"),
    Metric("empty_seats", "Empty seats", "lower", headline=True),
    Metric("rank_sum", "Sum of both sides' ranks", "lower"),
    Metric(
        "rank_gap",
        "Gap between the sides",
        "lower",
        "The difference between the applicants' sum of ranks and the places'.",
    ),
    Metric("regret", "Worst rank on either side", "lower"),
    Metric("below_minimum", "Places below their minimum", "lower"),
    Metric("places_closed", "Places that do not run", None),
    Metric("moved", "Applicants moved", "lower", "Those who lose a place that they had before."),
    Metric(
        "instability",
        "Worst instability once ties are settled",
        "lower",
        "The most positions that both members of a pair could turn out to gain.",
    ),
    Metric("as_place_optimal", "Share placed as in the places' best", None, share=True),
    *RULE_METRICS,
    Metric("profile", "Applicants at rank 1, 2, …"),
)

_NOTIONS: dict[Notion, tuple[str, str]] = {
    "weak": ("stable", "Stable: no pair would both gain by switching"),
    "strong": ("strongly-stable", "Strongly stable: no switch helps one and hurts neither"),
    "super": ("super-stable", "Super-stable: stable however the ties are broken"),
}
_STABILITY = Option(
    "A pair blocks when",
    "With ties, stability has three readings. Without ties they agree.",
    advanced=True,
    labels={
        "weak": "both would gain",
        "strong": "one would gain and the other not lose",
        "super": "neither would lose",
    },
)
_EXAMINE = Option(
    "Also examine",
    "Whether a place gains by lying, which ties to settle next, who can be in a popular matching, "
    "or how many are placed as is best for the places.",
    in_sidebar=False,
)
_LIAR = Option("The place whose lies are tried", "Every place if blank.", in_sidebar=False)
_PROPOSING = Option("Who proposes while lies are tried", "Applicants if blank.", in_sidebar=False)


def audit(
    market: Market,
    matching: Matching,
    *,
    stability: Annotated[Notion, _STABILITY] = "weak",
    examine: Annotated[Inquiry | None, _EXAMINE] = None,
    lying_place: Annotated[str | None, _LIAR] = None,
    proposing: Annotated[Proposing | None, _PROPOSING] = None,
) -> Audit:
    """Figures and limits are those of the market as written; stability is without the pins."""
    if stability != "weak" and market.policy.neighbours:
        message = "With neighbours, a move blocks only if all would gain, so choose that meaning."
        raise InputError(Fault(hinted(message, "stability=weak"), parameter="stability"))
    found = _audit(market, matching, stability)
    if not (examine or lying_place or proposing):
        return found
    from solvers.two_sided.inquiries import examined

    return examined(found, market, matching, examine or "lies", lying_place, proposing)


def _audit(market: Market, matching: Matching, stability: Notion) -> Audit:
    state, written = Stability(market, matching), market.written
    survey, policy, whole, blocks = (
        written.survey,
        written.policy,
        state.whole,
        Blocks(state, stability),
    )
    own_ranks = applicant_ranks(written, matching)
    listed = (whole.pairs >= 0) & (own_ranks > 0)
    ranks, place_ranks = own_ranks[listed], written.place_rank[whole.pairs[listed]]
    metrics = {
        "matched": int(np.count_nonzero(whole.applicants.loads)),
        "blocking_pairs": len(blocks),
        "blocking_people": len(np.unique(market.applicant[blocks.edges]))
        + len(np.unique(market.place[blocks.edges])),
        "first_choices": int((ranks == 1).sum()),
        **_rank_metrics("", ranks),
        **_rank_metrics("place_", place_ranks),
        "empty_seats": int(np.maximum(survey.capacities - whole.places.loads, 0).sum()),
        "rank_sum": int(ranks.sum() + place_ranks.sum()),
        "rank_gap": abs(int(ranks.sum() - place_ranks.sum())),
        "regret": int(max(ranks.max(), place_ranks.max())) if len(ranks) else None,
        "profile": np.bincount(ranks)[1:].tolist(),
    }
    if survey.minimums.any():
        metrics["below_minimum"] = len(_below_minimum(whole))
    if written.survey.may_close.any():
        metrics["places_closed"] = int(whole.closed.sum())
    if policy.previous is not None:
        metrics["moved"] = people_moved(policy.previous, matching)
    best = np.full(len(survey.applicants), np.nan)
    np.fmin.at(best, matching.applicants[listed], ranks)
    tables = further_tables(state, best)
    broken = [breaches(survey, rule, matching) for rule in policy.rules]
    if policy.rules:
        metrics |= rule_figures(policy.rules, broken)
        tables[RULES] = rule_rows(policy.rules, broken)
    reasons = [
        *_broken_limits(whole, market),
        *_broken_further(blocks),
        *broken_musts(policy.rules, broken),
    ]
    if state.review:
        metrics |= state.review.metrics()
        tables |= state.review.tables()
        reasons += state.review.faults()
    valid = Check.unless(
        "valid", f"Keeps every {_limits(written)}", [{"reason": r} for r in reasons]
    )
    notions: list[Notion] = list(_NOTIONS) if market.has_ties and is_classic(market) else ["weak"]
    stable = [
        Check.unless(*_NOTIONS[n], (blocks if n == stability else Blocks(state, n)).evidence())
        for n in notions
    ]
    if policy.stickiness:
        from solvers.two_sided.appeals import appeals_check

        stable.append(appeals := appeals_check(state))
        metrics["appeals"] = None if appeals.holds is None else len(appeals.evidence)
    if policy.pairs:
        from solvers.two_sided.lattice.pair_table import conditions_check, cost_of

        metrics["cost"] = cost_of(policy.pairs, matching)
        if any(pair.forced or pair.forbidden for pair in policy.pairs):
            stable.append(conditions_check(survey, policy.pairs, matching))
    unmatched = np.flatnonzero(whole.applicants.loads == 0).tolist()
    return Audit(
        _verdict(len(survey.applicants), metrics["matched"], blocks, len(reasons))
        + " Nobody would gain enough to appeal." * (metrics.get("appeals") == 0 < len(blocks))
        + moves_in_words(metrics.get("moved")),
        metrics,
        (valid, *stable),
        [{"applicant": survey.applicants[a], "place": None, "rank": None} for a in unmatched],
        {**tables, "Blocking pairs": blocks.evidence()},
        Standing("Rank of the place they get", "lower", survey.applicants, best),
    )


def _rank_metrics(prefix: str, ranks: Ints) -> dict[str, Any]:
    return {
        f"{prefix}mean_rank": float(ranks.mean()) if len(ranks) else None,
        f"{prefix}worst_rank": int(ranks.max()) if len(ranks) else None,
    }


def _limits(market: Market) -> str:
    survey, policy = market.survey, market.policy
    present = {
        "seat limit": True,
        "minimum": survey.minimums.any(),
        "supervisor's limit": survey.supervisors,
        "ceiling": policy.ceilings,
        "rule": policy.musts,
        "list": True,
    }
    return joined([name for name, there in present.items() if there], len(present))


def _below_minimum(state: Stability) -> list[int]:
    short = state.places.loads < state.market.survey.minimums
    return list(np.flatnonzero(short & ~state.closed).tolist())


def _broken_limits(state: Stability, market: Market) -> list[str]:
    """`state` is beside the market as written."""
    applicants, places, pinned = state.applicants, state.places, set(market.pinned.pairs())
    reasons = [
        f"{applicants.names[applicants.owners[row]]} and {places.names[places.owners[row]]} "
        "did not both list each other."
        for row in np.flatnonzero(state.pairs < 0)
        if (applicants.owners[row], places.owners[row]) not in pinned
    ]
    supervisors = [(state.supervisors, "applicant")] if state.supervisors else []
    for side, noun in ((applicants, "place"), (places, "applicant"), *supervisors):
        reasons += [
            f"{side.names[owner]} has {counted(int(side.loads[owner]), noun)} "
            f"but can take {side.capacities[owner]}."
            for owner in np.flatnonzero(side.loads > side.capacities).tolist()
        ]
    survey = state.market.survey
    reasons += [
        f"{places.names[place]} has {counted(int(places.loads[place]), 'applicant')} "
        f"but needs {survey.minimums[place]}{', or nobody' * bool(survey.may_close[place])}."
        for place in _below_minimum(state)
    ]
    return reasons + [
        f"{places.names[quota.place]} has {load:,} of {quota.title(survey)} "
        f"but can take {quota.seats:,}."
        for quota, load in zip(state.market.policy.ceilings, ceiling_loads(state), strict=True)
        if load > quota.seats
    ]


def _broken_further(blocks: Blocks) -> list[str]:
    """Couples who are parted, and people who were to stay where they were."""
    state, market = blocks.state, blocks.state.market
    survey, couples = market.survey, market.policy.couples
    reasons = [
        f"{couples[couple].title(survey)} did not list "
        f"{places_title(survey.places, blocks.places_of(couple))}."
        for couple in blocks.off_their_lists()
    ]
    if not len(market.pinned):
        return reasons
    # The other half of a pinned partner may only have what goes with the pin.
    side = state.applicants
    reasons += [
        f"{side.names[a]} did not list {side.partner_names[p]} beside their partner's pinned place."
        for a, p in Matching(side.owners[state.pairs < 0], side.partners[state.pairs < 0]).pairs()
        if market.written.in_couple[a] and not market.in_couple[a]
    ]
    side, ruled = state.whole.applicants, market.policy.musts
    lost = set(market.pinned.pairs()) - set(Matching(side.owners, side.partners).pairs())
    return reasons + [
        f"{side.names[a]} could stay at {side.partner_names[p]}, as keep_previous asks."
        for a, p in sorted(lost)
        if not any(a in rule.who.members and p in rule.scope.members for rule in ruled)
    ]


def _verdict(applicants: int, matched: int, blocks: Blocks, broken: int) -> str:
    placed = f"{matched:,} of {counted(applicants, 'applicant')} placed"
    if broken:
        return f"{placed}, but this assignment breaks {counted(broken, 'rule')}."
    market = blocks.state.market
    faults = {
        f"{counted(len(blocks.pairs), 'pair')} would rather have each other": len(blocks.pairs),
        f"couples could have {counted(len(blocks.choices), 'better choice')}": len(blocks.choices),
        f"{counted(len(blocks.places), 'closed place')} could run": len(blocks.places),
        f"{counted(len(blocks.moves), 'move')} would be wanted and accepted": len(blocks.moves),
    }
    if len(blocks):
        return f"{placed}, but {joined([words for words, count in faults.items() if count])}."
    aside = "pins aside, " * bool(len(market.pinned))
    who = "applicant or couple" if market.policy.couples else "applicant"
    if market.policy.has_quotas or market.policy.couples or market.policy.has_own_choices:
        return f"{placed}, and {aside}no {who} would be chosen by a place that they prefer."
    return f"{placed}, and {aside}no applicant and place would both rather have each other."
