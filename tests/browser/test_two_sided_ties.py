def test_ties_show_the_search_its_cost_and_why_nothing_is_super_stable(visitor):
    visitor.open("two-sided").choose("Sample", "Placements with ties")
    visitor.sees("14 of 14 applicants placed").sees("No stable matching places more.")
    visitor.sees("it may reward misreporting").sees("Best so far")

    visitor.page.get_by_text("Offer all").click()
    visitor.settle().choose("Goal", "Stable however ties are broken").sees("It comes down to a tie")
    assert "What the ties decided" not in visitor.text()


def test_a_minimum_is_kept_with_ties_and_named_as_the_cause(visitor, tmp_path):
    tables = {
        "applicants.csv": "name,preferences\nAna,North > East\nBen,North\n",
        "places.csv": "name,capacity,minimum,preferences\nNorth,1,0,Ana = Ben\nEast,1,1,Ana\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, "utf-8")
    visitor.open("two-sided").upload(*(tmp_path / name for name in tables))
    visitor.sees("2 of 2 applicants placed").sees("proved best for this goal")
    visitor.page.locator(".st-key-summary").get_by_test_id("stTooltipIcon").last.hover()
    visitor.sees("What is proved: It is stable, and no stable")
    visitor.tab("Why?").sees("East's minimum decided")
