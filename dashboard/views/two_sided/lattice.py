"""Every stable matching: counted, drawn as a lattice, and shown on a click."""

import streamlit as st

from dashboard.charts.lattice import MOST_NODES, lattice_chart, poset_chart
from dashboard.charts.market import market_graph
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import plain, show_rows
from solvers.core import DEFAULT_TIME_LIMIT, Run, Table, counted, ints
from solvers.tables.preferences import pair_rows
from solvers.two_sided import (
    MOST_ROTATIONS,
    MOST_STATES,
    Lattice,
    Market,
    is_classic,
    rotation_rows,
)

_ROTATIONS_LISTED = 500


def has_lattice(market: Market) -> bool:
    return is_classic(market) and not market.survey.supervisors


def stable_matchings(view: View) -> None:
    market, seed = view.instance, view.bench.settings.get("seed", 0)
    lattice = view.background(
        "lattice",
        seed,
        lambda progress, cancel: Lattice.of(
            market, Run(seed, DEFAULT_TIME_LIMIT, progress, cancel)
        ),
        "Finding the stable matchings",
    )
    if lattice is None:
        return
    _introduce(lattice, seed)
    own = lattice.index_of(market.without_pins(view.solution))
    key = view.key(f"lattice-{view.bench.revision}-{seed}-{len(lattice)}-{own}")
    shown = st.session_state.setdefault(key, (own or 0) + 1) - 1
    if len(lattice) > 1:
        left, details = st.columns(2, gap="medium")
        with left:
            _clickable(lattice, shown, own, key)
        details.number_input("Matching number", 1, len(lattice), key=key, width=200)
    else:
        details = st.container()
    with details:
        _describe(view, lattice, shown, own)
        matching = market.with_pins(lattice.matching(shown))
        graph_panel(view, market_graph(market, matching, ints([])), "lattice-graph")
    _rotations(lattice)


def _introduce(lattice: Lattice, seed: int) -> None:
    census, market = lattice.census, lattice.rotations.market
    count = f"are {census.count_in_words()} stable matchings"
    count = "is only one stable matching" if len(lattice) == 1 else count
    st.subheader(f"There {count}" + " once the ties are broken" * market.has_ties, anchor=False)
    notes = (
        ["All place the same applicants, and as many at each place."] if len(lattice) > 1 else []
    )
    if market.has_ties:
        notes.append(f"The lottery with seed {seed} broke them. Another may give other matchings.")
    if market.survey.minimums.any():
        notes.append("Minimums are left aside here.")
    if market.pinned:
        notes.append("The pinned pairs are in all of them, and are left out of the ranks.")
    if not census.is_whole:
        notes.append(
            f"The count stopped early: it goes up to {MOST_ROTATIONS:,} rotations, "
            f"{MOST_STATES:,} partial counts and {DEFAULT_TIME_LIMIT:.0f} seconds."
        )
    if not lattice.is_whole:
        notes.append(f"An even spread of {len(lattice):,} can be browsed.")
    elif len(lattice) > MOST_NODES:
        notes.append(f"Past {MOST_NODES} they are drawn as dots, with no lines between them.")
    st.caption(plain(" ".join(notes)))


def _clickable(lattice: Lattice, shown: int, own: int | None, key: str) -> None:
    chart_key = f"{key}-chart-{shown}"

    def show_clicked() -> None:
        for point in st.session_state[chart_key]["selection"]["points"]:
            if "customdata" in point:
                st.session_state[key] = point["customdata"][0] + 1

    figure = lattice_chart(lattice, shown, own)
    show_chart(figure, chart_key, on_select=show_clicked, selection_mode="points")


def _describe(view: View, lattice: Lattice, shown: int, own: int | None) -> None:
    ranks = (
        f"The applicants' mean rank is {lattice.mean_ranks[shown]:.2f} "
        f"and the places' is {lattice.place_mean_ranks[shown]:.2f}."
    )
    ranks = ranks if lattice.rotations.first.any() else "It has no pairs."
    if shown == own:
        st.markdown(f"**Matching {shown + 1} is your result.** {ranks}")
        return
    rows = lattice.differences(view.instance.without_pins(view.solution), shown)
    moved = counted(len(rows), "applicant")
    st.markdown(f"**Matching {shown + 1} differs from your result for {moved}.** {ranks}")
    show_rows(rows)
    if st.button("Use this matching", key=view.key("lattice-use")):
        pairs = pair_rows(view.instance.survey, view.instance.with_pins(lattice.matching(shown)))
        view.bench.edit(Table.from_records("assignment", pairs, ("applicant", "place")))
        st.rerun()


def _rotations(lattice: Lattice) -> None:
    rotations = lattice.rotations
    if not len(rotations):
        return
    with st.expander(f"The steps between them: {counted(len(rotations), 'rotation')}"):
        st.caption(
            "In a rotation, a ring of applicants each move down their list, and each place that "
            "they join gets someone it prefers. The table gives the change in each side's ranks."
        )
        if len(rotations) <= MOST_NODES:
            show_chart(poset_chart(rotations))
        show_rows(rotation_rows(rotations)[:_ROTATIONS_LISTED])
        if len(rotations) > _ROTATIONS_LISTED:
            st.caption(f"The first {_ROTATIONS_LISTED} rotations.")
