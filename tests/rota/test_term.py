"""Terms whose right rotas can be worked out by hand."""

from collections import Counter

import pytest

import solvers
from solvers import InputError
from solvers.engines.indexed import IndexedModel
from solvers.rota import (
    days_together,
    handouts,
    moved,
    previous_table,
    running_shares,
    search,
    targets_on,
)
from solvers.rota.search.model import SeatModel
from tests.support import ROOT, table

ONE_DESK = table("rooms", "room\nD1")
THREE = table("people", "name,days,Mon\nOda,1,y\nPim,1,y\nRuna,1,y")
MONDAYS = ["2026-03-02", "2026-03-09", "2026-03-16", "2026-03-23"]


def term(*tables, weeks, start=MONDAYS[0], **more):
    return solvers.load("rota", *tables, start=start, weeks=weeks, **more)


def days_of(result, person):
    return [row["day"] for row in result.assignment if row["person"] == person]


def test_people_take_turns_and_the_days_are_dates():
    result = solvers.solve(term(THREE, ONE_DESK, weeks=3))
    assert result.status == "optimal"
    assert sorted(row["day"] for row in result.assignment) == MONDAYS[:3]
    assert sorted(row["person"] for row in result.assignment) == ["Oda", "Pim", "Runa"]


@pytest.mark.parametrize("rules", [[], [table("rules", "rule,who\nin-a-row,everyone")]])
@pytest.mark.parametrize("seed", range(3))
def test_whoever_went_short_comes_first_in_the_next_week(seed, rules):
    history = table("history", "person,wanted,got\nOda,2,1\nPim,2,0\nRuna,2,1")
    result = solvers.solve(term(THREE, ONE_DESK, history, *rules, weeks=8), seed=seed)
    got = {"Oda": 1, "Pim": 0, "Runa": 1}
    assert len(result.assignment) == 8
    for row in sorted(result.assignment, key=lambda row: row["day"]):
        assert got[row["person"]] == min(got.values())
        got[row["person"]] += 1


@pytest.mark.parametrize("seed", range(3))
def test_the_history_that_a_result_offers_puts_whoever_went_short_first(seed):
    history, served = [], []
    for monday in MONDAYS[:3]:
        result = solvers.solve(term(THREE, ONE_DESK, *history, weeks=1, start=monday), seed=seed)
        history = [handouts.history_table(result)]
        served += [row["person"] for row in result.assignment]
    assert sorted(served) == ["Oda", "Pim", "Runa"]
    assert [tuple(row[1:]) for row in history[0].rows] == [("3", "1")] * 3


def test_absences_of_people_teams_and_rooms_include_both_dates():
    people = table("people", "name,days,team,Mon\nOda,1,Vision,y\nPim,1,Vision,y\nRuna,1,,y")
    absences = table(
        "absences",
        f"""who,from,to
        Vision,{MONDAYS[0]},{MONDAYS[1]}
        Runa,{MONDAYS[1]},
        D1,{MONDAYS[3]},{MONDAYS[3]}""",
    )
    result = solvers.solve(term(people, table("rooms", "room,seats\nD1,3"), absences, weeks=4))
    assert days_of(result, "Oda") == days_of(result, "Pim") == [MONDAYS[2]]
    assert days_of(result, "Runa") == [MONDAYS[0], MONDAYS[2]]
    # Nobody wants a day while away, but a closed room leaves them short.
    assert [row["wanted"] for row in result.audit.tables["History"]] == [2, 2, 3]
    shares = running_shares(result.dataset.instance, result.solution)
    assert list(shares[0].values()) == ["Oda", None, None, 1, 1 / 2]


@pytest.mark.parametrize("rules", [[], [table("rules", "rule,who\nseparate-days,p0; p1")]])
def test_people_keep_their_weekdays_and_rooms_where_that_costs_nothing(rules):
    rows = "\n".join(f"p{n},2,y,y,y,y" for n in range(6))
    people = table("people", f"name,days,Mon,Tue,Wed,Thu\n{rows}")
    result = solvers.solve(term(people, table("rooms", "room\nA\nB\nC"), *rules, weeks=4))
    weekly = Counter((r["person"], (int(r["day"][-2:]) - 2) % 7) for r in result.assignment)
    assert list(weekly.values()) == [4] * 12
    assert len({(row["person"], row["room"]) for row in result.assignment}) == 6


@pytest.mark.parametrize("seed", range(3))
def test_a_team_meets_on_a_day_when_nobody_is_away_if_it_can(seed):
    people = table("people", "name,days,Mon,Tue\nOda,1,5,3\nPim,1,5,3\nRuna,1,5,3")
    rules, absences = table("rules", "rule,who\nteam-day,everyone"), "who,from\nRuna,2026-03-09"
    rooms = table("rooms", "room,seats\nA,3")
    dataset = term(people, rooms, rules, table("absences", absences), weeks=2)
    result, office = solvers.solve(dataset, seed=seed), dataset.instance
    assert {row["day"] for row in result.assignment} == {"2026-03-02", "2026-03-10"}
    assert days_together(office, result.solution, office.survey.rules[0]) == (
        "Together on Mon (1 of 2 weeks) and Tue (1 of 2 weeks)."
    )


def test_a_change_in_mid_term_lists_whom_to_tell():
    people = table("people", "name,days,Mon,Tue\nOda,1,y,y\nPim,1,y,y")
    previous = table(
        "previous",
        """person,day,room
        Oda,2026-03-02,D1
        Pim,2026-03-03,D1
        Oda,2026-03-09,D1
        Pim,2026-03-10,D1""",
    )
    absences = table("absences", "who,from,to\nOda,2026-03-02,2026-03-02\nOda,2026-03-09,")
    dataset = term(people, ONE_DESK, previous, absences, weeks=2, replan_from="2026-03-09")
    result = solvers.solve(dataset)
    assert days_of(result, "Oda") == ["2026-03-02", "2026-03-10"]
    assert [row["reason"] for row in result.audit.tables["Whom to tell"]] == [
        "Oda: no longer in on 2026-03-09 and now in on 2026-03-10 (D1).",
        "Pim: now in on 2026-03-09 (D1) and no longer in on 2026-03-10.",
    ]


def test_a_clash_is_told_in_words_with_what_would_end_it():
    people = table("people", "name,days,Mon,Tue\nOda,2,y,y\nPim,2,y,y")
    rules = table(
        "rules", "rule,who,number\none-room,Oda,\nmin-days,Oda; Pim,2\nseparate-days,Oda; Pim,"
    )
    result = solvers.solve(solvers.load("rota", people, table("rooms", "room\nA\nB"), rules))
    assert (result.status, result.details["conflict"]) == ("none_exists", [3, 4])
    assert "“Oda and Pim are never in together” (row 4)" in result.verdict
    assert "in row 3, change the number to 1" in result.verdict


@pytest.mark.parametrize(("last", "named"), [(MONDAYS[1], True), (MONDAYS[2], True), (None, False)])
def test_a_clash_names_the_weeks_at_fault_unless_all_are(last, named):
    rules = table("rules", "rule,who\nteam-day,Oda; Pim")
    closed = table("absences", f"who,from,to\nD2,{MONDAYS[last is not None]},{last or MONDAYS[2]}")
    result = solvers.solve(term(THREE, table("rooms", "room\nD1\nD2"), rules, closed, weeks=3))
    assert result.details["conflict"] == [2]
    assert [day in result.verdict for day in MONDAYS[:3]] == [False, named, last == MONDAYS[2]]
    assert result.details["conflict_facts"][-1].startswith("D2 is closed on 2026-03-0")


def supervised_lab(weeks):
    """The team day takes all three seats on one of Cleo's two days, which leaves Finn one."""
    people = table(
        "people",
        """name,days,team,Mon,Tue,Wed,Thu,Fri,quiet
        Ada,3,Wet; Safety,y,y,y,y,y,
        Bo,3,Wet,y,y,y,y,,must
        Cleo,2,Wet,,y,y,y,,
        Dara,4,Safety,y,y,y,y,y,
        Eun,3,,y,y,,y,y,must
        Finn,5,,y,y,y,y,y,
        Gil,2,,y,y,,,,""",
    )
    rooms = table("rooms", "room,seats,quiet\nNorth,2,no\nSouth,1,yes")
    rules = table("rules", "rule,who,with\nteam-day,Wet,\nonly-with,Finn,Cleo\nat-least,Safety,")
    return term(people, rooms, rules, weeks=weeks)


def test_a_small_term_is_proved_without_a_search_over_all_its_weeks(monkeypatch):
    def solve(model, run, *given, **named):
        assert "claims" not in vars(model) or named.get("effort", 1) < 1
        return IndexedModel.solve(model, run, *given, **named)

    monkeypatch.setattr(SeatModel, "solve", solve)
    result = solvers.solve(supervised_lab(12), tidy=False)
    assert result.status == "optimal"
    got = Counter(row["person"] for row in result.assignment)
    assert (got["Finn"], got["Bo"], got["Eun"], got.total()) == (12, 24, 24, 12 * 5 * 3)


def test_a_proof_that_ends_early_leaves_no_seat_idle(monkeypatch):
    monkeypatch.setattr(search._Search, "prove", lambda _, first: (first, 0))
    monkeypatch.setattr(search._Search, "polished", lambda _, draft: draft)
    result = solvers.solve(supervised_lab(4), tidy=False)
    assert result.status == "feasible"
    assert result.audit.check("no-seat-idle").holds is not False


def test_a_wish_that_one_week_rules_out_is_kept_in_the_others():
    people = table("people", "name,days,Mon,Tue,Wed\nOda,1,y,y,y\nPim,1,y,y,y")
    away = table("absences", "who,from,to\nOda,2026-03-09,2026-03-10\nPim,2026-03-11,2026-03-11")
    rules = table("rules", "rule,who,with,importance\nonly-with,Oda,Pim,3")
    result = solvers.solve(term(people, table("rooms", "room,seats\nA,2"), rules, away, weeks=4))
    assert result.status == "optimal"
    assert set(days_of(result, "Oda")) - set(days_of(result, "Pim")) == {"2026-03-11"}


def test_a_history_number_that_cannot_be_read_is_one_fault():
    with pytest.raises(InputError) as refusal:
        term(THREE, ONE_DESK, table("history", "person,wanted,got\nOda,x,1"), weeks=1)
    assert [(fault.row, fault.column) for fault in refusal.value.faults] == [(2, "wanted")]


def test_a_holiday_can_be_left_out_of_a_rule_as_the_clash_suggests():
    def solved(days):
        rules = table("rules", f"rule,who,days\nat-least,everyone,{days}")
        holiday = table("absences", f"who,from\neveryone,{MONDAYS[1]}")
        return solvers.solve(term(THREE, ONE_DESK, rules, holiday, weeks=3))

    (way,) = solved("").details["conflict_rules"][0]["ways_out"]
    assert way["cells"] == {"days": f"every day except {MONDAYS[1]}"}
    assert solved(way["cells"]["days"]).metrics["days_filled"] == 2


@pytest.mark.parametrize("baseline", ["first-come", "advice-search"])
def test_a_method_that_cannot_keep_musts_says_so(baseline):
    dataset = solvers.load("rota", ROOT / "sample_data" / "lab-teams")
    with pytest.raises(InputError, match=r"rules\b.*cannot keep"):
        solvers.solve(dataset, baseline)


def test_a_swap_by_hand_names_the_rule_that_it_breaks():
    people = table("people", "name,days,Mon,Tue\nOda,1,y,y\nPim,1,y,y")
    rules = table("rules", "rule,who,days\nat-least,Oda,Mon")
    dataset = solvers.load("rota", people, ONE_DESK, rules)
    office, rota = dataset.instance, solvers.solve(dataset).solution
    (swap,) = targets_on(office, rota, person=0, day=1, leaving=0)
    assert swap.wording == "Swap with Pim (D1)"
    result = solvers.check(dataset, previous_table(office, moved(rota, 0, 0, swap)))
    assert (days_of(result, "Oda"), days_of(result, "Pim")) == (["Tue"], ["Mon"])
    (breach,) = result.audit.check("valid").evidence
    assert "(row 2) is broken: on Mon" in breach["reason"]


def test_swaps_that_suit_both_people_are_offered_first():
    people = table("people", "name,Mon,Tue\nOda,y,y\nPim,n,y\nRuna,y,y\nSef,y,y")
    seats = "person,day,room\nOda,Mon,A\nSef,Mon,A\nPim,Tue,A\nRuna,Tue,A\nSef,Tue,A"
    dataset = solvers.load("rota", people, table("rooms", "room,seats\nA,3"))
    rota = solvers.check(dataset, table("rota", seats)).solution
    targets = targets_on(dataset.instance, rota, person=0, day=1, leaving=0)
    assert [target.wording for target in targets] == ["Swap with Runa (A)", "Swap with Pim (A)"]
