"""Running work in the background of a page, with progress and Cancel."""

import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.workbench.jobs import Job, Work
from dashboard.workbench.text import plain

# Most work ends within this time, and is then drawn without a progress bar flashing by.
_PATIENCE_SECONDS = 0.7
_REFRESH_SECONDS = 0.4
_REDRAW_SECONDS = 3.0
_JOBS_KEPT = 12

Value = TypeVar("Value")


def in_background(
    slot: str,
    inputs: Hashable,
    work: Work,
    label: str = "Solving",
    so_far: Callable[[], Any] = lambda: None,
    later_label: str = "Below is the best so far. Still searching",
) -> Any:
    """What `work(progress, cancel)` returns, or `so_far()` while its progress is shown here.

    The answer is remembered for these `inputs`. New inputs cancel the slot's earlier work. The
    work runs on another thread, so it must not touch Streamlit.
    """
    jobs: dict[tuple[str, Hashable], Job] = st.session_state.setdefault("jobs", {})
    job = jobs.pop((slot, inputs), None)
    for key, other in list(jobs.items()):
        if (key[0] == slot and not other.done.is_set()) or len(jobs) >= _JOBS_KEPT:
            jobs.pop(key).cancel()
    if job is None or job.abandoned:
        job = start(work)
    jobs[slot, inputs] = job
    if not job.done.wait(_PATIENCE_SECONDS):
        shown, now = so_far(), time.monotonic()
        due = now + min(now - job.started, _REDRAW_SECONDS)

        def outdated() -> bool:
            newest = so_far()
            return newest not in (None, shown) and (shown is None or time.monotonic() >= due)

        _show_progress(job, slot, label if shown is None else later_label, outdated)
        return shown
    if job.error:
        raise job.error
    if job.cancelled:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "Cancelled." if job.value is None else "Cancelled: this is the best so far."
            )
            if st.button("Run again", key=f"{slot}-again"):
                del jobs[slot, inputs]
                st.rerun()
    return job.value


def in_turn(work: Callable[[], Value]) -> Value:
    """What `work()` returns, once the pool has run it. The page waits. For reading and the like."""
    job = start(lambda *_: work())
    try:
        return awaited(job)
    finally:
        job.cancel()


def start(work: Work) -> Job:
    return Job(work, _presence())


def awaited(job: Job) -> Any:
    """The job's value. A run of the page that a newer run has replaced ends here."""
    while True:
        done = job.done.wait(_REFRESH_SECONDS)
        st.session_state.get("jobs")  # Streamlit ends a replaced run when it touches this.
        if done:
            break
    if job.error:
        raise job.error
    if job.dropped:
        st.rerun()
    return job.value


def forget(prefix: str) -> None:
    """Stop and drop the work of every slot that begins with `prefix`."""
    jobs = st.session_state.get("jobs", {})
    for key in [key for key in jobs if key[0].startswith(prefix)]:
        jobs.pop(key).cancel()


def _presence() -> Callable[[], bool]:
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    server, visitor = runtime.get_instance(), context.session_id
    return lambda: server.is_active_session(visitor)


@st.fragment(run_every=_REFRESH_SECONDS)
def _show_progress(job: Job, slot: str, label: str, outdated: Callable[[], bool]) -> None:
    if job.done.is_set() or outdated():
        st.rerun()
    if job.cancelled:
        text = "Stopping…"
    elif job.waiting:
        text = "Waiting for a turn: other solves are running on this computer."
    else:
        text = f"{label}… {job.message}"
    with st.container(
        border=True, horizontal=True, vertical_alignment="center", key=f"busy-{slot}"
    ):
        st.progress(min(max(job.fraction or 0.0, 0.0), 1.0), plain(text))
        st.button("Cancel", key=f"{slot}-cancel", on_click=job.cancel, disabled=job.cancelled)
