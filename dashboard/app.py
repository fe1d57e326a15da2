"""The Streamlit script: navigation between the pages."""

from pathlib import Path

import streamlit as st

from dashboard.directory import GROUPS

_OPEN_LISTS = Path(__file__).with_name("open_lists.js").read_text("utf-8")


def main() -> None:
    # An emoji, since a Material icon would be fetched from the network.
    st.set_page_config(page_icon="🤝", layout="wide", initial_sidebar_state=340)
    home = st.Page("views/home/script.py", title="Matchboard", url_path="home", default=True)
    pages = {"": [home]}
    for group, entries in GROUPS.items():
        pages[group] = [st.Page(e.file, title=e.title, icon=e.icon, url_path=e.id) for e in entries]
    st.navigation(pages, position="top").run()
    st.html(f"<script>{_OPEN_LISTS}</script>", unsafe_allow_javascript=True)


# Worker processes import this file again, under another name.
if __name__ == "__main__":
    main()
