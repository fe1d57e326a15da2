"""The further tables and columns: their faults, their mixes, and their way through the exports."""

from dataclasses import replace

import pytest

import solvers
from dashboard.rounds.notices import notices
from solvers.api import restored_result, result_bytes
from solvers.core import Table
from solvers.tables.export import result_workbook, workbook_bytes
from tests.support import table
from tests.two_sided.variants.markets import matching_of, refusal, sample, small

PEOPLE = table("applicants", "name,preferences\nAna,North > East\nBen,North")
PLACES = table("places", "name,capacity,preferences\nNorth,1,Ben > Ana\nEast,1,Ana")
SIGNING = table("applicants", "name,place,terms,rank\nAna,North,free,1\nBen,North,free,1")
BLOCKS = table("blocks", "place,seats,terms\nNorth,1,free")
NEXT_DOOR = table("applicants", "name,neighbour,preferences\nAna,Ben,\nBen,,North")
CHOICES = table("neighbours", "applicant,rank,place,with\nAna,1,North,together")
STICKY = table("applicants", "name,stickiness,preferences\nAna,2,North")
PAIRS = table("pairs", "applicant,place,cost,forced,forbidden\nAna,North,3,,")
GOALS = {
    "travel-costs": "cheapest-stable",
    "costly-appeals": "sticky-stable",
    "two-systems": "separate-systems",
    "funded-places": "cumulative-offers",
    "next-door": "with-neighbours",
}


@pytest.mark.parametrize(
    ("faulty", "row", "others", "words"),
    [
        (PAIRS, "Ann,East,1,,", [PEOPLE], 'no applicant "Ann"'),
        (PAIRS, "Ana,East,dear,,", [PEOPLE], "not a number"),
        (PAIRS, "Ana,North,4,,", [PEOPLE], "Row 2 has this pair"),
        (PAIRS, "Ana,East,,yes,yes", [PEOPLE], "both forced and forbidden"),
        (PAIRS, "Ana,,2,,", [PEOPLE], "place is missing"),
        (STICKY, "Ben,0,North", [], "not from 1"),
        (SIGNING, "Ana,North,fre,2", [BLOCKS], 'no block of seats on the terms "fre"'),
        (SIGNING, "Ana,North,free,2", [BLOCKS], "Row 2 has North (free)"),
        (SIGNING, "Ana,East,,1", [BLOCKS], "cannot be tied"),
        (BLOCKS, "North,1,fee", [SIGNING], "its blocks have 2"),
        (BLOCKS, "East,1,", [SIGNING], "terms are missing"),
        (NEXT_DOOR, "Cy,Ben,North", [CHOICES], "neighbour of Ana already"),
        (NEXT_DOOR, "Cy,Cy,North", [CHOICES], "their own neighbour"),
        (CHOICES, "Ana,2,North,nearby", [NEXT_DOOR], "neither together nor alone"),
        (CHOICES, "Ana,2,North,", [NEXT_DOOR], "Row 2 has this choice"),
    ],
)
def test_a_bad_row_is_refused_with_its_number(faulty, row, others, words):
    longer = replace(faulty, rows=[*faulty.rows, row.split(",")])
    tables = sorted([longer, *others], key=lambda each: each.name != "applicants")
    fault = refusal(tables[0], PLACES, *tables[1:])
    assert (fault.file, fault.row) == (faulty.name, len(longer.rows) + 1)
    assert words in fault.message


@pytest.mark.parametrize("own", [(SIGNING, PLACES, BLOCKS), (NEXT_DOOR, PLACES, CHOICES)])
def test_contracts_and_neighbours_refuse_what_they_do_not_take(own):
    dataset = solvers.load("two-sided", *own)
    assert len(solvers.compare(dataset)) == 1
    rules = table("rules", "rule,who,place\nforbid,Ana,East")
    needy = table("places", "name,minimum,preferences\nNorth,1,Ben > Ana\nEast,0,Ana")
    assert "combined with rules" in refusal(*own, rules).message
    assert "combined with a table of pairs" in refusal(*own, PAIRS).message
    assert "combined with minimums" in refusal(own[0], needy, own[2]).message


def test_a_column_that_is_needed_is_named():
    unranked = table("applicants", "name,place,terms\nAna,North,free\nAna,East,\nBen,North,free")
    assert "name,place,terms,rank" in refusal(unranked, PLACES, BLOCKS).message
    without = table("neighbours", "applicant,rank,place\nAna,1,North")
    assert 'no column "with"' in refusal(NEXT_DOOR, PLACES, without).message


def test_a_tie_among_contracts_is_refused():
    tied = table("places", "name,preferences\nNorth,Ben = Ana")
    assert "North ranks Ana and Ben equally" in refusal(SIGNING, tied, BLOCKS).message


def test_a_mix_is_honoured_or_said_to_be_unused(seeds):
    extras = {
        "rules": "rule,who,place\npin,a0,p0\nforbid,a1,p1",
        "reserves": "place,group,seats\np0,near,1",
        "couples": "first,second,first place,second place\na3,a4,p0,p1",
    }
    for seed in seeds(16):
        market = small(seed, ties=0.4 * (seed % 4 == 1), rivals=True)
        rng = market.rng
        more = [table(name, text) for name, text in extras.items() if rng.random() < 0.3]
        costs = [(a, p, rng.randrange(9)) for a in market.wants for p in market.seats]
        dataset = market.load(
            Table.of("pairs", ("applicant", "place", "cost"), costs),
            *more,
            of_applicants={"stickiness": dict.fromkeys(market.wants, 2), "group": {"a2": "near"}},
            of_places={
                "system": {"p0": "x", "p1": "y", "p2": "y"},
                "minimum": {"p2": seed % 5 // 4},
            },
        )
        goals = [dataset.problem.algorithm(id) for id in list(GOALS.values())[:3]]
        fitting = [goal.id for goal in goals if not goal.misfit(dataset.instance)]
        assert sum("No goal can choose" in said for said in dataset.warnings) == 3 - len(fitting)
        for result in solvers.compare(dataset, fitting):
            if result.solution is not None and dataset.instance.policy.rules:
                assert matching_of(result)["a0"] == "p0"
                assert matching_of(result).get("a1") != "p1"


@pytest.mark.parametrize(("id", "goal"), GOALS.items())
def test_a_sample_shows_its_goal_and_survives_the_exports(id, goal, tmp_path):
    dataset = sample(id)
    result = solvers.solve(dataset, goal)
    plain = solvers.load("two-sided", *dataset.tables()[:2])
    assert matching_of(result) != matching_of(solvers.solve(plain, "applicant-optimal"))
    (tmp_path / "data.xlsx").write_bytes(workbook_bytes(dataset.tables()))
    (tmp_path / "result.xlsx").write_bytes(result_workbook(result))
    assert solvers.load("two-sided", tmp_path / "data.xlsx").instance == dataset.instance
    assert solvers.check(dataset, tmp_path / "result.xlsx").assignment == result.assignment
    assert restored_result(dataset, result_bytes(result)).assignment == result.assignment


def test_a_notice_gives_the_terms():
    told = notices(solvers.solve(sample("funded-places")))
    assert told["Bruno"].headline == "You have Northgate (fee-paying)."
    assert told["Bruno"].why[0] == "That was your 2nd choice."


def test_tables_that_only_look_like_the_further_ones_keep_their_meaning():
    lists = table("pairs.csv", "applicant,place,cost\nAna,North,1\nAna,East,2\nBen,North,1")
    seats = table("b.csv", "name,capacity\nNorth,1\nEast,1")
    survey = solvers.load("two-sided", lists, seats, cells="rank").instance.survey
    assert survey.applicants == ("Ana", "Ben")
    before = table("previous pairs.csv", "applicant,place,cost\nAna,East,2")
    assert solvers.load("two-sided", PEOPLE, PLACES, before).instance.policy.previous
    unread = solvers.load("two-sided", NEXT_DOOR, PLACES)
    assert not unread.instance.policy.neighbours
    assert any('only beside a table "neighbours"' in said for said in unread.warnings)


def test_neighbours_need_no_column_of_preferences_beside_their_table():
    people = table("applicants", "name,neighbour\nAna,Ben\nBen,Ana")
    choices = table("neighbours", "applicant,place,with\nAna,East,alone\nBen,North,alone")
    rows = solvers.solve(solvers.load("two-sided", people, PLACES, choices)).assignment
    assert {row["applicant"]: row["place"] for row in rows} == {"Ana": "East", "Ben": "North"}


@pytest.mark.parametrize("problem", ["two-sided", "one-sided"])
@pytest.mark.parametrize("name", ["forced", "previous"])
def test_only_its_name_makes_a_table_the_previous_allocation(problem, name):
    data = solvers.load(problem, PEOPLE, PLACES, table(name, "applicant,place\nAna,East"))
    assert ("previous" in [each.name for each in data.tables()]) == (name == "previous")


def test_a_table_guessed_to_be_of_supervisors_is_refused_with_that_doubt():
    distances = table("pairs", "applicant,place,distance\nAna,North,5")
    assert "If this is no table of supervisors" in refusal(PEOPLE, PLACES, distances).message
