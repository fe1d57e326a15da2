"""Reading files that a test writes inline, and surveys in a form that can be compared by eye."""

import pytest

from solvers import InputError
from solvers.core.parameters import only, settle
from solvers.tables.files import FILE_PARAMETERS, tables_from_bytes
from solvers.tables.preferences import read_survey, survey_roles
from solvers.tables.reading import Reading

EVERY_COLUMN = survey_roles(("capacity", "priority", "holds", "size", "arrives", "leaves"))


def tables_in(files, **settings):
    """`files` maps a file's name to its text or its bytes."""
    return [
        table
        for name, data in files.items()
        for table in tables_from_bytes(
            name,
            data.encode() if isinstance(data, str) else data,
            **only(FILE_PARAMETERS, settings),
        )
    ]


def reading_of(tables, roles=EVERY_COLUMN, ordered=False, **settings):
    parameters = [parameter for role in roles for parameter in role.parameters]
    return Reading(roles, tables, settle(parameters, settings), ordered)


def read_tables(tables, one_group=False, **settings):
    """The survey, and all its warnings as one text."""
    reading = reading_of(tables, **settings)
    reading.raise_faults()
    survey = read_survey(reading, one_group)
    return survey, "\n".join(reading.finish())


def read(applicants, places=None, more=(), **settings):
    files = {"applicants.csv": applicants, "places.csv": places, **dict(more)}
    given = {name: data for name, data in files.items() if data is not None}
    return read_tables(tables_in(given, **settings), **settings)


def faults(work, *arguments, **settings):
    with pytest.raises(InputError) as refusal:
        work(*arguments, **settings)
    return refusal.value.faults


def ranks(lists, owners, options):
    """For each owner's name, the rank of each name in its list."""
    found = {owner: {} for owner in owners}
    for owner, option, rank in zip(lists.owners, lists.options, lists.ranks, strict=True):
        found[owners[owner]][options[option]] = rank
    return found


def asked(survey):
    return ranks(survey.applicant_lists, survey.applicants, survey.places)


def answered(survey):
    return ranks(survey.place_lists, survey.places, survey.applicants)
