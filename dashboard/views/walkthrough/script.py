"""The walkthrough page: a mechanism played a step at a time."""

import streamlit as st

from dashboard.views.walkthrough.choosing import chosen_case
from dashboard.views.walkthrough.player import player
from dashboard.workbench.text import guarded

heading = st.container(horizontal=True, vertical_alignment="center", gap="medium")
heading.title("Walkthrough", anchor=False, width="content")
with guarded():
    if case := chosen_case(heading):
        player(case)
