"""The Publish tab: who would be affected, the button, and the links to hand out."""

import datetime as dt
from functools import partial

import streamlit as st

from dashboard.directory import ENTRIES
from dashboard.plans import KeyKind, Person, Plan
from dashboard.rounds.publishing import Publication, has_dates, publish
from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.forms import pick_name
from dashboard.workbench.keeping import is_current, store
from dashboard.workbench.plan_panel import moment
from dashboard.workbench.sharing import links
from dashboard.workbench.sharing.arrivals import namesakes
from dashboard.workbench.text import bullets, guarded, plain, show_rows
from solvers import Result
from solvers.core import counted, joined
from solvers.rota import handouts


def publish_tab(bench: Bench, plan: Plan, result: Result | None) -> None:
    with guarded():
        if result is None or result.solution is None:
            st.caption("There is no result to publish yet.")
        elif namesakes(bench):
            st.info("First say, above, whether the people of one name are the same.")
        elif not is_current(bench, plan):
            st.info("Only the plan's current version can be published, once it is saved.")
        else:
            _offer(bench, plan, result)
    if plan.publication:
        _published(bench, plan)


def _offer(bench: Bench, plan: Plan, result: Result) -> None:
    earlier, key = plan.publication, f"{plan.problem}-publication"
    st.subheader("Publish again" if earlier else "Give everyone their own page", anchor=False)
    if not earlier:
        st.markdown(
            "Each person's link then shows what they get and why, and nobody else's answers. "
            "Later changes here reach nobody until you publish again."
        )
    inputs = result, *_period(plan, result)
    if st.session_state.get(key, (None,))[0] != inputs:
        st.session_state[key] = inputs, in_turn(partial(Publication.of, *inputs))
    publication = st.session_state[key][1]
    people = store().people.of(plan.id)
    if claimants := publication.claimants(people, bench.intake):
        st.info(
            f"New answers have names that are in your tables: {plain(joined(claimants))}. Press "
            "“Use them” above first, so that nobody is shown another's result."
        )
        return
    if publication.period and (away := [p.name for p in people if (p.answer or {}).get("away")]):
        st.warning(
            f"The absences of {plain(joined(away))} are not used: their calendars would have days "
            "on which they are away. First give the rota its dates, on the Term tab."
        )
    if earlier:
        _affected(plan, publication, people)
    else:
        _example(publication)
    # A click on the button beside an earlier list of changes must not publish this one.
    if st.button("Publish this version", f"publish-{plan.id}-{plan.head}", type="primary"):
        title = plan.form["title"] if plan.form else plan.name or ENTRIES[plan.problem].title
        with st.spinner("Publishing…"):
            in_turn(partial(publish, store(), plan, plan.head, title, publication))
        st.rerun()


def _period(plan: Plan, result: Result) -> tuple[dt.date, int]:
    """The dates of a rota that has none of its own, for the calendars."""
    earlier, office = plan.publication or {}, result.dataset.instance
    start, weeks = dt.date.fromisoformat(earlier.get("start", str(handouts.next_monday()))), 1
    if plan.problem != "rota" or has_dates(office):
        return start, weeks
    with st.container(horizontal=True):
        start = st.date_input("Starting on", start, format="YYYY-MM-DD", width=150) or start
        if handouts.is_weekly(office.survey.days):
            weeks = st.number_input(
                "For how many weeks", 1, 104, earlier.get("weeks", 1), width=160
            )
    return start, weeks


def _example(publication: Publication) -> None:
    names = list(publication.notices)
    with st.container(border=True, width=720):
        if (chosen := pick_name("What this person will read", names, "notice-of")) is not None:
            notice = publication.notices[names[chosen]]
            st.markdown(f"**{plain(notice.headline)}**\n\n{bullets(notice.why)}")


def _affected(plan: Plan, publication: Publication, people: list[Person]) -> None:
    if publication.follows(plan):
        st.markdown("**These are the next weeks.** The days that are published already stand.")
        return
    changes = publication.changes(people)
    if publication.period != (plan.publication or {}).get("period"):
        st.markdown("**The dates change, and with them everyone's calendar.**")
    if not changes:
        st.markdown("Nobody would get anything other than what is published.")
        return
    names = plain(joined([change.name for change in changes], 12))
    st.markdown(f"**This affects {counted(len(changes), 'person', 'people')}:** {names}.")
    show_rows([{"name": n, "loses": "; ".join(a), "gets": "; ".join(b)} for n, a, b in changes])


def _published(bench: Bench, plan: Plan) -> None:
    assert plan.publication is not None
    version, when = plan.publication["version"], moment(plan.publication["at"])
    st.subheader(f"Version {version} is published", anchor=False)
    st.markdown(
        f"Since {when}. Those who answered by link find it on their own page. For the others, and "
        "anyone who has lost their link, send these. Matchboard sends no mail."
    )
    if plan.problem == "rota":
        st.caption("Before you change it, start from it on the Re-plan tab, so that few are moved.")
    links.reach_warning()
    people = store().people.of(plan.id)
    with st.container(horizontal=True):
        links.merge_button(bench, people)
        if st.button(
            "Withdraw", help="Pages, wall and feeds show nothing until you publish again."
        ):
            store().plans.set_publication(plan.id, None)
            st.rerun()
    names = [person.name for person in people]
    if (chosen := pick_name("One person's link", names, f"link-of-{plan.id}", None)) is not None:
        links.own_link(plan, people[chosen])
    if key := store().keys.of(plan.id, KeyKind.WALL):
        st.markdown("**The week for the wall.** It shows who sits where, and can change nothing.")
        links.show_link(links.link(KeyKind.WALL, key), "wall-link")
        links.replace_button(plan, KeyKind.WALL)
