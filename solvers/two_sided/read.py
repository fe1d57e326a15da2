"""Tables to a market, and back."""

import numpy as np

from solvers.core.errors import Fault
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import counted
from solvers.rules.allocation import allocation_tables, read_allocation_rules, read_previous
from solvers.tables.preferences import read_survey, survey_sentences, write_survey
from solvers.tables.reading import Reading
from solvers.two_sided.blocks import places_title
from solvers.two_sided.choice.read import quota_tables, read_quotas
from solvers.two_sided.columns import claim_before_lists, may_have_further
from solvers.two_sided.couples.read import couple_tables, partners_named, read_couples
from solvers.two_sided.instance import Market
from solvers.two_sided.one_way import one_way_warning
from solvers.two_sided.policy import Policy
from solvers.two_sided.rules.keeping import pairs_that_stay
from solvers.two_sided.rules.kinds import KINDS, PIN
from solvers.two_sided.rules.pinning import under_rules


def read_market(reading: Reading) -> Market:
    claim_before_lists(reading)
    survey = read_survey(
        reading, also=partners_named(reading), lists_elsewhere="neighbours" in reading.sheets
    )
    survey, couples = read_couples(reading, survey)
    rules, settings = read_allocation_rules(reading, survey, KINDS), reading.settings
    for rule in [rule for rule in rules if rule.kind == PIN and not rule.scope.names]:
        reading.faults.append(
            Fault("A pin needs a place.", reading.sheets["rules"].table.name, rule.row, "place")
        )
    policy = Policy(
        *read_quotas(reading, survey),
        reserve_order=settings.get("reserve_order") or "reserves-first",
        couples=couples,
        couple_rule=settings.get("couple_rule") or "choice",
        rules=rules,
        previous=read_previous(reading, survey),
    )
    if may_have_further(reading):
        from solvers.two_sided.further import read_further

        survey, policy = read_further(reading, survey, policy)
    reading.raise_faults()
    market = Market.of(survey, policy)
    for warning in (one_way_warning(market), _supervisors_order(market.survey)):
        if warning:
            reading.warn(warning)
    return ruled(market, bool(settings.get("keep_previous")))


def ruled(written: Market, keep_previous: bool = False) -> Market:
    """The market that the algorithms are given."""
    market = under_rules(written, written.policy.musts)
    return (
        under_rules(written, written.policy.musts, pairs_that_stay(market))
        if keep_previous
        else market
    )


def write_market(market: Market) -> list[Table]:
    from solvers.two_sided.further import with_further_tables

    survey, policy = market.written.survey, market.written.policy
    tables = [
        *write_survey(survey),
        *allocation_tables(survey, policy.rules, policy.previous),
        *quota_tables(survey, policy),
        *couple_tables(survey, policy.couples),
    ]
    return with_further_tables(market.written, tables)


def market_sentences(market: Market) -> list[str]:
    """A few people, places, quotas and couples, for the user to check against their files."""
    from solvers.two_sided.further import further_sentences

    survey, policy = market.written.survey, market.written.policy
    sentences = survey_sentences(survey)
    for quota in policy.reserves[:1]:
        seats = counted(quota.seats, "seat")
        sentences.append(f"{survey.places[quota.place]} holds {seats} for {quota.title(survey)}.")
    for quota in policy.ceilings[:1]:
        sentences.append(
            f"{survey.places[quota.place]} takes at most {quota.seats:,} of {quota.title(survey)}."
        )
    for couple in [couple for couple in policy.couples if couple.choices][:1]:
        choices = [places_title(survey.places, choice.places) for choice in couple.choices[:3]]
        sentences.append(
            f"{couple.title(survey)} are a couple, and want {', then '.join(choices)}."
        )
    return [*sentences, *further_sentences(survey, policy)]


def _supervisors_order(survey: Survey) -> str | None:
    """How supervisors choose between applicants, where the places have lists that could say."""
    supervisors, lists = survey.supervisors, survey.place_lists
    if supervisors is None or lists is None:
        return None
    places = np.flatnonzero((np.diff(lists.starts) > 0) & (supervisors.of_place >= 0))
    owners = supervisors.of_place[places]
    own = supervisors.lists is not None and np.diff(supervisors.lists.starts)[owners] > 0
    if np.any(own):
        return (
            "Where a place and its supervisor both have a list, the supervisor's sets the order, "
            "and an applicant must be on both."
        )
    if len(np.unique(owners)) < len(owners):
        return (
            "The supervisors have no lists, so at their limit they keep the applicants who stand "
            "highest in their places' lists."
        )
    return None
