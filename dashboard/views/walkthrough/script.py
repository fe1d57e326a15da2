"""The walkthrough page: a mechanism played a step at a time."""

import streamlit as st

from dashboard.views.walkthrough.choosing import chosen_case
from dashboard.views.walkthrough.player import player
from dashboard.workbench.text import guarded

st.title("Walkthrough", anchor=False)
with guarded():
    if case := chosen_case():
        player(case)
