import pytest

import solvers
from solvers import InputError
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.experiments import Experiment, find_experiment, presets
from solvers.experiments.cells import run_task
from solvers.experiments.design import Cell, parameters_for, suggested_values
from solvers.experiments.running import task_of
from tests.experiments.support import SMALL, in_this_process


def test_an_experiment_reads_back_from_its_file():
    assert Experiment.from_toml(SMALL.to_toml().encode(), "small.toml") == SMALL


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("replicate = 3", 'no key "replicate".*Did you mean "replicates"'),
        ("replicates = 0", "at least 1"),
        ("sweep = 3", '"sweep" must be a table'),
        ("measures = ['matchd']", 'Did you mean "matched"'),
        ("[sweep]\nskew = 1", "needs a list"),
        ("[sweep]\nskew = [1, 9]\nplaces = ['a']", "(?s)at most 3.*a whole number"),
        ("[fixed]\nskw = 1", 'Did you mean "skew"'),
        ("[fixed]\nskew = 1\n[sweep]\nskew = [1]", "both fixed and swept"),
        ("replicates = 200000\n[sweep]\nskew = [1, 2]", "the limit is"),
        ("= =", "not a TOML file"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(text, message):
    with pytest.raises(InputError, match=message) as caught:
        Experiment.from_toml(
            f"problem = 'two-sided'\nalgorithms = ['boston']\n{text}".encode(), "my.toml"
        )
    assert {fault.file for fault in caught.value.faults} == {"my.toml"}


def test_a_row_can_be_made_again_from_its_seed():
    for row in in_this_process(SMALL).rows()[-4:]:
        swept = {name: row[name] for name in SMALL.sweep}
        dataset = solvers.generate("two-sided", seed=row["seed"], applicants=12, **swept)
        result = solvers.solve(dataset, row["algorithm"], seed=row["seed"])
        assert result.metrics["mean_rank"] == row["mean_rank"]


def test_a_seed_depends_on_what_is_generated_and_on_nothing_else():
    assert len({SMALL.seed_of(cell) for cell in SMALL.cells()}) == 12
    assert SMALL.changed(seed=1).seed_of(Cell(1, 1)) != SMALL.seed_of(Cell(1, 1))
    fewer = SMALL.changed(algorithms=["boston"], sweep={"list_length": [3], "skew": [1.5]})
    assert fewer.seed_of(Cell(1, 2)) == SMALL.seed_of(Cell(4, 2))
    audited = SMALL.changed(sweep={"stability": ["weak", "super"]})
    assert audited.seed_of(Cell(1, 1)) == audited.seed_of(Cell(2, 1))


def test_an_algorithms_parameter_can_be_swept():
    swept = Experiment.of(
        problem="trios",
        algorithms=["local-search", "amsm"],
        fixed={"size": 8},
        sweep={"steps": [0, 5000]},
    )
    means = in_this_process(swept).estimates("blocking_triples")
    assert means[1, "amsm"] == means[2, "amsm"] == means[1, "local-search"]
    assert means[2, "local-search"].mean < means[1, "local-search"].mean


def test_a_readers_parameter_can_be_swept():
    swept = Experiment.of(
        problem="rota", algorithms=["most-days"], replicates=3, sweep={"need_threshold": [2, 5]}
    )
    means = in_this_process(swept).estimates("days_filled")
    assert means[1, "most-days"].mean < means[2, "most-days"].mean


def test_a_failed_or_unfit_run_is_recorded_and_the_rest_go_on():
    results = in_this_process(
        Experiment.of(
            problem="trios",
            algorithms=["amsm", "asa"],
            replicates=1,
            fixed={"tastes": "cycle", "size": 2},
            sweep={"grouping": ["one-group", "three-sided"]},
        )
    )
    statuses = [row["status"] for row in results.rows()]
    assert statuses == ["failed", "failed", "feasible", "does_not_fit"]
    assert "needs three sides" in results.warnings()[0]


def test_the_summary_has_students_interval():
    results = in_this_process(SMALL)
    for value, cell in zip((1, 2, 3), sorted(results.cells), strict=False):
        results.cells[cell][0]["matched"] = value
    assert results.summary().rows[0][:5] == ["1", "0", "applicant-optimal", "3", "2.00 ± 2.48"]
    series = results.series("matched", "skew", {"list_length": 1})["applicant-optimal"]
    assert [setting for setting, _ in series] == [0, 1.5]
    assert series[0][1].mean == 2


@pytest.mark.parametrize("id", PROBLEM_IDS)
def test_every_problem_runs_and_every_suggested_value_is_allowed(id):
    problem = find_problem(id)
    for parameter in parameters_for(problem, list(problem.algorithms)):
        assert [parameter.parse(v) for v in suggested_values(parameter)] == suggested_values(
            parameter
        )
    usual = problem.default_algorithm(solvers.generate(id).instance)
    experiment = Experiment.of(problem=id, algorithms=[usual], replicates=1, time_limit=0.3)
    results = in_this_process(experiment)
    assert [row["error"] for row in results.rows()] == [None]
    assert tuple(results.rows()[0]) == results.columns


@pytest.mark.parametrize("id", presets())
def test_a_preset_is_valid_and_its_first_cell_runs(id):
    experiment = find_experiment(id).changed(time_limit=0.3)
    assert experiment.about and experiment.sweep
    rows = run_task(task_of(experiment, Cell(1, 1)))
    assert [row.get("error") for row in rows] == [None] * len(experiment.algorithms)
    assert any(row["measures"].get(experiment.measures[0]) is not None for row in rows)
