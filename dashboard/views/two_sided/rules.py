"""Pins and forbidden pairs as sentences, for data that has some."""

import streamlit as st

from dashboard.workbench.page import View
from dashboard.workbench.rules import rule_builder, rule_list
from solvers.rules import EVERYONE
from solvers.two_sided import KINDS


def rules_panel(view: View) -> None:
    survey, rules = view.instance.survey, view.instance.policy.rules
    if not rules:
        return
    st.subheader("Your rules", anchor=False)
    rule_list(view.bench, view.result, rules, {})
    names = [*(group.name for group in survey.groups), *survey.applicants, EVERYONE]
    rule_builder(view.bench, KINDS, list(dict.fromkeys(names)), "place", survey.places)
