def test_a_linked_lesson_steps_forward_back_and_plays_to_its_point(visitor):
    visitor.open("walkthrough?lesson=lying&case=truth").sees("Step 0 of 8")
    visitor.click("Forward").sees("Round 1: Ana asks North")
    visitor.page.keyboard.press("ArrowRight")
    visitor.sees("North takes Ana for good and turns down Ben.").settle()
    assert visitor.page.locator("del").all_inner_texts() == ["North", "Ben"]
    visitor.click("Back").sees("Step 1 of 8")
    assert visitor.page.locator("del").count() == 0

    visitor.click("Boston, Ben lies").click("End").click("Back").click("Back")
    assert visitor.page.url.endswith("lesson=lying&case=lie")
    visitor.click("Play").sees("honest Cy pays").settle()
    visitor.click("Break it by hand on the two-sided page").sees("From the walkthrough")


def test_a_typed_market_is_walked_through_and_its_names_stay_text(visitor):
    visitor.open("walkthrough?lesson=own&case=top-trading-cycles")
    visitor.fill("Applicants", "name,preferences\n**Zed**,Nroth").sees('Did you mean "North"?')
    visitor.fill("Places", "name,preferences\nNroth,**Zed**").click("Forward")
    visitor.sees("**Zed** points to Nroth, and Nroth points back to **Zed**")
