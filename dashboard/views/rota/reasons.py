"""The explanations of the rota on show, worked out once."""

import streamlit as st

from dashboard.workbench.page import View
from solvers.rota import Reasons


def reasons_of(view: View) -> Reasons | None:
    """None for a rota that breaks a rule."""
    if not view.result.audit.check("valid").holds:
        return None
    if st.session_state.get("rota-reasons", (None,))[0] is not view.result:
        st.session_state["rota-reasons"] = view.result, Reasons(view.instance, view.solution)
    return st.session_state["rota-reasons"][1]
