"""The store as a whole, and where it lives."""

import os
from pathlib import Path

import platformdirs

from dashboard.plans.database import Database, Limits
from dashboard.plans.keys import Keys
from dashboard.plans.people import People
from dashboard.plans.plans import Plans
from dashboard.plans.versions import Versions

_FILE_NAME = "plans.sqlite"


def data_folder(chosen: Path | None) -> Path:
    """The folder that was chosen, or else MATCHBOARD_DATA, or else the user's own for data."""
    if chosen is None and (text := os.environ.get("MATCHBOARD_DATA")):
        chosen = Path(text)
    return (chosen or platformdirs.user_data_path("matchboard", appauthor=False)).expanduser()


class Store:
    """The plans in a folder, or without one, in memory. Any call may raise StoreError."""

    def __init__(self, folder: Path | None = None, limits: Limits | None = None) -> None:
        self.database = Database(folder and folder.absolute() / _FILE_NAME, limits or Limits())
        self.keys = Keys(self.database)
        self.plans = Plans(self.database, self.keys)
        self.versions = Versions(self.database, self.plans)
        self.people = People(self.database, self.plans, self.keys)
