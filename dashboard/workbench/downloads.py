"""Download buttons. A file is made only when it is asked for."""

import io
import zipfile
from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.workbench.bench import Bench
from sample_data import samples
from solvers import Result
from solvers.api.loading import tables_of
from solvers.core.summary import comparison_table
from solvers.tables.export import csv_bytes


def download(label: str, file_name: str, make: Callable[[], bytes]) -> None:
    st.download_button(label, make, file_name, on_click="ignore", key=f"download-{file_name}")


def result_downloads(result: Result) -> None:
    name = f"{result.problem}-{result.algorithm}"
    download("Download CSV", f"{name}.csv", lambda: csv_bytes(result.listing()))


def comparison_downloads(results: Sequence[Result]) -> None:
    name = f"{results[0].problem}-comparison"
    download("Download CSV", f"{name}.csv", lambda: csv_bytes(comparison_table(results)))


def template_button(bench: Bench) -> None:
    def make() -> bytes:
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            for table in tables_of(samples(bench.problem.id)[0].folder, {}):
                archive.writestr(table.name, csv_bytes(table))
        return data.getvalue()

    download("Download a template", f"{bench.problem.id}-template.zip", make)
