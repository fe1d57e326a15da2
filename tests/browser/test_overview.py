import solvers
from solvers.tables.export import csv_bytes


def test_from_the_overview_to_a_place_and_through_the_blocking_pairs(visitor, tmp_path):
    market = solvers.generate("two-sided", applicants=100, places=5, skew=2)
    for table in market.tables():
        (tmp_path / f"{table.name}.csv").write_bytes(csv_bytes(table))
    visitor.open("two-sided").upload(*tmp_path.glob("*.csv")).tab("Graph")
    visitor.sees("Most over-subscribed is P1")
    assert "rests on what is assumed" not in visitor.text()
    diamond = visitor.page.locator(".scatterlayer .point").first
    diamond.scroll_into_view_if_needed()
    # Plotly selects what it has hovered, and may lose that just as the pointer arrives.
    for across in (2, 4, 6):
        diamond.hover(force=True, position={"x": across, "y": 6})
        visitor.settle()
    visitor.sees("P1: first choice of")
    visitor.page.mouse.down()
    visitor.page.mouse.up()
    visitor.sees("Showing P1 and those connected").settle()

    visitor.choose("Goal", "Most applicants placed").sees("100 of 100 applicants placed, but")
    visitor.click("Step through the blocking pairs").sees("Dashed: this pair.")
