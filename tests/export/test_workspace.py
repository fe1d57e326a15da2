import contextlib
import json
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core import Table
from solvers.tables import workspace as saving
from solvers.tables.workspace import Workspace, read_workspace
from tests.support import ROOT

VERSION_1 = ROOT / "tests" / "fixtures" / "version-1.matchboard"
SAVED = VERSION_1.read_bytes()


def test_version_1_opens_whole():
    workspace = read_workspace("mine", SAVED, "two-sided")
    assert workspace.tables[0].meanings == {"who": "name"}
    before, after = json.loads(SAVED), json.loads(workspace.to_bytes())
    for old, new in zip(
        *([c.pop("edits"), *c.pop("tables")] for c in (before, after)), strict=True
    ):
        assert old.items() <= new.items()
    assert after == before | {"version": 2}


def test_version_2_opens_with_its_corrections_and_saves_the_same():
    path = VERSION_1.with_name("version-2.matchboard")
    assert json.loads(read_workspace("mine", path.read_bytes(), "one-sided").to_bytes()) == (
        json.loads(path.read_bytes())
    )
    assert solvers.solve(solvers.load("one-sided", path)).assignment == [
        {"applicant": "Oda", "place": "Moss", "rank": 1, "Class": "7a"},
        {"applicant": "Pim", "place": "Kelp", "rank": 1, "Class": "7b"},
    ]


def test_the_command_takes_a_workspace_with_its_settings_and_edits(command, tmp_path):
    renamed = tmp_path / "renamed.json"
    renamed.write_bytes(SAVED)
    solved = json.loads(command("solve", "two-sided", renamed, "--format", "json").out)
    assert (solved["algorithm"], solved["seed"]) == ("max-size", 7)
    assert (solved["metrics"]["empty_seats"], solved["parameters"]["stability"]) == (1, "super")
    overridden = command(
        "solve", "two-sided", VERSION_1, "-a", "boston", "--seed", 0, "--format", "json"
    )
    assert {"algorithm": "boston", "seed": 0}.items() <= json.loads(overridden.out).items()
    checked = json.loads(command("check", "two-sided", VERSION_1, "--format", "json").out)
    assert checked["assignment"] == [{"applicant": "Ana", "place": "East", "rank": 2}]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (SAVED[:300], "cut short"),
        (b"\x80\x04pickle", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (SAVED.replace(b'"version": 1', b'"version": 3'), "newer Matchboard"),
        (SAVED.replace(b'"two-sided"', b'"rota"'), "is for rota"),
        (SAVED.replace(b'["East", "2", "Ana"]', b'["East"]'), "do not match its header"),
        (SAVED.replace(b'"2", "Ana"', b'2, "Ana"'), "is not text"),
        (SAVED.replace(b'"tables"', b'"tablez"'), '"tables" is missing'),
        (SAVED.replace(b'"East"', rb'"Ea\ud800"'), r'half a character, in .*"Ea\?'),
        (SAVED.replace(b'"East"', b'"Ea\xed\xa0\x80"'), "half a character"),
        (SAVED.replace(b'"seed": 7', b'"seed": NaN'), '"settings" holds a number that is not'),
        (SAVED.replace(b'"seed": 7', b'"other": 1e999'), '"settings" holds a number that is not'),
    ],
    ids=range(12),
)
def test_a_damaged_or_newer_file_is_refused_with_the_reason(data, reason):
    with pytest.raises(solvers.InputError, match=f"mine: .*{reason}"):
        read_workspace("mine", data, "two-sided")


def test_whatever_is_saved_opens(monkeypatch):
    monkeypatch.setattr(saving, "LARGEST_BYTES", 1000)
    opened = []
    for length in range(600, 800):
        table = Table("people", ("name",), [["Z\ud800" + "e" * length]])
        try:
            data = Workspace("rota", [table]).to_bytes()
        except solvers.InputError as error:
            assert "the limit is 1,000" in str(error)
        else:
            assert read_workspace("mine", data, "rota").tables[0].rows == [["Z?" + "e" * length]]
            opened.append(len(data))
    assert max(opened) == 1000


def test_the_page_takes_the_largest_workspace():
    config = tomllib.loads((ROOT / "dashboard" / ".streamlit" / "config.toml").read_text("utf-8"))
    assert config["server"]["maxUploadSize"] * 10**6 >= saving.LARGEST_BYTES


@given(st.integers(0, len(SAVED) - 1), st.binary(max_size=2))
def test_any_damage_gives_data_or_an_input_error(tmp_path_factory, position, noise):
    path = tmp_path_factory.getbasetemp() / "damaged.matchboard"
    path.write_bytes(SAVED[:position] + noise + SAVED[position + 1 :])
    with contextlib.suppress(solvers.InputError):
        assert solvers.load("two-sided", path).instance.survey.applicants
