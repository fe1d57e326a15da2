from tests.support import SHARED, needs_shared, tutorials


@needs_shared
def test_reviewers_are_given_several_papers_each(visitor):
    visitor.open("one-sided").upload(SHARED / "data" / "preflib" / "00039-00000001.cat")
    visitor.fill("Places an applicant takes", 6).fill("Applicants a place takes", 3)
    visitor.sees("31 of 31 applicants placed in 162 seats")


def test_a_move_by_hand_draws_the_improving_path(visitor):
    visitor.open("one-sided").tab("Graph").choose("Move", "Amira")
    visitor.page.get_by_role("button", name="Move", exact=True).click()
    visitor.settle().sees("would help someone and hurt nobody").sees("Improving move")


def test_the_tutorial_from_choices_to_groups(visitor):
    list(tutorials.course_organiser_makes_groups(visitor))
