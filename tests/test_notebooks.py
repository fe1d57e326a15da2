"""Frames and dictionaries in; frames, graphs, sentences and figures out."""

import json
import shlex
import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest

import matchboard
import solvers
from dashboard.workbench.reproducing import command_and_lines
from sample_data import samples
from solvers.api import load_with
from solvers.core import trade_off_in_words
from solvers.tables import Workspace
from tests.support import ROOT

LISTS = {"Ana": ["North", "East"], "Ben": ["North"], "Cy": ["North"]}
PLACES = {"North": ["Ben", "Cy", "Ana"], "East": ["Ana"]}
PAIRS = {("Ana", "East"), ("Ben", "North")}


def pairs(market):
    return {(row["applicant"], row["place"]) for row in matchboard.solve(market).assignment}


def sample(problem):
    first = samples(problem)[0]
    return load_with(problem, [first.folder], first.parameters)


def test_the_example_notebook_runs():
    names = {}
    for cell in json.loads((ROOT / "docs" / "example.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["goals"]["matched"].tolist() == [3, 4]


def test_the_module_has_all_of_solvers_and_needs_no_streamlit():
    assert set(matchboard.__all__) == {*solvers.__all__, "figures"}
    code = (
        "import sys, matchboard as m; m.figures(m.solve(m.generate('two-sided')))\n"
        "assert 'streamlit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "matchboard", "--help"], cwd=ROOT, check=True)


@pytest.mark.parametrize(
    "applicants",
    [
        LISTS,
        pd.DataFrame({"name": list(LISTS), "preferences": list(LISTS.values())}),
        pd.DataFrame({"North": [1, 1, 1], "East": [2, None, None]}, index=list(LISTS)),
        {name: {"preferences": own, "capacity": 1} for name, own in LISTS.items()},
        [
            {"name": "Ana", "choice 1": "North", "choice 2": "East"},
            {"name": "Ben", "choice 1": "North"},
            {"name": "Cy"},
        ],
    ],
    ids=["lists", "frame of lists", "grid", "cells", "rows"],
)
def test_a_table_is_given_by_its_role(applicants):
    assert pairs(matchboard.load("two-sided", applicants=applicants, places=PLACES)) == PAIRS


def test_ties_capacities_and_numbers_as_names():
    market = matchboard.load(
        "two-sided",
        applicants={1: [[1, 2]], 2: [1]},
        places={1: [1, 2], 2: [1]},
        capacities={1: 1, 2: 1},
    )
    assert pairs(market) == {("1", "2"), ("2", "1")}


def test_other_names_for_roles_a_series_and_numbers_in_an_index():
    seats = pd.Series({"North": 1, "East": 1})
    for sides in (("residents", "hospitals"), ("men", "women"), ("students", "projects")):
        tables = dict(zip(sides, (LISTS, PLACES), strict=True))
        assert pairs(matchboard.load("two-sided", capacities=seats, **tables)) == PAIRS
    grid = pd.DataFrame({"x": [1, 2], "y": [2, 1]}, index=[10, 20])
    assert pairs(matchboard.load("one-sided", applicants=grid)) == {("10", "x"), ("20", "y")}
    named = pd.DataFrame({"name": ["Ana", "Ben"], "preferences": ["x", "y"]}).iloc[[1]]
    assert pairs(matchboard.load("one-sided", applicants=named)) == {("Ben", "y")}


def test_a_fault_in_a_frame_names_its_place_and_other_things_are_refused():
    with pytest.raises(matchboard.InputError, match=r'applicants, row 2.*Did you mean "North"'):
        matchboard.load("two-sided", applicants={"Ana": ["Nroth"]}, places={"North": ["Ana"]})
    with pytest.raises(matchboard.InputError, match="cannot be made from a int"):
        matchboard.load("two-sided", 3)


def test_a_frame_goes_back_into_check_and_a_graph_has_the_blocking_pairs():
    market = matchboard.load("two-sided", applicants=LISTS, places=PLACES)
    frame = matchboard.solve(market).to_frame()
    assert frame["applicant"].tolist() == ["Ana", "Ben", "Cy"]
    frame["place"] = ["East", None, "North"]
    edges = matchboard.check(market, frame).to_networkx().edges(data="relation")
    assert {(*sorted(name for _, name in ends), relation) for *ends, relation in edges} == {
        ("Ana", "East", "matched"),
        ("Cy", "North", "matched"),
        ("Ben", "North", "blocking"),
    }


def test_names_are_escaped_in_html_and_figures():
    market = matchboard.load("two-sided", applicants={"<b>A</b>": ["<i>P</i>"]})
    result = matchboard.solve(market)
    assert "&lt;b&gt;A&lt;/b&gt;" in result._repr_html_()
    assert "<i>" not in str(matchboard.figures(result)["overview"].to_dict()["layout"]["yaxis"])


@pytest.mark.parametrize("problem", ["rota", "two-sided", "one-sided", "roommates"])
def test_the_four_main_problems_have_an_overview_and_reasons(problem):
    result = matchboard.solve(sample(problem))
    assert matchboard.figures(result)["overview"].data
    name = next(iter(result.assignment[0].values()))
    assert name in result.why(name)[0]
    with pytest.raises(matchboard.InputError, match="nobody called"):
        result.why(name + "x")


def test_the_overview_names_the_crowded_place_and_where_pairs_block():
    market = matchboard.load("two-sided", applicants=LISTS, places=PLACES)
    result = matchboard.check(market, [{"applicant": "Ana", "place": "North"}])
    assert matchboard.figures(result)["overview"].layout.title.text == (
        "Most over-subscribed is North: the first choice of 3, with 1 seat. "
        "Most blocking pairs are at North: 2 of 2."
    )


def test_the_trade_off_in_words():
    market = matchboard.load(
        "two-sided", applicants={"A": ["P", "Q"], "B": ["P"]}, places={"P": ["A", "B"], "Q": ["A"]}
    )
    words = trade_off_in_words(matchboard.compare(market, ["applicant-optimal", "max-size"]))
    assert words.endswith(
        "applicants placed (2 against 1), but worse on blocking pairs (1 against 0)."
    )


def test_the_lines_on_the_page_give_its_result_again(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    market = matchboard.generate("two-sided", place_ties=0.8)
    (tmp_path / "two-sided.matchboard").write_bytes(
        Workspace("two-sided", market.tables()).to_bytes()
    )
    result = matchboard.solve(market, "boston", seed=7, stability="strong")
    line, python = command_and_lines(result, 5)
    exec(python, names := {})
    printed = json.loads(command(*shlex.split(line)[1:], "--format", "json").out)
    assert printed["assignment"] == names["result"].assignment == result.assignment
    assert printed["metrics"] == names["result"].metrics == result.metrics


def test_a_place_with_room_for_all_who_want_it_is_not_called_over_subscribed():
    lists = {"Ana": ["North"], "Ben": ["North"], "Cy": ["East"]}
    pool = matchboard.load("one-sided", applicants=lists, places={"North": 2, "East": 2})
    title = matchboard.figures(matchboard.solve(pool))["overview"].layout.title.text
    assert "Most in demand is North: the first choice of 2, with 2 seats." in title


def test_a_trade_off_shows_enough_digits_to_tell_two_figures_apart():
    market = matchboard.load("two-sided", ROOT / "sample_data" / "residency")
    result = matchboard.solve(market)
    first, other = (
        replace(result, audit=replace(result.audit, metrics={"mean_rank": rank}))
        for rank in (1.502, 1.501)
    )
    assert "(1.501 against 1.502)" in trade_off_in_words([first, other])
