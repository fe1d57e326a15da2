"""Office rotas: people share rooms across the days of a week."""

from solvers.rota.access import Rota
from solvers.rota.audit import ADVICE, CHANGES, HISTORY, TO_TELL
from solvers.rota.audit.breaches import days_together
from solvers.rota.audit.term import running_shares
from solvers.rota.by_hand import moved, targets_on
from solvers.rota.costs import costs_of_rules
from solvers.rota.explain import Bottleneck, Reasons
from solvers.rota.instance import Office
from solvers.rota.needs import in_words
from solvers.rota.read.pins import dated_lines, pins_as_written
from solvers.rota.read.term import read_date
from solvers.rota.remedies import Remedy, remedies_for
from solvers.rota.rules.kinds import KINDS
from solvers.rota.term import MOST_WEEKS
from solvers.rota.unmet import unmet_by_seat
from solvers.rota.what_if import (
    fairest_against_most_days,
    served_by_budget,
    share_by_rooms_withheld,
    share_by_thresholds,
    worth_of_features,
)
from solvers.rota.write import day_choices, previous_table, team_cells

__all__ = [
    "ADVICE",
    "CHANGES",
    "HISTORY",
    "KINDS",
    "MOST_WEEKS",
    "TO_TELL",
    "Bottleneck",
    "Office",
    "Reasons",
    "Remedy",
    "Rota",
    "costs_of_rules",
    "dated_lines",
    "day_choices",
    "days_together",
    "fairest_against_most_days",
    "in_words",
    "moved",
    "pins_as_written",
    "previous_table",
    "read_date",
    "remedies_for",
    "running_shares",
    "served_by_budget",
    "share_by_rooms_withheld",
    "share_by_thresholds",
    "targets_on",
    "team_cells",
    "unmet_by_seat",
    "worth_of_features",
]
