"""The contract that every problem keeps, so that the command and the workbench can serve it."""

import inspect
import json
from contextlib import suppress
from dataclasses import replace

import pytest

import solvers
from sample_data import samples
from solvers.api.loading import load_with, loading_parameters
from solvers.catalog import PROBLEM_IDS, find_problem
from tests.support.results import assert_same_assignment

SAMPLES = [sample for id in PROBLEM_IDS for sample in samples(id)]
each_problem = pytest.mark.parametrize("id", PROBLEM_IDS)


def load(sample):
    return load_with(sample.problem, [sample.folder], sample.parameters)


@each_problem
def test_every_algorithm_has_a_docstring_that_goes_beyond_its_summary(id):
    for algorithm in find_problem(id).algorithms.values():
        assert "\n\n" in (inspect.getdoc(algorithm.function) or ""), algorithm.id


@each_problem
def test_a_seed_fixes_the_generated_instance(id):
    first, again, other = (solvers.generate(id, seed=seed).instance for seed in (1, 1, 2))
    assert first == again
    assert first != other


@each_problem
def test_a_written_instance_reads_back_equal(id):
    dataset = solvers.generate(id, seed=3)
    assert solvers.load(id, *dataset.tables()).instance == dataset.instance


@each_problem
def test_declarations_are_whole_and_unambiguous(id):
    problem = find_problem(id)
    shared = [p.name for p in (*loading_parameters(problem), *problem.audit_parameters)]
    titles = [algorithm.title for algorithm in problem.algorithms.values()]
    assert len(set(titles)) == len(titles)
    assert sum(metric.headline for metric in problem.metrics) >= 3
    assert samples(id)
    for algorithm in problem.algorithms.values():
        assert set(algorithm.guarantees) <= set(problem.guarantees)
        names = [*shared, "seed", "time_limit", *(p.name for p in algorithm.parameters)]
        assert len(set(names)) == len(names)


@each_problem
def test_every_algorithm_fits_a_sample(id):
    instances = [load(sample).instance for sample in samples(id)]
    algorithms = find_problem(id).algorithms.values()
    assert [a.id for a in algorithms if all(a.misfit(each) for each in instances)] == []


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.id)
def test_results_on_a_sample_are_json_and_read_back_into_check(sample):
    assert "made up" in sample.about.lower() or "paper" in sample.about.lower()
    dataset = load(sample)
    declared = {metric.id for metric in dataset.problem.metrics}
    for result in solvers.compare(dataset, time_limit=1):
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"]
        assert set(result.metrics) <= declared
        if result.solution is not None:
            checked = solvers.check(dataset, result.listing())
            assert checked.status == "feasible", result.algorithm
            assert_same_assignment(checked, result)


# Here a sample's first row names others, or is part of a whole, so alone it is a mistake.
NEED_MORE_THAN_A_ROW = {"roommates", "reusable", "trios", "uncertain"}


@pytest.mark.parametrize("rows", [0, 1])
@each_problem
def test_empty_and_tiny_tables_are_answered_unless_they_are_mistaken(id, rows):
    first, *others = load(samples(id)[0]).tables()
    datasets = []
    for rest in (others, [replace(table, rows=table.rows[:rows]) for table in others], []):
        with suppress(solvers.InputError):
            datasets.append(solvers.load(id, replace(first, rows=first.rows[:rows]), *rest))
    assert bool(datasets) == (rows == 0 or id not in NEED_MORE_THAN_A_ROW)
    for dataset in datasets:
        results = solvers.compare(dataset, time_limit=1)
        assert dataset.problem.default_algorithm(dataset.instance) in [r.algorithm for r in results]
        for result in results:
            assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"]
