"""The declared tables and columns of a preference survey."""

from collections.abc import Collection

from solvers.core.table import Column, Role

_NAME = Column("name", "Who or what the row is about.", required=True)
_LIST = Column("preferences", "Best first, as in North > East = West.", ("choices", "ranking"))
_CAPACITY = ("seats", "desks", "quota", "copies")
_APPLICANT_COLUMNS = (
    Column("capacity", "How many places this applicant takes; 1 if blank.", _CAPACITY),
    Column("priority", "The places' common order; the lowest comes first.", ("rank",)),
    Column("holds", "The place that this applicant has now."),
    Column("size", "How much of a place's capacity this applicant takes."),
    Column("arrives", "When this applicant arrives."),
    Column("leaves", "When this applicant leaves."),
)
_PLACE_COLUMNS = (
    Column("capacity", "How many applicants it takes; 1 if blank.", _CAPACITY),
    Column("minimum", "The fewest applicants that it needs."),
    Column("supervisor", "Whose limit this place counts against."),
)


def survey_roles(
    applicant_columns: Collection[str] = ("capacity", "priority"),
    place_columns: Collection[str] = ("capacity", "minimum", "supervisor"),
    places_rank: bool = True,
) -> tuple[Role, ...]:
    """The roles that `read_survey` reads, with the optional columns that a problem honours.

    Without `places_rank`, the places' own preferences are ignored.
    """
    applicants = Role(
        "applicants",
        "A row for each applicant, with their choices, best first.",
        (_NAME, _LIST, *(c for c in _APPLICANT_COLUMNS if c.name in applicant_columns)),
        synonyms=("students", "residents", "people"),
    )
    place_list = (_LIST,) if places_rank else ()
    places = Role(
        "places",
        "A row for each place, with its capacity.",
        (_NAME, *place_list, *(c for c in _PLACE_COLUMNS if c.name in place_columns)),
        required=False,
        synonyms=("projects", "hospitals", "schools"),
    )
    supervisors = Role(
        "supervisors",
        "A row for each supervisor, with their limit across their places.",
        (_NAME, *place_list, _PLACE_COLUMNS[0]),
        required=False,
    )
    return (applicants, places, *([supervisors] if "supervisor" in place_columns else []))
