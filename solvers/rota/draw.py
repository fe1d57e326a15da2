"""The lottery that keeps row order from favouring anyone."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.rota.access import AWAY, Grid, Rota
from solvers.rota.instance import Office


@dataclass(frozen=True)
class DrawnOffice:
    """`office` has its people and rooms in the order of their tickets. Algorithms work on it."""

    office: Office
    tickets: Ints
    room_order: Ints

    @classmethod
    def of(cls, office: Office, run: Run) -> "DrawnOffice":
        survey = office.survey
        tickets, rooms = run.lottery(survey.people), ints(np.argsort(run.lottery(survey.rooms)))
        drawn = replace(office, survey=survey.reordered(ints(np.argsort(tickets)), rooms))
        return cls(drawn, tickets, rooms)

    def rota(self, grid: Grid) -> Rota:
        """A grid of the drawn office as a rota of the user's."""
        return Rota.of(np.append(self.room_order, AWAY)[grid][self.tickets])
