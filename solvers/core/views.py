"""Results as a notebook wants them: frames, graphs and a little HTML."""

from collections.abc import Iterable
from html import escape
from typing import Any

from solvers.core.errors import InputError
from solvers.core.result import Result
from solvers.core.summary import STATUS_WORDS, objectives_table, proof_note
from solvers.core.table import Table

_ROWS_SHOWN = 10


class Comparison(list[Result]):
    """A list of results."""

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Comparison(found) if isinstance(index, slice) else found

    def to_frame(self) -> Any:
        """A pandas frame with a row for each algorithm: its status, its metrics and its time."""
        import pandas as pd

        rows = [
            {"status": r.status, **r.metrics, "bound": r.bound, "seconds": r.seconds} for r in self
        ]
        return pd.DataFrame(rows, pd.Index([result.algorithm for result in self], name="algorithm"))

    def _repr_html_(self) -> str:
        table = objectives_table(self, [result.title for result in self])
        return _html_table(table, len(table.rows))


def result_frame(result: Result) -> Any:
    import pandas as pd

    rows = [*result.assignment, *result.unmatched]
    columns = None if rows else result.dataset.assignment.required_columns
    return pd.DataFrame(rows, columns=columns).convert_dtypes()


def result_graph(result: Result) -> Any:
    import networkx as nx

    problem = result.dataset.problem
    columns = [c for c in result.dataset.assignment.required_columns if c not in ("day", "period")]
    if len(columns) != 2:
        raise InputError(f"A result of {problem.id} is not made of pairs. Use to_frame().")
    # Roommates, and players, are of one kind, whichever column they stand in.
    kinds = columns if len(problem.roles) > 1 and "opponent" not in columns else columns[:1] * 2
    graph = nx.MultiGraph()
    blocking = result.audit.tables.get("Blocking pairs", ())
    for relation, rows in (
        ("matched", [*result.assignment, *result.unmatched]),
        ("blocking", blocking),
    ):
        for row in rows:
            ends = [(kind, row[c]) for kind, c in zip(kinds, columns, strict=True) if row.get(c)]
            if relation == "blocking" and not (len(ends) == 2 and ends[0] in graph):
                continue
            graph.add_nodes_from((end, {"kind": end[0], "name": end[1]}) for end in ends)
            if len(ends) == 2:
                cells = {key: cell for key, cell in row.items() if key not in columns}
                graph.add_edges_from([(*ends, cells | {"relation": relation})])
    return graph


def result_html(result: Result) -> str:
    status = f"{result.title}: {STATUS_WORDS[result.status]}. {proof_note(result)}"
    notes = "".join(f"<br><small>{escape(note)}</small>" for note in (status, *result.warnings))
    opening = f"<p><strong>{escape(result.verdict)}</strong>{notes}</p>"
    return opening + (_html_table(result.listing(), _ROWS_SHOWN) if result.assignment else "")


def _html_table(table: Table, most: int) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    lines = [line("th", table.header), *(line("td", row) for row in table.rows[:most])]
    more = f"<p>And {len(table.rows) - most:,} more rows.</p>" * (len(table.rows) > most)
    return f"<table>{''.join(lines)}</table>{more}"
