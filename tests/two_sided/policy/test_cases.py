"""Small cases from the literature, whose answers are known, and tables that must be refused."""

import pytest

import solvers
from tests.support import table
from tests.two_sided.policy.districts import pairs_of

COUPLES = "first,second,rank,first place,second place\n"


def load(settings=None, **texts):
    return solvers.load("two-sided", *(table(*each) for each in texts.items()), **settings or {})


def test_couples_with_no_stable_matching():
    market = load(
        applicants="name,preferences\ns,h1 > h2",
        places="name,preferences\nh1,f > s\nh2,s > m",
        couples=COUPLES + "f,m,1,h1,h2",
    )
    result = solvers.solve(market)
    assert (result.algorithm, result.status) == ("with-couples", "optimal")
    assert (result.metrics["blocking_pairs"], result.bound) == (1, 1)
    assert solvers.solve(market, "largest-stable").status == "none_exists"
    assert "No stable matching was found" in " ".join(
        solvers.solve(market, "roth-peranson").warnings
    )


@pytest.mark.parametrize(("rule", "blocks"), [("choice", 0), ("mcdermid-manlove", 1)])
def test_the_two_rules_for_a_couple_at_one_place(rule, blocks):
    market = load(
        {"couple_rule": rule},
        applicants="name,preferences\ns,h",
        places="name,capacity,preferences\nh,2,a > s > b",
        couples=COUPLES + "a,b,1,h,h",
    )
    result = solvers.solve(market)
    assert result.metrics["blocking_pairs"] == blocks
    assert blocks or pairs_of(result) == {("s", "h")}


@pytest.mark.parametrize(("order", "admitted"), [("reserves-first", "ab"), ("open-first", "ac")])
def test_the_order_of_reserves_matters(order, admitted):
    market = load(
        {"reserve_order": order},
        applicants="name,preferences,group\na,S,near\nb,S,\nc,S,near",
        places="name,capacity,preferences\nS,2,a > b > c",
        reserves="place,group,seats\nS,near,1",
    )
    result = solvers.solve(market)
    assert pairs_of(result) == {(name, "S") for name in admitted}
    seats = {row["seats for"]: row for row in result.audit.tables["By kind of seat"]}
    near = "a" if order == "reserves-first" else "c"
    assert (seats["near"]["applicants"], seats["near"]["cut-off"]) == (
        [near],
        "abc".index(near) + 1,
    )
    placed = {row["group"]: row["placed"] for row in result.audit.tables["By group"]}
    assert placed == {"near": 1 + ("c" in admitted), "(no group)": "b" in admitted}


def test_a_seat_is_open_to_those_with_more_groups_than_it_asks_for():
    market = load(
        applicants="name,preferences,groups\np,S,public; poor\nq,S,public; poor\nr,S,public",
        places="name,capacity,preferences\nS,2,p > q > r",
        reserves="place,groups,seats\nS,public; poor,1\nS,public,1",
    )
    assert pairs_of(solvers.solve(market)) == {("p", "S"), ("q", "S")}


def test_a_ceiling_can_hurt_the_group_that_it_is_for():
    tables = {
        "applicants": "name,preferences,group\n1,c1,majority\n2,c1 > c2,majority\n3,c2 > c1,",
        "places": "name,capacity,preferences\nc1,2,1 > 2 > 3\nc2,1,2 > 3 > 1",
    }
    assert pairs_of(solvers.solve(load(**tables))) == {("1", "c1"), ("2", "c1"), ("3", "c2")}
    capped = load(**tables, quotas="school,type,ceiling\nc1,majority,1")
    assert pairs_of(solvers.solve(capped)) == {("1", "c1"), ("2", "c2"), ("3", "c1")}


TABLES = {
    "applicants": "name,preferences,group\nAna,North,near\nBen,North,near; poor\nCy,North,poor",
    "places": "name,capacity\nNorth,2\nEast,1",
}


def test_a_pin_takes_the_reserved_seat_that_it_may_have():
    market = load(
        applicants="name,preferences,group\na,S,\nb,S,near\nc,S,near",
        places="name,capacity,preferences\nS,2,a > b > c",
        reserves="place,group,seats\nS,near,1",
        rules="rule,who,place\npin,c,S",
    )
    assert pairs_of(solvers.solve(market)) == {("a", "S"), ("c", "S")}


def test_someone_with_a_pin_is_placed_already():
    market = load(
        applicants="name,capacity,preferences\na,2,P > Q\nb,1,Q",
        places="name,preferences\nP,a\nQ,a = b",
        rules="rule,who,place\npin,a,P",
    )
    for goal in ("max-size", "largest-stable"):
        assert pairs_of(solvers.solve(market, goal)) == {("a", "P"), ("b", "Q")}


def test_a_rule_may_name_a_group_and_a_blank_place_is_every_place():
    market = load(**TABLES, rules="rule,who,place\nforbid,poor,")
    assert pairs_of(solvers.solve(market)) == {("Ana", "North")}


def test_a_goal_that_does_not_choose_by_the_previous_matching_says_so():
    market = load(**TABLES, previous="applicant,place\nCy,North\nDee,North")
    assert "Dee" in " ".join(market.warnings)
    assert solvers.solve(market).metrics["moved"] == 0
    assert "does not choose by that" in " ".join(solvers.solve(market, "boston").warnings)


def test_may_close_makes_every_place_optional():
    tables = TABLES | {"places": "name,capacity,minimum\nNorth,3,3\nEast,2,2"}
    assert solvers.solve(load(**tables)).status == "none_exists"
    result = solvers.solve(load({"may_close": True}, **tables))
    assert (result.metrics["matched"], result.metrics["places_closed"]) == (3, 1)


@pytest.mark.parametrize("name", ["quotas", "limits"])
def test_a_table_of_capacities_is_no_table_of_ceilings(name):
    market = load(applicants=TABLES["applicants"], **{name: "place,max\nNorth,3"})
    assert solvers.solve(market).metrics["matched"] == 3


@pytest.mark.parametrize(
    ("name", "text", "row", "said"),
    [
        ("reserves", "place,group,seats\nNorth,naer,1", 2, 'no group "naer". Did you mean "near"'),
        ("reserves", "place,group,seats\nNroth,near,1", 2, 'no place "Nroth"'),
        ("reserves", "place,group,seats\nNorth,near,", 2, "number is missing"),
        ("reserves", "place,group,seats\nNorth,near,2\nNorth,poor,1", 3, "in rows 2 and 3"),
        ("reserves", "place,group,seats\n,near,1\nEast,near,1", 3, "Row 2 is about near at East"),
        ("limits", "place,group,maximum\nNorth,near,1\nNorth,poor,1", 3, "overlaps near of row 2"),
        ("couples", COUPLES + "Ana,Ben,1,North,East\nAna,Cy,1,North,", 3, "already, in row 2"),
        ("couples", COUPLES + "Ana,Ana,1,North,East", 2, "Ana is both partners"),
        ("couples", COUPLES + "Ana,Ben,1,North,Est", 2, 'Did you mean "East"'),
        ("couples", COUPLES + "Ana,Ben,1,North,\nBen,Ana,2,,North", 3, "Row 2 has this choice"),
        ("rules", "rule,who,place\npin,Ana,", 2, "A pin needs a place"),
        ("rules", "rule,who,place\ntogether,Ana; Ben,", 2, "Choose from: pin, forbid"),
        ("rules", "rule,who,place\npin,Anna,North", 2, 'Did you mean "Ana"'),
    ],
)
def test_a_bad_row_is_refused_with_its_number(name, text, row, said):
    with pytest.raises(solvers.InputError) as refusal:
        load(**TABLES, **{name: text})
    (fault,) = refusal.value.faults
    assert (fault.file, fault.row) == (name, row)
    assert said in str(fault)


@pytest.mark.parametrize(("far", "farthest", "runs"), [(2, 2, 0), (3, 1, 0), (3, 2, 1)])
def test_a_closed_place_blocks_only_if_its_ceilings_let_it_run(far, farthest, runs):
    market = load(
        applicants="name,group,preferences\na,far,P\n"
        + "\n".join(f"{name},far; farthest,P" for name in "bcd"),
        places="name,capacity,minimum,optional,preferences\nP,4,3,yes,a > b > c > d",
        limits=f"place,group,maximum\nP,far,{far}\nP,farthest,{farthest}",
    )
    assert solvers.check(market, []).metrics["blocking_pairs"] == runs
    result = solvers.solve(market)
    assert (result.status, result.metrics["blocking_pairs"]) == ("optimal", 0)
    assert result.metrics["matched"] == 3 * runs
    assert runs or "its ceilings admit only 2 of the 4 applicants" in result.why("a")[1]


def test_why_names_those_who_keep_a_place_from_before():
    tables = {
        "applicants": "name,preferences\nAna,Kite\nBen,Kite\nCy,Kite",
        "places": "name,capacity,preferences\nKite,2,Ana > Ben > Cy",
        "previous": "applicant,place\nCy,Kite",
    }
    assert solvers.solve(load(**tables)).verdict.endswith(" This moves 1 person.")
    kept = solvers.solve(load({"keep_previous": True}, **tables))
    assert kept.why("Ben")[1].endswith("Cy is pinned there, as in the previous matching.")
    late = solvers.solve(load(**tables), "late-round")
    assert late.why("Ben")[1].endswith("Cy had Kite in the previous matching.")


def test_seats_that_are_cut_are_named():
    market = load(
        applicants="name,preferences\na,P > Q\nb,P > Q",
        places="name,capacity,minimum,preferences\nP,2,0,a > b\nQ,2,1,a > b",
    )
    assert "seats were cut: P to 1 of 2" in " ".join(
        solvers.solve(market, "dynamic-quotas").warnings
    )


def test_a_reserve_that_nobody_may_use_is_pointed_out():
    market = load(
        applicants="name,group,preferences\na,near,P\nb,poor,P",
        places="name,preferences\nP,a > b",
        reserves="place,group,seats\nP,near; poor,1",
    )
    assert "Row 2 applies to nobody" in " ".join(market.warnings)
