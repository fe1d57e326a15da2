"""Answers become rows, beside whatever was uploaded."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from dashboard.plans import Store
from dashboard.rounds.draft import Draft, current_draft
from dashboard.rounds.form import ASKING_PROBLEMS, Form, Option, checked_entry
from dashboard.rounds.intake import (
    exported,
    people_table,
    ready_for_answers,
    with_answers,
    with_names,
    with_namesakes_merged,
)
from dashboard.rounds.people_table import read_with_roster
from dashboard.rounds.workshop import room_market
from sample_data import samples
from solvers import InputError
from solvers.api import load_with, tables_of
from solvers.core import Table
from solvers.tables import Workspace, fold
from tests.support import table
from tests.support.rounds import collecting, dataset_with_answers, lists_of, ranking, week

PLACES = table("places", "name,capacity\nNorth,1\nEast,1\nWest,2")
UPLOAD = table(
    "export.csv", "Your name,Email,choice 1,choice 2\nAna,a@x.org,North,East\nBen,,West,"
)


def taken_in(store, plan, draft=None):
    plan = store.plans.get(plan.id)
    people = store.people.of(plan.id)
    return with_answers(draft or current_draft(store, plan), Form.of(plan.form), people, plan.stamp)


def lists_in(draft):
    return lists_of(read_with_roster(draft.workspace)[1])


@pytest.mark.parametrize(
    "sample",
    [s for id in ASKING_PROBLEMS for s in samples(id) if s.id != "funded-places"],  # It has terms.
    ids=lambda sample: sample.id,
)
def test_making_room_for_answers_leaves_every_sample_as_it_was(sample):
    before = load_with(sample.problem, [sample.folder], sample.parameters)
    workspace = Workspace(sample.problem, tables_of(sample.folder, {}), settings=sample.parameters)
    draft = ready_for_answers(Draft(workspace), Form(sample.problem, ""))
    reading, after = read_with_roster(draft.workspace)
    assert all(question.settled for question in reading.questions)
    if sample.problem == "rota" or before.instance.survey.applicant_lists.scores is None:
        assert after.instance == before.instance
    else:
        assert lists_of(after) == lists_of(before)


def test_choices_on_a_sign_up_sheet_outlast_the_opening_of_a_form():
    rows = [("Kelp", 2, "Oda, Pim"), ("Moss", 1, "Pim")]
    sheet = Table.of("workshops", ("workshop", "capacity", "Chosen by"), rows)
    draft = ready_for_answers(Draft(Workspace("one-sided", [sheet])), Form("one-sided", ""))
    survey = read_with_roster(draft.workspace)[1].instance.survey
    lists = survey.applicant_lists
    listed = zip(lists.owners, lists.options, strict=True)
    assert {(survey.applicants[a], survey.places[p]) for a, p in listed} == {
        ("Oda", "Kelp"),
        ("Pim", "Kelp"),
        ("Pim", "Moss"),
    }
    assert survey.capacities.tolist() == [2, 1]


@pytest.mark.parametrize(
    "people",
    [
        "Timestamp,Your name,How many days a week?,Days\n2026/03/02 9:14:07,Oda,1,Monday; Tuesday",
        "name,days,unavailable,team\nOda,2,Fri,Red\nPim,1,,Red",
        "name,Mon,Tue,away\nOda,4,2,2026-03-02\nPim,5,3,",
        "day,Oda,Pim\nMon,yes,no\nTue,yes,yes\nWed,no,yes",
    ],
)
def test_a_rota_in_any_layout_is_the_same_rota_with_an_answer_beside_it(store, people):
    tables = [table("people", people), table("rooms", "room,seats\nA,1")]
    term = {"start": "2026-03-02", "weeks": 2}
    before = solvers.load("rota", *tables, **term).instance
    plan = collecting(store, "rota", tables, settings=term)
    assert dataset_with_answers(store, plan).instance == before

    tuesday = plan.form["days"][1]
    store.people.join(plan.id, "New", week(1, tuesday, [["2026-03-09", "2026-03-13"]]), None)
    office = dataset_with_answers(store, plan).instance
    assert (office.can_come[:-1] == before.can_come).all()
    days = zip(office.survey.days, office.can_come[-1], strict=True)
    assert [str(day.date) for day, can in days if can] == ["2026-03-03"]


def test_an_answer_adds_to_the_absences_that_the_organiser_knew_of(store):
    tables = [table("people", "name,Mon,Tue,away\nOda,yes,yes,2026-03-02")]
    settings = {"start": "2026-03-02", "weeks": 2, "desks": 1}
    plan = collecting(store, "rota", tables, settings=settings, personal=True)
    (oda,) = store.people.of(plan.id)
    store.people.answer(plan.id, oda.id, "Oda", week(1, "Mon", [["2026-03-10", "2026-03-10"]]))
    assert dataset_with_answers(store, plan).instance.absent.tolist() == [[1, 0, 0, 1]]


def test_a_room_that_is_liked_is_a_wish_and_costs_no_day(store):
    plan = collecting(store, "rota")
    for name in ("Ana", "Ben", "Cy", "Dee"):
        store.people.join(plan.id, name, week(1, "Mon", rooms=["North"] * (name < "C")), None)
    result = solvers.solve(dataset_with_answers(store, plan))
    assert len(result.assignment) == 4
    assert next(row["person"] for row in result.assignment if row["room"] == "North") < "C"


def test_answers_arrive_change_and_leave_beside_an_upload(store):
    plan = collecting(store, tables=[UPLOAD, PLACES], roster=["Cy", "Dee"])
    cy = store.people.join(plan.id, "cy", ranking("East", "West"), None)
    eli = store.people.join(plan.id, "Eli", ranking("North"), None)
    draft = taken_in(store, plan)
    uploaded = {"Ana": [["North"], ["East"]], "Ben": [["West"]], "Dee": []}
    assert lists_in(draft) == uploaded | {"Cy": [["East"], ["West"]], "Eli": [["North"]]}
    assert "a@x.org" in draft.workspace.tables[0].rows[0]

    store.people.answer(plan.id, eli.id, "Elias", ranking("West"))
    store.people.remove_answer(plan.id, cy.id)
    reopened = Draft.of("one-sided", draft.parts())
    assert lists_in(taken_in(store, plan, reopened)) == uploaded | {"Cy": [], "Elias": [["West"]]}


def test_a_namesake_of_an_uploaded_row_replaces_it_only_when_the_organiser_says_so(store):
    plan = collecting(store, tables=[UPLOAD, PLACES])
    ana = store.people.join(plan.id, "Ana", ranking("West"), None)
    draft, first = taken_in(store, plan), [["North"], ["East"]]
    assert lists_in(draft) == {"Ana": first, "Ben": [["West"]], "Ana (2)": [["West"]]}
    draft = with_namesakes_merged(draft, store.people.of(plan.id))
    assert lists_in(draft) == {"Ana": [["West"]], "Ben": [["West"]]}
    store.people.answer(plan.id, ana.id, "Ana", ranking("East"))
    draft = taken_in(store, plan, draft)
    assert lists_in(draft)["Ana"] == [["East"]]
    store.people.remove_answer(plan.id, ana.id)
    assert lists_in(taken_in(store, plan, draft))["Ana"] == first


def test_an_answer_by_a_personal_link_takes_its_owners_row(store):
    plan = collecting(store, tables=[UPLOAD, PLACES], personal=True)
    ana, _ = store.people.of(plan.id)
    store.people.answer(plan.id, ana.id, "Ana", ranking("West"))
    assert lists_in(taken_in(store, plan)) == {"Ana": [["West"]], "Ben": [["West"]]}


def test_a_new_upload_gets_the_options_and_every_answer(store):
    plan = collecting(store)
    store.people.join(plan.id, "Cy", ranking("West"), None)
    draft = taken_in(store, plan, Draft(Workspace("one-sided", [UPLOAD])))
    assert list(lists_in(draft)) == ["Ana", "Ben", "Cy"]
    assert read_with_roster(draft.workspace)[1].instance.survey.capacities.tolist() == [1, 1, 2]


def test_answers_wait_for_tables_that_cannot_be_read_and_are_exported_all_the_same(store):
    plan = collecting(store)
    store.people.join(plan.id, "Cy", ranking("West"), None)
    broken = Draft(Workspace("one-sided", [table("a", "name,choice 1\nAna,Nroth"), PLACES]))
    with pytest.raises(InputError, match="Nroth"):
        taken_in(store, plan, broken)
    store.versions.save(plan.id, broken.parts(), "", "", plan.head)
    assert exported(store, store.plans.get(plan.id)).tables[-1].rows == [["Cy", "1. West"]]


def test_places_may_rank_people_who_have_not_answered(store):
    places = table("places", "name,capacity,preferences\nNorth,1,Ben > Ana\nEast,1,Ana > Ben")
    plan = collecting(store, "two-sided", [places])
    store.people.join(plan.id, "Ana", ranking("North"), None)
    (row,) = solvers.solve(dataset_with_answers(store, plan)).assignment
    assert (row["applicant"], row["place"]) == ("Ana", "North")


AWKWARD = ["name", "Total", "North", "1", "1.0", "Mon", "capacity", "=1+1", "a > b", 'O"Neil, B; x']
NAMES = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=8)


@pytest.mark.parametrize("problem", ASKING_PROBLEMS)
@given(st.lists(NAMES, min_size=1, max_size=4), st.data())
def test_whatever_the_form_accepts_is_read_as_it_was_meant(problem, names, data):
    store = Store()
    options = [Option(name, 1) for name in ("North", "Bees, wild", "2", "A; B", "(x)")]
    plan, meant = collecting(store, problem, options=options * (problem != "roommates")), {}
    for name in names:
        form = Form.of(plan.form)
        form = form.with_people(list(meant)) if form.ranks_people else form
        offered = data.draw(st.permutations([option.name for option in form.options]))
        fields = {"name": [name], "choice": offered[:2], "days": ["1"], "day": ["Tue"]}
        entry = checked_entry(form, fields)
        if not entry.mistakes and fold(entry.name) not in map(fold, meant):
            store.people.join(plan.id, entry.name, entry.answer, None)
            meant[entry.name] = entry.answer["choices"]
    dataset = dataset_with_answers(store, plan)
    if problem == "rota":
        assert list(map(fold, dataset.instance.survey.people)) == list(map(fold, meant))
        assert dataset.instance.can_come.tolist() == [[False, True, False]] * len(meant)
    else:
        read = {fold(n): [fold(o) for (o,) in tiers] for n, tiers in lists_of(dataset).items()}
        assert read == {fold(name): list(map(fold, own)) for name, own in meant.items()}


@pytest.mark.parametrize(
    ("problem", "id", "group", "fields"),
    [
        ("rota", "lab-term", "Vision", {"days": ["1"], "day": ["Tue"]}),
        ("one-sided", "course-projects", "Exchange", {"choice": ["Bike map"]}),
    ],
)
def test_rules_and_terms_last_through_a_round_whatever_name_is_given(
    tmp_path, problem, id, group, fields
):
    (sample,) = [each for each in samples(problem) if each.id == id]
    before = load_with(problem, [sample.folder], sample.parameters).instance
    tables = tables_of(sample.folder, {})
    plan = collecting(Store(tmp_path), problem, tables, settings=sample.parameters)
    store = Store(tmp_path)
    assert dataset_with_answers(store, plan).instance == before

    form = Form.of(store.plans.get(plan.id).form)
    for name in (group, "Anybody"):
        assert list(checked_entry(form, fields | {"name": [name]}).mistakes) == ["name"]
    entry = checked_entry(form, fields | {"name": [f"{group} Lee"]})
    assert not entry.mistakes
    store.people.join(plan.id, entry.name, entry.answer, None)
    after = dataset_with_answers(store, plan).instance
    if problem == "rota":
        assert (after.survey.days, after.term) == (before.survey.days, before.term)
        before, after = before.survey, after.survey
    assert list(map(str, after.rules)) == list(map(str, before.rules)) != []


def test_a_rosters_addresses_get_a_column_of_their_own(store):
    plan = collecting(store, tables=[UPLOAD, PLACES])
    draft = with_names(current_draft(store, plan), {"Ana": "", "ben": "b@x.org", "Cy": "c@x.org"})
    table = people_table(draft)
    assert [table.row(name)["Email"] for name in table.names] == ["a@x.org", "b@x.org", "c@x.org"]
    bare = with_names(current_draft(store, collecting(store)), {"Cy": "c@x.org"})
    assert (lists_in(bare), people_table(bare).row("Cy")["email"]) == ({"Cy": []}, "c@x.org")


def test_a_room_is_played_whole_or_as_a_draw_with_seats_to_match(store):
    plan = collecting(store, "two-sided")
    for number in range(12):
        store.people.join(plan.id, f"P > {number}", ranking("A, B", "C"), None)
    form = replace(Form.of(plan.form), options=[Option("A, B", 6), Option("C"), Option("D")])
    for most, people, seats in [(None, 12, [6, 4, 4]), (4, 4, [2, 2, 2])]:
        tables = room_market(form, store.people.of(plan.id), 0, most)
        survey = solvers.load("two-sided", *tables).instance.survey
        assert (len(survey.applicants), survey.capacities.tolist()) == (people, seats)
        assert [len(survey.place_lists.tiers(place)) for place in range(3)] == [people, people, 0]
