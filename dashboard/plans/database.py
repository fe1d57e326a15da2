"""The SQLite file: opening it with care, transactions, and what can go wrong with it."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, fields
from pathlib import Path

from dashboard.plans import schema

PATIENCE_SECONDS = 3.0
_OWNER_ONLY = 0o600


class StoreError(OSError):
    """The store cannot do what was asked. The message says why, for whoever runs Matchboard."""


class StoreFullError(StoreError):
    """The disk, or one of the `Limits`, leaves no room."""


@dataclass(frozen=True)
class Limits:
    """`answers` is for each plan, and the others are for the whole store."""

    plans: int = 2000
    answers: int = 5000
    megabytes: int = 2000

    @classmethod
    def from_environment(cls) -> "Limits":
        given = {}
        for field in fields(cls):
            variable = f"MATCHBOARD_MAX_{field.name.upper()}"
            if text := os.environ.get(variable):
                if not text.isdecimal():
                    raise StoreError(f'{variable} must be a whole number, not "{text}".')
                given[field.name] = int(text)
        return cls(**given)


class Database:
    """One connection, which threads take in turn. Without a `path` it is in memory.

    It is opened on first use, and again after a failure, so that a store which was locked or has
    been replaced recovers without a restart.
    """

    def __init__(self, path: Path | None, limits: Limits) -> None:
        self.path, self.limits = path, limits
        self._connection: sqlite3.Connection | None = None
        self._turn = threading.RLock()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of it is on the disk when the block ends, or none of it. Blocks may be nested."""
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    def check_room(self, more_bytes: int, share: float = 1.0) -> None:
        """Raise unless so many more bytes fit within this share of the limit."""
        with self.reading() as sql:
            (used,) = sql.execute(
                "SELECT (page_count - freelist_count) * page_size "
                "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
            ).fetchone()
        if used + more_bytes > self.limits.megabytes * 2**20 * share:
            raise StoreFullError(
                f"The store of plans is full: it may hold {self.limits.megabytes:,} MB. "
                "Delete a plan, or raise MATCHBOARD_MAX_MEGABYTES."
            )

    def scrub(self) -> None:
        """Empty the write-ahead log, which still holds what has just been deleted."""
        with self._opened() as connection:
            connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def back_up(self, target: Path) -> None:
        """A consistent copy, even while a server is writing. An existing file is left alone."""
        with self._opened() as connection:
            try:
                os.close(os.open(target, os.O_CREAT | os.O_EXCL, _OWNER_ONLY))
            except OSError as error:
                raise StoreError(
                    f"No backup was written to {target}: {error.strerror}. Name a new file."
                ) from error
            try:
                with closing(sqlite3.connect(target)) as copy:
                    connection.backup(copy)
            except sqlite3.Error:
                target.unlink()
                raise

    def close(self) -> None:
        with self._turn:
            if self._connection:
                self._connection.close()
            self._connection = None

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with self._opened() as connection:
            if connection.in_transaction:
                yield connection
                return
            connection.execute(begin)
            with connection:
                # A newer Matchboard may have upgraded the store since it was opened.
                self._refuse_newer(connection.execute("PRAGMA user_version").fetchone()[0])
                yield connection

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        if not self._turn.acquire(timeout=3 * PATIENCE_SECONDS):
            raise self._explained(sqlite3.SQLITE_BUSY, "")
        try:
            self._connection = self._connection or self._open()
            yield self._connection
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) and self.path:
                with suppress(sqlite3.Error):
                    self.close()
            raise self._explained(code, str(error)) from error
        finally:
            self._turn.release()

    def _open(self) -> sqlite3.Connection:
        if self.path:
            try:
                self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
                # Closing a file that SQLite has open would drop its locks, so only make a new one.
                if not self.path.exists():
                    os.close(os.open(self.path, os.O_CREAT, _OWNER_ONLY))
            except OSError as error:
                raise self._explained(sqlite3.SQLITE_CANTOPEN, error.strerror or "") from error
        connection = sqlite3.connect(
            self.path or ":memory:", PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            self._prepare(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    def _prepare(self, connection: sqlite3.Connection) -> None:
        """Nothing is written until the file is known to be a sound store that this code knows."""
        version = self._version_of(connection)
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise self._explained(sqlite3.SQLITE_CORRUPT, "")
        if self.path:
            with suppress(OSError):  # Some file systems have no permissions.
                self.path.chmod(_OWNER_ONLY)
        if not version:
            connection.execute("PRAGMA auto_vacuum = FULL")
        for setting in ("journal_mode = WAL", "synchronous = FULL", "secure_delete = ON"):
            connection.execute(f"PRAGMA {setting}")
        if version < len(schema.STEPS):
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                for step in schema.STEPS[self._version_of(connection) :]:
                    for statement in step.split(";"):
                        connection.execute(statement)
                connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {len(schema.STEPS)}")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.row_factory = sqlite3.Row

    def _version_of(self, connection: sqlite3.Connection) -> int:
        version, application, tables = connection.execute(
            "SELECT * FROM pragma_user_version, pragma_application_id, "
            "(SELECT count(*) FROM sqlite_master)"
        ).fetchone()
        if tables and application != schema.APPLICATION_ID:
            raise self._explained(sqlite3.SQLITE_NOTADB, "")
        self._refuse_newer(version)
        return version

    def _refuse_newer(self, version: int) -> None:
        if version > len(schema.STEPS):
            raise StoreError(
                f"The store of plans at {self.path} is from a newer Matchboard, and is left as it "
                f"is. It has schema version {version}, and this one reads up to "
                f"{len(schema.STEPS)}: upgrade Matchboard."
            )

    def _explained(self, code: int, cause: str) -> StoreError:
        store = f"The store of plans at {self.path}" if self.path else "The store of plans"
        if code == sqlite3.SQLITE_FULL:
            return StoreFullError(f"{store} cannot grow, since the disk is full.")
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return StoreError(f"{store} is locked by another program. Close that, and try again.")
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return StoreError(
                f"{store} is damaged or is some other file, and is left as it is. "
                "Put a backup in its place, or move it away to start afresh."
            )
        return StoreError(f"{store} cannot be used: {cause}.")
