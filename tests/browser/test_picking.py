def test_a_policy_that_answers_a_question_can_be_replayed(visitor):
    visitor.open("picking").tab("What if").sees("it can happen that Ana gets Piano")
    visitor.page.get_by_role("button", name="Replay this order of turns").first.click()
    visitor.settle().sees("An order of turns that you type ·")
    visitor.tab("Why?").sees("Turn 1: Piano, rank 1")
