"""Hypothesis strategies for small surveys, and their matchings by enumeration."""

from collections import Counter
from itertools import combinations, product

from hypothesis import strategies as st

from solvers.core.preferences import Preferences
from solvers.core.survey import Survey


@st.composite
def tier_lists(draw, options, ties=True, complete=False):
    order = draw(st.permutations(range(options)))
    dropped = 0 if complete else min(draw(st.integers(0, options)), draw(st.integers(0, options)))
    tiers = []
    for option in order[dropped:]:
        if tiers and ties and draw(st.booleans()):
            tiers[-1].append(option)
        else:
            tiers.append([option])
    return tiers


@st.composite
def surveys(
    draw,
    applicants=4,
    places=3,
    ties=True,
    place_ties=None,
    two_sided=True,
    complete=False,
    capacities=(1, 1, 2, 0),
    applicant_capacities=(1,),
):
    """Up to so many applicants and places, their capacities drawn from those given."""
    count = applicants - draw(st.integers(0, applicants - 1).map(lambda n: n * n // applicants))
    width = places - draw(st.integers(0, places - 1).map(lambda n: n * n // places))
    lists = [draw(tier_lists(width, ties, complete)) for _ in range(count)]
    place_ties = ties if place_ties is None else place_ties
    answers = [draw(tier_lists(count, place_ties, complete)) for _ in range(width * two_sided)]
    return Survey.of(
        [f"a{i}" for i in range(count)],
        [f"p{i}" for i in range(width)],
        Preferences.from_tiers(lists),
        Preferences.from_tiers(answers) if two_sided else None,
        [draw(st.sampled_from(capacities)) for _ in range(width)],
        applicant_capacities=[draw(st.sampled_from(applicant_capacities)) for _ in range(count)],
    )


def rank_maps(lists):
    """For each owner, a dictionary from option to rank."""
    spans = map(lists.entries, range(len(lists)))
    return [
        dict(zip(lists.options[s].tolist(), lists.ranks[s].tolist(), strict=True)) for s in spans
    ]


def size(matching):
    """The people placed, and then the pairs."""
    return len({applicant for applicant, _ in matching}), len(matching)


def all_matchings(survey):
    """Every set of acceptable (applicant, place) pairs within both sides' capacities."""
    back = survey.place_lists and rank_maps(survey.place_lists)
    bundles = []
    for a, ranks in enumerate(rank_maps(survey.applicant_lists)):
        pairs = [(a, p) for p in ranks if not back or a in back[p]]
        sizes = range(survey.applicant_capacities[a] + 1)
        bundles.append([bundle for size in sizes for bundle in combinations(pairs, size)])
    for chosen in product(*bundles):
        matching = frozenset(pair for bundle in chosen for pair in bundle)
        if all(n <= survey.capacities[p] for p, n in Counter(p for _, p in matching).items()):
            yield matching
