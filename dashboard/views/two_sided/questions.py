"""The What if tab, with the questions that only a two-sided market raises."""

from functools import partial

import streamlit as st

from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View, timed
from dashboard.workbench.text import plain, show_reasons, show_rows
from dashboard.workbench.what_if import what_if
from solvers.core import counted, joined
from solvers.two_sided import Proposing
from solvers.two_sided.inquiries import can_examine, doubts, place_lies, popular_partners

_PROPOSING: dict[Proposing, str] = {"applicants": "Applicants propose", "places": "Places propose"}


def questions(view: View) -> None:
    market = view.instance
    if market.policy.blocks:
        st.info("With contracts, change the seats in the table of blocks, on the Data tab.")
        return
    fitting = {
        "A place games its list": can_examine(market, "lies") and _lies,
        "Ties are settled": can_examine(market, "ties") and whom_to_ask,
        "A vote decides": can_examine(market, "popular") and _popular,
    }
    what_if(view, {title: panel for title, panel in fitting.items() if panel})


def _lies(view: View) -> None:
    market, names = view.instance, view.instance.survey.places
    with st.container(horizontal=True, vertical_alignment="bottom"):
        proposing = st.segmented_control(
            "Under deferred acceptance, when",
            list(_PROPOSING),
            format_func=_PROPOSING.__getitem__,
            default="applicants",
            required=True,
            key=view.key("proposing"),
        )
        place = pick_name("Place", names, view.key("liar"), None, "Every place")
    places = range(len(names)) if place is None else [place]
    work = timed(view.bench, view.result, partial(place_lies, market, places, proposing))
    if (found := view.background("lies", (place, proposing), work, "Trying lies")) is None:
        return
    if found.paying:
        who = joined([row["place"] for row in found.paying], 4)
        st.markdown(f"**{plain(who)} could get better applicants with a false list.**")
        show_reasons(found.paying, 30)
    elif not found.undecided:
        who = "No place can" if place is None else f"{plain(names[place])} cannot"
        st.markdown(f"**{who} gain with a false list.**")
    if found.undecided:
        advice = " Choose one place to search further." * (place is None)
        st.info(plain(f"The market is too large to decide {joined(found.undecided)}.{advice}"))
    st.caption(
        "A lie pays if the place does as well in every seat and better in one, while everyone "
        "else tells the truth."
    )


def whom_to_ask(view: View) -> None:
    found = view.background("doubts", view.result, lambda *_: doubts(view.instance, view.solution))
    if found is None:
        return
    if not found.instability:
        st.markdown("**Nobody need be asked.** This matching is stable however the ties turn out.")
        return
    st.markdown(
        f"**If a tie means “not known yet”, {counted(found.pairs_at_risk, 'pair')} could turn out "
        f"to block.** In the worst, each could move up {counted(found.instability, 'position')} "
        "or more in their list."
    )
    if not found.questions:
        st.caption("They block whatever the ties hide. Choose a stable goal to see whom to ask.")
        return
    show_reasons(found.questions)
    st.caption("These bear on the worst pairs. Enter the answers on the Data tab, and look again.")


def _popular(view: View) -> None:
    rows = view.background("popular", None, lambda *_: popular_partners(view.instance))
    if rows is None:
        return
    some, none = ([r["name"] for r in rows if r["matched_in"] == own] for own in ("some", "none"))
    opening = "All popular matchings match the same people."
    if some:
        opening = f"Only some popular matchings match {joined(some)}, and no stable one does."
    never = f"None matches {joined(none)}." * bool(none)
    st.markdown(f"**{plain(opening)}** {plain(never)}")
    show_rows(rows, column_config={"matched_in": "popular matchings that match them"})
    st.caption(
        "A matching is popular if no other would beat it in a vote of all applicants and places. "
        "The goal “Largest that loses no vote” matches everyone whom any of them does."
    )
