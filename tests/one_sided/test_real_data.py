from collections import Counter

import pytest

import solvers
from tests.support import SHARED, needs_shared

pytestmark = needs_shared
GLASGOW = SHARED / "data" / "glasgow-projects"
WPI = SHARED / "data" / "wpi-2017"


@pytest.mark.parametrize(
    ("paths", "rank_maximal", "fair"),
    [
        ([GLASGOW / "00038-00000001.soi"], [20, 9, 5, 0, 1], [17, 14, 4]),
        ([GLASGOW / "00038-00000004.soi"], [26, 4, 2, 1, 1], [22, 9, 3]),
        (
            [
                GLASGOW / "00038-00000004.soi",
                GLASGOW / "places-00038-00000004.csv",
                GLASGOW / "supervisors-00038-00000004.csv",
            ],
            [25, 4, 3, 1, 1],
            [21, 9, 4],
        ),
        ([WPI / "student_preference.csv", WPI / "project_capacity.csv"], [885, 43], [885, 43]),
        (
            [
                WPI / f"{name}.csv"
                for name in ("student_preference", "project_preference", "project_capacity")
            ],
            [885, 43],
            [885, 43],
        ),
    ],
)
def test_known_profiles(paths, rank_maximal, fair):
    results = solvers.compare(solvers.load("one-sided", *paths), ["rank-maximal", "fair"])
    assert [result.metrics["profile"] for result in results] == [rank_maximal, fair]


def test_reviewers_get_several_papers_each():
    bids = SHARED / "data" / "preflib" / "00039-00000001.cat"
    result = solvers.solve(solvers.load("one-sided", bids, applicant_capacity=6, capacity=3))
    papers = Counter(row["applicant"] for row in result.assignment)
    reviews = Counter(row["place"] for row in result.assignment)
    assert (len(papers), max(papers.values())) == (31, 6)
    assert (len(reviews), set(reviews.values())) == (54, {3})
