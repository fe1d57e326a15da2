def test_overfilling_is_drawn_and_is_proved_unavoidable_for_whole_jobs(visitor):
    visitor.open("jobs").sees("Over capacity").choose("Goal", "Whole jobs, no overfilling")
    visitor.sees("No stable allocation of whole jobs stays within capacity")
    visitor.choose("Goal", "Split jobs, no overfilling")
    assert visitor.figure("Total overfilling") == "0"
