"""Plans in SQLite, with their versions, people and keys. The only SQL; knows nothing of the web."""

from dashboard.plans.database import Database, Limits, StoreError, StoreFullError
from dashboard.plans.keys import Access, KeyKind
from dashboard.plans.people import NameTakenError, Person, RoundClosedError
from dashboard.plans.plans import KEPT_DAYS, NoSuchPlanError, Plan
from dashboard.plans.store import Store, data_folder
from dashboard.plans.versions import Parts, Version

__all__ = [
    "KEPT_DAYS",
    "Access",
    "Database",
    "KeyKind",
    "Limits",
    "NameTakenError",
    "NoSuchPlanError",
    "Parts",
    "Person",
    "Plan",
    "RoundClosedError",
    "Store",
    "StoreError",
    "StoreFullError",
    "Version",
    "data_folder",
]
