"""A rota in the forms that people are handed: a page, a workbook and calendars."""

from solvers.rota.handouts.calendars import calendar_archive, calendar_file
from solvers.rota.handouts.files import (
    all_files,
    grid_makers,
    history_table,
    next_monday,
    page_name,
    page_to_print,
)
from solvers.rota.handouts.grids import (
    ABSENT,
    CLOSED,
    free_seats,
    grid_by_person,
    grid_by_room,
    grid_by_team,
    stretches,
    week_workbook,
)
from solvers.rota.handouts.page import week_page
from solvers.rota.term import is_weekly

__all__ = [
    "ABSENT",
    "CLOSED",
    "all_files",
    "calendar_archive",
    "calendar_file",
    "free_seats",
    "grid_by_person",
    "grid_by_room",
    "grid_by_team",
    "grid_makers",
    "history_table",
    "is_weekly",
    "next_monday",
    "page_name",
    "page_to_print",
    "stretches",
    "week_page",
    "week_workbook",
]
