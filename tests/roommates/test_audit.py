from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.arrays import ints
from solvers.roommates.audit import audit, is_stable_partition
from solvers.roommates.explain import cycle_steps, explain_person
from solvers.roommates.instance import Pairing
from tests.roommates.brute_force import all_pairings, blocking_counter, group_of, groups
from tests.support import dataset_of

FOUR = group_of([[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 1]])


@given(group=groups(6), data=st.data())
def test_blocking_pairs_of_any_pairing_match_the_definition(group, data):
    pairs = data.draw(st.sampled_from(all_pairings(group)))
    report = audit(group, Pairing.from_pairs(pairs))
    found = {(int(r["person"][1:]), int(r["other"][1:])) for r in report.check("stable").evidence}
    assert found == blocking_counter(group)(pairs)
    assert report.metrics["blocking_pairs"] == len(found)
    assert report.metrics["unmatched"] == len(group.names) - 2 * len(pairs)
    assert report.check("valid").holds


def test_each_broken_rule_is_named():
    pairs = [("p0", "p1"), ("p1", "p0"), ("p0", "p2"), ("p2", "p3"), ("p3", "p3")]
    rows = [{"person": one, "roommate": other} for one, other in pairs]
    result = solvers.check(dataset_of("roommates", FOUR), rows)
    assert result.status == "invalid"
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "p2 and p3 did not both list each other.",
        "p3 is paired with themselves.",
        "p0 has 2 roommates.",
        "p2 has 2 roommates.",
    ]


def test_only_a_true_partition_passes_as_proof():
    assert is_stable_partition(FOUR, ints([0, 1, 2]), ints([1, 2, 0]))
    assert not is_stable_partition(FOUR, ints([0, 1, 2]), ints([2, 0, 1]))
    assert not is_stable_partition(FOUR, ints([0, 1]), ints([1, 0]))
    assert not is_stable_partition(FOUR, ints([0, 1, 2]), ints([1, 2, 1]))


def test_an_explanation_accounts_for_everyone_ranked_higher():
    pairing = Pairing.from_pairs([(0, 3), (1, 2)])
    explanation = explain_person(FOUR, pairing, 0)
    assert explanation.summary == "p0 shares with p3, rank 3 on their list."
    assert [row["reason"] for row in explanation.passed_over] == [
        "p1 has p2 (rank 1), and prefers them to p0 (rank 2).",
        "p2 would rather share with p0 too: they are a blocking pair.",
    ]
    alone = explain_person(FOUR, Pairing.from_pairs([(0, 1)]), 2)
    assert alone.passed_over[-1]["reason"] == "p3 did not list p2."
    assert cycle_steps(FOUR, [0, 1, 2])[0]["reason"] == "p0 prefers p1 (rank 1) to p2 (rank 2)."
