"""The preference tables that most problems share."""

from solvers.tables.preferences.pairs import PAIRS, pair_rows, read_pairs
from solvers.tables.preferences.read import read_survey
from solvers.tables.preferences.roles import survey_roles
from solvers.tables.preferences.write import write_survey

__all__ = ["PAIRS", "pair_rows", "read_pairs", "read_survey", "survey_roles", "write_survey"]
