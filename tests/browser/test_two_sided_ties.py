def test_ties_show_the_search_its_cost_and_why_nothing_is_super_stable(visitor):
    visitor.open("two-sided").choose("Sample", "Placements with ties")
    visitor.sees("14 of 14 applicants placed").sees("No stable matching does better.")
    visitor.sees("it may reward misreporting").sees("Best so far")

    visitor.choose("Goal", "Stable however ties are broken").sees("It comes down to a tie")
    assert "What the ties decided" not in visitor.text()
