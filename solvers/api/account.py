"""A data set read back in a few sentences, so that its owner can see that it was understood."""

from solvers.core.result import Dataset
from solvers.core.words import joined
from solvers.tables.corrections import IGNORED
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_ROWS_TOLD = 2
_LONGEST_CELL = 60


def read_back(dataset: Dataset, reading: Reading) -> list[str]:
    """A problem without sentences of its own has the first rows of its tables put into words."""
    if dataset.problem.read_back:
        return dataset.problem.read_back(dataset.instance)
    sheets = list(reading.sheets.values())[:2]
    told = _ROWS_TOLD if len(sheets) == 1 else 1
    return [_row(sheet, row) for sheet in sheets for row in range(min(len(sheet), told))]


def _row(sheet: Sheet, row: int) -> str:
    cells = [
        f'{meaning} "{cell[:_LONGEST_CELL]}"'
        for meaning, cell in zip(sheet.meanings, sheet.table.rows[row], strict=True)
        if cell and meaning not in (None, IGNORED)
    ]
    return f"Row {row + 1} of the {sheet.role.title} has {joined(cells, 5) or 'nothing'}."
