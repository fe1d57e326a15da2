"""The What if tab of the one- and two-sided pages."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from dashboard.charts.overview import place_in_words
from dashboard.charts.what_if import outcomes_chart, seats_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.goal import run_settings
from dashboard.workbench.page import Panel, View, show_chart, timed
from dashboard.workbench.text import ROWS_SHOWN, plain, show_rows
from solvers import Result
from solvers.core import GIVEN, Run, counted
from solvers.tables import columns_about_people
from solvers.what_if import Change, chances, if_closed, one_more_seat, outcomes_by, survey_of

_QUICK_SECONDS = 2
_QUICK_GOALS = ("applicant-optimal", "roth-peranson")
_DRAWS = (20, 100, 1000)
_FIGURES = ("more_placed", "better_off", "worse_off", "ranks_gained")
_PEOPLE = ("person", "people")


def what_if(view: View, own: Mapping[str, Panel] | None = None) -> None:
    """`own` are the page's further questions, by title."""
    questions = {
        "One more seat": _seat,
        "A place closes": _closing,
        "Another lottery": _lottery,
        "Outcomes by group": _outcomes,
    }
    question = st.pills(
        "Question",
        [*questions, *(own or ())],
        default="One more seat",
        required=True,
        key=view.key("question"),
        label_visibility="collapsed",
    )
    if view.result.status == "invalid":
        st.caption("This assignment breaks a rule. Mend it, or go back to the goal's answer.")
    elif own and question in own:
        own[question](view)
    elif questions[question] is _outcomes:
        _outcomes(view, view.result)
    elif view.result.algorithm == GIVEN:
        st.caption("This question solves a goal again. Go back to the goal's answer to ask it.")
    elif base := _quick_result(view):
        questions[question](view, base)


def _quick_result(view: View) -> Result | None:
    """A slow search cannot be run many times, and would end elsewhere each time."""
    shown, goals = view.result, view.dataset.problem.algorithms
    quick = [goals[id] for id in _QUICK_GOALS if id in goals and id != shown.algorithm]
    goal = next((goal for goal in quick if not goal.misfit(view.instance)), None)
    if goal is None or (shown.seconds < _QUICK_SECONDS and not shown.stopped):
        return shown
    if st.toggle(plain(f"Use “{shown.title}”, which is slow"), key=view.key("slow-what-if")):
        return shown
    st.caption(plain(f"The figures below are for the quicker goal “{goal.title}”."))
    settings, answers, dataset = run_settings(view.bench, goal), view.bench.answers, view.dataset
    base = view.background(
        "quick",
        (goal.id, repr(settings)),
        lambda progress, cancel: answers.solve(dataset, goal.id, settings, cancel, progress),
    )
    if base and base.solution is None:
        st.caption(plain(base.verdict))
        return None
    return base


def _asked(view: View, base: Result, inputs: Any, work: Callable[[Run], Any]) -> Any:
    return view.background("what-if", (base, inputs), timed(view.bench, base, work), "Trying")


def _seat(view: View, base: Result) -> None:
    if (trials := _asked(view, base, "seat", partial(one_more_seat, base))) is None:
        return
    helpful = {name: change for name, change in trials.changes.items() if change.worth > (0, 0, 0)}
    if helpful:
        name, best = next(iter(helpful.items()))
        level = sum(change.worth == best.worth for change in helpful.values()) - 1
        rivals = f" {counted(level, 'other place')} would do as well." * bool(level)
        where = plain(place_in_words(name))
        st.markdown(f"**One more seat helps most at {where}.** {_in_words(best)}{rivals}")
        show_chart(seats_chart(helpful))
        show_rows(
            [
                {"place": name} | {figure: getattr(change, figure) for figure in _FIGURES}
                for name, change in helpful.items()
            ]
        )
    elif not trials.full:
        st.markdown("**No place is full,** so none needs another seat.")
    elif trials.changes:
        st.markdown("**One more seat helps at none of the places that were tried.**")
    if trials.full:
        untried = " The most missed came first. A longer time limit may try more."
        st.caption(
            f"The goal was solved again for {len(trials.changes):,} of "
            f"{counted(trials.full, 'full place')}.{untried * (len(trials.changes) < trials.full)}"
        )


def _closing(view: View, base: Result) -> None:
    place = pick_name("The place that closes", survey_of(base).places, view.key("closes"), None)
    if place is None or not (found := _asked(view, base, place, partial(if_closed, base, place))):
        return
    after, moves = found
    if after.solution is None:
        st.markdown(f"**There would be no answer.** {plain(after.verdict)}")
        return
    words = _in_words(Change.between(base, after))
    st.markdown(f"**{counted(len(moves), *_PEOPLE)} would be affected.** {words}")
    if after.algorithm != base.algorithm:
        st.caption(plain(f"Your goal would no longer apply, so this is for “{after.title}”."))
    if after.stopped:
        st.caption("The search was stopped early, so some of these moves may not be needed.")
    show_rows(moves, "Nobody moves.")
    if after.problem == "one-sided" and after.dataset.instance.previous is base.solution:
        st.caption("Of the allocations that are best for the goal, this one moves fewest people.")


def _in_words(change: Change) -> str:
    more = "more" if change.more_placed > 0 else "fewer"
    placed = f"{abs(change.more_placed):,} {more}" if change.more_placed else "The same number"
    return (
        f"{placed} would be placed, with {change.better_off:,} better off and "
        f"{change.worse_off:,} worse off."
    )


def _lottery(view: View, base: Result) -> None:
    draws = st.segmented_control(
        "Lotteries to draw", _DRAWS, default=_DRAWS[1], required=True, key=view.key("draws")
    )
    found = _asked(view, base, f"{draws} draws", partial(chances, base, draws))
    if found is None:
        return
    if found.draws < 2:
        st.caption("There was no time for a second draw. Raise the time limit in the side panel.")
        return
    if not found.rows:
        st.markdown(f"**Nobody's place changed** in {found.draws:,} draws.")
        return
    at_risk = sum(row["chance_of_a_place"] < 1 for row in found.rows)
    st.markdown(
        f"**The lottery decides for {counted(len(found.rows), *_PEOPLE)}** of "
        f"{len(survey_of(base).applicants):,}. For {at_risk:,} it decides whether they get a place."
    )
    rows = [
        row | {"chances": [f"{place} ({share:.0%})" for place, share in row["chances"].items()]}
        for row in found.rows[:ROWS_SHOWN]
    ]
    bar = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
    show_rows(rows, column_config={"chance_of_a_place": bar})
    st.caption(
        f"From {found.draws:,} draws, so a chance may be off by up to {100 * found.margin:.0f} "
        "points. Anyone who is not listed got the same each time."
    )


def _outcomes(view: View, result: Result) -> None:
    reading = view.bench.load().reading
    columns = columns_about_people(reading, view.dataset.problem.assignment) if reading else {}
    if not columns:
        st.caption("Give the applicants' table a further column, such as their year or district.")
        return
    header = st.selectbox("Column", list(columns), key=view.key("by-column"), width=320)
    cell = columns[header]()
    rows = outcomes_by(result, [cell(name) for name in survey_of(result).applicants])
    show_chart(outcomes_chart(header, rows))
    show_rows(rows)
