"""A rota in the forms that people are handed: a page, a workbook and calendars."""

from solvers.rota.handouts.calendars import calendar_archive, calendar_file, is_weekly
from solvers.rota.handouts.grids import CLOSED, grid_by_person, grid_by_room, week_workbook
from solvers.rota.handouts.page import week_page

__all__ = [
    "CLOSED",
    "calendar_archive",
    "calendar_file",
    "grid_by_person",
    "grid_by_room",
    "is_weekly",
    "week_page",
    "week_workbook",
]
