"""What a page says of a user's own tables."""

from streamlit.testing.v1 import AppTest

from solvers.two_sided.seats import Intake
from tests.support import table


def script(problem, tables, settings, goal, own):
    import runpy

    from dashboard.workbench.bench import bench_of

    bench = bench_of(problem)
    if bench.sample:
        bench.open(tables, "test")
        bench.settings.update(settings)
        bench.algorithm = goal
        if own:
            bench.edit(own)
    runpy.run_module(f"dashboard.views.{problem.replace('-', '_')}.script")


def page_of(problem, texts, tab="Result", goal=None, own=None, **settings):
    tables = [table(name, text) for name, text in texts.items()]
    arguments = problem, tables, settings, goal, own
    page = AppTest.from_function(script, args=arguments, default_timeout=60)
    page.session_state[f"{problem}-tab"] = tab
    assert not page.run().exception
    return page


def text_of(page):
    return " ".join(each.value for each in page.markdown).replace("\\", "")


MARKET = {"applicants": "name,preferences\nAna,North", "places": "name,preferences\nNorth,Ana"}


def test_someone_in_a_seat_that_they_did_not_list_is_named():
    texts = {
        "applicants": "name,preferences\nAna,Kite\nJun,",
        "places": "name,capacity\nKite,1\nLoom,1",
    }
    assert "what they did not list: Jun." in text_of(page_of("one-sided", texts, fill=True))


def test_the_first_screen_tells_of_a_lottery_without_its_seed():
    tied = {"applicants": "name,preferences\nAna,Kite\nBen,Kite", "places": "name\nKite"}
    (about,) = (m.value for m in page_of("one-sided", tied).markdown if "by a lottery" in m.value)
    assert "seed" not in about


def test_the_verdict_on_jobs_says_in_plain_words_that_no_pair_blocks():
    texts = {
        "jobs": "name,size,preferences\nMaps,1,Offset",
        "machines": "name,capacity,preferences\nOffset,1,Maps",
    }
    assert "no job and machine would both rather be together" in text_of(page_of("jobs", texts))


def test_advice_names_whom_it_leaves_with_least():
    texts = {
        "people": "name,days,Mon,quiet\nAna,1,yes,1\nBen,1,yes,5",
        "rooms": "room,seats,quiet\nHall,1,no",
    }
    assert "Ben still gets 0 of 1 day" in text_of(page_of("rota", texts, goal="advice"))


def test_absences_before_the_term_are_not_listed():
    texts = {
        "people": "name,days,Mon\nAna,1,yes\nBen,1,yes",
        "absences": "who,from,to\nAna,2027-01-04,2027-01-05\nBen,2027-06-07,2027-06-08",
    }
    page = page_of("rota", texts, "Term", desks=1, start="2027-02-01")
    (term,) = (tab for tab in page.tabs if tab.label == "Term")
    assert ("Ana is away" in text_of(term), "Ben is away" in text_of(term)) == (False, True)


def test_stable_matchings_are_offered_only_where_they_can_be_listed():
    limited = {
        "places": "name,supervisor,preferences\nNorth,Sol,Ana",
        "supervisors": "name,capacity\nSol,1",
    }
    pages = page_of("two-sided", MARKET), page_of("two-sided", MARKET | limited)
    assert ["Stable matchings" in [tab.label for tab in p.tabs] for p in pages] == [True, False]


def test_a_search_cut_short_reports_no_smaller_intake_than_the_result_on_show(monkeypatch):
    monkeypatch.setattr("dashboard.views.two_sided.why.largest_intake", lambda *_: Intake(1, 3))
    texts = {
        "applicants": "name,preferences\nAna,North\nBen,North\nCy,North = East",
        "places": "name,capacity,preferences\nNorth,3,Ana = Ben = Cy\nEast,1,Cy",
    }
    stable = table("mine", "applicant,place\nAna,North\nBen,North\nCy,East")
    unstable = table("mine", "applicant,place\nAna,North\nCy,North")
    for own, reported in ((stable, 2), (unstable, 1)):
        page = page_of("two-sided", texts, "Why?", own=own)
        next(box for box in page.selectbox if box.label == "Place").select_index(0).run()
        assert any(f"stable matching that fills {reported} was" in box.value for box in page.info)


def test_the_columns_of_an_assignment_made_elsewhere_can_be_named():
    page = page_of("two-sided", MARKET, own=table("theirs", "Intern,Site,Then\nAna,North,North"))
    for position, name in enumerate(("applicant", "place")):
        next(box for box in page.selectbox if box.label.endswith(name)).set_value(position).run()
    next(button for button in page.button if button.label == "Use these columns").click().run()
    assert "1 of 1 applicant placed" in text_of(page)


def walkthrough():
    import runpy

    runpy.run_module("dashboard.views.walkthrough.script")


def test_a_lesson_opens_on_its_first_case():
    page = AppTest.from_function(walkthrough, default_timeout=60).run()
    page.button("walkthrough-lesson-lying").click().run()
    assert page.session_state["walkthrough-case-lying"] == "truth"


def test_a_rule_about_someone_who_has_left_is_dropped_by_a_click():
    texts = {
        "applicants": "name,preferences\nAna,Kite > Loom\nJun,Kite > Loom",
        "places": "name,capacity\nKite,2\nLoom,2",
        "rules": "rule,who\napart,Ana; Jun\ntogether,Ana; Emil",
    }
    page = page_of("one-sided", texts)
    (drop,) = (button for button in page.button if button.label == "Drop the rule in row 3")
    assert "2 of 2 applicants placed: 1 first choice" in text_of(drop.click().run())
