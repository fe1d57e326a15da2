"""Tables to a pool, and back."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.preferences import Matching, Preferences
from solvers.core.table import Table
from solvers.core.words import counted, hinted, joined
from solvers.one_sided.cheapest import NEEDS as COSTS_NEED
from solvers.one_sided.costs import COSTS, cost_tables, read_costs
from solvers.one_sided.instance import Pool
from solvers.one_sided.kinds import KINDS
from solvers.one_sided.partners import PARTNER, claim_partners, partner_rules
from solvers.one_sided.periods import BY_PERIOD, PERIOD, SLOT, claim_slot, read_periods, slots_of
from solvers.one_sided.rows import ALLOCATION, with_full_names
from solvers.one_sided.ruled_out import ruled_out
from solvers.one_sided.sittings import merged
from solvers.one_sided.subjects import (
    SEATS_TABLE,
    SUBJECT,
    TAUGHT,
    claim_subjects,
    is_by_subject,
    read_teachers,
    seat_rules,
    with_subject_tables,
    with_subjects,
)
from solvers.rules import Rule, Selection
from solvers.rules.allocation import (
    PREVIOUS,
    allocation_tables,
    read_allocation_rules,
    read_previous,
    rules_role,
)
from solvers.tables.preferences import read_survey, survey_roles, write_survey
from solvers.tables.reading import Reading

_INSTEAD = "The same for all, instead of the table's own figures."
_PLACES_EACH = Option("Places an applicant takes", f"Papers a reviewer, say. {_INSTEAD}", 0, 10**6)
CAPACITY = Option("Applicants a place takes", f"Reviewers a paper, say. {_INSTEAD}", 0, 10**9)
_MINIMUM = Option("Applicants a place needs", _INSTEAD, 0, 10**9, advanced=True)
_FILL = Option(
    "Fill free seats",
    "Those left over, and those with no list, get free seats that they did not rule out.",
    advanced=True,
)
_MORE_MEANINGS = {
    "applicants": (PARTNER.name, PERIOD.name, BY_PERIOD, *(column.name for column in TAUGHT)),
    "places": (SLOT.name, SUBJECT.name, "preferences"),
    "capacities": (SLOT.name, SUBJECT.name),
}
ROLES = (
    *(
        replace(
            role,
            other_meanings=role.other_meanings + _MORE_MEANINGS.get(role.name, ()),
            rules_out=None if role.name == SEATS_TABLE else is_by_subject,
        )
        for role in survey_roles(
            ("capacity", "priority", "holds", "group"),
            ("capacity", "minimum", "supervisor", "optional"),
            places_rank=False,
        )
    ),
    rules_role(list(KINDS.values()), "Optional: who goes together, apart or where, a rule a row."),
    replace(PREVIOUS, columns=ALLOCATION.columns),
    COSTS,
)


def read_pool(
    reading: Reading,
    *,
    applicant_capacity: int | None = None,
    capacity: int | None = None,
    minimum: int | None = None,
) -> Pool:
    """Lists and limits alone, for the problems that build on this one."""
    pool = _with_figures(Pool(read_survey(reading)), applicant_capacity, capacity, minimum)
    return _with_holdings_listed(pool, reading)


def read_allocation(
    reading: Reading,
    *,
    applicant_capacity: Annotated[int | None, _PLACES_EACH] = None,
    capacity: Annotated[int | None, CAPACITY] = None,
    minimum: Annotated[int | None, _MINIMUM] = None,
    fill: Annotated[bool, _FILL] = False,
) -> Pool:
    people, slotted = reading.sheets["applicants"], claim_slot(reading)
    claim_partners(reading)
    by_subject = claim_subjects(reading)
    if periods := read_periods(reading, slotted):
        pool = merged(periods, slotted is not None, fill)
    else:
        survey = read_survey(reading) if by_subject is None else read_teachers(reading)
        barred = ruled_out(people, survey) if fill else None
        pool = Pool(survey, slots=slots_of(survey.places, slotted), ruled_out=barred)
    if by_subject is not None and pool.slots:
        by_subject.fault("Seats by subject cannot be combined with slots or periods.")
    elif by_subject is not None:
        pool = with_subjects(pool, reading, by_subject)
    pool = _with_figures(pool, applicant_capacity, capacity, minimum)
    rules = read_allocation_rules(reading, pool.survey, list(KINDS.values()), pool.titles)
    if "previous" in reading.sheets:
        sheet = reading.sheets["previous"]
        sheet.table = with_full_names(pool, sheet).table
    previous = read_previous(reading, pool.survey)
    reading.raise_faults()
    pool = replace(
        pool,
        rules=(*rules, *partner_rules(people, pool.survey)),
        fill=fill,
        ruled_out=pool.ruled_out or None,
        previous=previous,
        kept=previous if reading.settings.get("keep_previous") else None,
    )
    pool = _with_holdings_listed(pool, reading)
    pool = _with_listed(pool, pool.pins, reading, "to which they are pinned")
    _warn_of_nothing_in_common(pool, reading)
    _warn_of_previous_unlisted(pool, reading)
    if pool.subjects:
        pool = replace(pool, rules=(*pool.rules, *seat_rules(pool)))
    if (priced := reading.sheets.get("costs")) is not None:
        pool = replace(pool, costs=read_costs(priced, pool))
        if unmet := [need.wording for need in COSTS_NEED if not need.met(pool)]:
            priced.note(f"They are only counted: to choose by them takes {' and '.join(unmet)}.")
    return pool


def write_allocation(pool: Pool) -> list[Table]:
    """What people ruled out is written as rules, since a list cannot say it."""
    survey, tables = pool.survey, with_subject_tables(pool, write_survey(pool.survey))
    if pool.slots:
        places, slots = tables[1], [*pool.slots.names, ""]
        rows = [[*row, slots[slot]] for row, slot in zip(places.rows, pool.slot, strict=True)]
        tables[1] = replace(places, header=(*places.header, SLOT.name), rows=rows)
    forbidden = [
        Rule(
            KINDS["forbid"],
            Selection((survey.applicants[person],), (person,)),
            scope=Selection((survey.places[place],), (place,)),
        )
        for person, place in (pool.ruled_out.pairs() if pool.ruled_out else ())
    ]
    rules = [*(rule for rule in pool.rules if rule.table != SEATS_TABLE), *forbidden]
    return [*tables, *allocation_tables(survey, rules, pool.previous), *cost_tables(pool)]


def _with_figures(pool: Pool, *figures: int | None) -> Pool:
    survey, fields = pool.survey, ("applicant_capacities", "capacities", "minimums")
    for field, value in zip(fields, figures, strict=True):
        if value is not None:
            survey = replace(survey, **{field: np.full_like(getattr(survey, field), value)})
    return replace(pool, survey=survey)


def _with_holdings_listed(pool: Pool, reading: Reading) -> Pool:
    """People often list only the places that they would move for."""
    return _with_listed(pool, pool.held, reading, "that they hold")


def _with_listed(pool: Pool, pairs: Matching, reading: Reading, which: str) -> Pool:
    survey, lists = pool.survey, pool.lists
    unlisted = lists.find(pairs.applicants, pairs.places) < 0
    if not unlisted.any():
        return pool
    owners = pairs.applicants[unlisted]
    names = list(dict.fromkeys(survey.applicants[a] for a in owners))
    reading.warn(
        f"{counted(len(names), 'applicant')} did not list the place {which}, so it counts "
        f"as their last choice: {joined(names)}."
    )
    last = np.zeros(len(lists), np.int64)
    np.maximum.at(last, lists.owners, lists.ranks)
    scores = lists.scores
    if scores is not None:
        scores = np.append(scores, np.full(len(owners), scores.min(initial=1) / 2))
    longer = Preferences.from_entries(
        len(lists),
        np.append(lists.owners, owners),
        np.append(lists.options, pairs.places[unlisted]),
        np.append(lists.ranks, last[owners] + 1),
        scores,
    )
    return replace(pool, survey=replace(survey, applicant_lists=longer))


def _warn_of_nothing_in_common(pool: Pool, reading: Reading) -> None:
    """Such a rule is kept by giving them nothing, which nobody would expect."""
    lists = pool.lists
    hopeless = [
        rule.cited()
        for rule in pool.musts
        if rule.kind.id == "together" and len(rule.who.members) > 1 and not rule.scope.names
        if not set.intersection(*(set(lists.options[lists.entries(a)]) for a in rule.who.members))
    ]
    if hopeless:
        lot = "they cannot all get" if pool.fill else "none of them gets"
        reading.warn(
            f"Those who must be together list no place in common, so {lot} a place "
            f"from their list: {joined(hopeless)}."
        )


def _warn_of_previous_unlisted(pool: Pool, reading: Reading) -> None:
    """Such as those who had free seats, who would otherwise move with no cause in sight."""
    if pool.previous is None or pool.fill:
        return
    before = pool.previous
    people = np.unique(before.applicants[pool.lists.find(before.applicants, before.places) < 0])
    if names := joined([pool.survey.applicants[person] for person in people]):
        message = (
            f"{names} cannot stay in a previous place that they do not list, unless free seats "
            "are filled."
        )
        reading.warn(hinted(message, "fill=true"))
