"""The home page: two questions that lead to the right page, and a card for each."""

import streamlit as st

from dashboard.directory import ENTRIES, GROUPS, Entry
from dashboard.views.home.plans import own_plans
from dashboard.workbench.text import guarded

QUESTIONS = {
    "Plan who sits where each day": (
        "What is in short supply?",
        {"Desks or rooms, day by day": "rota", "Desks, each given out for good": "one-sided"},
    ),
    "Give people places": (
        "Who has a say?",
        {
            "Only the people rank the places": "one-sided",
            "The places rank the people too": "two-sided",
            "Chance should decide, fairly": "lottery",
            "People pick in turns": "picking",
            "Both, and some people take more room": "jobs",
        },
    ),
    "Put people together": ("In groups of what size?", {"Two": "roommates", "Three": "trios"}),
    "Hand things out over time": (
        "What comes in?",
        {
            "Wish lists, served round after round": "rental",
            "Requests that need an answer at once": "reusable",
            "Workers who arrive and leave": "arrivals",
        },
    ),
    "Teach or study matching": (
        "What would you like to see?",
        {
            "An algorithm, step by step": "walkthrough",
            "Goals on many made-up cases": "experiments",
            "Which suppliers to show to customers": "menus",
            "Kidney exchange, and other swaps": "exchange",
            "Prices and shares that hold": "payments",
            "Who would sign before the match": "uncertain",
        },
    ),
}
CARDS_IN_A_ROW = 4


def card(entry: Entry) -> None:
    with st.container(border=True, height="stretch", gap="xsmall"):
        st.page_link(entry.file, label=f"**{entry.title}**", icon=entry.icon)
        st.markdown(f"{entry.task}.")
        st.caption(entry.example)


st.title("Matchboard", anchor=False)
st.markdown(
    "Turn a spreadsheet of preferences into an assignment that you can defend, and see why. "
    "Your data goes no further than the computer that runs Matchboard."
)
with guarded():
    own_plans()
first, second, answer = st.columns(3)
aim = first.radio(
    "**What do you want to do?**", list(QUESTIONS), None, persist_state="session", key="aim"
)
if aim:
    question, answers = QUESTIONS[aim]
    if reply := second.radio(f"**{question}**", list(answers), None):
        with answer.container(key="suggested"):
            card(ENTRIES[answers[reply]])

for group, entries in GROUPS.items():
    st.subheader(group, anchor=False)
    for column, entry in zip(st.columns(CARDS_IN_A_ROW), entries, strict=False):
        with column:
            card(entry)
