"""The people of a plan: their answers, and what has been published to each."""

import json
import sqlite3
import time
from dataclasses import dataclass
from typing import Any

from dashboard.plans.database import Database, StoreError, StoreFullError
from dashboard.plans.keys import KeyKind, Keys, digest_of
from dashboard.plans.plans import Plans
from solvers.tables import fold

_PEOPLE = """SELECT id, name, invited, stamp, answered, answer, notice, key
    FROM people JOIN keys ON person = id AND kind = 'person'"""


class NameTakenError(StoreError):
    pass


class RoundClosedError(StoreError):
    pass


@dataclass(frozen=True)
class Person:
    """Someone `invited` was named by the organiser; anyone else gave their own name.

    `stamp` is the plan's, as of their last answer. `notice` is what was published to them.
    """

    id: int
    name: str
    invited: bool
    stamp: int
    answered: float | None
    answer: dict[str, Any] | None
    notice: dict[str, Any] | None
    key: str


class People:
    def __init__(self, database: Database, plans: Plans, keys: Keys) -> None:
        self._database, self._plans, self._keys = database, plans, keys

    def of(self, plan: str) -> list[Person]:
        return self._select("WHERE people.plan = ? ORDER BY id", plan)

    def get(self, id: int) -> Person | None:
        return next(iter(self._select("WHERE id = ?", id)), None)

    def on_device(self, plan: str, device: str) -> Person | None:
        """Who last answered by the shared link from this browser."""
        clause = "WHERE people.plan = ? AND device = ? ORDER BY id DESC LIMIT 1"
        return next(iter(self._select(clause, plan, digest_of(device))), None)

    def names(self, plan: str) -> list[str]:
        with self._database.reading() as sql:
            return [row[0] for row in sql.execute("SELECT name FROM people WHERE plan = ?", [plan])]

    def invite(self, plan: str, name: str) -> Person:
        """The person of this name, who is added with a link of their own if they are new."""
        with self._database.writing():
            return self._named(plan, name) or self._insert(plan, name, True, None)

    def join(self, plan: str, name: str, answer: dict[str, Any], device: str | None) -> Person:
        """Store the answer of somebody new. It never takes the place of another's."""
        most = self._database.limits.answers
        with self._database.writing() as sql:
            self._check_open(plan)
            if self._named(plan, name):
                raise NameTakenError(name)
            query = "SELECT count(*) FROM people WHERE plan = ? AND NOT invited"
            if sql.execute(query, (plan,)).fetchone()[0] >= most:
                raise StoreFullError(
                    f"A plan takes up to {most:,} answers. Raise MATCHBOARD_MAX_ANSWERS for more."
                )
            person = self._insert(plan, name, False, device and digest_of(device))
            self.correct(plan, person.id, name, answer)
            return person

    def answer(self, plan: str, id: int, name: str, answer: dict[str, Any]) -> None:
        """A person's change to their own answer."""
        with self._database.writing():
            self._check_open(plan)
            self.correct(plan, id, name, answer)

    def correct(self, plan: str, id: int, name: str, answer: dict[str, Any]) -> None:
        """The organiser's change, which needs no open round."""
        text = json.dumps(answer)
        with self._database.writing() as sql:
            if (other := self._named(plan, name)) and other.id != id:
                raise NameTakenError(name)
            self._database.check_room(len(text))
            sql.execute(
                "UPDATE people SET name = ?, folded = ?, answer = ?, answered = ?, stamp = ? "
                "WHERE id = ? AND plan = ?",
                (name, fold(name), text, time.time(), _next_stamp(sql, plan), id, plan),
            )

    def remove_answer(self, plan: str, id: int) -> None:
        """Someone who was invited keeps their link, and counts as missing again."""
        with self._database.writing() as sql:
            _next_stamp(sql, plan)
            own = "WHERE id = ? AND plan = ?"
            sql.execute(f"DELETE FROM people {own} AND NOT invited", (id, plan))
            sql.execute(f"UPDATE people SET answer = NULL, answered = NULL {own}", (id, plan))

    def replace_links(self, plan: str, id: int) -> None:
        """The old links stop working, and so does the way to them from their browser."""
        with self._database.writing() as sql:
            sql.execute("UPDATE people SET device = NULL WHERE id = ?", (id,))
            self._keys.replace(plan, KeyKind.PERSON, id)
            if self._keys.of(plan, KeyKind.FEED, id):
                self._keys.replace(plan, KeyKind.FEED, id)

    def tell(self, plan: str, id: int, notice: dict[str, Any] | None, feed: bytes | None) -> None:
        with self._database.writing() as sql:
            text = notice and json.dumps(notice)
            sql.execute("UPDATE people SET notice = ?, feed = ? WHERE id = ?", (text, feed, id))
            if feed:
                self._keys.issue(plan, KeyKind.FEED, id)

    def feed(self, id: int) -> bytes | None:
        with self._database.reading() as sql:
            row = sql.execute("SELECT feed FROM people WHERE id = ?", (id,)).fetchone()
        return row and row["feed"]

    def _check_open(self, plan: str) -> None:
        if not self._plans.get(plan).collecting:
            raise RoundClosedError("This round is closed.")

    def _named(self, plan: str, name: str) -> Person | None:
        return next(
            iter(self._select("WHERE people.plan = ? AND folded = ?", plan, fold(name))), None
        )

    def _insert(self, plan: str, name: str, invited: bool, device: str | None) -> Person:
        with self._database.writing() as sql:
            id = sql.execute(
                "INSERT INTO people (plan, name, folded, invited, device) VALUES (?, ?, ?, ?, ?)",
                (plan, name, fold(name), invited, device),
            ).lastrowid
            assert id is not None
            key = self._keys.issue(plan, KeyKind.PERSON, id)
        return Person(id, name, invited, 0, None, None, None, key)

    def _select(self, clause: str, *values: str | int) -> list[Person]:
        with self._database.reading() as sql:
            rows = sql.execute(f"{_PEOPLE} {clause}", values).fetchall()
        return list(map(_person, rows))


def _next_stamp(sql: sqlite3.Connection, plan: str) -> int:
    sql.execute("UPDATE plans SET stamp = stamp + 1 WHERE id = ?", (plan,))
    return sql.execute("SELECT max(stamp) FROM plans WHERE id = ?", (plan,)).fetchone()[0]


def _person(row: sqlite3.Row) -> Person:
    decoded = {name: row[name] and json.loads(row[name]) for name in ("answer", "notice")}
    columns: dict[str, Any] = {**row, **decoded, "invited": bool(row["invited"])}
    return Person(**columns)
