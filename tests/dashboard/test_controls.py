import pytest
from streamlit.testing.v1 import AppTest

from dashboard.views.experiments.form import setting_titles
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.experiments import parameters_for


def form():
    import streamlit as st

    from dashboard.workbench.forms import parameter_form
    from solvers.core.parameters import Option, Parameter

    parameters = [
        Parameter("rounds", int, 3, Option("Rounds")),
        Parameter("share", float, 0.5, Option("Share", minimum=0, maximum=1, slider=True)),
        Parameter("exact", bool, False, Option("Exact")),
        Parameter("policy", str, "1 2", Option("Policy")),
        Parameter("order", str, "random", Option("Order"), ("random", "listed")),
    ]
    parameter_form(parameters, st.session_state.setdefault("settings", {}), str)


def widgets(page):
    kinds = (page.number_input, page.slider, page.toggle, page.text_input, page.selectbox)
    return [kind[0] for kind in kinds]


def test_a_form_keeps_what_the_user_chose_and_shows_what_the_page_set():
    page = AppTest.from_function(form, default_timeout=60).run()
    keys = [widget.key for widget in widgets(page)]
    chosen = {"rounds": 4, "share": 0.25, "exact": True, "policy": "2 1", "order": "listed"}
    for widget, value in zip(widgets(page), chosen.values(), strict=True):
        widget.set_value(value)
    assert page.run().session_state["settings"] == chosen
    assert [widget.key for widget in widgets(page)] == keys

    page.session_state["settings"] = {"rounds": 9}
    assert [widget.value for widget in widgets(page.run())] == [9, 0.5, False, "1 2", "random"]
    assert page.session_state["settings"] == {"rounds": 9}


def test_an_emptied_box_shows_the_default_that_is_then_used():
    page = AppTest.from_function(form, default_timeout=60).run()
    page.text_input[0].set_value("").run()
    assert page.text_input[0].value == page.session_state["settings"]["policy"] == "1 2"


@pytest.mark.parametrize("id", PROBLEM_IDS)
def test_no_two_options_of_a_menu_read_the_same(id):
    problem = find_problem(id)
    settings = setting_titles(parameters_for(problem, list(problem.algorithms))).values()
    for titles in (settings, [metric.title for metric in problem.metrics]):
        assert len(set(titles)) == len(titles)
