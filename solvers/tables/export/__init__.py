"""Tables and results to files, in which names stay text."""

from solvers.tables.export.delimited import csv_bytes, csv_text
from solvers.tables.export.results import comparison_workbook, json_bytes, result_workbook
from solvers.tables.export.template import template_workbook
from solvers.tables.export.workbook import Worksheet, fits_workbook, workbook_bytes

__all__ = [
    "Worksheet",
    "comparison_workbook",
    "csv_bytes",
    "csv_text",
    "fits_workbook",
    "json_bytes",
    "result_workbook",
    "template_workbook",
    "workbook_bytes",
]
