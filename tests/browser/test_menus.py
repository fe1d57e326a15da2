def test_a_limit_on_length_is_kept_or_the_goal_says_that_it_cannot_be(visitor):
    visitor.open("menus").sees("Where requests go to waste").fill("Longest menu allowed", 1)
    assert visitor.figure("Mean menu length") == "1.00"
    visitor.choose("Goal", "Show everybody everything (does not fit)")
    visitor.sees("menus long enough for every supplier")
