def test_reserves_couples_and_a_rule_from_sample_to_reason(visitor):
    visitor.open("two-sided").choose("Sample", "A district with reserved seats")
    visitor.sees("By kind of seat").tab("Why?").sees("Gil has rank 5, ahead of Juno, but may not")
    visitor.choose("Which seats are filled first", "The open seats")
    visitor.sees("Alder fills 5 of 5 seats, with Bea, Abel, Caio, Juno and Lark.")

    visitor.choose("Sample", "A match with couples").choose("Applicant", "Jon")
    visitor.sees("Ines and Jon are a couple. They have Mill + Ridge, and missed 2 choices.")

    visitor.choose("Sample", "Late applicants").tab("Rules").sees("Hana does not get Lakeview")
    visitor.choose("Add a rule", "Give someone a place")
    visitor.choose("Who", "Hana").choose("Place", "Lakeview").page.keyboard.press("Escape")
    visitor.click("Add the rule").sees("These rules clash").click("Drop it").sees("8 of 8")
