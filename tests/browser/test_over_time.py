"""What is special to the pages of rentals, reusable resources and arrivals."""


def slide(visitor, key):
    visitor.page.get_by_test_id("stMain").get_by_role("slider").first.press(key)
    return visitor.settle()


def test_the_slider_goes_back_to_a_match_that_was_only_pencilled_in(visitor):
    visitor.open("arrivals").choose("Sample", "Three workers, two days").tab("Graph")
    visitor.sees("Dashed: 1 pair")
    slide(visitor, "ArrowLeft").sees("Waiting for a final answer: m1.")


def test_the_hard_order_halves_greedy_and_the_slider_keeps_clock_time(visitor):
    visitor.open("reusable").choose("Sample", "A hard order of requests")
    assert visitor.choose("Goal", "Best reward first").figure("Share of the bound") == "50%"
    slide(visitor.tab("Graph").sees("up to 09:40"), "ArrowRight").sees("up to 09:45")


def test_subscribers_get_the_worst_served_chart_and_a_slider_of_days(visitor):
    visitor.open("rental").choose("Sample", "A film subscription").tab("Graph").sees("Day 15:")
    slide(visitor, "ArrowRight").sees("Day 16:")
    visitor.tab("Compare").sees("The 50 customers with most skips").sees("with 95% intervals")
