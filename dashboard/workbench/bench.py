"""One visitor's data and settings on one page. It outlives visits to other pages."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard.rounds.draft import Draft, Intake
from dashboard.workbench.answers import Answers, SavedAnswer
from dashboard.workbench.background import awaited, forget, start
from dashboard.workbench.jobs import Job
from dashboard.workbench.text import reported_failure
from sample_data import Sample, samples
from solvers import Dataset, InputError, Result
from solvers.api import begin_reading, read, reading_parameters, tables_of
from solvers.catalog import find_problem
from solvers.core import Problem, Table, settle
from solvers.tables import Reading


@dataclass(frozen=True)
class Loaded:
    """The tables as read: a data set, or an error and as much as was understood."""

    reading: Reading | None
    dataset: Dataset | None = None
    error: InputError | None = None


@dataclass
class OpenPlan:
    """This tab last `saved` the version `version`, and knows `base` as the plan's current one.

    The two differ while another tab's change stands against this one's. `result` is stored.
    """

    id: str
    key: str
    base: int
    version: int
    saved: Draft | None
    result: Result | None = None


@dataclass
class Bench:
    """`settings` holds every parameter by name: the reader's, the algorithms', seed and time limit.

    `edits` is the user's own assignment. `edition` is in every widget's key, so that new data
    resets the widgets; `revision` changes whenever the data set does.

    Unless it is an `untouched` sample, it is kept as a `plan`. `addressed` is the key that the
    page's address had last, and `intake` says which answers by link are in the tables.
    """

    problem: Problem[Any, Any]
    tables: list[Table] = field(default_factory=list)
    origin: str = ""
    sample: Sample | None = None
    algorithm: str | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    edits: Table | None = None
    showing_edits: bool = False
    edition: int = 0
    revision: int = 0
    answers: Answers = field(default_factory=Answers)
    tab: str = "Result"
    untouched: bool = False
    plan: OpenPlan | None = None
    addressed: str | None = None
    intake: Intake = field(default_factory=Intake)
    wants_answers: bool = False
    saved_answer: SavedAnswer | None = None
    saving: threading.Lock = field(default_factory=threading.Lock)
    _loaded: tuple[dict[str, Any], Job] | None = None

    def key(self, name: str) -> str:
        """A widget key that is this page's own, and new for each data set."""
        return f"{self.problem.id}-{name}-{self.edition}"

    def open(self, tables: Sequence[Table], origin: str, same_plan: bool = False) -> None:
        """Start on other data. The user's own settings stay; a sample's go with it."""
        if not same_plan:
            self.plan = None
        if not (
            same_plan and any(t.name == self.intake.table and t in self.tables for t in tables)
        ):
            self.intake = Intake()
        for name in self.sample.parameters if self.sample else ():
            self.settings.pop(name, None)
        if self.sample and self.algorithm == self.sample.algorithm:
            self.algorithm = None
        self.origin, self.sample = origin, None
        self.edits, self.showing_edits = None, False
        self.edition, self.wants_answers = self.edition + 1, True
        self.replace_tables(tables)

    def open_sample(self, sample: Sample) -> None:
        self.open(tables_of(sample.folder, {}), sample.title)
        self.sample, self.algorithm = sample, sample.algorithm
        self.settings.update(sample.parameters)
        self.untouched = True

    def replace_tables(self, tables: Sequence[Table]) -> None:
        self._drop_reading()
        self.tables, self.untouched, self.saved_answer = list(tables), False, None

    def replace_table(self, index: int, table: Table) -> None:
        self.replace_tables([*self.tables[:index], table, *self.tables[index + 1 :]])

    def edit(self, assignment: Table) -> None:
        self.edits, self.showing_edits, self.untouched = assignment, True, False

    def load(self) -> Loaded:
        """The tables read with the current settings; read again only when either changes."""
        try:
            settings = settle(reading_parameters(self.problem), self.settings)
        except InputError as error:
            return Loaded(None, error=error)
        # The bench keeps the job, so that the page's next run waits for the same one.
        current = self._loaded
        if current is None or current[0] != settings or current[1].dropped:
            forget(f"{self.problem.id}-")
            self._drop_reading()
            self.revision, self.answers = self.revision + 1, Answers(self.saved_answer)
            problem, tables = self.problem, self.tables
            current = self._loaded = settings, start(lambda *_: _read(problem, tables, settings))
        return awaited(current[1])

    def _drop_reading(self) -> None:
        if self._loaded:
            self._loaded[1].cancel()
        self._loaded = None


def _read(problem: Problem[Any, Any], tables: Sequence[Table], settings: dict[str, Any]) -> Loaded:
    reading = None
    try:
        reading = begin_reading(problem, tables, settings)
        return Loaded(reading, read(problem, reading))
    except InputError as error:
        return Loaded(reading, error=error)
    except Exception:  # The Data tab must still open, so that the tables can be mended or saved.
        return Loaded(reading, error=InputError(reported_failure()))


def bench_of(problem_id: str) -> Bench:
    """This visitor's bench for the problem; at first it holds a sample."""
    benches = st.session_state.setdefault("benches", {})
    if problem_id not in benches:
        bench = Bench(find_problem(problem_id))
        bench.open_sample(samples(problem_id)[0])
        benches[problem_id] = bench
    return benches[problem_id]
