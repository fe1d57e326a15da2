from tests.support import tutorials


def test_the_tutorial_from_a_linked_lesson_to_a_chosen_stable_matching(visitor):
    list(tutorials.presenter_plays_a_lesson(visitor))


def test_a_typed_market_is_walked_through_and_its_names_stay_text(visitor):
    visitor.open("walkthrough?lesson=own&case=top-trading-cycles")
    visitor.fill("Applicants", "name,preferences\n**Zed**,Nroth").sees('Did you mean "North"?')
    visitor.fill("Places", "name,preferences\nNroth,**Zed**").click("Forward")
    visitor.sees("**Zed** points to Nroth, and Nroth points back to **Zed**")
