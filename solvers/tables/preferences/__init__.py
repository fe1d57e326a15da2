"""The preference tables that most problems share."""

from solvers.tables.preferences.exchange import glasgow_text, preflib_suffix, preflib_text
from solvers.tables.preferences.lists import read_lists
from solvers.tables.preferences.pairs import PAIRS, pair_rows, read_pairs, with_places_found
from solvers.tables.preferences.read import read_survey
from solvers.tables.preferences.read_back import survey_sentences
from solvers.tables.preferences.roles import survey_roles
from solvers.tables.preferences.write import list_cells, write_survey

__all__ = [
    "PAIRS",
    "glasgow_text",
    "list_cells",
    "pair_rows",
    "preflib_suffix",
    "preflib_text",
    "read_lists",
    "read_pairs",
    "read_survey",
    "survey_roles",
    "survey_sentences",
    "with_places_found",
    "write_survey",
]
