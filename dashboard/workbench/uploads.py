"""The files behind a bench's tables. Their bytes are kept, so that they can be read another way."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from solvers import InputError
from solvers.api import reading_parameters
from solvers.core import Fault, Table, only, settle
from solvers.tables import (
    CARRY,
    FILE_PARAMETERS,
    SavedReading,
    is_saved_reading,
    open_reading,
    tables_from_bytes,
    unreadable,
)


@dataclass(eq=False)
class Upload:
    """A file or pasted text. `tables` names those that came from it."""

    name: str
    data: bytes
    settings: dict[str, Any] = field(default_factory=dict)
    tables: Sequence[str] = ()
    faults: Sequence[Fault] = ()
    is_new: bool = False
    """Whether it came in this visit, and not with a reopened plan."""

    def read(self, **changes: Any) -> list[Table]:
        """A file that cannot be read still takes a table's place, so that it is not overlooked."""
        settings = self.settings | changes
        try:
            tables = in_turn(lambda: tables_from_bytes(self.name, self.data, **settings))
            self.faults = ()
        except InputError as error:
            tables, self.faults = [unreadable(self.name, error)], error.faults
        self.settings, self.tables = settings, [table.name for table in tables]
        return tables


def uploads_of(bench: Bench) -> list[Upload]:
    edition, uploads = st.session_state.get(f"{bench.problem.id}-uploads", (None, []))
    return uploads if edition == bench.edition else []


def keep_uploads(bench: Bench, uploads: list[Upload]) -> None:
    st.session_state[f"{bench.problem.id}-uploads"] = bench.edition, uploads


def upload_behind(bench: Bench, table: Table) -> Upload | None:
    return next((upload for upload in uploads_of(bench) if table.name in upload.tables), None)


def open_uploads(bench: Bench, files: dict[str, bytes], origin: str) -> None:
    """Start on these files. One that is in use already keeps its edits and corrections.

    A saved reading among them says how the others are read.
    """
    problem, saved = bench.problem, SavedReading()
    for name in [name for name, data in files.items() if is_saved_reading(data)]:
        saved = open_reading(name, files.pop(name), problem.id, problem.roles)
    if not files:
        raise InputError("This is a saved reading. Upload the tables that it is for as well.")
    before = {upload.name: upload for upload in uploads_of(bench) if not saved.tables}
    uploads, tables = [], []
    for name, data in files.items():
        earlier = before.get(name)
        if earlier and earlier.data == data:
            uploads.append(earlier)
            tables += [table for table in bench.tables if table.name in earlier.tables]
        else:
            uploads.append(Upload(name, data, is_new=True))
            given = settle(FILE_PARAMETERS, {**saved.file_settings(name), **saved.settings})
            tables += uploads[-1].read(**{key: v for key, v in given.items() if v is not None})
    if not any(upload in before.values() for upload in uploads):
        forget_answers(bench)
    tables = saved.applied(problem.roles, tables, False) if saved.tables else tables
    bench.open(tables, origin, same_plan=True)
    bench.settings.update(only(reading_parameters(problem), saved.settings))
    keep_uploads(bench, uploads)


def forget_answers(bench: Bench) -> None:
    """What the user said about one file, such as that it holds scores, is not true of the next."""
    bench.settings.pop(CARRY, None)
    for role in bench.problem.roles:
        bench.settings.pop(role.counted_by, None)
        for parameter in role.parameters:
            if parameter.option.advanced:
                bench.settings.pop(parameter.name, None)


def read_again(bench: Bench, upload: Upload, setting: str, value: Any) -> None:
    own = [table.name in upload.tables for table in bench.tables]
    others = [table for table, mine in zip(bench.tables, own, strict=True) if not mine]
    first = own.index(True)
    bench.replace_tables([*others[:first], *upload.read(**{setting: value}), *others[first:]])
