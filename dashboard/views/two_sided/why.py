"""The Why? tab: any applicant's missed choices, and any place's empty seats."""

import numpy as np
import streamlit as st

from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View
from dashboard.workbench.text import plain, show_rows
from solvers.core import GIVEN, Run
from solvers.two_sided import (
    Explanation,
    Rotations,
    Stability,
    explain_applicant,
    explain_place,
    fills_alike,
    intake_in_words,
    is_classic,
    largest_intake,
)

_WITHOUT_SCROLLING, _SENTENCES = 8, 50
_SEARCH_SECONDS, _SECONDS_FOR_TIES = 10, 2


def why(view: View) -> None:
    state = Stability(view.instance, view.solution)
    left, right = st.columns(2, gap="large")
    with left:
        _applicant(view, state)
    with right:
        _place(view, state)
    if view.instance.has_ties and view.result.algorithm != GIVEN:
        st.caption(
            "Ties were broken so as to place more applicants, not by a plain lottery."
            if "tie_break_cost" in view.result.details
            else f"Where chance broke a tie, it was the lottery with seed {view.result.seed}."
        )


def _applicant(view: View, state: Stability) -> None:
    market, side = view.instance, state.whole.applicants
    st.subheader("Why not a better place?", anchor=False)
    worst_off = int(np.argmax(side.thresholds)) if side.names else None
    applicant = pick_name("Applicant", side.names, view.key("why-applicant"), worst_off)
    if applicant is None:
        return
    stable_pairs = None
    if fills_alike(market):
        stable_pairs = view.background(
            "stable-pairs", None, lambda *_: Rotations.of(market, Run()).stable_pairs()
        )
    explanation = view.background(
        "why-applicant",
        (_pairs_of(view), applicant, stable_pairs is None),
        lambda *hooks: explain_applicant(
            state, applicant, stable_pairs, Run(0, _SECONDS_FOR_TIES, *hooks)
        ),
    )
    if explanation is None:
        return
    st.markdown(plain(explanation.summary))
    _show_causes(explanation)


def _place(view: View, state: Stability) -> None:
    market, side = view.instance, state.places
    st.subheader("Why are seats empty?", anchor=False)
    emptiest = int(np.argmax(side.capacities - side.loads)) if side.names else None
    place = pick_name("Place", side.names, view.key("why-place"), emptiest)
    if place is None:
        return
    explanation = view.background(
        "why-place",
        (_pairs_of(view), place),
        lambda *hooks: explain_place(state, place, Run(0, _SECONDS_FOR_TIES, *hooks)),
    )
    if explanation is None:
        return
    st.markdown(plain(explanation.summary))
    if side.loads[place] < side.capacities[place] and is_classic(market) and not market.pinned:
        intake = view.background(
            "intake",
            place,
            lambda progress, cancel: largest_intake(
                market, place, Run(0, _SEARCH_SECONDS, progress, cancel)
            ),
            "Checking the other stable matchings",
        )
        if intake:
            if view.result.audit.check("valid").holds and not len(state.blocking()):
                # A search that was cut short may have found less than the result on show.
                intake = intake._replace(reached=max(intake.reached, int(side.loads[place])))
            st.info(plain(intake_in_words(market, place, intake)))
    _show_causes(explanation)


def _pairs_of(view: View) -> tuple[bytes, bytes]:
    return view.solution.applicants.tobytes(), view.solution.places.tobytes()


def _show_causes(explanation: Explanation) -> None:
    rows = explanation.rows
    lines = [f"- :gray-badge[{plain(r['cause'])}] {plain(r['reason'])}" for r in rows[:_SENTENCES]]
    with st.container(height=420 if len(rows) > _WITHOUT_SCROLLING else "content", border=False):
        st.markdown("\n".join(dict.fromkeys(lines)))  # Two partners may share one reason.
    if len(rows) > _SENTENCES:
        with st.expander(f"All {len(rows):,} as a table"):
            show_rows(rows)
