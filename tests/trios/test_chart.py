import pytest

import solvers
from dashboard.charts.trios import MOST_BLOCKING, MOST_ROWS, trios_chart
from solvers.trios.audit import Teams
from tests.support import table


def names_drawn(dataset, focus=None):
    teams = Teams(dataset.instance, solvers.solve(dataset, "local-search", steps=0).solution)
    figure = trios_chart(teams, teams.blocking[:MOST_BLOCKING], focus)
    return [name for trace in figure.data for name in trace.text or ()]


@pytest.mark.parametrize(("rows", "expected"), [("", []), ("<b>A</b>,", ["&lt;b&gt;A&lt;/b&gt;"])])
def test_too_few_people_are_drawn_and_their_names_stay_text(rows, expected):
    dataset = solvers.load("trios", table("preferences", "name,preferences\n" + rows))
    assert names_drawn(dataset) == expected


def test_a_large_cohort_is_cut_but_keeps_the_focus():
    drawn = names_drawn(solvers.generate("trios", size=35, acceptable=0.2), focus=104)
    assert "C35" in drawn
    assert len(drawn) <= 3 * MOST_ROWS
