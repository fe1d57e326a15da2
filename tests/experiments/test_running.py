import csv
import json
import subprocess
import sys
import threading
import time

import psutil
import pytest

from solvers.experiments import Results, run_experiment, workers
from solvers.experiments.design import Cell
from solvers.experiments.workers import Workers
from tests.experiments.support import SMALL, in_this_process, untimed
from tests.support import ROOT, matchboard

# Stands in for a worker: it answers with its process id, after running the test's own line.
STAND_IN = """
import os, pickle, sys, time
while True:
    task = pickle.load(sys.stdin.buffer)
    {}
    rows = [dict(status="feasible", measures=dict(matched=os.getpid()))] * len(task.algorithms)
    pickle.dump(rows, sys.stdout.buffer)
    sys.stdout.flush()
"""


@pytest.fixture
def stand_in(monkeypatch):
    def use(line):
        monkeypatch.setattr(workers, "_COMMAND", (sys.executable, "-c", STAND_IN.format(line)))

    return use


def test_workers_give_the_same_table_and_a_cancelled_run_goes_on_from_where_it_was():
    cancel, results, heard = threading.Event(), Results(SMALL), []
    run_experiment(results, Workers(1), cancel=cancel, finished=lambda _: cancel.set())
    assert len(results.cells) == 1
    run_experiment(results, Workers(2), finished=heard.append)
    assert len(heard) == 11
    assert untimed(results.rows()) == untimed(in_this_process(SMALL).rows())


def test_a_cell_that_kills_its_worker_once_is_tried_again(stand_in, tmp_path):
    mark = repr(str(tmp_path / "crashed"))
    stand_in(f"os.path.exists({mark}) or (os.mkdir({mark}), os._exit(9))")
    results = run_experiment(SMALL, Workers(1))
    assert (tmp_path / "crashed").exists()
    assert {row["status"] for row in results.rows()} == {"feasible"}


def test_a_cell_that_always_kills_its_worker_is_recorded_and_the_rest_go_on(stand_in):
    stand_in(f"task.seed == {SMALL.seed_of(Cell(2, 1))} and os._exit(9)")
    results = run_experiment(SMALL, Workers(1))
    failed = [row for row in results.rows() if row["status"] == "failed"]
    assert results.is_complete
    assert [(row["point"], row["replicate"]) for row in failed] == [(2, 1)] * 2
    assert "worker died twice" in failed[0]["error"]


def test_cancelling_ends_a_worker_in_the_middle_of_a_cell(stand_in):
    stand_in(f"task.seed == {SMALL.seed_of(Cell(2, 1))} and time.sleep(3600)")
    cancel = threading.Event()
    timer = threading.Timer(0.3, cancel.set)
    results = run_experiment(SMALL, Workers(1), cancel=cancel, finished=lambda _: timer.start())
    assert len(results.cells) == 1
    assert not psutil.pid_exists(results.rows()[0]["matched"])


def test_runs_that_share_workers_take_turns_on_no_more_processes(stand_in):
    stand_in("time.sleep(0.01)")
    shared, order, results = Workers(1), [], [Results(SMALL), Results(SMALL)]
    threads = [
        threading.Thread(
            target=run_experiment,
            args=(each, shared),
            kwargs={"finished": lambda _, i=i: order.append(i)},
        )
        for i, each in enumerate(results)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    (pid,) = {row["matched"] for each in results for row in each.rows()}
    assert set(order[:12]) == {0, 1}
    assert not psutil.pid_exists(pid)


def test_the_command_resumes_after_it_was_killed(tmp_path):
    experiment, file, output = (
        SMALL.changed(replicates=100),
        tmp_path / "my.toml",
        tmp_path / "out.csv",
    )
    file.write_text(experiment.to_toml())
    arguments = ["experiment", str(file), "-o", str(output), "--workers", "1"]
    with subprocess.Popen([sys.executable, "-m", "dashboard", *arguments], cwd=ROOT) as first:
        while first.poll() is None and not (output.exists() and output.read_text().count("\n") > 6):
            time.sleep(0.005)
        first.kill()
    kept = output.read_text().splitlines()[1:5]
    again = matchboard(*arguments)
    assert again.returncode == 0
    assert "Resuming" in again.stderr and "applicant-optimal" in again.stdout
    lines = output.read_text().splitlines()
    assert set(kept) <= set(lines)
    expected = in_this_process(experiment).table()
    assert untimed(csv.DictReader(lines)) == untimed(
        dict(zip(expected.header, row, strict=True)) for row in expected.rows
    )
    refused = matchboard(*arguments, "--seed", 5)
    assert (refused.returncode, "Traceback" in refused.stderr) == (2, False)


def test_the_command_runs_a_preset_to_standard_output():
    done = matchboard(
        "experiment", "stability-price", "--replicates", 1, "--workers", 1, "--format", "json"
    )
    assert len(json.loads(done.stdout)) == 18


@pytest.mark.parametrize(
    ("line", "code"), [("os._exit(3)", 1), ("task.seed % 2 and os._exit(3)", 0)]
)
def test_the_command_fails_only_if_every_run_did(stand_in, command, tmp_path, line, code):
    stand_in(line)
    (tmp_path / "small.toml").write_text(SMALL.to_toml())
    ran = command("experiment", tmp_path / "small.toml", "--format", "csv")
    assert "its worker died twice" in ran.out
    assert ran.code == code


def test_a_worker_takes_its_own_solvers_but_nothing_else_before_the_standard_library(
    tmp_path, monkeypatch
):
    installed, other = tmp_path / "site-packages", tmp_path / "other"
    (other / "solvers").mkdir(parents=True)
    installed.mkdir()
    (installed / "solvers").symlink_to(ROOT / "solvers")
    for stray in (installed / "dataclasses.py", other / "solvers" / "__init__.py"):
        stray.write_text("raise ImportError")
    worker = str(installed / "solvers" / "experiments" / "worker.py")
    monkeypatch.setattr(workers, "_COMMAND", (*workers._COMMAND[:-1], worker))
    monkeypatch.setenv("PYTHONPATH", str(other))
    rows = run_experiment(SMALL.changed(replicates=1, sweep={}), Workers(1)).rows()
    assert [row["error"] for row in rows] == [None, None]


def test_on_windows_a_worker_gets_a_process_group_and_no_session(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
        windows.setattr(subprocess, "Popen", lambda _, **options: options)
        options = workers._start()
    assert options["creationflags"] == 512
    assert "start_new_session" not in options
