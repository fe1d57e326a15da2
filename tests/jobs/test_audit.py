from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.jobs.blocking import Stability
from solvers.jobs.explain import explain_job, explain_machine
from tests.jobs.brute_force import Definitions, workload_of, workloads
from tests.support import dataset_of

SHOP = workload_of([2, 3, 1], [4, 1], [[0], [0], [1, 0]], [[0, 1, 2], []])


def check(workload, amounts):
    rows = [
        {"job": f"j{j}", "machine": f"m{m}", "amount": float(x)} for (j, m), x in amounts.items()
    ]
    return solvers.check(dataset_of("jobs", workload), rows)


@given(workload=workloads(3, 2), data=st.data())
def test_any_allocation_is_judged_as_the_definitions_do(workload, data):
    rules = Definitions(workload)
    amounts = data.draw(st.sampled_from(data.draw(st.sampled_from([rules.whole, rules.split]))()))
    result = check(workload, amounts)
    evidence = result.audit.check("stable").evidence
    found = {(int(row["applicant"][1:]), int(row["place"][1:])) for row in evidence}
    assert found == rules.blocking(amounts)
    assert result.audit.check("valid").holds == rules.relaxed(amounts)
    assert result.audit.check("unsplit").holds == (amounts in rules.whole())
    assert result.metrics["total_congestion"] == float(rules.congestion(amounts))
    assert result.metrics["size_placed"] == float(sum(amounts.values()))


def test_each_broken_rule_is_named():
    result = check(SHOP, {(0, 0): 2, (1, 0): 3, (2, 0): 1, (2, 1): 0.5})
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "j2 and m1 did not both list each other.",
        "j2 has size 1, but 1.5 is placed.",
        "m0 would be full even without the job that it likes least.",
    ]


def test_explanations_name_the_rivals_and_the_job_that_overfills():
    state = Stability(SHOP, solvers.solve(dataset_of("jobs", SHOP)).solution)
    assert explain_job(state, 2) == [
        "j2, of size 1, is not placed.",
        "m1 (rank 1) does not list j2.",
        "m0 (rank 2) is filled by jobs that it likes at least as much: j0 and j1.",
    ]
    assert "Without j1, which it likes least, it would have 2 to spare" in explain_machine(state, 0)
