"""Keeping a bench as a plan: saved after each change, and opened again from the page's address."""

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.plans import NoSuchPlanError, Plan, Store, StoreError
from dashboard.rounds.draft import Draft, SavedFile, new_plan
from dashboard.web.gate import BROWSER_COOKIE
from dashboard.web.hosting import current_site
from dashboard.web.pages import token_in
from dashboard.workbench.answers import SavedAnswer
from dashboard.workbench.bench import Bench, OpenPlan
from dashboard.workbench.text import plain
from dashboard.workbench.uploads import Upload, keep_uploads, uploads_of
from dashboard.workbench.workspace import use_workspace, workspace_of
from sample_data import samples
from solvers import InputError, Result
from solvers.api import result_bytes

ADDRESS = "plan"
_WENT_BACK = "Back to version"
_NO_PLAN = (
    "This address leads to no plan. It may be cut short; or the plan was deleted, has expired, or "
    "was given a new link."
)


def store() -> Store:
    return current_site().store


def browser() -> str | None:
    return token_in(st.context.cookies, BROWSER_COOKIE)


def follow_address(bench: Bench) -> bool:
    """Open the plan that the address names. If it cannot be, say so and give False."""
    key = st.query_params.get(ADDRESS)
    try:
        if key and key != bench.addressed:
            _open_by_key(bench, key)
        elif bench.plan and not stored_plan(bench, quietly=False):
            start_afresh(bench)
            bench.addressed = None
            if key:
                raise NoSuchPlanError(_NO_PLAN)
    except (StoreError, InputError) as error:
        if key == bench.addressed or not key:
            return True  # The work on the page goes on, and saving says what is wrong.
        st.error(plain(str(error)))
        st.button("Go on without it", on_click=st.query_params.clear)
        return False
    return True


def stored_plan(bench: Bench, quietly: bool = True) -> Plan | None:
    """The bench's plan as it stands in the store, while this tab's key still opens it."""
    try:
        return store().plans.with_key(bench.plan.key) if bench.plan else None
    except StoreError:
        if quietly:
            return None
        raise


def start_afresh(bench: Bench) -> None:
    bench.algorithm, bench.settings = None, {}
    bench.open_sample(samples(bench.problem.id)[0])


def keep(bench: Bench, change: str | None = None) -> str | None:
    """Save what has changed, and name the plan in the address. Gives why it could not be saved."""
    files, own, failure = _files(bench), browser(), None
    # No call to Streamlit comes between saving and noting it, since each may end this run.
    with bench.saving:
        try:
            _save(bench, Draft(workspace_of(bench), bench.intake, files), own, change)
        except (StoreError, InputError) as error:
            failure = str(error)
    key = bench.plan.key if bench.plan else None
    if st.query_params.get(ADDRESS) != key:
        st.query_params.from_dict({ADDRESS: key} if key else {})
    bench.addressed = key
    return failure


def keep_answer(bench: Bench, goal: str, result: Result) -> None:
    """Store the result with the version that it belongs to. Without it, that is solved again."""
    plan = bench.plan
    if plan is None or result.stopped == "cancelled" or plan.result is result:
        return
    saved = SavedAnswer(goal.encode(), result_bytes(result))
    try:
        store().versions.attach(plan.id, plan.version, saved._asdict())
    except StoreError:
        return
    plan.result, bench.saved_answer = result, saved


def open_version(bench: Bench, plan: Plan, number: int) -> None:
    """An earlier version is saved again as the newest, so that going back can be undone too."""
    parts = store().versions.parts(plan.id, number)
    draft = Draft.of(plan.problem, parts)
    uploads = [Upload(f.name, f.data, dict(f.settings), f.tables) for f in draft.files]
    for upload in uploads:
        if any(not t.header and t.name in upload.tables for t in draft.workspace.tables):
            upload.read()  # For the reason why it cannot be.
    use_workspace(bench, draft.workspace)
    # A version that was chosen or made by hand stays as it is until the organiser says otherwise.
    change = next(each.change for each in store().versions.of(plan.id) if each.number == number)
    chosen = number != plan.head or change.startswith(_WENT_BACK) or bench.showing_edits
    bench.intake, bench.wants_answers = draft.intake, not chosen
    if parts.keys() >= set(SavedAnswer._fields):
        bench.saved_answer = SavedAnswer(parts["goal"], parts["result"])
    saved = Draft(workspace_of(bench), draft.intake, draft.files) if number == plan.head else None
    bench.plan = OpenPlan(plan.id, plan.key, plan.head, plan.head, saved)
    keep_uploads(bench, uploads)
    if saved is None:
        keep(bench, f"{_WENT_BACK} {number}")
        if bench.tab == "Ask":  # It would bring the later answers in again at once.
            bench.tab = st.session_state[f"{plan.problem}-tab"] = "Result"


def catch_up(bench: Bench) -> None:
    """If another tab has changed the plan and this one has not, show the plan as it is now."""
    own, plan = bench.plan, stored_plan(bench)
    if own and plan and plan.head != own.base == own.version and own.saved == draft_of(bench):
        open_version(bench, plan, plan.head)
        st.session_state["caught-up"] = True
        st.rerun()


def rival_notice(bench: Bench) -> None:
    if st.session_state.pop("caught-up", False):
        st.info("This plan was changed in another tab, and is shown as it is now.")
    own, plan = bench.plan, stored_plan(bench)
    if not (own and plan and own.version != own.base):
        return
    st.warning(
        "This plan was changed in another tab too. Both versions are saved. Which one should it "
        "go on from?"
    )
    with st.container(horizontal=True):
        if st.button("Keep this tab's version"):
            store().versions.make_current(plan.id, own.version)
            own.base = own.version
            st.rerun()
        if st.button("Use the other tab's version"):
            open_version(bench, plan, plan.head)
            st.rerun()


def is_current(bench: Bench, plan: Plan) -> bool:
    """Whether the page shows the plan's current version."""
    own = bench.plan
    return own is not None and own.version == plan.head and own.saved == draft_of(bench)


def draft_of(bench: Bench) -> Draft:
    return Draft(workspace_of(bench), bench.intake, _files(bench))


def use_draft(bench: Bench, draft: Draft) -> None:
    """Take over what a round has changed: tables, their settings, and the answers in them."""
    if list(draft.workspace.tables) != bench.tables:
        bench.replace_tables(draft.workspace.tables)
    bench.settings.clear()
    bench.settings.update(draft.workspace.settings)
    bench.intake = draft.intake


def replace_organiser_link(plan: Plan) -> None:
    """Every other browser loses the plan. This one keeps it."""
    key = store().plans.replace_key(plan.id, browser())
    for bench in st.session_state.get("benches", {}).values():
        if bench.plan and bench.plan.id == plan.id:
            bench.plan.key = key


def _open_by_key(bench: Bench, key: str) -> None:
    plan = store().plans.with_key(key)
    if plan is None:
        raise NoSuchPlanError(_NO_PLAN)
    if plan.problem != bench.problem.id:
        st.switch_page(ENTRIES[plan.problem].file, query_params={ADDRESS: key})
    open_version(bench, plan, plan.head)
    bench.addressed = key
    store().plans.note_use(plan, browser())


def _files(bench: Bench) -> list[SavedFile]:
    return [SavedFile(u.name, dict(u.settings), list(u.tables), u.data) for u in uploads_of(bench)]


def _save(bench: Bench, draft: Draft, own_browser: str | None, change: str | None) -> None:
    plan, origin = bench.plan, bench.origin
    if bench.untouched or (plan and plan.saved == draft):
        return
    if plan is None:
        new = new_plan(store(), bench.problem.id, draft.parts(), origin, own_browser)
        plan = bench.plan = OpenPlan(new.id, new.key, new.head, new.head, draft)
    else:
        change = change or draft.change_since(plan.saved)
        number, current = store().versions.save(plan.id, draft.parts(), origin, change, plan.base)
        plan.base, plan.version, plan.saved = number if current else plan.base, number, draft
    if bench.saved_answer:
        store().versions.attach(plan.id, plan.version, bench.saved_answer._asdict())
