"""Moving or swapping one person's day, with what it would break named before it is done."""

from collections.abc import Sequence

import streamlit as st

import solvers
from dashboard.workbench.forms import pick_name
from dashboard.workbench.page import View
from dashboard.workbench.text import bullets
from solvers import Result
from solvers.rota import moved, previous_table, targets_on
from solvers.rules import RULES

_FAULTS_SHOWN = 8


def move_panel(view: View, days: Sequence[int], person: int | None, clicked: int | None) -> None:
    """`person` and `clicked` are the cell that was chosen in the grid of these days, if any."""
    office, rota, survey = view.instance, view.solution, view.instance.survey
    stem = f"move-{id(view.result)}-{days[0]}-{person}-{clicked}"

    def pick_day(label: str, among: list[int], hint: str, first: int | None) -> int | None:
        names = [survey.days[day].name for day in among]
        start = among.index(first) if first in among else None
        chosen = pick_name(label, names, view.key(f"{stem}-{label}-{person}"), start, hint)
        return None if chosen is None else among[chosen]

    with st.container(horizontal=True, vertical_alignment="bottom"):
        person = pick_name(
            "Move or swap", survey.people, view.key(stem), person, "Someone, or click a cell"
        )
        if person is None:
            return
        own = [day for day in days if day in rota.days[rota.people == person]]
        leaving = pick_day("From", own, "No day: add one", clicked)
        open_days = [day for day in days if day == leaving or day not in own]
        to = pick_day("To", open_days, "No day: drop it", None if clicked in own else clicked)
        target = None
        if to is not None:
            targets = targets_on(office, rota, person, to, leaving)
            key = view.key(f"{stem}-{person}-{leaving}-{to}")
            chosen = pick_name("Seat", [each.wording for each in targets], key, 0, "There is none")
            target = None if chosen is None else targets[chosen]
        ready = target is not None or (to is None and leaving is not None)
        label = "Drop the day" if to is None and ready else "Make the move"
        done = st.button(label, disabled=not ready)
    if not ready:
        return
    table = previous_table(office, moved(rota, person, leaving, target))
    if done:
        view.bench.edit(table)
        st.rerun()
    before = set(_faults(view.result))
    if new := [text for text in _faults(solvers.check(view.dataset, table)) if text not in before]:
        st.warning(f"**That would not keep everything.**\n\n{bullets(new[:_FAULTS_SHOWN])}")
    else:
        st.caption("That breaks no rule.")


def _faults(result: Result) -> list[str]:
    """Broken limits and musts, then needs that are not met, then wishes that are not kept."""
    checks = (result.audit.check(id) for id in ("valid", "needs-met"))
    broken, unmet = (check.evidence for check in checks)
    wishes = [row for row in result.audit.tables.get(RULES, ()) if row["importance"] != "must"]
    return [
        *(row["reason"] for row in broken),
        *(f"{row['person']} would have to {row['ask to']}." for row in unmet),
        *(
            f"The wish “{row['rule']}” is not kept: {row['breaches'][0]}"
            for row in wishes
            if not row["kept"]
        ),
    ]
