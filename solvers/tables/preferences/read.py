"""Preference tables to a survey."""

from solvers.core.survey import Supervisors, Survey
from solvers.tables.names import NameIndex
from solvers.tables.preferences.lists import read_lists
from solvers.tables.reading import Reading


def read_survey(reading: Reading, one_group: bool = False) -> Survey:
    """The survey in the tables of `survey_roles`.

    With `one_group`, the applicants rank each other, and are the places too.
    """
    first, second = reading.sheets["applicants"], reading.sheets.get("places")
    applicants = first.names("name")
    places = applicants if one_group else NameIndex() if second is None else second.names("name")
    lists = read_lists(first, places, "place", closed=one_group or second is not None)
    if lists is None:
        first.fault('There are no preferences. Add a column "preferences" or "choice 1".')
        reading.raise_faults()
    assert lists is not None
    survey = Survey.of(
        applicants.names,
        places.names,
        lists,
        None if second is None else read_lists(second, applicants, "applicant", closed=True),
        **_columns(reading, applicants, places),
    )
    reading.raise_faults()
    return survey


def _columns(reading: Reading, applicants: NameIndex, places: NameIndex) -> dict:
    first, second = reading.sheets["applicants"], reading.sheets.get("places")
    columns: dict = {"applicant_capacities": first.counts("capacity", 1)}
    numeric = {"priority": "priorities", "size": "sizes", "arrives": "arrives", "leaves": "leaves"}
    columns |= {field: first.numbers(name) for name, field in numeric.items() if first.has(name)}
    if first.has("holds"):
        columns["holds"] = first.lookup("holds", places, "place")
    if second is not None:
        columns |= {"capacities": second.counts("capacity", 1)}
        columns |= {"minimums": second.counts("minimum", 0)}
        if (third := reading.sheets.get("supervisors")) is not None:
            names = third.names("name")
            columns["supervisors"] = Supervisors(
                tuple(names.names),
                third.counts("capacity", 1),
                second.lookup("supervisor", names, "supervisor"),
                read_lists(third, applicants, "applicant", closed=True),
            )
    reading.raise_faults()
    return columns
