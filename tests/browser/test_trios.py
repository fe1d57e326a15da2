def test_a_swap_by_hand_shows_the_trios_that_then_block(visitor):
    visitor.open("trios")
    assert visitor.figure("Blocking trios") == "0"
    visitor.tab("Graph").choose("Swap", "Eli").choose("With", "Ana").click("Swap")
    assert visitor.figure("Blocking trios") != "0"
    visitor.sees("Why each trio blocks")
