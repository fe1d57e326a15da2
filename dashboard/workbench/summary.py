"""The top of a page: the verdict, a few figures, and the warnings."""

from collections.abc import Sequence

import streamlit as st

from dashboard.workbench.text import bullets, plain
from solvers import Result
from solvers.core import (
    STATUS_WORDS,
    Metric,
    names_lottery,
    proof_note,
    reported_metrics,
    without_seed,
)

_HEADLINES = 5
_BADGES = {
    "optimal": "green",
    "feasible": "blue",
    "none_exists": "orange",
    "timeout": "orange",
    "invalid": "red",
}


def show_summary(result: Result, origin: str, asked: Sequence[str] = ()) -> None:
    """`asked` are the warnings that stand above as questions already."""
    with st.container(border=True, key="summary", gap="xsmall"):
        st.markdown(f"#### {plain(result.verdict)}", anchors=False)
        with st.container(horizontal=True, gap="medium"):
            for metric in [m for m in reported_metrics([result]) if m.headline][:_HEADLINES]:
                value = metric.show(result.metrics[metric.id])
                st.metric(metric.title, plain(value), help=metric.help or None, width="content")
        bound = ""
        if result.status == "feasible" and result.bound is not None:
            bound = f"; no answer can beat {Metric('', '').show(result.bound)} on this goal"
        badge = f":{_BADGES[result.status]}-badge[{STATUS_WORDS[result.status]}{bound}]"
        if asked:
            badge += " :orange-badge[rests on what is assumed above]"
        described = result.dataset.problem.describe(result.dataset.instance)
        lotteries = [warning for warning in result.warnings if names_lottery(warning, result.seed)]
        by_chance = (without_seed(lottery, result.seed) for lottery in lotteries)
        about = " ".join([f"{result.title} · {origin}: {described}.", *by_chance])
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            # A badge that stands alone would get its help with no mark to show for it.
            st.markdown(f"{badge}&nbsp;", help=plain(proof_note(result)) or None, width="content")
            st.markdown(f":small[{plain(about)}]", width="stretch")
    show_warnings([warning for warning in result.warnings if warning not in (*lotteries, *asked)])


def show_warnings(warnings: Sequence[str]) -> None:
    if len(warnings) > 2:
        with st.expander(
            f"{len(warnings)} things to know about this answer", icon=":material/warning:"
        ):
            st.markdown(bullets(warnings))
    elif warnings:
        st.warning("  \n".join(map(plain, warnings)))
