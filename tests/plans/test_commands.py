"""`matchboard plans`, and the server that it shares a store with."""

import http.client
import json
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

import solvers
from dashboard.plans import Store
from sample_data import samples
from solvers.api import load_with
from solvers.tables import read_workspace
from tests.support import ROOT
from tests.support.browser import free_port, serving
from tests.support.rounds import lists_of, request

PROJECTS = ROOT / "sample_data" / "student-projects"


@pytest.fixture
def plans(command, tmp_path, monkeypatch):
    monkeypatch.setenv("MATCHBOARD_DATA", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        ran = command("plans", *arguments)
        assert ran.code == 0, ran.err
        return json.loads(ran.out) if "json" in arguments else ran.out

    return run


def test_add_list_export_back_up_and_delete(plans, command, tmp_path):
    added = plans("add", "one-sided", PROJECTS, "--name", "Spring", "--format", "json")
    assert added["path"].startswith("/one-sided?plan=")
    assert (added["answer_path"], plans("list", "--format", "json")) == (None, [added])
    plans("export", added["id"], "-o", "out.matchboard")
    exported, original = (solvers.load("one-sided", path) for path in ("out.matchboard", PROJECTS))
    assert exported.instance == original.instance

    (tmp_path / "restored").mkdir()
    plans("backup", "-o", "restored/plans.sqlite")
    refused = command("plans", "backup", "-o", "out.matchboard")
    assert (refused.code, "Name a new file" in refused.err) == (2, True)
    plans("delete", added["id"])
    assert "no plans" in plans("list")
    assert command("plans", "delete", added["id"]).err.startswith("There is no plan")
    assert added["id"] in plans("list", "--data-dir", "restored")
    assert added["id"] in command("--data-dir", "restored", "plans", "list").out


@pytest.mark.parametrize("version", [1, 2])
def test_a_workspace_becomes_a_plan_and_comes_back_whole(plans, tmp_path, version):
    path = ROOT / "tests" / "fixtures" / f"version-{version}.matchboard"
    problem = json.loads(path.read_bytes())["problem"]
    plans("export", plans("add", problem, path, "--format", "json")["id"], "-o", "out")
    before, after = (read_workspace("", p.read_bytes(), problem) for p in (path, tmp_path / "out"))
    assert after == before


@pytest.mark.parametrize(
    ("problem", "name", "text", "options"),
    [
        ("one-sided", "list.csv", "name,capacity,description\nA,2,Tall\nB,1,", [2, 1]),
        ("lottery", "places.csv", "name\nA\nB", [1, 1]),
        ("two-sided", "hospitals.csv", "name,capacity,preferences\nA,2,Al > Bo\nB,1,Bo", [2, 1]),
        ("rota", "rooms.csv", "room,seats\nA,2\nB,1", [2, 1]),
        ("roommates", "people.csv", "name\nA\nB", [1, 1]),
    ],
)
def test_the_options_alone_are_enough_to_collect(plans, tmp_path, problem, name, text, options):
    (tmp_path / name).write_text(text)
    added = plans("add", problem, name, "--collect", "--format", "json")
    form = Store(tmp_path / "data").plans.get(added["id"]).form
    assert [option[:2] for option in form["options"]] == [["A", options[0]], ["B", options[1]]]
    assert (form["options"][0][2] == "Tall") == ("Tall" in text)
    assert added["answer_path"].startswith("/answer/")


def test_bad_input_makes_no_plan(plans, command, tmp_path):
    (tmp_path / "a.csv").write_text("name,preferences\nAna,A\nAna,B")
    for arguments in [("one-sided", "a.csv"), ("trios", samples("trios")[0].folder, "--collect")]:
        assert command("plans", "add", *arguments).code == 2
    assert plans("list", "--format", "json") == []


def test_no_acknowledged_answer_is_lost_when_the_server_is_killed(plans, tmp_path):
    added = plans("add", "one-sided", PROJECTS, "--collect", "--format", "json")
    port, numbers, acknowledged = free_port(), count(), {}
    options = load_with("one-sided", [PROJECTS], {}).instance.survey.places

    def answer_until_it_dies():
        while True:
            number = next(numbers)
            fields = {"name": f"Person {number}", "choice": options[number % len(options)]}
            try:
                reply = request(port, added["answer_path"], fields)
            except (OSError, http.client.HTTPException):
                return
            assert reply.status == 303
            acknowledged[fields["name"]] = [[fields["choice"]]]

    with ThreadPoolExecutor(8) as pool, serving(data=tmp_path / "data", port=port):
        writers = [pool.submit(answer_until_it_dies) for _ in range(8)]
        while len(acknowledged) < 150 and not any(writer.done() for writer in writers):
            time.sleep(0.01)
    assert [writer.result() for writer in writers] == [None] * 8
    assert len(acknowledged) >= 150
    plans("export", added["id"], "-o", "out.matchboard")
    assert acknowledged.items() <= lists_of(solvers.load("one-sided", "out.matchboard")).items()
