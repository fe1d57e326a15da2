"""Rules as sentences: adding one from select boxes, listing them, and mending a clash.

It serves any problem with a table `rules`. `scope` is that table's column of days or places.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from dashboard.workbench.bench import Bench
from dashboard.workbench.page import View, timed
from dashboard.workbench.rewriting import sheet_of, use_tables, with_row, without_lines
from dashboard.workbench.text import bullets, plain
from solvers import Result
from solvers.core import Fault, Row, Run, joined
from solvers.rules import MOST_IMPORTANT, RULES, Gain, Rule, RuleKind

_RULES_SHOWN = 60
_BREACHES_SHOWN = 3
_RULES_COSTED_UNASKED = 12
_IMPORTANCES = {
    "must": "Firm: must be kept",
    str(MOST_IMPORTANT): f"Wish {MOST_IMPORTANT}, the strongest",
    **{str(number): f"Wish {number}" for number in range(MOST_IMPORTANT - 1, 1, -1)},
    "1": "Wish 1, the mildest",
}

Cost = TypeVar("Cost")


def rule_builder(
    bench: Bench, kinds: Sequence[RuleKind], names: Sequence[str], scope: str, among: Sequence[str]
) -> None:
    """`names` are whom a rule may be about, and `among` is what its scope may name."""
    by_title = {kind.title: kind for kind in kinds}
    with st.container(border=True):
        kind = by_title[st.selectbox("Add a rule", list(by_title), key=bench.key("rule-kind"))]
        unused = {slot for slot in ("with", "number") if not any(k.takes(slot) for k in kinds)}
        columns = [column for column in ("who", "with", scope, "number") if column not in unused]
        cells = {"rule": kind.id} | dict.fromkeys(columns, "")

        def key(name: str) -> str:
            return bench.key(f"rule-{name}-{bench.revision}")

        lists = {"who": ("Who", names), "with": ("With", names), "scope": (scope.title(), among)}
        with st.container(horizontal=True, vertical_alignment="center", key="rule-sentence"):
            pieces = kind.pieces(number=st.session_state.get(key("number"), 1))
            for place, piece in enumerate(pieces):
                if place % 2 == 0 and piece.strip():
                    st.markdown(piece.strip(), width="content")
                elif piece == "number":
                    cells[piece] = str(
                        st.number_input("Number", 0, value=1, **_slot(key(piece), 130))
                    )
                elif piece in lists:
                    label, options = lists[piece]
                    hint = "choose who" if piece != "scope" else _blank_hint(kind, scope)
                    slot = _slot(key(piece), 150 if piece == "scope" else 200)
                    chosen = st.multiselect(label, options, placeholder=hint, **slot)
                    cells[scope if piece == "scope" else piece] = "; ".join(chosen)
        with st.container(horizontal=True, vertical_alignment="center"):
            cells["importance"] = st.selectbox(
                "Importance",
                list(_IMPORTANCES),
                format_func=_IMPORTANCES.__getitem__,
                **_slot(key("importance"), 230),
            )
            unready = any(kind.takes(slot) and not cells[slot] for slot in ("who", "with"))
            add = st.button("Add the rule", type="primary", disabled=unready)
            st.caption("A wish is kept where that costs nobody anything.", width="content")
    if add:
        use_tables(bench, {"rules": with_row(bench, "rules", cells)})


def rule_list(
    bench: Bench, result: Result, rules: Sequence[Rule], notes: Mapping[str, str]
) -> None:
    """Each rule in its sentence, with whether it is kept. `notes` are by the rules' places."""
    rows: Sequence[Row] = result.audit.tables.get(RULES) or [{}] * len(rules)
    listed = list(zip(rules, rows, strict=True))
    if len(listed) > _RULES_SHOWN:
        listed.sort(key=lambda pair: pair[1].get("kept", True))
    for number, (rule, row) in enumerate(listed[:_RULES_SHOWN]):
        marks = {True: ":green-badge[✓ Kept] ", False: ":orange-badge[✗ Not kept] ", None: ""}
        weight = "firm rule" if rule.is_must else f"wish of importance {rule.importance}"
        breaches = [text[0].upper() + text[1:] for text in row.get("breaches", ())]
        if (more := len(breaches) - _BREACHES_SHOWN) > 0:
            breaches[_BREACHES_SHOWN:] = [f"And {more:,} more."]
        remarks = " ".join([f"A {weight} ({rule.place}).", *breaches, notes.get(rule.place, "")])
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            text = f"{marks[row.get('kept')]}{plain(str(rule))}  \n:small[{plain(remarks)}]"
            st.markdown(text, width="stretch")
            key = bench.key(f"remove-rule-{number}")
            remove = rule.table == "rules" and st.button(
                "Remove", key, type="tertiary", icon=":material/close:"
            )
        if remove:
            _remove(bench, rule.row)
    if len(listed) > _RULES_SHOWN:
        st.caption(f"The first {_RULES_SHOWN} of {len(listed):,} rules. The Data tab has them all.")


def costed_rules(
    view: View, rules: Sequence[Rule], costs_of: Callable[[Result, Run], list[tuple[Rule, Gain]]]
) -> None:
    """An allocation's rules under their heading, each must with its cost."""
    if not rules:
        return
    st.subheader("Your rules", anchor=False)
    listing, costs = st.container(), worked_out_costs(view, rules, costs_of)
    with listing:
        notes = {rule.place: gain.as_cost() for rule, gain in costs}
        rule_list(view.bench, view.result, rules, notes)


def worked_out_costs(
    view: View, rules: Sequence[Rule], costs_of: Callable[[Result, Run], list[Cost]]
) -> list[Cost]:
    """Each takes a solve, so many are worked out only when asked for."""
    result, musts = view.result, sum(rule.is_must for rule in rules)
    slow = musts > _RULES_COSTED_UNASKED or result.status != "optimal"
    if not musts or (slow and not st.toggle("Show what each rule costs", key=view.key("costs"))):
        return []
    work = timed(view.bench, result, partial(costs_of, result))
    costs = view.background("costs", result, work, "Working out what each rule costs") or []
    if costs:
        st.caption("A rule's cost is found by solving again with that rule alone left out.")
    return costs


def conflict_panel(bench: Bench, result: Result) -> None:
    """The rules that clash, each with the ways to loosen it."""
    st.subheader("What to drop or loosen", anchor=False)
    for number, rule in enumerate(result.details["conflict_rules"][:_RULES_SHOWN]):
        line, ways = rule["row"], {"Make it a wish": {"importance": str(MOST_IMPORTANT)}}
        ways |= {way["change"]: way["cells"] for way in rule["ways_out"]}
        with st.container(border=True):
            st.markdown(f"**{plain(rule['rule'])}**")
            if rule["table"] != "rules":
                st.caption(f"This is in row {line} of {rule['table']}. Change it on the Data tab.")
                continue
            with st.container(horizontal=True):
                pressed = [
                    cells
                    for n, (label, cells) in enumerate(ways.items())
                    if st.button(
                        plain(label[0].upper() + label[1:]), bench.key(f"way-{number}-{n}")
                    )
                ]
                drop = st.button("Drop it", bench.key(f"drop-{number}"))
        if pressed:
            use_tables(bench, {"rules": with_row(bench, "rules", pressed[0], line)})
        elif drop:
            _remove(bench, line)
    if facts := result.details["conflict_facts"]:
        st.markdown(f"**What stands in the way**\n\n{bullets(facts)}")


def faulty_rules_offer(bench: Bench, faults: Sequence[Fault]) -> None:
    """A way on when only rules are at fault, as they are once someone whom they name has left."""
    sheet = sheet_of(bench, "rules")
    if sheet is None or not faults or any(f.file != sheet.table.name or not f.row for f in faults):
        return
    lines = sorted({fault.row for fault in faults if fault.row})
    which = "rule in row" if len(lines) == 1 else "rules in rows"
    if st.button(f"Drop the {which} {joined(list(map(str, lines)))}", bench.key("drop-faulty")):
        use_tables(bench, {"rules": without_lines(sheet, lines)})


def _blank_hint(kind: RuleKind, scope: str) -> str:
    if "scope" in kind.pieces(scoped=False)[1::2]:
        return "choose"
    return kind.blank_scope or f"all {scope.removesuffix('s')}s"


def _remove(bench: Bench, line: int) -> None:
    if (sheet := sheet_of(bench, "rules")) is not None:
        use_tables(bench, {"rules": without_lines(sheet, {line})})


def _slot(key: str, width: int) -> dict[str, Any]:
    return {"key": key, "width": width, "label_visibility": "collapsed"}
