"""What one version of a plan holds, and how it is split into the store's parts."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dashboard.plans import Parts, Plan, Store
from solvers.tables import Workspace, read_workspace


class Taken(NamedTuple):
    """An answer that is in the tables, in the row called `row`.

    `replaced` has the cells that were there before, if the row was. A `namesake` is kept apart
    from a row of their name, until the organiser says whether that is the same person.
    """

    stamp: int
    row: str
    replaced: Mapping[str, str] | None = None
    namesake: bool = False


@dataclass(frozen=True)
class Intake:
    """The answers that are in `table`, by person, as of the plan's `stamp`."""

    table: str = ""
    stamp: int = 0
    taken: Mapping[int, Taken] = field(default_factory=dict)


class SavedFile(NamedTuple):
    """An upload, with how it was decoded and the names of the tables that it gave."""

    name: str
    settings: Mapping[str, Any]
    tables: Sequence[str]
    data: bytes


@dataclass(frozen=True)
class Draft:
    workspace: Workspace
    intake: Intake = field(default_factory=Intake)
    files: Sequence[SavedFile] = ()

    def parts(self) -> Parts:
        """The tables are a part of their own, since most versions differ only in settings."""
        notes = {
            "intake": [self.intake.table, self.intake.stamp, list(self.intake.taken.items())],
            "files": [file[:-1] for file in self.files],
        }
        return {
            "tables": Workspace(self.workspace.problem, self.workspace.tables).to_bytes(),
            "settings": replace(self.workspace, tables=()).to_bytes(),
            "notes": json.dumps(notes).encode(),
            **{f"file {number}": file.data for number, file in enumerate(self.files)},
        }

    @classmethod
    def of(cls, problem: str, parts: Parts) -> "Draft":
        tables, rest = (
            read_workspace("The plan", parts[n], problem) for n in ("tables", "settings")
        )
        notes = json.loads(parts["notes"])
        table, stamp, taken = notes["intake"]
        return cls(
            replace(rest, tables=tables.tables),
            Intake(table, stamp, {id: Taken(*each) for id, each in taken}),
            [SavedFile._make([*own, parts[f"file {n}"]]) for n, own in enumerate(notes["files"])],
        )

    def change_since(self, earlier: "Draft | None") -> str:
        """In a few words, for the list of versions."""
        if earlier is None or earlier.workspace.origin != self.workspace.origin:
            return "New data"
        now, before = self.workspace, earlier.workspace
        changes = {
            "Answers": self.intake != earlier.intake,
            "Tables": now.tables != before.tables,
            "Hand edits": (now.edits, now.showing_edits) != (before.edits, before.showing_edits),
            "Goal": now.algorithm != before.algorithm,
        }
        return next((name for name, changed in changes.items() if changed), "Settings") + " changed"


def current_draft(store: Store, plan: Plan) -> Draft:
    return Draft.of(plan.problem, store.versions.parts(plan.id, plan.head))


def new_plan(store: Store, problem: str, parts: Parts, origin: str, browser: str | None) -> Plan:
    with store.database.writing():
        plan = store.plans.create(problem)
        store.versions.save(plan.id, parts, origin, "New data", after=0)
        store.plans.note_use(plan, browser)
        return store.plans.get(plan.id)
