"""A page and its plan, below the browser."""

import pytest
from streamlit.testing.v1 import AppTest

import solvers
from dashboard.plans import Limits, Store
from dashboard.web import hosting
from solvers.core import SEED
from tests.support import table
from tests.support.rounds import collecting, ranking


def one_sided_page():
    import runpy

    runpy.run_module("dashboard.views.one_sided.script")


@pytest.fixture(autouse=True)
def site(store, monkeypatch):
    monkeypatch.setattr(hosting, "_current", hosting.Site(store))


def tab(key=None, source="Random"):
    page = AppTest.from_function(one_sided_page, default_timeout=60)
    page.session_state["one-sided-source"] = source
    if key:
        page.query_params["plan"] = key
    return page.run()


def click(page, label):
    next(button for button in page.button if button.label == label).click().run()
    assert not page.exception
    return page


def bench(page):
    return page.session_state["benches"]["one-sided"]


def seed_box(page):
    return [box for box in page.number_input if box.label == SEED.option.title][-1]


def said(page):
    return " ".join(each.value for kind in ("error", "warning", "info") for each in page.get(kind))


def test_a_sample_is_no_plan_until_it_is_edited_and_edits_are_kept(store):
    page = tab()
    seed_box(page).set_value(3).run()
    assert store.plans.all() == []
    edits = table("assignment", "applicant,place\nAmira,Soil")
    bench(page).edit(edits)
    page.run()
    (plan,) = store.plans.all()
    again = bench(tab(plan.key))
    assert (again.edits, again.showing_edits, again.settings["seed"]) == (edits, True, 3)


def test_a_plan_reopens_on_its_answer_without_solving(store, monkeypatch):
    first = click(tab(), "Generate")
    (plan,) = store.plans.all()
    monkeypatch.setattr(solvers, "solve", lambda *_, **__: pytest.fail("solved again"))
    again = tab(plan.key)
    assert bench(again).plan.result.to_dict() == bench(first).plan.result.to_dict()
    assert len(store.versions.of(plan.id)) == 1


@pytest.mark.parametrize(("button", "seed"), [("Keep this tab's", 2), ("Use the other tab's", 1)])
def test_two_tabs_never_overwrite_each_other_in_silence(store, button, seed):
    first = click(tab(), "Generate")
    key = bench(first).plan.key
    second = tab(key)
    seed_box(first).set_value(1).run()
    seed_box(second).set_value(2).run()
    assert "changed in another tab too" in said(second)
    assert bench(tab(key)).settings["seed"] == 1
    click(second, f"{button} version")
    assert [bench(page.run()).settings["seed"] for page in (first, second, tab(key))] == [seed] * 3


def test_an_address_that_opens_nothing_says_so_and_shows_no_sample(store):
    page = click(tab(), "Generate")
    plan = collecting(store)
    store.plans.replace_key(bench(page).plan.id, None)
    for each in (page.run(), page.run(), tab(plan.id), tab(store.keys.of(plan.id, "answer"))):
        assert "leads to no plan" in said(each).replace("\\", "")
        assert not each.metric


@pytest.mark.parametrize("cause", ["full", "damaged"])
def test_work_goes_on_and_can_be_downloaded_when_the_store_fails(tmp_path, monkeypatch, cause):
    if cause == "damaged":
        (tmp_path / "plans.sqlite").write_text("not a store" * 99)
    monkeypatch.setattr(hosting, "_current", hosting.Site(Store(tmp_path, Limits(plans=0))))
    page = click(tab(), "Generate")
    assert "not saved" in said(page)
    assert cause in said(page)
    assert page.metric
    assert "Save workspace" in [button.label for button in page.get("download_button")]


@pytest.mark.parametrize(
    ("name", "typed", "options", "roster"),
    [("class.csv", "North\nEast", ["North", "East"], ["A", "B"]), ("list.csv", "", ["A", "B"], [])],
)
def test_an_upload_of_bare_names_is_the_roster_or_the_options(store, name, typed, options, roster):
    page = tab()
    bench(page).open([table(name, "name\nA\nB")], name)
    page.run().session_state["one-sided-tab"] = "Ask"
    page.run().text_area[0].set_value(typed)
    page.session_state["one-sided-tab"] = "Ask"
    click(page, "Open the form")
    assert [option[0] for option in store.plans.all()[0].form["options"]] == options
    assert [row[0] for row in bench(page).tables[0].rows] == roster


def test_answers_wait_for_the_organiser_and_a_namesake_is_asked_about(store):
    upload = [table("a", "name,choice 1\nAna,North"), table("places", "name\nNorth\nEast")]
    plan = collecting(store, tables=upload)
    page = tab(plan.key)
    store.people.join(plan.id, "Ana", ranking("East"), None)
    assert bench(page.run()).tables[0].rows == [["Ana", "North"]]
    click(click(page, "Use them"), "Different: keep both")
    assert bench(page).tables[0].rows == [["Ana", "North"], ["Ana (2)", "East"]]
    assert [person.name for person in store.people.of(plan.id)] == ["Ana (2)"]
    assert not any("same" in button.label for button in page.button)


def test_going_back_to_before_an_answer_outlasts_a_reload(store):
    plan = collecting(store)
    store.people.join(plan.id, "Ana", ranking("East"), None)
    page = tab(plan.key)
    earlier = bench(page).plan.version
    store.people.join(plan.id, "Ben", ranking("West"), None)
    page = tab(plan.key)
    assert len(bench(page).tables[0].rows) == 2
    assert "New answers have joined" in page.toast[0].value
    page.session_state["one-sided-versions"] = True
    page.run().session_state["one-sided-versions"] = True
    page.button(f"version-{earlier}").click().run()
    again = tab(plan.key)
    assert bench(again).tables[0].rows == [["Ana", "East"]]
    assert len(bench(click(again, "Use them")).tables[0].rows) == 2


def test_nothing_is_published_while_a_new_answer_has_the_name_of_an_uploaded_row(store):
    upload = [table("a", "name,choice 1\nAna,North"), table("places", "name\nNorth\nEast")]
    plan = collecting(store, tables=upload)
    page = tab(plan.key)
    page.session_state["one-sided-tab"] = "Publish"
    page.run().session_state["one-sided-tab"] = "Publish"
    store.people.join(plan.id, "ana", ranking("East"), None)
    assert "nobody is shown another" in said(click(page, "Publish this version"))
    assert [person.notice for person in store.people.of(plan.id)] == [None]
