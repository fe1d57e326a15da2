def test_the_slider_takes_example_3_past_where_the_pair_gains(visitor):
    visitor.open("uncertain").sees("m1 and w1 would rather sign early")
    visitor.page.get_by_role("slider", name="Probability p").press("End")
    visitor.sees("No pair is sure to gain by signing early")
    assert visitor.figure("Pairs sure to sign early") == "0"
