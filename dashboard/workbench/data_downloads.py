"""The data as it was understood, in files that read back equal."""

from functools import partial

import streamlit as st

from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from solvers import Dataset
from solvers.core import Survey
from solvers.tables import export
from solvers.tables.preferences import glasgow_text, preflib_suffix, preflib_text


def data_downloads(bench: Bench, dataset: Dataset) -> None:
    panel = st.expander("Download this data, tidied", key=bench.key("tidied"), on_change="rerun")
    if not panel.open:
        return
    tables = dataset.tables()
    with panel, st.container(horizontal=True):
        if export.fits_workbook(tables):
            name = f"{bench.problem.id}-data.xlsx"
            download("One workbook", name, lambda: export.workbook_bytes(tables))
        for table in tables:
            download(f"{table.name}.csv", f"{table.name}.csv", partial(export.csv_bytes, table))
        if isinstance(survey := getattr(dataset.instance, "survey", None), Survey):
            _for_other_tools(bench.problem.id, survey, one_group=len(tables) == 1)


def _for_other_tools(name: str, survey: Survey, one_group: bool) -> None:
    download(
        "PrefLib",
        name + preflib_suffix(survey),
        lambda: preflib_text(survey).encode(),
        "The applicants' lists and the places' names, without seats.",
    )
    if not (survey.capacities % 1).any():
        download(
            "Glasgow text",
            f"{name}.txt",
            lambda: glasgow_text(survey, one_group).encode(),
            "Lists and seats, with numbers for names.",
        )
