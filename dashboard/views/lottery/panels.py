"""The lottery page's own parts."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

import solvers
from dashboard.charts.lottery import (
    MOST_COLUMNS,
    chances_graph,
    heat_map,
    surplus_chart,
    ticket_chart,
)
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import plain, show_evidence, show_reasons, show_rows
from solvers import Result
from solvers.core import HOLDS_WORDS, SEED, Row, Run, Table, joined, only
from solvers.lottery import (
    IMPOSSIBILITIES,
    SHORT_NAMES,
    Draw,
    can_find_lies,
    draw_matching,
    drawn_rows,
    explain_applicant,
    lie_check,
    listed_parts,
    percent,
    sacrifices,
)
from solvers.tables.export import csv_bytes

MECHANISMS = ("probabilistic-serial", "random-priority", "uniform")
_ROWS_AT_ONCE = 25
_MARKS = {True: ":green[✓]", False: ":orange[✗]", None: ":gray[?]"}
_GRIEVANCES = {
    "envy-free": "Cause for envy",
    "equal-division": "Worse than a blind deal",
    "strategy-proof": "A lie could pay",
}


def result(view: View) -> None:
    names = view.instance.survey.applicants
    first = 0
    if len(names) > _ROWS_AT_ONCE:
        label = f"Show {_ROWS_AT_ONCE} applicants, starting from"
        first = pick_name(label, names, view.key("heat-from")) or 0
    if names:
        shown = range(len(names))[first : first + _ROWS_AT_ONCE]
        show_chart(heat_map(view.instance, view.solution, shown))
    if len(view.instance.seats) > MOST_COLUMNS:
        st.caption(f"The {MOST_COLUMNS} places that they are likeliest to get. The table has all.")
    if (ratio := view.result.metrics.get("welfare_ratio")) is not None:
        st.markdown(
            f"By people's own scores, a draw gives on average **{percent(ratio)}** of what the "
            "best single matching would."
        )
    assignment_tables(view)


def graph(view: View) -> None:
    trade = view.result.audit.check("ordinally-efficient").evidence
    graph_panel(view, chances_graph(view.instance, view.solution, trade))
    show_evidence("The trade", trade)


def why(view: View) -> None:
    applicant = pick_name("Applicant", view.instance.survey.applicants, view.key("why"))
    if applicant is None:
        return
    explanation = explain_applicant(view.instance, view.solution, applicant)
    name = view.instance.survey.applicants[applicant]
    st.markdown(plain(explanation.summary))
    if not explanation.rows:
        return
    left, right = st.columns(2, gap="large")
    with left:
        for row in explanation.rows:
            heading = f"**Rank {row['rank']}: {plain(row['place'])}, {percent(row['chance'])}**"
            st.markdown(f"{heading}  \n{plain(row['reason'])}")
    with right:
        show_chart(surplus_chart(explanation))
        for id, heading in _GRIEVANCES.items():
            for row in view.result.audit.check(id).evidence:
                if row["applicant"] == name:
                    st.info(f"**{heading}.** {plain(row['reason'])}")
    if can_find_lies(view.instance, view.solution):
        _best_lie(view, applicant)


def _best_lie(view: View, applicant: int) -> None:
    fold = st.expander("Could they gain by lying?", key=view.key("lie"), on_change="rerun")
    if not fold.open:
        return
    with fold:
        work = partial(lie_check, view.instance, view.solution, applicant)
        if not (found := view.background("lie", applicant, lambda *_: work(), "Trying lists")):
            return
        check, rows = found
        if check.holds is False:
            show_reasons(check.evidence)
            shares = st.column_config.NumberColumn(format="percent")
            show_rows(rows, column_config={"honest": shares, "lying": shares})
        elif view.instance.lists.scores is None:
            st.markdown(
                "Not if a higher choice always matters more to them than all the lower ones. "
                "Give scores, and the list with the best score on average is worked out."
            )
        elif check.holds:
            st.markdown("No. Of all lists, the true one gives the best score on average.")
        else:
            st.markdown("No better list was found, though there are too many to try them all.")
        st.caption("Everyone else is taken to be honest.")


def the_draw(view: View) -> None:
    pool, chances = view.instance, view.solution
    if not view.result.audit.check("valid").holds:
        st.markdown("These chances cannot be drawn until they keep every rule.")
        return
    seed = st.number_input(
        "Seed of the draw",
        0,
        int(SEED.option.maximum or 0),
        view.result.seed,
        key=view.key(f"draw-{view.result.seed}"),
        help="Agree beforehand on a number that nobody controls, such as tomorrow's temperature.",
        width=240,
    )
    found = view.background(
        "draw",
        (seed, view.result),
        lambda progress, cancel: (
            draw_matching(pool, chances, seed, Run(progress=progress, cancel=cancel)),
            listed_parts(pool, chances),
        ),
        "Drawing",
    )
    if found and found[0]:
        _show_draw(view, seed, *found)


def _show_draw(view: View, seed: int, drawn: Draw, parts: list[Row]) -> None:
    st.markdown(f"{plain(drawn.method)} The same lists, goal and seed always give this draw.")
    if parts and drawn.ticket is not None:
        show_chart(ticket_chart([part["probability"] for part in parts], drawn.ticket))
    left, right = st.columns([2, 3], gap="large")
    with left:
        st.subheader("Who gets what", anchor=False)
        rows = drawn_rows(view.instance, drawn.matching)
        show_rows(rows)
        table = Table.from_records("draw", rows, ("applicant", "place"))
        st.download_button("Download the draw", partial(csv_bytes, table), f"draw-{seed}.csv")
    if not parts:
        return
    with right:
        sampled = view.solution.samples is not None
        st.subheader("What the sample drew" if sampled else "What could be drawn", anchor=False)
        show_rows(
            [
                {
                    "matching": part["matching"],
                    "chance": percent(part["probability"]),
                    "places": [f"{name}: {place}" for name, place in part["places"].items()],
                }
                for part in parts
            ]
        )
        if (covered := sum(part["probability"] for part in parts)) < 1 - 1e-9:
            st.caption(f"The first {len(parts):,} matchings, which cover {percent(covered)}.")


def trade_offs(view: View) -> None:
    st.markdown(
        "No lottery can be efficient, fair and safe for the honest all at once. "
        "Here is what each gives up on your data."
    )
    dataset = view.dataset
    settings = only((*dataset.problem.audit_parameters, SEED), view.bench.settings)
    results = view.background(
        "trade-offs",
        repr(settings),
        lambda progress, cancel: solvers.compare(
            dataset, MECHANISMS, progress=progress, cancel=cancel, **settings
        ),
        "Running each lottery",
    )
    solved = [each for each in results or () if each.solution is not None]
    if not solved:
        return
    st.markdown(_properties_table(solved))
    for number, (people, properties) in enumerate(IMPOSSIBILITIES, 1):
        with st.container(border=True):
            three = joined([SHORT_NAMES[id] for id in properties])
            st.markdown(f"**From {people} people on, no lottery always offers {three}.**")
            rows = sacrifices(solved, properties)
            st.markdown("\n".join(f"- *{row['lottery']}* {plain(row['reason'])}" for row in rows))
            st.caption(f"Nesterov, 2015, Theorem {number}")


def _properties_table(results: Sequence[Result]) -> str:
    lines = [["On this data", *(each.title for each in results)], ["---"] * (len(results) + 1)]
    for id, name in SHORT_NAMES.items():
        cells = [name.capitalize()]
        for each in results:
            holds = each.audit.check(id).holds
            always = id in each.dataset.problem.algorithm(each.algorithm).guarantees
            cells.append(
                f"{_MARKS[True]} always" if always else f"{_MARKS[holds]} {HOLDS_WORDS[holds]}"
            )
        lines.append(cells)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
