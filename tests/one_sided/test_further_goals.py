"""Setting applicants aside, costs, and teachers of two subjects."""

import random
from collections import Counter
from itertools import combinations, permutations, product

import numpy as np
import pytest

import solvers
from solvers.api import restored_result, result_bytes
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.one_sided import Pool
from solvers.one_sided.audit import audit
from solvers.one_sided.votes import Condensed
from tests.one_sided.brute_force import Enumerated
from tests.support import ROOT, dataset_of, table

SUBJECTS, SCHOOLS = ("Maths", "Art", "Latin"), ("North", "East", "West")
TEACHERS = "name,subject 1,subject 2,preferences\nAna,Maths,Art,North\nBen,Art,Latin,North"
SEATS = "school,subject,seats\nNorth,Maths,1\nNorth,Art,1\nNorth,Latin,1"


def survey_of(tiers, capacities):
    names = [f"a{a}" for a in range(len(tiers))], [f"p{p}" for p in range(len(capacities))]
    return Survey.of(*names, Preferences.from_tiers(tiers), None, capacities)


def test_the_fewest_are_set_aside_and_the_audit_counts_votes():
    counts = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        orders = [sorted(range(3), key=lambda p: p + 2 * rng.random()) for _ in range(5)]
        tiers = [[[p] for p in order[: rng.choice((1, 2, 3, 3))]] for order in orders]
        if seed % 3 == 0:
            tiers[0] = [orders[0][:2], orders[0][2:]]
        seats = [1 + (seed % 4 == 0), 1, 1]

        def without(aside, tiers=tiers, seats=seats):
            return Enumerated(survey_of([t * (a not in aside) for a, t in enumerate(tiers)], seats))

        pool = Pool(survey_of(tiers, seats))
        result = solvers.solve(dataset_of("one-sided", pool), "popular-condensed", seed=seed)
        aside = result.solution.aside
        rest, counts[len(aside)] = without(aside), counts[len(aside)] + 1
        assert frozenset(result.solution.pairs()) in rest.matchings
        assert rest.popular(frozenset(result.solution.pairs()))
        for fewer in map(without, combinations(range(5), len(aside) - 1) if len(aside) else ()):
            firsts = max(fewer.profile(m)[0] for m in fewer.matchings)
            assert not any(
                fewer.popular(m) for m in fewer.matchings if fewer.profile(m)[0] == firsts
            )
        for other in rng.sample(rest.matchings, 2):
            pairs = Matching.from_pairs(other)
            told = audit(pool, Condensed(pairs.applicants, pairs.places, aside))
            assert told.check("popular-among-the-rest").holds == rest.popular(other)
    assert counts[0] and counts[1] and counts[2]


def test_the_cheapest_is_the_cheapest_of_all_serial_dictatorships():
    for seed in range(25):
        rng = random.Random(seed)
        lists = [rng.sample(range(4), rng.randint(0, 4)) for _ in range(5)]
        seats = [rng.choice((1, 1, 1, 2, 0)) for _ in range(4)]
        cost = {(a, p): rng.randint(-8, 40) / 4 for a, own in enumerate(lists) for p in own}
        outcomes = set()
        for order in permutations(range(5)):
            pairs = []
            for a in order:
                loads = Counter(p for _, p in pairs)
                pairs += [(a, p) for p in lists[a] if loads[p] < seats[p]][:1]
            outcomes.add(frozenset(pairs))
        survey = survey_of([[[p] for p in own] for own in lists], seats)
        pool = Pool(survey, costs=np.array(list(cost.values())))
        result = solvers.solve(dataset_of("one-sided", pool), "cheapest-pareto", seed=seed)
        assert result.status == "optimal" and frozenset(result.solution.pairs()) in outcomes
        assert result.metrics["cost"] == min(sum(map(cost.get, each)) for each in outcomes)


class Staffing:
    """Six teachers, three schools and three subjects, with every placement."""

    def __init__(self, rng, common):
        self.taught = [rng.sample(range(3), 2) for _ in range(6)]
        self.lists = [rng.sample(range(3), rng.randint(1, 2)) for _ in range(6)]
        self.seats = {cell: rng.choice((1, 1, 1, 2, 0)) for cell in product(range(3), repeat=2)}
        self.rankings = [list(range(6)) if common else rng.sample(range(6), 6) for _ in range(3)]
        self.every = list(product(*([*own, None] for own in self.lists)))
        self.valid = [each for each in self.every if self.fits(each)]
        teachers = [
            f"t{t},{t},{','.join(SUBJECTS[s] for s in self.taught[t])},"
            + " > ".join(SCHOOLS[school] for school in self.lists[t])
            for t in range(6)
        ]
        schools = [
            f"{name},{' > '.join(f't{t}' for t in own)}"
            for name, own in zip(SCHOOLS, self.rankings, strict=True)
        ]
        seats = [f"{SCHOOLS[p]},{SUBJECTS[s]},{n}" for (p, s), n in self.seats.items()]
        self.dataset = solvers.load(
            "one-sided",
            table("teachers", "\n".join(["name,priority,subject 1,subject 2,schools", *teachers])),
            table("schools", "\n".join(["name,preferences", *schools])),
            table("capacities", "\n".join(["school,subject,seats", *seats])),
        )

    def holders(self, placement, school, subject):
        return [t for t, p in enumerate(placement) if p == school and subject in self.taught[t]]

    def fits(self, placement):
        return all(len(self.holders(placement, *cell)) <= n for cell, n in self.seats.items())

    def is_stable(self, placement):
        def would_take(school, teacher, subject):
            holders, rank = self.holders(placement, school, subject), self.rankings[school].index
            worse = any(rank(other) > rank(teacher) for other in holders)
            return worse or len(holders) < self.seats[school, subject]

        return not any(
            all(would_take(school, t, subject) for subject in self.taught[t])
            for t, own in enumerate(self.lists)
            for school in own[: [*own, None].index(placement[t])]
        )

    def merit(self, placement):
        ranks = [self.lists[t].index(p) for t, p in enumerate(placement) if p is not None]
        return len(ranks), -sum(ranks)

    def solved(self, goal):
        if (matching := solvers.solve(self.dataset, goal).solution) is None:
            return None
        return tuple(map(dict(matching.pairs()).get, range(6)))


def test_the_goals_for_teachers_and_their_audit_agree_with_all_placements():
    for seed in range(12):
        rng = random.Random(seed)
        case = Staffing(rng, common := seed % 4 == 0)
        best, stable = max(map(case.merit, case.valid)), list(filter(case.is_stable, case.valid))
        most, in_turn, fair = map(case.solved, (None, "teachers-in-turn", "fair"))
        assert {most, in_turn, fair} <= set(case.valid)
        assert case.merit(most) == best and case.merit(fair)[0] == best[0]
        assert 3 * case.merit(in_turn)[0] >= best[0] and (in_turn in stable or not common)
        found = case.solved("stable-teachers")
        assert found in (stable or [None])
        assert not stable or case.merit(found) == max(map(case.merit, stable))
        for each in [rng.choice(case.every), rng.choice(case.valid), *stable[:1]]:
            pairs = Matching.from_pairs((t, p) for t, p in enumerate(each) if p is not None)
            told = audit(case.dataset.instance, pairs)
            assert told.check("valid").holds == (each in case.valid)
            if each in case.valid:
                assert told.check("no-teacher-blocks").holds == (each in stable)


def test_three_teachers_in_a_ring_may_have_no_stable_placement():
    """If Cy is at North, Ben displaces her; she displaces Ana at East, and Ana displaces Ben."""
    seats = ["North,Maths,2", "North,Art,1", "North,Latin,1", *(f"East,{s},1" for s in SUBJECTS)]
    ring = "Ana,Maths,Art,East > North\nBen,Art,Latin,North\nCy,Maths,Latin,North > East"
    dataset = solvers.load(
        "one-sided",
        table("teachers", "name,subject 1,subject 2,preferences\n" + ring),
        table("schools", "name,preferences\nNorth,Ana > Ben > Cy\nEast,Cy > Ana"),
        table("capacities", "\n".join(["school,subject,seats", *seats])),
    )
    assert solvers.solve(dataset, "stable-teachers").status == "none_exists"


@pytest.mark.parametrize(
    ("sample", "goal"),
    [
        ("outvoted", "popular-condensed"),
        ("staff-flats", "cheapest-pareto"),
        ("teacher-placements", "stable-teachers"),
    ],
)
def test_a_sample_reads_back_differs_from_the_default_and_its_result_is_kept(sample, goal):
    dataset = solvers.load("one-sided", ROOT / "sample_data" / sample)
    assert solvers.load("one-sided", *dataset.tables()).instance == dataset.instance
    result = solvers.solve(dataset, goal)
    assert result.assignment != solvers.solve(dataset).assignment
    assert restored_result(dataset, result_bytes(result)).verdict == result.verdict


@pytest.mark.parametrize(
    ("name", "row", "said"),
    [
        ("teachers", "Cy,Maths,Greek,North", "no subject"),
        ("teachers", "Cy,Art,Art,North", "are the same"),
        ("teachers", "Cy,,,North", "has no subject"),
        ("capacities", "North,Art,2", "Row 3 has this"),
        ("capacities", "North,Greek,many", "not a whole number"),
        ("capacities", "North,,1", "needs a school"),
        ("costs", "Zed,North,1", "no applicant"),
        ("costs", "Ben,North,dear", "not a number"),
        ("costs", "Ana,North,2", "Row 2 has this"),
    ],
)
def test_a_bad_row_is_named(name, row, said):
    texts = {
        "teachers": TEACHERS,
        "capacities": SEATS,
        "costs": "applicant,place,cost\nAna,North,1",
    }
    texts[name] += f"\n{row}"
    with pytest.raises(solvers.InputError, match=said) as refusal:
        solvers.load("one-sided", *(table(*each) for each in texts.items()))
    assert [(f.file, f.row) for f in refusal.value.faults] == [(name, len(texts[name].split("\n")))]


def test_the_table_of_seats_needs_no_name(tmp_path):
    folder = ROOT / "sample_data" / "teacher-placements"
    for path in folder.glob("*.csv"):
        (tmp_path / path.name.replace("capacities", "data")).write_bytes(path.read_bytes())
    named, bare = (solvers.load("one-sided", each) for each in (folder, tmp_path))
    assert bare.instance == named.instance


def test_schools_that_are_only_acceptable_tie():
    teachers = table("teachers", "name,subject 1,subject 2,acceptable\nAna,Maths,Art,North; East")
    dataset = solvers.load("one-sided", teachers, table("capacities", SEATS + "\nEast,Art,1"))
    assert dataset.instance.lists.tiers(0) == [[0, 1]]


def test_a_mix_is_kept_or_refused():
    pin = table("rules", "rule,who,place\npin,Ben,North")
    dataset = solvers.load(
        "one-sided", table("teachers", TEACHERS), table("capacities", SEATS), pin
    )
    assert [row["applicant"] for row in solvers.solve(dataset).assignment] == ["Ben"]
    for goal, reason in (("most-teachers", "without rules"), ("popular", "not by subject")):
        with pytest.raises(solvers.InputError, match=reason):
            solvers.solve(dataset, goal)
