"""One table of preferences to a group, and pairs to rows and back."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import ints
from solvers.core.audit import Row
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import MOST_LISTED_PAIRS
from solvers.core.table import Column, Role
from solvers.core.words import counted, hinted, joined
from solvers.roommates.instance import Group, Pairing
from solvers.tables.names import NameIndex
from solvers.tables.preferences import read_survey, survey_roles
from solvers.tables.preferences.roles import AVOID, OTHERS
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_APPLICANTS = survey_roles(applicant_columns=())[0]
PEOPLE = replace(
    _APPLICANTS,
    help="A row for each person, with those whom they would share with, best first.",
    synonyms=(*_APPLICANTS.synonyms, "roommates"),
    called="people",
)
PAIRING = Role(
    "assignment",
    "A row for each pair, either way round; a blank roommate means alone.",
    (
        Column("person", synonyms=("name", "applicant", "person 1"), required=True),
        Column("roommate", synonyms=("partner", "place", "with", "person 2"), required=True),
        Column("rank", "Worked out again from the preferences."),
        Column("roommate_rank", "Worked out again from the preferences."),
    ),
)

_EXAMPLES = 3
_UNLISTED = Option(
    "People left off a list are",
    "As a last resort, anyone can share with anyone, so that everybody gets a roommate.",
    labels={"refused": "never acceptable", "last": "acceptable as a last resort"},
)
_OWN_NAME = Option(
    "One's own name on a list",
    advanced=True,
    labels={"ignore": "is ignored", "alone": "means “alone rather than with those after”"},
)


def read_group(
    reading: Reading,
    *,
    unlisted: Annotated[Literal["refused", "last"], _UNLISTED] = "refused",
    own_name: Annotated[Literal["ignore", "alone"], _OWN_NAME] = "ignore",
) -> Group:
    sheet = reading.sheets["applicants"]
    if unlisted == "last":  # Even a last resort is not someone to avoid.
        sheet.settings = {**sheet.settings, OTHERS: "acceptable"}
    survey = read_survey(reading, one_group=True)
    names, lists = survey.applicants, survey.applicant_lists
    if (selves := lists.owners[lists.owners == lists.options].tolist()) and own_name == "ignore":
        message = (
            f"Ignored their own name on the list of {joined([names[p] for p in selves])}. "
            "If it means “alone rather than with those after”, change the setting for that."
        )
        reading.warn(hinted(message, "own_name=alone"))
    if unlisted == "last" and not sheet.has(AVOID):
        lists = _completed(lists)
    if own_name == "alone":
        lists = _cut_at_own_name(lists, survey.applicant_lists)
    group = Group(names, lists)
    if len(group.one_way):
        reading.warn(_one_way_listings(group))
    return group


def pairing_rows(group: Group, pairing: Pairing) -> list[Row]:
    """A rank is None for someone who was not listed."""
    ranks = group.written.rank_of(pairing.first, pairing.second).tolist()
    back = group.written.rank_of(pairing.second, pairing.first).tolist()
    return [
        {
            "person": group.names[first],
            "roommate": group.names[second],
            "rank": rank or None,
            "roommate_rank": answer or None,
        }
        for (first, second), rank, answer in zip(pairing.pairs(), ranks, back, strict=True)
    ]


def read_pairing(group: Group, sheet: Sheet) -> Pairing:
    names = NameIndex(group.names)
    columns = [sheet.lookup(column, names, "person").tolist() for column in ("person", "roommate")]
    return Pairing.from_pairs(pair for pair in zip(*columns, strict=True) if min(pair) >= 0)


def _completed(lists: Preferences) -> Preferences:
    """Each list, followed by everyone else in one tie."""
    size = len(lists)
    if size * size > MOST_LISTED_PAIRS:
        raise InputError(
            f"If anyone is acceptable as a last resort, {size:,} people make {size * size:,} "
            f"listed pairs; the limit is {MOST_LISTED_PAIRS:,}."
        )
    last = np.zeros(size, np.int64)
    np.maximum.at(last, lists.owners, lists.ranks)
    ranks = np.repeat(last[:, None] + 1, size, axis=1)
    ranks[lists.owners, lists.options] = lists.ranks
    owners, options = map(ints, np.nonzero(~np.eye(size, dtype=bool)))
    return Preferences.from_entries(size, owners, options, ranks[owners, options])


def _cut_at_own_name(lists: Preferences, written: Preferences) -> Preferences:
    """Only those whom a person ranks no lower than being alone."""
    everyone = np.arange(len(lists))
    own = written.rank_of(everyone, everyone)[lists.owners]
    kept = ((own == 0) | (lists.ranks <= own)) & (lists.owners != lists.options)
    return Preferences.from_entries(
        len(lists), lists.owners[kept], lists.options[kept], lists.ranks[kept]
    )


def _one_way_listings(group: Group) -> str:
    lists, count = group.written, len(group.one_way)
    examples = [
        f"{group.names[lists.owners[entry]]} lists {group.names[lists.options[entry]]}"
        for entry in group.one_way[:_EXAMPLES]
    ]
    return (
        f"Dropped {counted(count, 'one-way listing')}, since a pair needs both to list each other"
        f"{': ' if count <= _EXAMPLES else ', such as: '}{joined(examples)}."
    )
