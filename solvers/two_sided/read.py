"""Tables to a market, and back."""

from collections.abc import Iterator

import numpy as np

from solvers.core.errors import Fault
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import counted, joined
from solvers.rules.allocation import allocation_tables, read_allocation_rules, read_previous
from solvers.tables.preferences import read_survey, survey_sentences, write_survey
from solvers.tables.reading import Reading
from solvers.two_sided.blocks import places_title
from solvers.two_sided.choice.read import quota_tables, read_quotas
from solvers.two_sided.columns import (
    NEIGHBOUR,
    STICKINESS,
    SYSTEM,
    TERMS,
    claim,
    read_stickiness,
    read_systems,
    with_column,
)
from solvers.two_sided.contracts.read import contract_tables, read_contracts
from solvers.two_sided.contracts.signed import titled
from solvers.two_sided.couples.read import couple_tables, partners_named, read_couples
from solvers.two_sided.instance import Market
from solvers.two_sided.lattice.pair_table import pair_tables, read_priced_pairs
from solvers.two_sided.mixes import refuse_mixes, warn_of_unused
from solvers.two_sided.neighbours.read import company_title, neighbour_tables, read_neighbours
from solvers.two_sided.policy import Policy
from solvers.two_sided.rules.keeping import pairs_that_stay
from solvers.two_sided.rules.kinds import KINDS, PIN
from solvers.two_sided.rules.pinning import under_rules

_EXAMPLES = 3


def read_market(reading: Reading) -> Market:
    _claim_columns(reading)
    survey = read_survey(reading, also=partners_named(reading))
    survey, contracts, blocks = read_contracts(reading, survey)
    survey, neighbours = read_neighbours(reading, survey)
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
        pairs=read_priced_pairs(reading.sheets.get("pairs"), survey),
        stickiness=read_stickiness(reading.sheets["applicants"], survey),
        systems=read_systems(reading, survey),
        contracts=contracts,
        blocks=blocks,
        neighbours=neighbours,
    )
    reading.raise_faults()
    market = Market.of(survey, policy)
    refuse_mixes(reading, market)
    for warning in (_one_way_listings(market), _supervisors_order(market.survey)):
        if warning:
            reading.warn(warning)
    market = ruled(market, bool(settings.get("keep_previous")))
    warn_of_unused(reading, market)
    return market


def _claim_columns(reading: Reading) -> None:
    """Before the lists are looked for, or these could be taken for choices."""
    sheet = reading.sheets["applicants"]
    claim(sheet, STICKINESS)
    for table, column in (("blocks", TERMS), ("neighbours", NEIGHBOUR)):
        if table in reading.sheets:
            claim(sheet, column)


def ruled(written: Market, keep_previous: bool = False) -> Market:
    """The market that the algorithms are given."""
    market = under_rules(written, written.policy.musts)
    return (
        under_rules(written, written.policy.musts, pairs_that_stay(market))
        if keep_previous
        else market
    )


def write_market(market: Market) -> list[Table]:
    survey, policy = market.written.survey, market.written.policy
    applicants, places, *others = write_survey(survey)
    names, blocks = survey.applicants, list[Table]()
    if policy.blocks:
        applicants, *blocks = contract_tables(market, applicants)
    neighbours = {names[each.applicant]: names[each.other] for each in policy.neighbours}
    applicants = with_column(applicants, NEIGHBOUR, neighbours)
    return [
        with_column(applicants, STICKINESS, dict(zip(names, policy.stickiness, strict=False))),
        with_column(places, SYSTEM, dict(zip(survey.places, policy.systems, strict=False))),
        *others,
        *allocation_tables(survey, policy.rules, policy.previous),
        *quota_tables(survey, policy),
        *couple_tables(survey, policy.couples),
        *pair_tables(survey, policy.pairs),
        *blocks,
        *neighbour_tables(survey, policy.neighbours),
    ]


def market_sentences(market: Market) -> list[str]:
    """A few people, places, quotas and couples, for the user to check against their files."""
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
    return [*sentences, *_further_sentences(survey, policy)]


def _further_sentences(survey: Survey, policy: Policy) -> Iterator[str]:
    names, places = survey.applicants, survey.places
    for first in policy.contracts[:1]:
        own = [titled(places[c.place], c.terms) for c in policy.contracts if c[0] == first[0]]
        yield f"With terms, {names[first.applicant]} wants {', then '.join(own[:3])}."
    for block in policy.blocks[:1]:
        seats, terms = counted(block.seats, "seat"), joined(block.terms, word="or")
        yield f"{places[block.place]} first fills {seats} on the terms {terms}."
    for each in [each for each in policy.neighbours if each.choices][:1]:
        own = [f"{places[c.place]} {company_title(c.together)}" for c in each.choices[:3]]
        who = f"{names[each.applicant]}, neighbour of {names[each.other]},"
        yield f"{who} wants {', then '.join(own)}."
    for pair in policy.pairs[:1]:
        condition = ", and is forced" * pair.forced + ", and is forbidden" * pair.forbidden
        yield f"{names[pair.applicant]} at {places[pair.place]} costs {pair.cost:g}{condition}."
    for name, degree in zip(names, policy.stickiness[:1], strict=False):
        yield f"{name} would appeal for a gain of {counted(degree, 'rank')} or more."
    if systems := sorted(set(policy.systems) - {""}):
        yield f"The systems of admission are {joined(systems)}."


def _one_way_listings(market: Market) -> str | None:
    survey = market.survey
    asked = survey.applicant_lists
    directions: list[tuple[Preferences | None, Preferences, tuple[str, ...], tuple[str, ...]]] = [
        (asked, market.place_lists, survey.applicants, survey.places),
        (survey.place_lists, asked, survey.places, survey.applicants),
    ]
    count, examples = 0, []
    for lists, back, owners, options in directions:
        if lists is None:
            continue
        alone = np.flatnonzero(back.find(lists.options, lists.owners) < 0)
        count += len(alone)
        examples += [
            f"{_called(owners, lists.owners[entry], survey)} lists "
            f"{_called(options, lists.options[entry], survey)}"
            for entry in alone[:_EXAMPLES]
        ]
    if not count:
        return None
    return (
        f"Dropped {counted(count, 'one-way listing')}, since a pair needs both to list each other"
        f"{': ' if count <= _EXAMPLES else ', such as: '}{joined(examples[:_EXAMPLES])}."
    )


def _called(side: tuple[str, ...], number: int, survey: Survey) -> str:
    """A number does not say which side it is on."""
    kind = "applicant" if side is survey.applicants else "place"
    return f"{kind} {side[number]}" if side[number].isdecimal() else side[number]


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
