"""Small made-up markets, each of which makes one point."""

from dataclasses import dataclass, replace

from solvers.core import Table
from solvers.tables import tables_from_bytes

MECHANISMS = {
    "applicant-optimal": "Deferred acceptance",
    "place-optimal": "The same, places ask",
    "boston": "Boston",
    "top-trading-cycles": "Top trading cycles",
}


@dataclass(frozen=True)
class Case:
    """One run of a mechanism. `moral` is shown at its end."""

    title: str
    algorithm: str
    tables: tuple[Table, ...]
    moral: str = ""
    seed: int = 0


@dataclass(frozen=True)
class Lesson:
    """`cases` are keyed by the word for them in a link."""

    title: str
    point: str
    cases: dict[str, Case]


def tables_from_text(applicants: str, places: str) -> tuple[Table, ...]:
    texts = {"applicants": applicants, "places": places}
    return tuple(
        replace(table, role=role)
        for role, text in texts.items()
        if text.strip()
        for table in tables_from_bytes(role, text.encode())
    )


def _market(
    applicants: dict[str, str], places: dict[str, str], seats: int = 1
) -> tuple[Table, ...]:
    return (
        Table.of("applicants", ("name", "preferences"), applicants.items()),
        Table.of(
            "places",
            ("name", "capacity", "preferences"),
            ((name, seats, ranking) for name, ranking in places.items()),
        ),
    )


_NEW, _ENW = "North > East > West", "East > North > West"
_SIX = _market(
    {"Ana": _NEW, "Ben": _NEW, "Cy": _ENW, "Dee": _NEW, "Eli": _ENW, "Flo": "North > West > East"},
    {
        "North": "Cy > Dee > Flo > Ana > Ben > Eli",
        "East": "Ben > Ana > Eli > Dee > Cy > Flo",
        "West": "Ana > Ben > Cy > Dee > Eli > Flo",
    },
    seats=2,
)
_OPPOSED = _market(
    {"Ana": _NEW, "Ben": _NEW, "Cy": "East > West > North"},
    {"North": "Cy > Ben > Ana", "East": "Ben > Ana > Cy", "West": "Ana > Cy > Ben"},
)
_ONE_ORDER = dict.fromkeys(("North", "East", "West"), "Ana > Ben > Cy")
_HONEST = _market({"Ana": _NEW, "Ben": _NEW, "Cy": _ENW}, _ONE_ORDER)
_LYING = _market({"Ana": _NEW, "Ben": _ENW, "Cy": _ENW}, _ONE_ORDER)
_TIED = _market(
    {"Ana": "North = East", "Ben": "North", "Cy": "East > West"},
    {"North": "Ana > Ben", "East": "Ana > Cy", "West": "Cy"},
)
_CROSSED = _market(
    {"Ana": _ENW, "Ben": _NEW, "Cy": _NEW},
    {"North": "Ana > Cy > Ben", "East": "Ben > Ana > Cy", "West": "Ben > Ana > Cy"},
)

LESSONS = {
    "mechanisms": Lesson(
        "Three algorithms, one market",
        "The same wishes give three different matchings.",
        {
            "deferred": Case(
                "Deferred acceptance",
                "applicant-optimal",
                _SIX,
                "Whoever was turned down lost to someone whom the place prefers.",
            ),
            "boston": Case(
                "Boston",
                "boston",
                _SIX,
                "Four get a first choice, but East refused Ben, its favourite, for asking late.",
            ),
            "trading": Case(
                "Top trading cycles",
                "top-trading-cycles",
                _SIX,
                "No exchange could now help one applicant without hurting another.",
            ),
        },
    ),
    "proposer": Lesson(
        "The proposer's advantage",
        "Both results are stable, but the side that asks gets the best of them.",
        {
            "applicants": Case(
                "Applicants ask",
                "applicant-optimal",
                _OPPOSED,
                "Ben has his first choice, and Ana and Cy their second. Now let the places ask.",
            ),
            "places": Case(
                "Places ask",
                "place-optimal",
                _OPPOSED,
                "Every place has its first choice, and every applicant is worse off.",
            ),
        },
    ),
    "lying": Lesson(
        "Gaining by lying under Boston",
        "Ben really wants North, then East, then West. Should he say so?",
        {
            "truth": Case(
                "Boston, Ben is honest",
                "boston",
                _HONEST,
                "Ben gets West, his last choice: East was gone before he asked.",
            ),
            "lie": Case(
                "Boston, Ben lies",
                "boston",
                _LYING,
                "By claiming that East is his first choice Ben gets it, and honest Cy pays.",
            ),
            "deferred": Case(
                "Deferred acceptance, honest",
                "applicant-optimal",
                _HONEST,
                "Ben gets East with the truth: here no lie can help an applicant.",
            ),
        },
    ),
    "ties": Lesson(
        "Ties change the size",
        "Ana likes North and East alike. The lottery that chooses for her decides Ben's fate.",
        {
            "unlucky": Case(
                "One lottery",
                "applicant-optimal",
                _TIED,
                "Ana took North, the only place that Ben would have. Stable, with two placed.",
            ),
            "lucky": Case(
                "Another lottery",
                "applicant-optimal",
                _TIED,
                "Ana is just as content with East. Stable too, with all three placed.",
                seed=3,
            ),
        },
    ),
    "trading": Lesson(
        "Stable or efficient",
        "Sometimes the applicants can gain only if a priority is overridden.",
        {
            "stable": Case(
                "Deferred acceptance",
                "applicant-optimal",
                _CROSSED,
                "Cy gained nothing by asking North, but cost Ana and Ben their first choices.",
            ),
            "efficient": Case(
                "Top trading cycles",
                "top-trading-cycles",
                _CROSSED,
                "Ana and Ben trade up and Cy is no worse off, but Cy ranks above Ben at North.",
            ),
        },
    ),
}
