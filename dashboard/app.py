"""The Streamlit script: navigation between the pages."""

from pathlib import Path

import streamlit as st

from dashboard.directory import GROUPS

_SCRIPTS = "".join(
    Path(__file__).with_name(name).read_text("utf-8") for name in ("open_lists.js", "history.js")
)
# Drawn here, since for a browser's tab a Material icon would be fetched from the network.
_TAB_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" fill="#0072B2">
<path d="M6 8 26 24M6 24 26 8" stroke="#0072B2" stroke-width="3"/>
<circle cx="6" cy="8" r="5"/><circle cx="6" cy="24" r="5"/>
<path d="M21 3h10v10H21zM21 19h10v10H21z"/></svg>"""
# Streamlit's own margins would push the picture off a laptop's first screen. Its captions, and
# its white on the dark theme's blue, have too little contrast. Its padding would wrap the five
# sources of data to a second row.
_STYLE = """<style>
[data-testid=stMainBlockContainer] { padding: 4rem min(3vw, 3rem) 6rem; }
[data-testid=stCaptionContainer] { opacity: 0.75; }
[data-testid^=stBaseButton-primary]:enabled, [data-tag] { color: light-dark(#fff, #111); }
[data-testid=stSidebar] [class*=-source] [data-testid=stButtonGroup] button {
    flex: 1 1 auto; padding-inline: 0.25rem;
}
</style>"""


def main() -> None:
    st.set_page_config(page_icon=_TAB_ICON, layout="wide", initial_sidebar_state=340)
    home = st.Page("views/home/script.py", title="Matchboard", url_path="home", default=True)
    pages = {"": [home]}
    for group, entries in GROUPS.items():
        pages[group] = [st.Page(e.file, title=e.title, icon=e.icon, url_path=e.id) for e in entries]
    st.html(_STYLE)
    st.navigation(pages, position="top").run()
    st.html(f"<script>{_SCRIPTS}</script>", unsafe_allow_javascript=True)


# Worker processes import this file again, under another name.
if __name__ == "__main__":
    main()
