"""A plan's versions. Each is a set of named parts, and equal parts are stored once."""

import hashlib
import sqlite3
import time
import zlib
from collections.abc import Mapping
from typing import NamedTuple

from dashboard.plans.database import Database, StoreError
from dashboard.plans.plans import Plans

VERSIONS_KEPT = 50
# The rest of the store is kept for answers, which nobody could give again.
_SHARE_OF_STORE = 0.9

Parts = Mapping[str, bytes]


class Version(NamedTuple):
    number: int
    saved: float
    origin: str
    change: str
    published: bool


class Versions:
    def __init__(self, database: Database, plans: Plans) -> None:
        self._database, self._plans = database, plans

    def save(
        self, plan: str, parts: Parts, origin: str, change: str, after: int
    ) -> tuple[int, bool]:
        """The new version's number, and whether it has become the current one.

        It has only if the version `after` was current still. Otherwise somebody else has saved
        in between, and both versions are kept for the caller to choose from.
        """
        digests, packed = self._packed(plan, parts)
        with self._database.writing() as sql:
            head = self._plans.get(plan).head
            if head != after and digests.items() <= _digests(sql, plan, head).items():
                return head, True
            query = "SELECT coalesce(max(number), 0) + 1 FROM versions WHERE plan = ?"
            (number,) = sql.execute(query, (plan,)).fetchone()
            row = plan, number, time.time(), origin, change
            sql.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?, 0)", row)
            self._add(sql, plan, number, parts, digests, packed)
            if head == after:
                self.make_current(plan, number)
            _prune(sql, plan)
        return number, head == after

    def attach(self, plan: str, number: int, parts: Parts) -> None:
        """Add parts to a version, such as the result that was found for it later."""
        digests, packed = self._packed(plan, parts)
        with self._database.writing() as sql:
            if _digests(sql, plan, number):
                self._add(sql, plan, number, parts, digests, packed)

    def make_current(self, plan: str, number: int) -> None:
        with self._database.writing() as sql:
            changed = sql.execute(
                "UPDATE plans SET head = number, origin = versions.origin, used = ? FROM versions "
                "WHERE id = ? AND plan = id AND number = ?",
                (time.time(), plan, number),
            )
            if not changed.rowcount:
                raise StoreError(f"Version {number} of this plan is no longer kept.")

    def mark_published(self, plan: str, number: int) -> None:
        with self._database.writing() as sql:
            query = "UPDATE versions SET published = 1 WHERE plan = ? AND number = ?"
            sql.execute(query, (plan, number))

    def of(self, plan: str) -> list[Version]:
        """The newest first."""
        with self._database.reading() as sql:
            columns = ", ".join(Version._fields)
            query = f"SELECT {columns} FROM versions WHERE plan = ? ORDER BY number DESC"
            return [Version(*row) for row in sql.execute(query, (plan,))]

    def parts(self, plan: str, number: int) -> Parts:
        with self._database.reading() as sql:
            rows = sql.execute(
                "SELECT name, data FROM parts JOIN contents USING (plan, digest) "
                "WHERE plan = ? AND version = ?",
                (plan, number),
            ).fetchall()
        if not rows:
            raise StoreError(f"Version {number} of this plan is no longer kept.")
        try:
            return {name: zlib.decompress(data) for name, data in rows}
        except zlib.error as error:
            raise StoreError(f"Version {number} of this plan is damaged.") from error

    def _packed(self, plan: str, parts: Parts) -> tuple[dict[str, str], dict[str, bytes]]:
        """Digests by name, and what is new by digest. This is slow, and so holds no lock."""
        digests = {name: hashlib.sha256(data).hexdigest() for name, data in parts.items()}
        with self._database.reading() as sql:
            known = _stored(sql, plan)
        new = {digest: parts[name] for name, digest in digests.items() if digest not in known}
        return digests, {digest: zlib.compress(data, 1) for digest, data in new.items()}

    def _add(
        self,
        sql: sqlite3.Connection,
        plan: str,
        number: int,
        parts: Parts,
        digests: Mapping[str, str],
        packed: Mapping[str, bytes],
    ) -> None:
        self._database.check_room(sum(map(len, packed.values())), _SHARE_OF_STORE)
        known = _stored(sql, plan)
        for name, digest in digests.items():
            if digest not in known:
                data = packed.get(digest) or zlib.compress(parts[name], 1)
                sql.execute("INSERT OR IGNORE INTO contents VALUES (?, ?, ?)", (plan, digest, data))
            sql.execute("REPLACE INTO parts VALUES (?, ?, ?, ?)", (plan, number, name, digest))


def _stored(sql: sqlite3.Connection, plan: str) -> set[str]:
    return {row[0] for row in sql.execute("SELECT digest FROM contents WHERE plan = ?", (plan,))}


def _digests(sql: sqlite3.Connection, plan: str, number: int) -> dict[str, str]:
    query = "SELECT name, digest FROM parts WHERE plan = ? AND version = ?"
    return dict(map(tuple, sql.execute(query, (plan, number))))


def _prune(sql: sqlite3.Connection, plan: str) -> None:
    """Keep the newest, the current, the published, and the last one of each source of data."""
    sql.execute(
        """DELETE FROM versions WHERE plan = :plan AND NOT published
        AND number != (SELECT head FROM plans WHERE id = :plan)
        AND number <= (SELECT max(number) FROM versions WHERE plan = :plan) - :kept
        AND number NOT IN (SELECT max(number) FROM versions WHERE plan = :plan GROUP BY origin)""",
        {"plan": plan, "kept": VERSIONS_KEPT},
    )
    sql.execute(
        "DELETE FROM contents WHERE plan = :plan "
        "AND digest NOT IN (SELECT digest FROM parts WHERE plan = :plan)",
        {"plan": plan},
    )
