"""Download buttons. A file is made only when it is asked for."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.report import comparison_report, result_report
from dashboard.workbench.bench import Bench
from sample_data import samples
from solvers import Result
from solvers.api import tables_of
from solvers.core import comparison_table
from solvers.tables import export


def download(
    label: str, file_name: str, make: Callable[[], bytes], help: str | None = None
) -> None:
    key = f"download-{file_name}"
    st.download_button(label, make, file_name, on_click="ignore", key=key, help=help)


def result_downloads(result: Result) -> None:
    _four_formats(
        f"{result.problem}-{result.algorithm}",
        lambda: export.csv_bytes(result.listing()),
        lambda: export.result_workbook(result),
        lambda: result_report(result),
        lambda: export.json_bytes(result.to_dict()),
    )


def comparison_downloads(results: Sequence[Result]) -> None:
    _four_formats(
        f"{results[0].problem}-comparison",
        lambda: export.csv_bytes(comparison_table(results)),
        lambda: export.comparison_workbook(results),
        lambda: comparison_report(results),
        lambda: export.json_bytes([result.to_dict() for result in results]),
    )


def template_button(bench: Bench) -> None:
    problem = bench.problem

    def make() -> bytes:
        return export.template_workbook(problem.roles, tables_of(samples(problem.id)[0].folder, {}))

    hint = "A workbook with example rows, and a sheet that explains each column."
    download("Download a template", f"{problem.id}-template.xlsx", make, hint)


def _four_formats(name: str, *makers: Callable[[], bytes]) -> None:
    formats = {"CSV": "csv", "workbook": "xlsx", "report": "html", "JSON": "json"}
    for (label, suffix), make in zip(formats.items(), makers, strict=True):
        download(f"Download {label}", f"{name}.{suffix}", make)
