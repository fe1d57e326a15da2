"""An experiment's output file. Rows are added as they come, so that a run can resume from it."""

import csv
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from solvers.core.audit import Row
from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.experiments.design import Cell
from solvers.experiments.measures import from_text
from solvers.experiments.results import Results
from solvers.tables.export import csv_text
from solvers.tables.formulas import unguarded


@dataclass(frozen=True)
class Journal:
    """CSV, or a JSON list. Either has a line a row, and only a killed run leaves it unfinished."""

    path: Path
    results: Results
    as_json: bool = False

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Take up the cells that the file holds, and leave it in order afterwards."""
        if self.path.exists() and not self.path.is_file():
            raise InputError(Fault("The output must be an ordinary file.", str(self.path)))
        if self.path.exists():
            self._resume(self.path.read_bytes())
        self._replace(self._opening + self._lines(self.results.rows()))
        try:
            yield
        finally:
            lines = self._lines(self.results.rows())
            self._replace(
                self._opening + (lines.removesuffix(",\n") + "\n]\n" if self.as_json else lines)
            )

    def append(self, rows: Sequence[Row]) -> None:
        with self.path.open("ab") as file:
            file.write(self._lines(rows).encode())

    @property
    def _opening(self) -> str:
        return "[\n" if self.as_json else csv_text(Table("rows", self.results.columns, []))

    def _lines(self, rows: Sequence[Row]) -> str:
        if self.as_json:
            return "".join(json.dumps(row, ensure_ascii=False) + ",\n" for row in rows)
        return csv_text(Table.from_records("rows", rows, self.results.columns)).partition("\n")[2]

    def _replace(self, text: str) -> None:
        """In one step, so that no moment's interruption loses what was there."""
        target = self.path.resolve()
        draft = target.with_name(f".{target.name}.part")
        try:
            draft.write_bytes(text.encode())
            draft.replace(target)
        except OSError as error:
            raise InputError(Fault(f"{error.strerror}.", str(self.path))) from error

    def _resume(self, data: bytes) -> None:
        text = data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
        if self._opening.startswith(text):
            return
        if not text.startswith(self._opening) or (self.as_json and text[2] not in "{\n]"):
            raise self._refusal("This is not the output of this experiment.")
        experiment = self.results.experiment
        found: dict[Cell, dict[str, Row]] = defaultdict(dict)
        # What follows the last line end was cut short.
        for number, line in enumerate(text.split("\n")[1:-1], 2):
            if line in ("", "]"):
                continue
            row = self._parsed(line, number)
            if row["experiment"] != experiment.fingerprint:
                raise self._refusal("A different experiment, seed or time limit made this.", number)
            cell = Cell(row["point"], row["replicate"])
            if cell.point not in range(1, len(experiment.points) + 1):
                raise self._refusal("This row is damaged.", number)
            if cell.replicate not in range(1, experiment.replicates + 1):
                raise self._refusal("This file has more replicates than the experiment.", number)
            found[cell][row["algorithm"]] = row | self.results.identity(cell)
        for cell, rows in found.items():
            if set(rows) == set(experiment.algorithms):
                self.results.cells[cell] = [rows[id] for id in experiment.algorithms]

    def _parsed(self, line: str, number: int) -> Row:
        columns = self.results.columns
        try:
            if self.as_json:
                row = json.loads(line.rstrip(","))
            else:
                cells = map(unguarded, next(csv.reader([line])))
                row = dict(zip(columns, map(from_text, cells), strict=True))
        except (ValueError, csv.Error) as error:
            raise self._refusal("This row is damaged.", number) from error
        if not isinstance(row, dict) or tuple(row) != columns:
            raise self._refusal("This is not the output of this experiment.", number)
        return row

    def _refusal(self, cause: str, line: int | None = None) -> InputError:
        return InputError(
            Fault(f"{cause} Name another output, or remove it.", str(self.path), line)
        )
