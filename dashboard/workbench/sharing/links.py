"""Showing links: in full, as a QR code, or as a table for a mail merge."""

import io
from collections.abc import Sequence

import segno
import streamlit as st

from dashboard.plans import KeyKind, Person, Plan
from dashboard.web.hosting import current_site, host_name, is_loopback, link_path
from dashboard.workbench.bench import Bench
from dashboard.workbench.downloads import download
from dashboard.workbench.keeping import store
from solvers.core import Table
from solvers.tables import export, fold


def base() -> str:
    return current_site().base_of_links(st.context.url)


def link(kind: KeyKind, key: str) -> str:
    return base() + link_path(kind, key)


def reach_warning() -> None:
    if is_loopback(host_name(base())):
        st.warning(
            "**These links will not work for others yet**, since Matchboard listens only on this "
            "computer.  \nFor others on your network, start it again with `matchboard --host "
            "0.0.0.0`. Behind a proxy, use `--public-url`."
        )


def qr_code(url: str) -> bytes:
    picture = io.BytesIO()
    segno.make(url, error="m", micro=False).save(picture, kind="png", scale=16)
    return picture.getvalue()


def show_link(url: str, key: str) -> None:
    with st.container(key=key):
        st.code(url, language=None, wrap_lines=True)


def replace_button(plan: Plan, kind: KeyKind) -> None:
    with st.popover("Replace this link"):
        st.markdown("The link stops working at once, and you get a new one. Nothing else changes.")
        if st.button("Replace it", f"replace-{kind}"):
            store().keys.replace(plan.id, kind)
            st.rerun()


def merge_button(bench: Bench, people: Sequence[Person]) -> None:
    """The table has e-mail addresses too, if the table of people does."""
    reading, addresses = bench.load().reading, dict[str, str]()
    sheet = reading.sheets.get(bench.problem.roles[0].name) if reading else None
    for index, title in enumerate(sheet.table.header if sheet else ()):
        if sheet and "mail" in fold(title) and not addresses:
            addresses = dict(zip(map(fold, sheet.texts("name")), sheet.texts(index), strict=True))
    start = base()
    rows = [
        {"name": person.name}
        | ({"email": addresses.get(fold(person.name))} if addresses else {})
        | {"link": start + link_path(KeyKind.PERSON, person.key)}
        for person in people
    ]
    download(
        "Download everyone's links",
        "links.csv",
        lambda: export.csv_bytes(Table.from_records("links", rows, ("name",))),
        "A row for each person, for a mail merge. Send each link to its owner alone.",
    )


def own_link(plan: Plan, person: Person) -> None:
    show_link(link(KeyKind.PERSON, person.key), "personal-link")
    st.button(
        "Replace their link",
        on_click=store().people.replace_links,
        args=(plan.id, person.id),
        help="Their page and their calendar feed get new links, and the old ones stop working.",
    )
