"""The taking-turns page's own parts."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from dashboard.charts.one_sided import allocation_graph
from dashboard.charts.picking import MOST_PEOPLE, MOST_TURNS, draft_board
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import plain, show_evidence
from solvers.core import Outcome
from solvers.picking import (
    KIND_TITLES,
    MODES,
    POLICY_TITLES,
    Draft,
    ask_every_class,
    explain_turns,
    written,
    written_assignment,
)

_SECONDS_A_QUESTION = 3
_TURNS_EXPLAINED = 30
_ANSWERS = {True: ":green[✓] yes", False: ":orange[✗] no", None: ":gray[?] not settled in time"}


def result(view: View) -> None:
    in_order = view.solution.in_order
    title = "The draft board: who picked what, and when" if in_order else "Who has what"
    _board(view, view.solution, "board", title)
    if policy := view.result.details.get("policy"):
        with st.expander("The order of turns, to copy"):
            st.code(policy, language=None, wrap_lines=True)
    assignment_tables(view)


def graph(view: View) -> None:
    moves = view.result.audit.check("pareto-optimal").evidence
    graph_panel(
        view, allocation_graph(view.instance, view.solution.matching, moves, ("People", "Items"))
    )
    show_evidence("The moves", moves)


def why(view: View) -> None:
    person = pick_name("Person", view.instance.survey.applicants, view.key("why"))
    if person is None:
        return
    rows = explain_turns(view.instance, view.solution, person)
    for row in rows[:_TURNS_EXPLAINED]:
        turn = f"Turn {row['turn']}: " if row["turn"] else ""
        pick = "no pick" if row["item"] is None else row["item"]
        rank = f", rank {row['rank']}" if row["rank"] else ""
        st.markdown(f"**{plain(turn + pick + rank)}**  \n{plain(row['reason'])}")
    if len(rows) > _TURNS_EXPLAINED:
        st.caption(f"And {len(rows) - _TURNS_EXPLAINED:,} more turns.")
    elif not rows and view.solution.shared:
        st.markdown("Whatever they wanted went to a group that came earlier.")
    elif not rows:
        st.markdown("Their turn did not come while there was anything to pick.")


def questions(view: View) -> None:
    st.markdown(
        "Suppose that the order of turns is not yet fixed. What could happen, and what must?"
    )
    if reason := view.dataset.problem.algorithm("possible").misfit(view.instance):
        st.info(plain(f"These questions cannot be answered for this data. {reason}"))
        return
    if (asked := _asked(view)) is None:
        return
    work = partial(ask_every_class, view.instance, asked, _SECONDS_A_QUESTION)
    if outcomes := view.background("questions", repr(asked), work, "Asking"):
        _answers(view, outcomes)


def _asked(view: View) -> dict[str, str] | None:
    pool, survey = view.instance, view.instance.survey
    with st.container(horizontal=True):
        kind = st.selectbox(
            "Question",
            list(KIND_TITLES),
            format_func=lambda id: KIND_TITLES[id].capitalize(),
            key=view.key("ask"),
        )
        if kind == "assignment":
            shown = written_assignment(survey, view.solution.matching.pairs())
            text = st.text_area("Assignment", shown, key=view.key(f"ask-{hash(shown)}"))
            return {"question": kind, "assignment": text.strip()}
        person = pick_name("Person", survey.applicants, view.key("ask-who")) or 0
        wishes = pool.lists.options[pool.lists.entries(person)].tolist()
        key, name = view.key(f"ask-{kind == 'item'}-{person}"), survey.places.__getitem__
        if kind == "item":
            items = [st.selectbox("Item", wishes, format_func=name, key=key)]
        else:
            items = st.multiselect("Items", wishes, wishes[:2], format_func=name, key=key)
    if not items:
        st.caption("Choose at least one item.")
        return None
    applicant = written(survey.applicants, [person])
    return {"question": kind, "applicant": applicant, "items": written(survey.places, items)}


def _answers(view: View, outcomes: Mapping[tuple[str, str], Outcome[Draft]]) -> None:
    lines = ["| If the draft has | Could it happen? | Must it happen? |", "| --- | --- | --- |"]
    for policies, title in POLICY_TITLES.items():
        answers = [_ANSWERS[outcomes[policies, mode].details["answer"]] for mode in MODES]
        lines.append(f"| {title} :gray[({policies})] | {' | '.join(answers)} |")
    st.markdown("\n".join(lines))
    policies = st.selectbox(
        "Show the evidence for",
        list(POLICY_TITLES),
        2,
        format_func=lambda id: POLICY_TITLES[id].capitalize(),
        key=view.key("ask-class"),
    )
    for mode in MODES:
        with st.container(border=True):
            _evidence(view, mode, outcomes[policies, mode])


def _evidence(view: View, mode: str, outcome: Outcome[Draft]) -> None:
    draft = outcome.solution
    st.markdown(plain(draft.claim.verdict if draft and draft.claim else outcome.reason))
    if outcome.status == "timeout":
        title = view.dataset.problem.algorithm(mode).title
        st.caption(f"Each had {_SECONDS_A_QUESTION} seconds. For longer, choose “{title}” as goal.")
    if draft is None:
        return
    _board(view, draft, mode, "Who picks what, and when")
    if st.button("Replay this order of turns", key=view.key(f"replay-{mode}")):
        view.bench.algorithm, view.bench.showing_edits = "typed", False
        view.bench.settings["policy"] = outcome.details["policy"]
        st.rerun()


def _board(view: View, draft: Draft, name: str, title: str) -> None:
    names, first = view.instance.survey.applicants, 0
    if len(names) > MOST_PEOPLE:
        first = pick_name(f"Show {MOST_PEOPLE} people, starting from", names, view.key(name)) or 0
    if draft.picks:
        people = range(len(names))[first : first + MOST_PEOPLE]
        show_chart(draft_board(view.instance, draft, people, title), view.key(f"{name}-chart"))
    if len(draft.picks) > MOST_TURNS * len(names):
        st.caption(f"Each person's first {MOST_TURNS} picks.")
