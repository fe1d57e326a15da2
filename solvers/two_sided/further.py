"""Pairs, stickiness, systems, contracts and neighbours, from their tables and back.

A solve imports this only for data that may have one of them, so plain lists start sooner.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.core.words import counted, joined
from solvers.tables.reading import Reading
from solvers.two_sided.columns import (
    NEIGHBOUR,
    STICKINESS,
    SYSTEM,
    read_stickiness,
    read_systems,
    with_column,
)
from solvers.two_sided.contracts.read import contract_tables, read_contracts, ties_in_blocks
from solvers.two_sided.instance import Market
from solvers.two_sided.lattice.pair_table import pair_tables, read_priced_pairs
from solvers.two_sided.mixes import refuse_mixes, warn_of_unused
from solvers.two_sided.neighbours.read import company_title, neighbour_tables, read_neighbours
from solvers.two_sided.policy import Policy
from solvers.two_sided.review import titled
from solvers.two_sided.rules.pinning import under_rules


def read_further(reading: Reading, survey: Survey, policy: Policy) -> tuple[Survey, Policy]:
    survey, contracts, blocks = read_contracts(reading, survey)
    survey, neighbours = read_neighbours(reading, survey)
    policy = replace(
        policy,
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
    reading.faults += ties_in_blocks(market) if blocks else ()
    warn_of_unused(reading, under_rules(market, policy.musts))
    return survey, policy


def with_further_tables(market: Market, tables: Sequence[Table]) -> list[Table]:
    """`tables` begin with those of the applicants and the places."""
    (applicants, places, *others), survey, policy = tables, market.survey, market.policy
    names, blocks = survey.applicants, list[Table]()
    if policy.blocks:
        applicants, *blocks = contract_tables(market, applicants)
    neighbours = {names[each.applicant]: names[each.other] for each in policy.neighbours}
    applicants = with_column(applicants, NEIGHBOUR, neighbours)
    return [
        with_column(applicants, STICKINESS, dict(zip(names, policy.stickiness, strict=False))),
        with_column(places, SYSTEM, dict(zip(survey.places, policy.systems, strict=False))),
        *others,
        *pair_tables(survey, policy.pairs),
        *blocks,
        *neighbour_tables(survey, policy.neighbours),
    ]


def further_sentences(survey: Survey, policy: Policy) -> Iterator[str]:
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
