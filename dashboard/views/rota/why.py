"""Who falls short, why, and the smallest change that would help."""

import threading

import streamlit as st

from dashboard.views.rota.reasons import reasons_of
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View
from dashboard.workbench.text import bullets, plain, show_reasons, show_rows
from solvers.core import DEFAULT_TIME_LIMIT, Progress, Run, counted
from solvers.rota import Reasons, Remedy, remedies_for

_ROWS_WITHOUT_SCROLLING = 15
_ADVISING = ("advice", "advice-search")


def why(view: View) -> None:
    reasons = reasons_of(view)
    if reasons is None:
        st.subheader("This rota breaks rules, so it cannot be explained", anchor=False)
        show_reasons(view.result.audit.check("valid").evidence)
        return
    people = view.instance.survey.people
    first = reasons.short[0] if reasons.short else 0
    person = pick_name("Whose days", people, view.key(f"why-{first}"), first)
    if person is not None:
        with st.container(border=True):
            if lines := _sentences(view, reasons, person):
                st.markdown(f"**{plain(lines[0])}**\n\n{bullets(lines[1:])}")
            if lines and person in reasons.short:
                _remedies(view, reasons, person)
    st.subheader("Who falls short", anchor=False)
    height = "content" if len(reasons.short) <= _ROWS_WITHOUT_SCROLLING else "auto"
    show_rows(reasons.overview(), "Nobody: everyone gets all their days.", height=height)
    if reasons.short and not reasons.concessions and view.result.algorithm != "advice":
        st.button(
            "Get advice for everyone at once",
            on_click=_choose_advice,
            args=(view,),
            help="Serves the most people in full, and asks the least of them for it.",
        )


def beyond_advice(view: View) -> None:
    """Advice counts only those served in full, so it may do nothing for whoever has least."""
    reasons = reasons_of(view) if view.result.algorithm in _ADVISING else None
    if reasons is None or not reasons.short:
        return
    person, office = reasons.short[0], view.instance
    got, wanted = int((reasons.grid[person] >= 0).sum()), int(office.wanted[person])
    with st.container(border=True):
        st.markdown(
            f"**{plain(office.survey.people[person])} still gets {got} of "
            f"{counted(wanted, 'day')}.** This goal serves as many people in full as it can, and "
            "does not put the worst off first."
        )
        _remedies(view, reasons, person)


def _sentences(view: View, reasons: Reasons, person: int) -> list[str] | None:
    """Under musts they take solves, so they come from the background."""
    if not view.instance.musts:
        return reasons.why(person)

    def work(progress: Progress, cancel: threading.Event) -> list[str]:
        return reasons.why(person, Run(0, DEFAULT_TIME_LIMIT, progress, cancel))

    return view.background("why", (reasons, person), work, "Trying the rules")


def _choose_advice(view: View) -> None:
    bench = view.bench
    bench.algorithm, bench.showing_edits = "advice", False
    st.session_state[bench.key(f"goal-{bench.revision}")] = "advice"
    st.session_state["rota-tab"] = "Result"


def _remedies(view: View, reasons: Reasons, person: int) -> None:
    def work(progress: Progress, cancel: threading.Event) -> tuple[list[Remedy], bool]:
        run = Run(0, DEFAULT_TIME_LIMIT, progress, cancel)
        return remedies_for(reasons, person, run), bool(run.stopped)

    st.markdown("**What would help**")
    answer = view.background("remedies", (reasons, person), work, "Trying changes")
    if answer is None:
        return
    found, stopped = answer
    if found:
        st.markdown(bullets([str(remedy) for remedy in found]))
        st.caption("Each is enough alone, and was checked by solving again. The cheapest is first.")
    else:
        st.markdown("None of the single changes that were tried adds a day.")
    if view.instance.musts:
        st.caption(
            "Only changes that cost nobody a day are listed. Rules shows what each rule costs."
        )
    if stopped:
        st.caption("The search was stopped before it had tried every change.")
