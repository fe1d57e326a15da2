"""The walkthrough page: a mechanism played a step at a time."""

import streamlit as st

from dashboard.panels.walkthrough.choosing import chosen_case
from dashboard.panels.walkthrough.player import player
from dashboard.workbench.layout import guarded

st.title("Walkthrough", anchor=False)
with guarded():
    player(chosen_case())
