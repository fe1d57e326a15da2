import solvers
from sample_data import samples


def test_the_page_draws_what_the_command_draws(visitor):
    result = solvers.solve(solvers.load("lottery", samples("lottery")[0].folder), seed=7)
    visitor.open("lottery").tab("Draw").fill("Seed of the draw", 7)
    lines = visitor.download("Download the draw").decode("utf-8-sig").splitlines()
    assert lines[1:5] == [",".join(map(str, row.values())) for row in result.details["draw"]]
