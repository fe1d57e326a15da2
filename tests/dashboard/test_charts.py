from itertools import combinations

import numpy as np

import solvers
from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.figures import figures_of, overview_of
from dashboard.charts.graph import MOST_NAMES, Graph, Layer, Node
from dashboard.charts.jobs import load_chart
from dashboard.charts.market import blocks_of, market_graph
from solvers.core.arrays import ints
from solvers.core.audit import Standing
from solvers.core.summary import gains_and_losses, objectives_table, standing_of
from solvers.jobs import Stability
from tests.support import ROOT, table


def spans(figure, name):
    (trace,) = (trace for trace in figure.data if trace.name == name)
    return list(zip(trace.y[::3], trace.y[1::3], strict=True))


def test_the_lines_of_a_matching_do_not_cross():
    result = solvers.solve(solvers.generate("two-sided"), "applicant-optimal")
    figure = bipartite_chart(market_graph(result.dataset.instance, result.solution, []))
    lines = spans(figure, "Placed")
    assert len(lines) == len(result.assignment)
    assert not any((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(lines, 2))


def test_the_overview_counts_the_pairs_that_block_in_the_chosen_sense():
    lists = table("applicants", "name,preferences\nAna,North\nBen,North")
    tied = solvers.load("two-sided", lists, table("places", "name,preferences\nNorth,Ana = Ben"))
    weak, strong = (solvers.solve(tied, stability=each) for each in ("weak", "strong"))
    assert (len(blocks_of(weak)), len(blocks_of(strong))) == (0, 1)
    assert overview_of(weak).to_json() != overview_of(strong).to_json()


def test_a_large_graph_is_cut_down_to_the_focus_and_its_neighbours():
    result = solvers.solve(solvers.generate("two-sided", applicants=900, places=9), "boston")
    graph = market_graph(result.dataset.instance, result.solution, [])
    assert graph.is_large
    part = graph.around(Node(0, 5))
    assert 5 in part.nodes(0)
    assert 4 < len(part.nodes(0)) <= MOST_NAMES
    assert set(part.nodes(1)) == {p for (p,) in result.dataset.instance.lists.tiers(5)}


def test_names_are_escaped_and_the_unmatched_are_hollow():
    layer = Layer("matched", "Matched", ints([0]), ints([0]), lambda *_: "<i>hover</i>")
    figure = bipartite_chart(Graph("", ("L", "R"), (["<b>Lab</b>", "Ben"], ["North"]), [layer]))
    assert list(figure.layout.yaxis.ticktext) == ["&lt;b&gt;Lab&lt;/b&gt;", "Ben"]
    assert figure.data[1].hovertext[0] == "&lt;i&gt;hover&lt;/i&gt;"
    assert list(figure.data[2].marker.symbol) == ["circle", "circle-open"]


def test_nothing_is_drawn_over_the_names_of_jobs():
    result = solvers.solve(solvers.load("jobs", ROOT / "sample_data" / "print-shop"))
    figure = load_chart(Stability(result.dataset.instance, result.solution))
    jobs, hatching, capacity = figure.data
    assert "Calendars" in jobs.text
    assert max(hatching.zorder, capacity.zorder) < (jobs.zorder or 0)
    assert hatching.width > jobs.width


def test_getting_nothing_is_the_worst_lot():
    before = Standing("Rank", "lower", "abcd", np.array([2, np.nan, 1, np.nan]))
    after = Standing("Rank", "lower", "abcd", np.array([1, 9, np.nan, np.nan]))
    changes = [(row["name"], row["change"]) for row in gains_and_losses(before, after)]
    assert changes == [("a", "gains"), ("b", "gains"), ("c", "loses")]


def test_a_seat_that_was_not_listed_is_not_counted_as_nothing():
    lists = table("applicants", "name,preferences\nAna,Kite\nBen,Kite\nCy,Kite")
    dataset = solvers.load("one-sided", lists, table("places", "name\nKite\nLoom"), fill=True)
    bare, filled = (
        solvers.check(dataset, table("mine", "applicant,place\nAna,Kite" + more))
        for more in ("", "\nBen,Loom")
    )
    (bars,) = figures_of(filled)["outcomes"].data
    assert (bars.x, bars.y) == (("1", "not on their list", "nothing"), (1, 1, 1))
    assert gains_and_losses(standing_of(bare), standing_of(filled)) == [
        {"name": "Ben", "change": "gains", "before": "nothing", "after": "not on their list"}
    ]


def test_the_best_is_marked_but_never_for_an_assignment_that_breaks_a_rule():
    dataset = solvers.load("two-sided", table("applicants", "name,preferences\nAna,N\nBen,N"))
    given = ["applicant,place", "applicant,place\nAna,N", "applicant,place\nAna,N\nBen,N"]
    results = [solvers.check(dataset, table("mine", text)) for text in given]
    assert objectives_table(results, "xyz").rows[0] == [
        "Applicants placed",
        "higher",
        "0",
        "1 ★",
        "2",
    ]


def test_the_overview_has_the_minimums_and_an_unwanted_place_that_does_not_run():
    lists = "name,preferences\n" + "\n".join(f"A{n},P{n}" for n in range(25))
    places = "name,minimum,capacity\nZinc,2,3\n" + "\n".join(f"P{n},0,1" for n in range(25))
    tables = table("applicants", lists), table("places", places)
    figure = overview_of(solvers.solve(solvers.load("one-sided", *tables, may_close=True)))
    (minimums,) = figure.select_traces({"name": "Minimum"})
    assert list(minimums.x) == [2]
    assert figure.layout.yaxis.ticktext[minimums.y[0]] == "Zinc · does not run"
