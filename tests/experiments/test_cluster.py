import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from tests.experiments.support import SMALL, in_this_process, untimed
from tests.support import ROOT

pytest.importorskip("distributed")


@pytest.fixture
def start(tmp_path):
    """Starts processes that keep to loopback, and ends each of them afterwards."""
    with ExitStack() as stack:

        def start(*arguments):
            process = subprocess.Popen(
                [sys.executable, "-m", "tests.experiments.loopback", *map(str, arguments)],
                cwd=ROOT,
                env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
                stdout=subprocess.PIPE,
                text=True,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        yield start


def wait_for_lines(path, count, command):
    while command.poll() is None and not (path.exists() and path.read_text().count("\n") > count):
        time.sleep(0.005)


def test_a_cluster_that_loses_a_worker_gives_the_same_table(start, tmp_path, capfd):
    experiment = SMALL.changed(replicates=60)
    file, output = tmp_path / "my.toml", tmp_path / "out.json"
    file.write_text(experiment.to_toml())
    scheduler = start("scheduler")
    address = scheduler.stdout.readline().strip()
    assert address.startswith("tcp://127.0.0.1:")
    workers = [start("worker", address) for _ in range(2)]
    assert all(each.stdout.readline().startswith("tcp://127.0.0.1:") for each in workers)

    command = start("experiment", file, "-o", output, "--scheduler", address)
    wait_for_lines(output, 20, command)
    workers[0].kill()
    assert output.read_text().count("\n") < 2 * experiment.cell_count
    assert command.wait(300) == 0
    assert untimed(json.loads(output.read_text())) == untimed(in_this_process(experiment).rows())
    assert workers[1].poll() is None

    # Without its scheduler the command says so, and keeps what it has.
    command = start("experiment", file, "-o", output, "--scheduler", address, "--replicates", 2000)
    wait_for_lines(output, 2 * experiment.cell_count + 20, command)
    scheduler.kill()
    assert command.wait(300) == 2
    assert "Is it still running" in capfd.readouterr().err
    assert len(json.loads(output.read_text())) > 2 * experiment.cell_count
