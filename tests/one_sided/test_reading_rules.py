"""From the tables that an organiser would write to the allocation that they mean."""

import re
from collections import Counter

import pytest

import solvers
from tests.support import table

TWO_SEATS = "name,capacity\nKelp,1\nMoss,1"
FOUR_SEATS = "name,capacity\nKelp,2\nMoss,2"
BY_DAY = """pupil,weekday,choice 1,choice 2
Oda,wed,Kelp,Moss
Pim,wed,Moss,Kelp
Oda,thu,Moss,Kelp
Pim,thu,Kelp,Moss"""


def load(applicants, places=None, rules=None, previous=None, **settings):
    texts = {"applicants": applicants, "places": places, "rules": rules, "previous": previous}
    tables = [table(name, text) for name, text in texts.items() if text]
    return solvers.load("one-sided", *tables, **settings)


def given(dataset, goal=None):
    rows = solvers.solve(dataset, goal).assignment
    return {
        "-".join(row[key] for key in ("applicant", "place", "slot") if key in row) for row in rows
    }


def refusal(*texts, **more):
    with pytest.raises(solvers.InputError) as caught:
        load(*texts, **more)
    return str(caught.value)


def test_a_place_reaches_its_minimum_or_does_not_run():
    lists = "name,choice 1,choice 2\nA,Clay,Film\nB,Film,Clay\nC,Film,Clay\nD,Clay,Film\nE,Film,"
    optional = load(lists, "name,minimum,capacity,optional\nClay,3,5,yes\nFilm,3,5,yes")
    places = "name,minimum,capacity\nClay,3,5\nFilm,3,5"
    for dataset in (optional, load(lists, places, may_close=True)):
        assert given(dataset) == {f"{name}-Film" for name in "ABCDE"}
    assert solvers.solve(optional).verdict.endswith("1 place does not run.")
    strict = solvers.solve(load(lists, places))
    assert strict.status == "none_exists"
    assert strict.verdict.setting == "may_close=true"


def test_equal_places_are_filled_evenly():
    lists = "name,preferences\n" + "\n".join(f"{name},Clay = Film = Jazz" for name in "ABCDEFGHI")
    for seed in range(5):
        result = solvers.solve(load(lists, "name,capacity\nClay,9\nFilm,5\nJazz,4"), seed=seed)
        loads = Counter(row["place"] for row in result.assignment)
        assert loads == {"Clay": 3, "Film": 3, "Jazz": 3}


def test_someone_with_no_list_gets_a_free_seat_and_is_marked():
    lists, places = "name,preferences\nA,\nB,Film > Clay\nC,Film", "name,seats\nClay,1\nFilm,2"
    assert given(load(lists, places)) == {"B-Film", "C-Film"}
    dataset = load(lists, places, fill=True)
    result = solvers.solve(dataset)
    rows = [(row["applicant"], row["place"], row["filled"]) for row in result.assignment]
    assert rows == [("A", "Clay", True), ("B", "Film", False), ("C", "Film", False)]
    assert solvers.check(dataset, result.listing()).status == "feasible"


def test_rules_that_are_kept_only_by_placing_nobody_are_named():
    lists = "name,preferences\nA,Clay > Film\nB,Clay > Film\nC,Film"
    places, rules = "name,seats\nClay,2\nFilm,2", "rule,who,place\ntogether,A; B,\npin,C,Film"
    assert not any("no place" in w for w in solvers.solve(load(lists, places, rules)).warnings)
    result = solvers.solve(load(lists, places, rules + "\napart,A; B,"))
    (warning,) = [w for w in result.warnings if w.startswith("A and B got no place")]
    assert re.findall(r"row (\d)", warning) == ["2", "4"]


@pytest.mark.parametrize(
    "lists",
    [
        "name,choice 1,avoid\nOda,Kelp,Moss\nPim,Kelp,Moss",
        "name,Kelp,Moss\nOda,yes,no\nPim,yes,no",
        "name,project,score\nOda,Kelp,3\nOda,Moss,-1\nPim,Kelp,3\nPim,Moss,-1",
    ],
)
def test_nobody_is_filled_into_a_place_that_they_ruled_out(lists):
    dataset = load(lists, TWO_SEATS, fill=True)
    assert [pair[4:] for pair in given(dataset)] == ["Kelp"]
    assert len(given(solvers.load("one-sided", *dataset.tables(), fill=True))) == 1
    assert solvers.check(dataset, [{"applicant": "Oda", "place": "Moss"}]).status == "invalid"


def test_someone_taken_off_their_list_for_a_minimum_is_pointed_out():
    lists = "name,preferences\nOda,Kelp\nPim,Kelp"
    for seats, warned in ((1, False), (2, True)):
        places = f"name,capacity,minimum\nKelp,{seats},0\nMoss,1,1"
        result = solvers.solve(load(lists, places, fill=True))
        assert result.metrics["filled"] == 1
        assert any("though one that they listed has room" in w for w in result.warnings) == warned


def test_a_blank_in_a_grid_rules_nothing_out():
    dataset = load("name,Kelp,Moss\nOda,yes,no\nPim,yes,", TWO_SEATS, fill=True)
    assert given(dataset) == {"Oda-Kelp", "Pim-Moss"}


@pytest.mark.parametrize("places", [None, TWO_SEATS])
@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        (None, "wed", "thu"),
        ("Morning 1,Morning 2,Afternoon 1,Afternoon 2", "Morning", "Afternoon"),
        ("Mon 1st choice,Mon 2nd choice,Tue 1st choice,Tue 2nd choice", "Mon", "Tue"),
        (
            ",".join(f"Session {s} choice {c}" for s in (1, 2) for c in (1, 2)),
            "Session 1",
            "Session 2",
        ),
    ],
)
def test_lists_for_each_period_are_allocated_by_period(header, first, second, places):
    wide = f"student,{header}\nOda,Kelp,Moss,Moss,Kelp\nPim,Moss,Kelp,Kelp,Moss"
    dataset = load(wide if header else BY_DAY, places)
    expected = {
        f"Oda-Kelp-{first}",
        f"Pim-Moss-{first}",
        f"Oda-Moss-{second}",
        f"Pim-Kelp-{second}",
    }
    assert given(dataset) == expected
    assert dataset.warnings == ()
    assert solvers.load("one-sided", *dataset.tables()).instance == dataset.instance
    result = solvers.solve(dataset)
    assert solvers.check(dataset, result.listing()).metrics == result.metrics


def test_a_place_may_have_a_row_for_each_period_and_rules_name_it_once():
    places = (
        "name,slot,capacity\nKelp,Wednesday,2\nMoss,Wednesday,0\nKelp,Thursday,2\nMoss,Thursday,2"
    )
    dataset = load(BY_DAY, places, "rule,who,place\nforbid,Oda,Kelp")
    assert given(dataset) == {"Pim-Kelp-wed", "Pim-Kelp-thu", "Oda-Moss-thu"}
    previous = "applicant,place,slot\nOda,Moss,wed\nPim,Kelp,wed"
    kept = given(load(BY_DAY, previous=previous, keep_previous=True))
    assert kept == {"Oda-Moss-wed", "Pim-Kelp-wed", "Oda-Moss-thu", "Pim-Kelp-thu"}
    assert 'none is for "Friday"' in refusal(BY_DAY, "name,slot\nKelp,Friday\nMoss,wed")


@pytest.mark.parametrize(
    "lists",
    [
        "name,Morning 1,Morning 2,Afternoon 1\nOda,1st,2nd,3rd\nPim,2nd,1st,3rd",
        "name,project,rank,day\nOda,Kelp,1,mon\nOda,Moss,2,tue\nPim,Moss,1,tue\nPim,Kelp,2,mon",
        "name,day,choice 1\nOda,mon,Kelp\nPim,tue,Moss",
    ],
)
def test_a_day_beside_plain_lists_makes_no_periods(lists):
    dataset = load(lists)
    assert dataset.instance.slots is None
    assert len(given(dataset)) == 2


def test_what_only_shares_a_name_with_a_feature_is_left_alone():
    lists, plain = "name,choice 1\nOda,Kelp\nPim,Moss", {"Oda-Kelp", "Pim-Moss"}
    assert given(load(lists, TWO_SEATS, "Please read\nRank two projects\nBe on time")) == plain
    assert given(load(lists, "name,optional\nKelp,bring a laptop\nMoss,")) == plain
    assert given(load(lists, "id,slot,capacity\nx1,Kelp,1\nx2,Moss,1")) == plain
    assert given(load("name,partner,choice 1\nOda,Acme,Kelp\nPim,Bolt,Moss")) == plain


def test_nobody_takes_two_places_in_a_slot():
    lists = "name,capacity,preferences\nOda,2,Kelp > Moss > Reed"
    dataset = load(lists, "name,Time slot\nKelp,am\nMoss,am\nReed,pm")
    assert given(dataset) == {"Oda-Kelp-am", "Oda-Reed-pm"}
    both = [{"applicant": "Oda", "place": place} for place in ("Kelp", "Moss")]
    (broken,) = solvers.check(dataset, both).audit.check("valid").evidence
    assert broken["reason"] == "Oda has 2 places in the slot am."


@pytest.mark.parametrize("header", ["partner", "Who would you like to work with?"])
def test_partners_are_a_must_if_mutual_and_else_a_wish(header):
    lists = f"""name,{header},preferences
    Oda,Pim,Kelp > Moss
    Pim,oda,Moss = Kelp
    Runa,Oda,Kelp > Moss
    Sef,Tao,Moss"""
    dataset = load(lists, FOUR_SEATS)
    rules = [(rule.who.names, rule.importance) for rule in dataset.instance.rules]
    assert rules == [(("Oda", "Pim"), None), (("Runa", "Oda"), 3)]
    assert given(dataset) == {"Oda-Kelp", "Pim-Kelp", "Runa-Moss", "Sef-Moss"}
    assert any('"Tao" (row 5)' in warning for warning in dataset.warnings)
    with pytest.raises(solvers.InputError, match="without rules or partners"):
        solvers.solve(dataset, "serial-dictatorship")


def test_a_partner_that_is_the_option_makes_no_rule():
    dataset = load("name,partner,rank\nOda,Pim,1\nOda,Runa,2\nPim,Oda,1\nPim,Runa,2")
    assert dataset.instance.rules == ()
    assert dataset.instance.pair_count == 4


def test_rules_name_groups_and_a_clash_names_its_rows():
    lists = "name,group,preferences\nOda,new; tall,Kelp > Moss\nPim,new,Kelp > Moss\nRuna,,Moss"
    rules = "rule,who,place,number,importance\nAt most,new,,1,\npin,tall,Kelp,,must"
    dataset = load(lists, FOUR_SEATS, rules)
    assert given(dataset) == {"Oda-Kelp", "Pim-Moss", "Runa-Moss"}
    assert solvers.load("one-sided", *dataset.tables()).instance == dataset.instance
    clash = solvers.solve(load(lists, FOUR_SEATS, rules + "\nforbid,Runa,Kelp,,\npin,Pim,Kelp,,"))
    assert (clash.status, clash.details["conflict"]) == ("none_exists", [2, 3, 5])
    message = refusal(lists, FOUR_SEATS, "rule,who,place\napart,newt,\npin,Oda,Kelb")
    assert 'row 2, column "who": There is no person or group "newt". Did you mean "new"?' in message
    assert 'row 3, column "place": There is no place "Kelb". Did you mean "Kelp"?' in message


def test_a_pin_to_an_unlisted_place_is_kept_with_a_warning():
    dataset = load("name,preferences\nOda,Kelp", TWO_SEATS, "rule,who,place\npin,Oda,Moss")
    assert given(dataset) == {"Oda-Moss"}
    assert "last choice" in dataset.warnings[0]


def test_a_previous_allocation_breaks_ties_or_comes_first():
    lists = "name,preferences\nOda,Kelp > Moss\nPim,Moss > Kelp"
    previous = "applicant,place,rank\nOda,Moss,2\nPim,Kelp,2\nGone,Kelp,1"
    result = solvers.solve(load(lists, TWO_SEATS, previous=previous))
    assert result.metrics["moved"] == 2
    assert "Gone" in result.warnings[0]
    kept = load(lists, TWO_SEATS, previous=previous, keep_previous=True)
    assert given(kept) == {"Oda-Moss", "Pim-Kelp"}


def test_a_previous_place_that_is_not_listed_is_kept_only_with_fill():
    tables = "name,preferences\nOda,Kelp\nPim,Kelp", TWO_SEATS, None, "applicant,place\nPim,Moss"
    assert "Pim cannot stay" in " ".join(load(*tables, keep_previous=True).warnings)
    result = solvers.solve(load(*tables, keep_previous=True, fill=True))
    assert "cannot stay" not in " ".join(result.warnings)
    assert result.verdict.endswith(
        "1 first choice, and 1 in a free seat that they did not list. Nobody moves."
    )


def test_why_names_the_period_of_each_place():
    summary = solvers.solve(load(BY_DAY, TWO_SEATS)).why("Oda")[0]
    assert "Kelp (wed, rank 1)" in summary
    assert "Moss (thu, rank 1)" in summary


def test_those_who_move_are_named():
    lists = "name,preferences\nOda,Kelp > Moss\nPim,Moss > Kelp\nRuna,()"
    previous = "applicant,place\nOda,Moss\nPim,Moss\nRuna,Kelp"
    rows = solvers.solve(load(lists, TWO_SEATS, previous=previous)).audit.tables["Who moves"]
    assert [row["reason"] for row in rows] == ["Oda moves from Moss to Kelp.", "Runa loses Kelp."]
