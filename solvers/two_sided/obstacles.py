"""Where an organiser's rules, quotas or optional places are what keeps a pair apart."""

from solvers.core.words import counted, joined
from solvers.two_sided.blocking import Stability
from solvers.two_sided.blocks import Blocks
from solvers.two_sided.causes import BLOCKING, CEILING, NOT_RUNNING, RESERVED, RULE
from solvers.two_sided.rules.kinds import PIN

Refusal = tuple[str, str]
"""A cause, and a reason in words."""


def by_a_rule(state: Stability, applicant: int, place: int, pair: int) -> Refusal | None:
    """For an acceptable pair of the market as written; `pair` is its number under the rules."""
    market, survey = state.market, state.market.survey
    for rule in market.policy.musts:
        barred = not rule.scope.names or place in rule.scope.members
        if rule.kind != PIN and applicant in rule.who.members and barred:
            return RULE, f"The rule {rule.cited()} forbids it."
    couple = next(
        (c.partners for c in market.written.policy.couples if applicant in c.partners), ()
    )
    pins = [(a, p) for a, p in market.pinned.pairs() if a == applicant or a in couple]
    if pins and (pair < 0 or market.applicant_rank[pair] >= state.applicants.thresholds[applicant]):
        fixed = [f"{survey.applicants[a]} is pinned to {survey.places[p]}" for a, p in pins]
        return RULE, f"{joined(fixed)}{_by_which(state, pins)}."
    if not survey.capacities[place]:
        pins = [(a, p) for a, p in market.pinned.pairs() if p == place]
        who = joined([survey.applicants[a] for a, _ in pins])
        return (
            RULE,
            f"All seats of {survey.places[place]} are pinned to {who}{_by_which(state, pins)}.",
        )
    return None


def by_a_quota(state: Stability, pair: int) -> Refusal | None:
    market, survey = state.market, state.market.survey
    place, rank = int(market.place[pair]), int(market.place_rank[pair])
    if not market.by_rule[place]:
        return None
    who, where = survey.applicants[market.applicant[pair]], survey.places[place]
    holders = [k for k in market.pairs_at(place).tolist() if state.held[k]]
    for bit, most in enumerate(market.ceilings.at(place).tolist()):
        own = [market.place_rank[k] for k in holders if market.ceilings.masks[k] >> bit & 1]
        if (
            market.ceilings.masks[pair] >> bit & 1
            and len(own) >= most
            and max(own, default=0) <= rank
        ):
            quota = market.written.policy.ceilings[market.ceilings.starts[place] + bit]
            ahead = f", and has no room left ahead of {who}, who has rank {rank:,}" * bool(
                quota.seats
            )
            return (
                CEILING,
                f"{where} takes at most {quota.seats:,} of {quota.title(survey)}{ahead}.",
            )
    if state.cut_offs[0][pair] > rank or not (
        lower := [k for k in holders if market.place_rank[k] > rank]
    ):
        return None
    others = 0
    for holder in lower:
        others |= int(market.reserves.masks[holder] & ~market.reserves.masks[pair])
    reserves = market.policy.reserves[market.reserves.starts[place] :]
    groups = [
        reserves[bit].title(survey) for bit in range(others.bit_length()) if others >> bit & 1
    ]
    names = [survey.applicants[market.applicant[holder]] for holder in lower]
    return RESERVED, (
        f"{where} is full. {who} has rank {rank:,}, ahead of {joined(names, 3)}, but may not use "
        f"the seats reserved for {joined(groups, word='or')}."
    )


def by_not_running(blocks: Blocks, place: int) -> Refusal:
    survey = blocks.state.market.survey
    if place in blocks.places:
        return BLOCKING, f"{blocks.closed_row(place)['reason']} So this matching is not stable."
    opening = f"{survey.places[place]} does not run. It needs {survey.minimums[place]:,}, and"
    keen = counted(len(blocks.keen[place]), "applicant")
    if len(blocks.keen[place]) >= survey.minimums[place]:
        admitted = f"its ceilings admit only {blocks.intake(place):,}"
        return NOT_RUNNING, f"{opening} {admitted} of the {keen} who would move there."
    return NOT_RUNNING, f"{opening} only {keen} could and would move there."


def pinned_there(state: Stability, place: int) -> str:
    """A sentence on those who have seats whatever the cut-off, if there are any."""
    survey = state.market.survey
    pins = [(a, p) for a, p in state.market.pinned.pairs() if p == place]
    who = joined([survey.applicants[a] for a, _ in pins], 3)
    verb = "is" if len(pins) == 1 else "are"
    return f" {who} {verb} pinned there{_by_which(state, pins)}." if pins else ""


def there_before(state: Stability, pair: int) -> str:
    """A sentence on the holders ranked below this pair who had the place before, if any did."""
    market = state.market
    if market.policy.previous is None:
        return ""
    before, place = market.policy.previous, int(market.place[pair])
    had = set(before.applicants[before.places == place].tolist())
    names = [
        market.survey.applicants[market.applicant[k]]
        for k in market.pairs_at(place).tolist()
        if state.held[k] and market.place_rank[k] > market.place_rank[pair]
        if market.applicant[k] in had
    ]
    where = market.survey.places[place]
    return f" {joined(names, 3)} had {where} in the previous matching." if names else ""


def _by_which(state: Stability, pins: list[tuple[int, int]]) -> str:
    rows = [
        rule.place
        for rule in state.market.policy.musts
        if rule.kind == PIN
        and any(a in rule.who.members and p in rule.scope.members for a, p in pins)
    ]
    return f", by {joined(rows)} of the rules" if rows else ", as in the previous matching"
