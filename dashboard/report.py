"""A result or a comparison as one HTML file that opens offline."""

from collections.abc import Iterable, Sequence
from html import escape

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.charts.comparison import distribution_chart
from dashboard.charts.figures import figures_of
from solvers import Result
from solvers.core import (
    CHECK_WORDS,
    STATUS_WORDS,
    Row,
    Table,
    objectives_table,
    proof_note,
    reported_checks,
    settings_rows,
    standing_of,
)

_MOST_ROWS = 50_000
_EVIDENCE_SHOWN = 200
# The policy lets the inline charts run and forbids every request.
_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; margin: .5rem 0 }
th, td { border-bottom: 1px solid #ccd; padding: .2rem .8rem; text-align: left }
th { background: #dceaf5 } .verdict { font-size: 1.25rem } .wide { overflow-x: auto }
</style>"""


def result_report(result: Result) -> bytes:
    parts = [_tag("p", result.verdict, "verdict")]
    parts.append(_tag("p", f"{result.title}: {STATUS_WORDS[result.status]}. {proof_note(result)}"))
    if result.warnings:
        parts += [_tag("h2", "Things to know"), _list(result.warnings)]
    figures = figures_of(result).values()
    if result.solution is not None:
        parts += [_tag("h2", "Figures"), _table(objectives_table([result], ["Value"]))]
        parts += [*map(_figure, figures), _tag("h2", "Assignment"), _table(result.listing())]
    for name, rows in result.audit.tables.items():
        parts += [_tag("h2", name), _rows(rows)] if len(rows) else []
    for check in reported_checks(result):
        if len(check.evidence):
            parts.append(_tag("h2", f"{check.title}: {CHECK_WORDS[check.holds]}"))
            parts.append(_list(row["reason"] for row in check.evidence[:_EVIDENCE_SHOWN]))
            parts.append(_left_out(len(check.evidence) - _EVIDENCE_SHOWN))
    parts += [_tag("h2", "Settings"), _rows(settings_rows(result))]
    return _document(result.dataset.problem.title, parts, charts=bool(figures))


def comparison_report(results: Sequence[Result]) -> bytes:
    parts = [_table(objectives_table(results, [result.title for result in results]))]
    standings = {r.title: s for r in results if (s := standing_of(r)) and len(s.names)}
    if standings:
        parts.append(_figure(distribution_chart(standings)))
    for result in results:
        parts += [_tag("h2", result.title), _tag("p", f"{result.verdict} {proof_note(result)}")]
        parts.append(_list(result.warnings))
        for summary, body in (
            ("Assignment", _table(result.listing())),
            ("Settings", _rows(settings_rows(result))),
        ):
            parts.append(f"<details>{_tag('summary', summary)}{body}</details>")
    title = results[0].dataset.problem.title if results else "Matchboard"
    return _document(f"{title}: goals compared", parts, charts=bool(standings))


def _document(title: str, parts: Sequence[str], charts: bool) -> bytes:
    script = f"<script>{get_plotlyjs()}</script>" if charts else ""
    return "\n".join([_HEAD, _tag("title", title), script, _tag("h1", title), *parts]).encode()


def _figure(figure: go.Figure) -> str:
    heading = f"<h2>{figure.layout.title.text}</h2>"
    figure.update_layout(title_text="", template="plotly_white")
    options = {"config": {"displayModeBar": False}, "default_height": figure.layout.height}
    return heading + figure.to_html(include_plotlyjs=False, full_html=False, **options)


def _tag(name: str, text: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(text)}</{name}>"


def _list(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(_tag("li", line) for line in lines) + "</ul>"


def _rows(rows: Sequence[Row]) -> str:
    return _table(Table.from_records("", rows[:_MOST_ROWS])) + _left_out(len(rows) - _MOST_ROWS)


def _table(table: Table) -> str:
    head = "".join(_tag("th", text) for text in table.header)
    body = "".join(
        "<tr>" + "".join(_tag("td", cell) for cell in row) + "</tr>"
        for row in table.rows[:_MOST_ROWS]
    )
    more = _left_out(len(table.rows) - _MOST_ROWS)
    return f'<div class="wide"><table><thead><tr>{head}</tr></thead>{body}</table></div>{more}'


def _left_out(count: int) -> str:
    return _tag("p", f"And {count:,} more, which the JSON export has.") if count > 0 else ""
