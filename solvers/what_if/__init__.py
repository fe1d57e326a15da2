"""Questions about a one- or two-sided result that take further solves, or other columns."""

from solvers.what_if.draws import Chances, chances
from solvers.what_if.outcomes import OUTCOMES, outcomes_by
from solvers.what_if.reruns import survey_of
from solvers.what_if.seats import Change, SeatTrials, if_closed, one_more_seat

__all__ = [
    "OUTCOMES",
    "Chances",
    "Change",
    "SeatTrials",
    "chances",
    "if_closed",
    "one_more_seat",
    "outcomes_by",
    "survey_of",
]
