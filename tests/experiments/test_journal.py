import json

import pytest

from solvers import InputError
from solvers.experiments import Results
from solvers.experiments.journal import Journal
from tests.experiments.support import SMALL, in_this_process

pytestmark = pytest.mark.parametrize("as_json", [False, True])


def resumed(path, as_json, experiment=SMALL):
    journal = Journal(path, Results(experiment), as_json)
    with journal.kept():
        return journal.results


@pytest.fixture
def written(tmp_path, as_json):
    journal = Journal(tmp_path / "out", in_this_process(SMALL), as_json)
    with journal.kept():
        return journal


def test_a_finished_output_reads_back_equal(written, as_json):
    data = written.path.read_bytes()
    assert resumed(written.path, as_json).rows() == written.results.rows()
    assert written.path.read_bytes() == data
    assert not as_json or json.loads(data) == written.results.rows()


def test_an_output_cut_anywhere_keeps_its_whole_cells(written, as_json):
    data = written.path.read_bytes()
    for length in range(0, len(data) - 3, 97):
        written.path.write_bytes(data[:length])
        whole_rows = max(data[:length].count(b"\n") - 1, 0)
        assert (
            resumed(written.path, as_json).rows() == written.results.rows()[: whole_rows // 2 * 2]
        )


def test_rows_are_on_disk_before_the_run_ends(written, as_json, tmp_path):
    journal = Journal(tmp_path / "new", Results(SMALL), as_json)
    with journal.kept():
        journal.append(written.results.rows()[:2])
        written.path.write_bytes(journal.path.read_bytes())
    assert len(resumed(written.path, as_json).cells) == 1


def test_replicates_can_be_added(written, as_json):
    assert len(resumed(written.path, as_json, SMALL.changed(replicates=5)).cells) == 12


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 1},
        {"time_limit": 1},
        {"replicates": 2},
        {"algorithms": ["boston"]},
        {"fixed": {"applicants": 13}},
        {"sweep": {"skew": [0]}},
    ],
)
def test_another_experiments_output_is_refused_and_left_alone(written, as_json, change):
    data = written.path.read_bytes()
    with pytest.raises(InputError, match="Name another output"):
        resumed(written.path, as_json, SMALL.changed(**change))
    assert written.path.read_bytes() == data


@pytest.mark.parametrize("data", [b"my notes", b"a,b\n1,2\n", b"[\n1,\n2]", b"[\n1]", b"\xff\xfe"])
def test_any_other_file_is_refused(tmp_path, as_json, data):
    (tmp_path / "out").write_bytes(data)
    with pytest.raises(InputError):
        resumed(tmp_path / "out", as_json)
    assert (tmp_path / "out").read_bytes() == data
