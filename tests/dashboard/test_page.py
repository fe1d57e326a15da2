from streamlit.testing.v1 import AppTest

import solvers
from dashboard.workbench import bench, jobs


def two_charts():
    from dashboard.charts.style import chart
    from dashboard.workbench.page import show_chart

    for side in ("Applicants", "Places"):
        show_chart(chart(side).add_bar(x=[1], y=[1]))


def test_charts_that_differ_only_in_title_share_a_page():
    page = AppTest.from_function(two_charts, default_timeout=60).run()
    assert not page.exception
    assert len(page.get("plotly_chart")) == 2


def trios_page():
    import runpy

    runpy.run_module("dashboard.views.trios.script")


def test_reading_and_generating_take_a_place_in_the_pool(monkeypatch):
    pool, free = jobs.Slots.of(1, 1), []
    monkeypatch.setattr(jobs, "SHARED_POOL", pool)

    def watch(module, name):
        function = getattr(module, name)

        def watched(*given, **named):
            free.append((name, pool.quick.acquire(blocking=False)))
            return function(*given, **named)

        monkeypatch.setattr(module, name, watched)

    watch(bench, "read")
    watch(solvers, "generate")
    page = AppTest.from_function(trios_page, default_timeout=60)
    page.session_state["trios-source"] = "Random"
    next(button for button in page.run().button if button.label == "Generate").click().run()
    assert free == [("read", False), ("generate", False), ("read", False)]


def rota_page():
    import runpy

    runpy.run_module("dashboard.views.rota.script")


def test_the_budget_is_in_view_only_for_goals_that_ask_for_concessions():
    def has_budget():
        return any("Budget" in box.label for box in page.sidebar.number_input)

    page = AppTest.from_function(rota_page, default_timeout=60).run()
    assert not has_budget()
    next(box for box in page.sidebar.selectbox if "Goal" in box.label).set_value("advice").run()
    assert has_budget()


def test_a_bug_in_reading_leaves_the_tables_on_the_page(monkeypatch):
    monkeypatch.setattr(bench, "read", lambda *_: 1 / 0)
    page = AppTest.from_function(trios_page, default_timeout=60).run()
    assert not page.exception
    assert [error.value.startswith("Matchboard could not") for error in page.error] == [True]
    assert page.dataframe


def test_a_workspace_too_large_to_open_is_not_offered(monkeypatch):
    monkeypatch.setattr("solvers.tables.workspace.LARGEST_BYTES", 100)
    sidebar = AppTest.from_function(trios_page, default_timeout=60).run().sidebar
    assert [button.disabled for button in sidebar.button if "Save" in button.label] == [True]
    assert any("too much for a workspace" in caption.value for caption in sidebar.caption)
