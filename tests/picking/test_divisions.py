import random
from itertools import combinations, permutations, product

import numpy as np
import pytest

import solvers
from solvers.picking.audit import audit
from solvers.picking.draft import Draft
from tests.picking.brute_force import dataset_from
from tests.support import ROOT, table

ITEMS = ("Van", "Tent", "Map")


def test_maximin_and_its_audit_agree_with_all_splits():
    rng = random.Random(0)
    seconds = [*permutations(range(4)), *(rng.sample(range(n), n) for n in [6] * 40 + [8] * 10)]
    for second in seconds:
        items = list(range(len(second)))
        lists, facts = [items, list(second)], {}
        for mine in combinations(items, len(items) // 2):
            split = frozenset((int(item not in mine), item) for item in items)
            ranks = [[r for r, i in enumerate(lists[a]) if (a, i) in split] for a in (0, 1)]
            happy = all(np.less(*pair).all() for pair in with_the_others(ranks, len(items)))
            facts[split] = max(map(max, ranks)), happy
        depth, possible = min(d for d, _ in facts.values()), any(h for _, h in facts.values())
        dataset = dataset_from(lists)
        result = solvers.solve(dataset, "maximin")
        assert facts[frozenset(result.solution.picks)] == (depth, possible)
        assert result.audit.check("pareto-optimal").holds
        for split in rng.sample(list(facts), 4):
            told = audit(dataset.instance, Draft(sorted(split), in_order=False))
            assert told.check("maximin").holds == (facts[split][0] == depth)
            assert told.check("envy-free-if-possible").holds == (facts[split][1] == possible)


def with_the_others(ranks, count):
    """Each person's own ranks, beside their ranks of the other half."""
    return [(own, [rank for rank in range(count) if rank not in own]) for own in ranks]


def in_groups(groups, scores):
    rows = [
        f"p{a},{group},{a + 1},{','.join(map(str, own))}"
        for a, (group, own) in enumerate(zip(groups, scores, strict=True))
    ]
    text = "\n".join([f"name,group,order,{','.join(ITEMS)}", *rows])
    return solvers.load("picking", table("people", text), cells="score")


def held_by(dataset):
    held = np.zeros((3, 3), int)
    for row in solvers.solve(dataset, "shared-in-groups").assignment:
        held[int(row["applicant"][1]), ITEMS.index(row["place"])] = 1
    return held


@pytest.mark.parametrize("groups", ["ABA", "ABB", "ABC"])
def test_sharing_is_pareto_optimal_and_no_joint_lie_pays(groups):
    rng = random.Random(groups)
    every = [np.reshape(cells, (3, 3)) for cells in product((0, 1), repeat=9)]
    valid = [m for m in every if all(len({*np.compress(c, [*groups])}) < 2 for c in m.T)]
    for _ in range(4):
        # Powers of two leave no two bundles tied.
        scores = np.array(
            [[n * rng.choice((1, 1, -1)) for n in rng.sample((2, 4, 8), 3)] for _ in groups]
        )
        dataset, lots = in_groups(groups, scores), np.array([(m * scores).sum(1) for m in valid])

        def is_efficient(lot, lots=lots):
            return not ((lots >= lot).all(1) & (lots > lot).any(1)).any()

        honest = (held_by(dataset) * scores).sum(1)
        assert is_efficient(honest)
        for _ in range(8):
            liars, told = rng.sample(range(3), rng.randint(1, 3)), scores.copy()
            told[liars] = [rng.sample((-4, -2, 2, 4, 8), 3) for _ in liars]
            lot = (held_by(in_groups(groups, told)) * scores).sum(1)[liars]
            assert not ((lot >= honest[liars]).all() and (lot > honest[liars]).any())
        for held in (m for m in every if (scores[m > 0] > 0).all() and rng.random() < 0.3):
            draft = Draft(list(map(tuple, np.argwhere(held).tolist())), False, shared=True)
            found = audit(dataset.instance, draft)
            assert found.check("valid").holds == any((held == m).all() for m in valid)
            verdict = found.check("pareto-optimal").holds
            assert verdict in (None, is_efficient((held * scores).sum(1)))


def test_groups_and_order_read_back_and_leave_the_drafts_alone():
    sample = solvers.load("picking", ROOT / "sample_data" / "shared-kit")
    assert solvers.load("picking", *sample.tables()).instance == sample.instance
    more = table("people", "name,group,order,preferences\nAna,A,2,Van > Map\nBen,B,1,Van > Map")
    plain = table("people", "name,preferences\nAna,Van > Map\nBen,Van > Map")
    for seed in range(4):
        one, other = (solvers.solve(solvers.load("picking", t), seed=seed) for t in (more, plain))
        assert one.assignment == other.assignment
    shared = solvers.solve(solvers.load("picking", more), "shared-in-groups")
    assert {row["applicant"] for row in shared.assignment} == {"Ben"}


@pytest.mark.parametrize(
    "scores",
    [
        "name,Van,Map\nBen,5,-1\nAna,7,3\nCy,9,2",
        "name,item,score\nBen,Van,5\nBen,Map,-1\nAna,Van,7\nAna,Map,3\nCy,Van,9\nCy,Map,2",
    ],
)
def test_the_scores_may_be_a_table_of_their_own(scores):
    people = table("people", "name,group,order\nAna,A,2\nBen,B,1\nCy,B,3")
    dataset = solvers.load("picking", people, table("scores", scores))
    rows = solvers.solve(dataset, "shared-in-groups").assignment
    given = {(row["applicant"], row["place"]) for row in rows}
    assert given == {("Ben", "Van"), ("Cy", "Van"), ("Cy", "Map")}


def test_only_the_goals_that_ignore_groups_warn_of_them():
    people = table("people", "name,group,order,preferences\nAna,A,2,Van > Map\nBen,B,1,Van > Map")
    results = solvers.compare(
        solvers.load("picking", people), ["balanced-alternation", "shared-in-groups"]
    )
    assert ["account of the groups" in " ".join(r.warnings) for r in results] == [True, False]


def test_an_order_that_is_no_number_is_refused_with_its_row():
    text = "name,group,order,preferences\nAna,A,2,Van\nBen,B,soon,Van\nCy,B,1,Van"
    with pytest.raises(solvers.InputError) as refusal:
        solvers.load("picking", table("people", text))
    assert [(fault.row, fault.column) for fault in refusal.value.faults] == [(3, "order")]
