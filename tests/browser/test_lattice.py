from tests.support import SHARED, needs_shared


@needs_shared
def test_student_project_allocation_is_solved_and_explained(visitor):
    visitor.open("two-sided").upload(*(SHARED / "data" / "project-allocation").glob("*.csv"))
    visitor.sees("26 supervisors")
    assert (visitor.figure("Applicants placed"), visitor.figure("Blocking pairs")) == ("93", "0")
    visitor.tab("Why?").sees("in every stable matching")
