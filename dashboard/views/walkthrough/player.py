"""Playing the steps: the buttons, the sentence, the lists and the graph."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

import solvers
from dashboard.charts.market_steps import fits_large_type, step_chart
from dashboard.directory import ENTRIES
from dashboard.views.walkthrough.lessons import Case
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import bench_of
from dashboard.workbench.page import show_chart
from dashboard.workbench.summary import show_warnings
from dashboard.workbench.text import guarded, plain, show_reasons
from solvers import Result
from solvers.core import counted, without_seed
from solvers.two_sided import Market, Pair, Stability, Step, walk_through

_SENTENCE_HEIGHT, _TWO_LINES = 72, 160
_LEAST_STAGE_HEIGHT, _ROW_GAP = 300, 14
_LINES = {True: (28, 25), False: (44, 24)}
"""The letters and the pixels of a line of a list, in large type and in small."""
_TICK_LETTERS = 2
_PACES = {"Slow": 4.0, "Steady": 2.5, "Quick": 1.0}


@dataclass
class _Playback:
    case: Case
    result: Result
    steps: Sequence[Step]
    at: int = 0
    playing: bool = False
    moved: float = field(default_factory=time.monotonic)

    @property
    def ended(self) -> bool:
        return self.at == len(self.steps) - 1

    def go(self, to: int, playing: bool = False) -> None:
        self.at, self.moved = min(max(to, 0), len(self.steps) - 1), time.monotonic()
        self.playing = playing and not self.ended


def player(case: Case) -> None:
    playback = _playback_of(case)
    pace = _PACES[
        st.sidebar.select_slider(
            "Pace when playing",
            list(_PACES),
            "Steady",
            key="walkthrough-pace",
            persist_state="session",
        )
    ]
    ticking = playback.playing

    @st.fragment(run_every=pace if ticking else None)
    def stage() -> None:
        if playback.playing and time.monotonic() - playback.moved > pace / 2:
            playback.go(playback.at + 1, playing=True)
        if playback.playing != ticking:  # Only a full run sets or clears the timer.
            st.rerun()
        with guarded():
            _buttons(playback)
            _show(playback)

    stage()


def _playback_of(case: Case) -> _Playback:
    known = st.session_state.get("walkthrough-playback")
    if known is None or known.case != case:
        known = st.session_state["walkthrough-playback"] = in_turn(lambda: _worked_out(case))
    return known


def _worked_out(case: Case) -> _Playback:
    dataset = solvers.load("two-sided", *case.tables)
    steps = walk_through(dataset.instance, case.algorithm, case.seed)
    return _Playback(case, solvers.solve(dataset, case.algorithm, seed=case.seed), steps)


def _buttons(playback: _Playback) -> None:
    at, ended, go = playback.at, playback.ended, playback.go
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Start", on_click=go, args=(0,), disabled=not at)
        st.button("Back", on_click=lambda: go(playback.at - 1), disabled=not at, shortcut="Left")
        st.button("Forward", on_click=lambda: go(playback.at + 1), disabled=ended, shortcut="Right")
        st.button("End", on_click=go, args=(len(playback.steps),), disabled=ended)
        if playback.playing:
            st.button("Pause", on_click=lambda: go(playback.at))
        else:
            st.button("Play", on_click=go, args=(0 if ended else at + 1, True))
        st.markdown(f"Step {at} of {len(playback.steps) - 1}")


def _show(playback: _Playback) -> None:
    result, step = playback.result, playback.steps[playback.at]
    market = result.dataset.instance
    sentence = f"{step.sentence} {playback.case.moral if playback.ended else ''}"
    # A fixed height keeps the lists still from one step to the next.
    height: Any = _SENTENCE_HEIGHT if len(sentence) < _TWO_LINES else "content"
    with st.container(border=False, height=height, key="walkthrough-sentence"):
        st.subheader(f":primary[{plain(sentence)}]", anchor=False)
    state = Stability(market, result.solution)
    blocking = state.blocking() if playback.ended else state.blocking()[:0]
    left, middle, right = st.columns([3, 4, 3] if fits_large_type(market) else [4, 3, 4])
    stage = _stage_height(market)
    for side, column in enumerate((left, right)):
        with column, st.container(gap=None):
            _lists(market, step, side, stage)
    with middle:
        show_chart(step_chart(market, step, blocking, stage), "walkthrough-graph")
        dashed = "blocking pair" if len(blocking) else "turned down"
        st.caption(f"Solid: held. Dashed: {dashed}.", text_alignment="center")
    if playback.ended:
        st.markdown(f"**Checked independently.** {plain(result.verdict)}")
        show_reasons(state.evidence(blocking))
        if st.button("Break it by hand on the two-sided page"):
            _hand_over(playback.case)
    show_warnings([without_seed(warning, result.seed) for warning in result.warnings])


def _stage_height(market: Market) -> int:
    """Enough for each list to stand level with its name, even where it takes several lines."""
    names = (market.survey.applicants, market.survey.places)
    letters, pixels = _LINES[fits_large_type(market)]
    height = _LEAST_STAGE_HEIGHT
    for side, lists in enumerate((market.lists, market.place_lists)):
        entries = np.array([len(f"{name} › ") for name in names[1 - side]], int)
        listed = np.bincount(lists.owners, entries[lists.options], len(lists))
        seats = (market.survey.applicant_capacities, market.survey.capacities)[side]
        ticks = _TICK_LETTERS * np.minimum(seats, np.diff(lists.starts))
        extras = ticks + len(" (2 seats)") * (seats != 1)
        longest = (listed + extras + [len(name) for name in names[side]]).max(initial=0)
        height = max(height, len(lists) * (pixels * math.ceil(longest / letters) + _ROW_GAP))
    return height


def _lists(market: Market, step: Step, side: int, height: int) -> None:
    count = len((market.lists, market.place_lists)[side])
    for owner in range(count):
        row = height * (owner + 1) // count - height * owner // count
        text = _list_of(market, step, side, owner)
        with st.container(height=row, border=False, vertical_alignment="center"):
            st.markdown(
                "### " * fits_large_type(market) + text,
                anchors=False,
                text_alignment="left" if side else "right",
            )


def _list_of(market: Market, step: Step, side: int, owner: int) -> str:
    """Markdown for one list: refusals struck out, and what is held ticked."""
    survey = market.survey
    names = (survey.applicants, survey.places)
    capacity = int((survey.applicant_capacities, survey.capacities)[side][owner])

    # Where both sides point at once, each list shows only its owner's pointer.
    pointers = (step.asking, step.offering)[side] or (step.offering, step.asking)[side]

    def entry(option: int) -> str:
        pair: Pair = (option, owner) if side else (owner, option)
        name = plain(names[1 - side][option])
        if pair in step.held:
            return f":blue-background[✓{name}]"
        if pair in step.struck:
            return f":gray[~~{name}~~]"
        return f":green-background[{name}?]" if pair in pointers else name

    tiers = (market.lists, market.place_lists)[side].tiers(owner)
    ranking = " › ".join(" = ".join(map(entry, tier)) for tier in tiers) or "nobody"
    room = "" if capacity == 1 else f" :small[({counted(capacity, 'seat' if side else 'place')})]"
    return f"**{plain(names[side][owner])}**{room}: {ranking}"


def _hand_over(case: Case) -> None:
    bench = bench_of("two-sided")
    bench.open(case.tables, "From the walkthrough")
    bench.algorithm, bench.settings["seed"] = case.algorithm, case.seed
    st.session_state["two-sided-tab"] = "Graph"
    st.switch_page(ENTRIES["two-sided"].file)
