"""The random keys in links. Each opens one thing, and says nothing of any other."""

import hashlib
import secrets
from enum import StrEnum
from typing import NamedTuple

from dashboard.plans.database import Database

_KEY_BYTES = 18


class KeyKind(StrEnum):
    ORGANISE = "organise"
    ANSWER = "answer"
    PERSON = "person"
    WALL = "wall"
    FEED = "feed"


class Access(NamedTuple):
    plan: str
    person: int | None


def digest_of(token: str) -> str:
    """What is stored of a browser's cookie."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Keys:
    def __init__(self, database: Database) -> None:
        self._database = database

    def find(self, key: str, kind: KeyKind) -> Access | None:
        """What the key opens, if it is of this kind."""
        with self._database.reading() as sql:
            query = "SELECT plan, person FROM keys WHERE key = ? AND kind = ?"
            row = sql.execute(query, (key, kind)).fetchone()
        return row and Access(*row)

    def of(self, plan: str, kind: KeyKind, person: int | None = None) -> str | None:
        with self._database.reading() as sql:
            query = "SELECT key FROM keys WHERE plan = ? AND kind = ? AND person IS ?"
            row = sql.execute(query, (plan, kind, person)).fetchone()
        return row and row["key"]

    def issue(self, plan: str, kind: KeyKind, person: int | None = None) -> str:
        """The key in use, or a new one if there is none."""
        with self._database.writing() as sql:
            if (key := self.of(plan, kind, person)) is None:
                key = secrets.token_urlsafe(_KEY_BYTES)
                sql.execute("INSERT INTO keys VALUES (?, ?, ?, ?)", (key, plan, kind, person))
        return key

    def revoke(self, plan: str, kind: KeyKind, person: int | None = None) -> None:
        with self._database.writing() as sql:
            query = "DELETE FROM keys WHERE plan = ? AND kind = ? AND person IS ?"
            sql.execute(query, (plan, kind, person))

    def replace(self, plan: str, kind: KeyKind, person: int | None = None) -> str:
        with self._database.writing():
            self.revoke(plan, kind, person)
            return self.issue(plan, kind, person)

    def secret(self, name: str) -> str:
        """A random value that lasts as long as the store."""
        with self._database.writing() as sql:
            sql.execute("INSERT OR IGNORE INTO secrets VALUES (?, ?)", (name, secrets.token_hex()))
            return sql.execute("SELECT value FROM secrets WHERE name = ?", (name,)).fetchone()[0]
