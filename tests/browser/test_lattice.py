from tests.support import ROOT, SHARED, needs_shared


def test_a_click_on_the_lattice_shows_that_matching_and_it_can_be_used(visitor):
    visitor.open("two-sided").upload(*(ROOT / "sample_data" / "mentors").glob("*.csv"))
    visitor.tab("Stable matchings").sees("There are 12 stable matchings")
    visitor.sees("Matching 1 is your result")
    node = visitor.page.locator(".js-plotly-plot .textpoint").get_by_text("12", exact=True)
    label = visitor.page.locator(".hoverlayer").get_by_text("Matching 12")
    # Plotly hears a click only on a point that it has seen hovered, once the chart is still.
    for _ in range(20):
        node.hover(force=True)
        visitor.page.wait_for_timeout(300)
        if label.count():
            break
    visitor.page.mouse.down()
    visitor.page.mouse.up()
    visitor.sees("Matching 12 differs from your result").settle()
    visitor.click("Use this matching").sees("Matching 12 is your result")
    assert visitor.figure("Blocking pairs") == "0"


@needs_shared
def test_student_project_allocation_is_solved_and_explained(visitor):
    visitor.open("two-sided").upload(*(SHARED / "data" / "project-allocation").glob("*.csv"))
    visitor.sees("26 supervisors")
    assert (visitor.figure("Applicants placed"), visitor.figure("Blocking pairs")) == ("93", "0")
    visitor.tab("Why?").sees("in every stable matching")
