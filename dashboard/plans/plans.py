"""Plans: making, finding, listing and deleting them."""

import json
import secrets
import sqlite3
import time
from dataclasses import dataclass
from typing import Any

from dashboard.plans.database import Database, StoreError, StoreFullError
from dashboard.plans.keys import KeyKind, Keys, digest_of

KEPT_DAYS = 30
_KEPT_SECONDS = KEPT_DAYS * 24 * 3600
_LONGEST_NAME = 100
_PLANS = "SELECT plans.*, key FROM plans JOIN keys ON plan = id AND kind = 'organise'"


class NoSuchPlanError(StoreError):
    pass


@dataclass(frozen=True)
class Plan:
    """`key` is the organiser's, and `id` opens nothing. `head` is the current version's number.

    `stamp` grows whenever an answer arrives, changes or is removed.
    """

    id: str
    problem: str
    name: str
    origin: str
    used: float
    head: int
    form: dict[str, Any] | None
    collecting: bool
    stamp: int
    publications: int
    publication: dict[str, Any] | None
    key: str

    @property
    def title(self) -> str:
        return self.name or self.origin or "Unnamed plan"

    @property
    def expires(self) -> float | None:
        kept = self.name or self.collecting or self.publication
        return None if kept else self.used + _KEPT_SECONDS


class Plans:
    def __init__(self, database: Database, keys: Keys) -> None:
        self._database, self._keys = database, keys

    def create(self, problem: str) -> Plan:
        id, most = secrets.token_hex(5), self._database.limits.plans
        with self._database.writing() as sql:
            if sql.execute("SELECT count(*) FROM plans").fetchone()[0] >= most:
                raise StoreFullError(
                    f"The store of plans is full: it may hold {most:,} plans. "
                    "Delete one, or raise MATCHBOARD_MAX_PLANS."
                )
            query = "INSERT INTO plans (id, problem, used) VALUES (?, ?, ?)"
            sql.execute(query, (id, problem, time.time()))
            self._keys.issue(id, KeyKind.ORGANISE)
            return self.get(id)

    def get(self, id: str) -> Plan:
        for plan in self._select("WHERE id = ?", id):
            return plan
        raise NoSuchPlanError(f'There is no plan "{id}".')

    def with_key(self, key: str) -> Plan | None:
        return next(iter(self._select("WHERE key = ?", key)), None)

    def all(self) -> list[Plan]:
        return self._select("ORDER BY used DESC")

    def of_browser(self, browser: str) -> list[Plan]:
        """Those that it has made or opened, unless their link has been replaced since."""
        listed = "key IN (SELECT key FROM listings WHERE browser = ?)"
        return self._select(f"WHERE {listed} ORDER BY used DESC", digest_of(browser))

    def note_use(self, plan: Plan, browser: str | None) -> None:
        """Put off its expiry, and list it for this browser."""
        with self._database.writing() as sql:
            self._set(plan.id)
            if browser:
                query = "INSERT OR IGNORE INTO listings VALUES (?, ?)"
                sql.execute(query, (digest_of(browser), plan.key))

    def replace_key(self, id: str, browser: str | None) -> str:
        """A new organiser's key. Only this browser goes on listing the plan."""
        with self._database.writing():
            key = self._keys.replace(id, KeyKind.ORGANISE)
            self.note_use(self.get(id), browser)
        return key

    def rename(self, id: str, name: str) -> None:
        self._set(id, name=" ".join(name.split())[:_LONGEST_NAME])

    def set_form(self, id: str, form: dict[str, Any]) -> None:
        self._set(id, form=json.dumps(form))

    def set_collecting(self, id: str, collecting: bool) -> None:
        self._set(id, collecting=collecting)

    def set_publication(self, id: str, publication: dict[str, Any] | None) -> None:
        with self._database.writing():
            count = self.get(id).publications + bool(publication)
            self._set(id, publication=publication and json.dumps(publication), publications=count)

    def delete(self, *ids: str) -> None:
        """Remove everything of these plans, from the file too."""
        with self._database.writing() as sql:
            for id in ids:
                sql.execute("DELETE FROM plans WHERE id = ?", (self.get(id).id,))
        self._database.scrub()

    def expire(self) -> None:
        now = time.time()
        if ids := [plan.id for plan in self.all() if plan.expires and plan.expires < now]:
            self.delete(*ids)

    def _set(self, id: str, **columns: Any) -> None:
        columns["used"] = time.time()
        settings = ", ".join(f"{column} = :{column}" for column in columns)
        with self._database.writing() as sql:
            sql.execute(f"UPDATE plans SET {settings} WHERE id = :id", {"id": id, **columns})

    def _select(self, clause: str, *values: str) -> list[Plan]:
        with self._database.reading() as sql:
            return [_plan(row) for row in sql.execute(f"{_PLANS} {clause}", values)]


def _plan(row: sqlite3.Row) -> Plan:
    decoded = {name: row[name] and json.loads(row[name]) for name in ("form", "publication")}
    columns: dict[str, Any] = {**row, **decoded, "collecting": bool(row["collecting"])}
    return Plan(**columns)
