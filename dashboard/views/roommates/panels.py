"""The roommates page's circle, its explanations, and its proof that nothing is stable."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from dashboard.charts.figures import overview_of
from dashboard.charts.graph import MOST_NAMES
from dashboard.charts.roommates import CLOSEST, cycle_chart, pairing_chart, seating
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import plain, show_evidence, show_reasons
from solvers import Result
from solvers.core import Table
from solvers.roommates import Group, Stability, cycle_steps, explain_person, odd_cycles

_CYCLES_SHOWN = 3


def result(view: View) -> None:
    show_chart(overview_of(view.result).update_layout(height=240), view.key("overview"))
    assignment_tables(view)


def graph(view: View) -> None:
    group, state, key = view.instance, Stability(view.instance, view.solution), view.key("focus")
    lists = group.lists
    with st.container(horizontal=True, vertical_alignment="bottom"):
        focus = pick_name("Focus", group.names, key, None, "Everyone")
        show_faint = st.toggle("Other acceptable pairs", key=view.key("faint"))
    large = len(group.names) > MOST_NAMES
    if large and focus is None:
        show_chart(overview_of(view.result).update_layout(height=240), view.key("overview"))
        focus = int(np.bincount(lists.owners[state.blocking], minlength=1).argmax())
    faint = np.flatnonzero((lists.owners < lists.options) & show_faint)
    if focus is not None:
        faint = np.flatnonzero(lists.owners == focus)
        note = ": the whole group is too large to read" if large else ""
        st.caption(
            f"Showing {plain(group.names[focus])}, up to {CLOSEST} people on their list, and "
            f"those people's roommates{note}. Choose another name above, or click one."
        )
    chart_key = view.key(f"circle-{focus}")

    def focus_on_click() -> None:
        for point in st.session_state[chart_key]["selection"]["points"][:1]:
            if "customdata" in point:
                st.session_state[key] = group.names[point["customdata"][0]]

    shown = seating(group, view.solution, state.blocking, focus)
    figure = pairing_chart(group, view.solution, state.blocking, shown, faint)
    show_chart(figure, chart_key, on_select=focus_on_click, selection_mode="points")
    _pair_by_hand(view)
    show_evidence("Why each pair blocks", state.evidence())


def why(view: View) -> None:
    group = view.instance
    person = pick_name("Explain the result for", group.names, view.key("why"))
    if person is None:
        st.caption("There is nobody to explain.")
        return
    explanation = explain_person(group, view.solution, person)
    st.markdown(f"**{plain(explanation.summary)}**")
    if explanation.passed_over:
        st.markdown("Why not someone higher on the list:")
        show_reasons(explanation.passed_over, most=30)
    # With ties, an odd cycle may be only the lottery's doing.
    if view.result.metrics["blocking_pairs"] and not group.lists.has_ties:
        cycles = view.background("cycles", None, lambda *_: odd_cycles(group), "Finding the cause")
        if cycles:
            _show_cycles(group, cycles)


def unsolved(result: Result) -> None:
    group = result.dataset.instance
    st.info("To get pairs all the same, choose the goal “As stable as possible”.")
    if named := result.details.get("odd_cycles"):
        numbers = {name: number for number, name in enumerate(group.names)}
        _show_cycles(group, [[numbers[name] for name in cycle] for cycle in named])


def _show_cycles(group: Group, cycles: Sequence[Sequence[int]]) -> None:
    st.subheader("Why no pairing is stable", anchor=False)
    st.markdown(
        "In a stable pairing these people could share only with a neighbour in the cycle, since "
        "everyone they like more would have someone better. Their number is odd, so one is left "
        "over, and the person who points at that one would leave their own roommate for them."
    )
    if group.lists.has_ties:
        st.caption("This is one way to break the ties. Every other way ends in an odd cycle too.")
    for cycle in cycles[:_CYCLES_SHOWN]:
        if len(cycle) <= MOST_NAMES:
            show_chart(cycle_chart(group, cycle))
        show_reasons(cycle_steps(group, cycle))
    if len(cycles) > _CYCLES_SHOWN:
        st.caption(f"The shortest {_CYCLES_SHOWN} of {len(cycles):,} odd cycles.")


def _pair_by_hand(view: View) -> None:
    names = view.instance.names
    with st.container(horizontal=True, vertical_alignment="bottom"):
        person = pick_name("Pair", names, view.key("pair-who"), None, "Someone")
        other = pick_name("With", names, view.key("pair-with"), None, "Nobody")
        clicked = st.button("Pair them", disabled=person in (None, other), key=view.key("pair"))
    if clicked and person is not None:
        kept = [
            (names[p], names[q]) for p, q in view.solution.pairs() if not {p, q} & {person, other}
        ]
        rows = [*kept, (names[person], None if other is None else names[other])]
        view.bench.edit(Table.of("assignment", ("person", "roommate"), rows))
        st.rerun()
