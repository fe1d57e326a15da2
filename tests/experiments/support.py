"""What the tests of experiments share."""

from solvers.experiments import Experiment, Results
from solvers.experiments.cells import run_task
from solvers.experiments.running import task_of

SMALL = Experiment.of(
    problem="two-sided",
    algorithms=["applicant-optimal", "boston"],
    replicates=3,
    fixed={"applicants": 12},
    sweep={"list_length": [1, 3], "skew": [0, 1.5]},
)


def in_this_process(experiment):
    """The results without any worker, with the cells run backwards."""
    results = Results(experiment)
    for cell in reversed(list(experiment.cells())):
        results.add(cell, run_task(task_of(experiment, cell)))
    return results


def untimed(rows):
    return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]
