from streamlit.testing.v1 import AppTest


def two_charts():
    from dashboard.charts.style import chart
    from dashboard.workbench.page import show_chart

    for side in ("Applicants", "Places"):
        show_chart(chart(side).add_bar(x=[1], y=[1]))


def test_charts_that_differ_only_in_title_share_a_page():
    page = AppTest.from_function(two_charts, default_timeout=60).run()
    assert not page.exception
    assert len(page.get("plotly_chart")) == 2
