"""What one more seat, a closed place or another lottery would do, and outcomes by a column."""

from dataclasses import replace

import pytest

import solvers
from solvers.api import open_sources, read
from solvers.catalog import find_problem
from solvers.core import Run, Table
from solvers.tables import columns_about_people
from solvers.what_if import chances, if_closed, one_more_seat, outcomes_by, survey_of
from tests.two_sided.policy.districts import district, pairs_of, seeds, size

LISTS = {"Ana": ["North", "East"], "Ben": ["North", "East"], "Cy": ["East"], "Di": ["West"]}
SEATS = {"North": 1, "East": 1, "West": 1}


def best(market):
    """The fewest blocks and then the most people, by enumeration."""
    return max(((-len(market.blocks(m)), size(m)[0]) for m in market.valid), default=None)


def test_seats_and_closings_agree_with_enumeration_on_mixed_features():
    helped = 0
    for seed in seeds(None, 8):
        market = district(seed)
        result = solvers.solve(market.load(), "with-couples" if market.couples else None)
        if result.algorithm not in ("with-couples", "least-unstable") or not market.valid:
            continue
        for place, change in one_more_seat(result, Run()).changes.items():
            larger = replace(market, seats=market.seats | {place: market.seats[place] + 1})
            assert change.more_placed == best(larger)[1] - best(market)[1], seed
            helped += change.more_placed > 0
        closed = replace(
            market,
            seats=market.seats | {"P": 0},
            minimums=market.minimums | {"P": 0},
            reserves=[reserve for reserve in market.reserves if reserve[0] != "P"],
        )
        after, moves = if_closed(result, survey_of(result).places.index("P"), Run())
        assert (after.solution is None) == (not closed.valid), seed
        if closed.valid:
            then = pairs_of(after)
            assert (-len(closed.blocks(then)), size(then)[0]) == best(closed), seed
            assert {row["applicant"] for row in moves} == {a for a, _ in then ^ pairs_of(result)}
    assert helped


@pytest.mark.parametrize("problem", ["one-sided", "two-sided"])
def test_the_seat_that_helps_most_comes_first(problem):
    ranking = {"North": ["Ana", "Ben"], "East": ["Ana", "Ben", "Cy"], "West": ["Di"]}
    more = {"places": ranking} if problem == "two-sided" else {}
    result = solvers.solve(solvers.load(problem, applicants=LISTS, capacities=SEATS, **more))
    trials = one_more_seat(result, Run())
    assert [(name, change.more_placed) for name, change in trials.changes.items()] == [
        ("North", 1),
        ("East", 1),
        ("West", 0),
    ]
    assert trials.full == 3


def test_a_second_place_is_a_gain_though_it_is_a_lower_choice():
    lists = {"Ana": {"preferences": ["X", "Y"], "capacity": 2}, "Ben": {"preferences": ["Y"]}}
    result = solvers.solve(solvers.load("one-sided", applicants=lists))
    change = one_more_seat(result, Run()).changes["Y"]
    assert (change.more_pairs, change.better_off, change.worse_off) == (1, 1, 0)
    assert change.ranks_gained == 0


def test_a_closing_moves_no_more_people_than_it_must():
    lists = {f"p{n}": [["A", "B", "C", "D"]] for n in range(9)}
    pool = solvers.load("one-sided", applicants=lists, capacities=dict.fromkeys("ABCD", 3))
    result = solvers.solve(pool)
    for number, place in enumerate(survey_of(result).places):
        there = {row["applicant"] for row in result.assignment if row["place"] == place}
        assert {row["applicant"] for row in if_closed(result, number, Run())[1]} == there


@pytest.mark.parametrize("problem", ["one-sided", "two-sided"])
def test_three_equals_share_a_seat_by_thirds_and_the_fourth_is_sure(problem):
    lists = {"Ana": ["North"], "Ben": ["North"], "Cy": ["North"], "Di": ["West"]}
    found = chances(solvers.solve(solvers.load(problem, applicants=lists)), 150, Run())
    assert found.draws == 150
    assert {row["applicant"] for row in found.rows} == {"Ana", "Ben", "Cy"}
    assert sum(row["chances"]["North"] for row in found.rows) == pytest.approx(1)
    for row in found.rows:
        assert row["chance_of_a_place"] == pytest.approx(1 / 3, abs=1.5 * found.margin)


def test_with_no_time_only_the_result_itself_is_counted():
    result = solvers.solve(solvers.load("one-sided", applicants=LISTS))
    assert chances(result, 100, Run(time_limit=0)).draws == 1


def by_column(header, cells):
    """Everyone wants P and then Q, which take the first two and the third."""
    rows = [(f"s{n}", cell, "P > Q", n) for n, cell in enumerate(cells, 1)]
    tables = [
        Table.of("applicants", ("name", header, "preferences", "priority"), rows),
        Table.of("places", ("name", "capacity"), [("P", 2), ("Q", 1)]),
    ]
    problem = find_problem("one-sided")
    reading = open_sources(problem, tables, None, {})[0]
    result = solvers.solve(read(problem, reading), "serial-dictatorship")
    columns = columns_about_people(reading, problem.assignment)
    assert list(columns) == [header, "priority"]
    cell = columns[header]()
    return [tuple(row.values()) for row in outcomes_by(result, [cell(row[0]) for row in rows])]


def test_outcomes_by_words_and_by_bands_of_numbers():
    assert by_column("District", ["South", "Hill", "South", "", "Hill"]) == [
        ("Hill", 2, 1, 0, 0, 1, 1.0),
        ("South", 2, 1, 1, 0, 0, 1.5),
        ("(blank)", 1, 0, 0, 0, 1, None),
    ]
    bands = by_column("Age", range(1, 21))
    assert [row[:2] for row in bands] == [(f"{n} to {n + 3}", 4) for n in range(1, 21, 4)]
    assert by_column("Street", [f"w{n}" for n in range(20)])[-1][:2] == ("(all others)", 6)
