"""An experiment's tidy table as it fills, and its means with their confidence intervals."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from solvers.core.audit import Metric, Row
from solvers.core.statistics import Estimate, estimate
from solvers.core.table import Table
from solvers.core.words import counted
from solvers.experiments.cells import FAILED, UNFIT
from solvers.experiments.design import Cell, Experiment
from solvers.experiments.measures import measures_of

_BEFORE = ("replicate", "seed", "algorithm", "status")
_AFTER = ("stopped", "error", "point", "experiment")
_MEASURES_AT_FIRST = 4
_FAULTS_SHOWN = 5


class Results:
    """A row for each cell and algorithm. One thread may read while another adds."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.cells: dict[Cell, list[Row]] = {}
        self._swept = {name: _apart(name, "setting", _BEFORE + _AFTER) for name in experiment.sweep}
        taken = (*self._swept.values(), *_BEFORE, *_AFTER)
        self._measures = {
            m.id: _apart(m.id, "result", taken) for m in measures_of(experiment.declared)
        }
        self.columns = (*self._swept.values(), *_BEFORE, *self._measures.values(), *_AFTER)

    @property
    def is_complete(self) -> bool:
        return len(self.cells) == self.experiment.cell_count

    @property
    def all_failed(self) -> bool:
        """Whether there are runs, and each of them failed or did not fit."""
        rows = self.rows()
        return bool(rows) and all(row["status"] in (FAILED, UNFIT) for row in rows)

    def add(self, cell: Cell, outcomes: Sequence[Row]) -> list[Row]:
        """Record what `run_task` gave, and return it as rows of the table."""
        shared = dict.fromkeys(self.columns) | self.identity(cell)
        self.cells[cell] = [
            shared
            | {"algorithm": id}
            | {key: outcome.get(key) for key in ("status", "stopped", "error")}
            | {self._measures[key]: value for key, value in outcome.get("measures", {}).items()}
            for id, outcome in zip(self.experiment.algorithms, outcomes, strict=True)
        ]
        return self.cells[cell]

    def identity(self, cell: Cell) -> Row:
        """The columns that follow from the cell alone."""
        experiment = self.experiment
        swept = {self._swept[name]: v for name, v in experiment.points[cell.point - 1].items()}
        own = {"seed": experiment.seed_of(cell), "experiment": experiment.fingerprint}
        return swept | cell._asdict() | own

    def rows(self) -> list[Row]:
        """In an order that does not depend on when the cells finished."""
        return [row for _, rows in sorted(self.cells.copy().items()) for row in rows]

    def table(self) -> Table:
        return Table.from_records("experiment", self.rows(), self.columns)

    def measures(self) -> list[Metric]:
        """Those with a number in some row; the experiment's own choice comes first."""
        rows, chosen = self.rows(), self.experiment.measures
        found = [
            measure
            for measure in measures_of(self.experiment.declared)
            if any(isinstance(row[self._measures[measure.id]], int | float) for row in rows)
        ]
        return sorted(found, key=lambda m: ((*chosen, m.id).index(m.id), not m.headline))

    def estimates(self, measure: str) -> dict[tuple[int, str], Estimate]:
        """The mean over the replicates that have a value, by point and algorithm."""
        values = defaultdict(list)
        for row in self.rows():
            if isinstance(value := row[self._measures[measure]], int | float):
                values[row["point"], row["algorithm"]].append(value)
        return {key: estimate(each) for key, each in values.items()}

    def series(
        self, measure: str, across: str, held: Mapping[str, Any]
    ) -> dict[str, list[tuple[Any, Estimate]]]:
        """For each algorithm, its means along one swept parameter, with the others at `held`."""
        series: dict[str, list[tuple[Any, Estimate]]] = {
            id: [] for id in self.experiment.algorithms
        }
        for (point, id), value in self.estimates(measure).items():
            settings = self.experiment.points[point - 1]
            if held.items() <= settings.items():
                series[id].append((settings.get(across, ""), value))
        return series

    def summary(self) -> Table:
        """A row for each point and algorithm, worded for reading."""
        experiment = self.experiment
        measures = self.measures()[: len(experiment.measures) or _MEASURES_AT_FIRST]
        estimates = [self.estimates(measure.id) for measure in measures]
        counts = Counter((row["point"], row["algorithm"]) for row in self.rows())
        rows = [
            [*experiment.points[point - 1].values(), id, count]
            + [shown(each.get((point, id)), m) for m, each in zip(measures, estimates, strict=True)]
            for (point, id), count in counts.items()
        ]
        header = [*self._swept.values(), "algorithm", "instances"]
        header += [self._measures[measure.id] for measure in measures]
        return Table.of("summary", header, rows)

    def warnings(self) -> list[str]:
        rows = self.rows()
        faults = Counter((row["algorithm"], row["error"]) for row in rows if row["error"])
        lines = [
            f"{id} gave no result on {counted(count, 'case')}. {error}"
            for (id, error), count in faults.most_common(_FAULTS_SHOWN)
        ]
        if len(faults) > _FAULTS_SHOWN:
            lines.append('The column "error" has the other failures.')
        if stopped := sum(bool(row["stopped"]) for row in rows):
            lines.append(
                f"The time limit stopped {counted(stopped, 'run')}, which may differ next time."
            )
        return lines


def shown(value: Estimate | None, measure: Metric) -> str:
    if value is None:
        return "–"
    if measure.share:
        return f"{value.mean:.1%}" + ("" if value.margin is None else f" ± {value.margin:.1%}")
    return value.show(4 if 0 < abs(value.mean) < 0.1 else 2)


def _apart(name: str, kind: str, taken: Sequence[str]) -> str:
    return f"{name} ({kind})" if name in taken else name
