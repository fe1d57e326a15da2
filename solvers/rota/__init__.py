"""Office rotas: people share rooms across the days of a week."""

from solvers.rota.access import Rota
from solvers.rota.audit import ADVICE, CHANGES
from solvers.rota.explain import Bottleneck, Reasons
from solvers.rota.instance import Office
from solvers.rota.needs import in_words
from solvers.rota.read.pins import pin_in_words
from solvers.rota.remedies import Remedy, remedies_for
from solvers.rota.survey import Pin
from solvers.rota.unmet import unmet_by_seat
from solvers.rota.what_if import (
    fairest_against_most_days,
    served_by_budget,
    share_by_rooms_withheld,
    share_by_thresholds,
    worth_of_features,
)
from solvers.rota.write import pins_table, previous_table

__all__ = [
    "ADVICE",
    "CHANGES",
    "Bottleneck",
    "Office",
    "Pin",
    "Reasons",
    "Remedy",
    "Rota",
    "fairest_against_most_days",
    "in_words",
    "pin_in_words",
    "pins_table",
    "previous_table",
    "remedies_for",
    "served_by_budget",
    "share_by_rooms_withheld",
    "share_by_thresholds",
    "unmet_by_seat",
    "worth_of_features",
]
