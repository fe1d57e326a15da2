import json
import re
import shlex
import socket
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer

import solvers
from dashboard.cli import app
from tests.support import ROOT, matchboard

RESIDENCY = ROOT / "sample_data" / "residency"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "a.csv").write_text("name,preferences\nAna,North > East\nZoë,North\n", "utf-8")
    (tmp_path / "b.csv").write_text("name,preferences\nNorth,Ana > Zoë\nEast,Ana\n", "utf-8")
    return tmp_path / "a.csv", tmp_path / "b.csv"


def test_solve_prints_the_promised_json(command, files):
    ran = command("solve", "two-sided", *files, "--format", "json", "--seed", 4)
    result = json.loads(ran.out)
    promised = {"problem": "two-sided", "algorithm": "applicant-optimal", "status": "optimal"}
    promised |= {"seed": 4, "bound": None, "warnings": []}
    promised["assignment"] = [{"applicant": "Ana", "place": "North", "rank": 1}]
    assert ran.code == 0
    assert promised.items() <= result.items()
    assert {"matched": 1, "blocking_pairs": 0}.items() <= result["metrics"].items()
    assert result["seconds"] >= 0


def test_csv_lists_the_unmatched(command, files):
    ran = command("solve", "two-sided", *files, "--format", "csv")
    assert ran.out == "applicant,place,rank\nAna,North,1\nZoë,,\n"


def test_compare_gives_a_list_in_the_order_asked(command, files):
    ran = command(
        "compare", "two-sided", *files, "-a", "max-size", "-a", "boston", "--format", "json"
    )
    found = [(each["algorithm"], each["metrics"]["matched"]) for each in json.loads(ran.out)]
    assert found == [("max-size", 2), ("boston", 1)]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_check_reads_an_export_and_exits_0_though_it_finds_faults(command, files, tmp_path, suffix):
    export = tmp_path / f"largest.{suffix}"
    command("solve", "two-sided", *files, "-a", "max-size", "-o", export)
    ran = command("check", "two-sided", *files, "--assignment", export)
    assert ran.code == 0
    assert "Ana prefers North (rank 1) to East (rank 2)" in ran.out


def test_generated_files_can_be_solved(command, tmp_path):
    sizes = ["-p", "applicants=7", "-p", "places=2", "-p", "list-length=2"]
    assert command("generate", "two-sided", "-o", tmp_path / "new", *sizes).code == 0
    assert "7 of 7 applicants placed" in command("solve", "two-sided", tmp_path / "new").out


def test_algorithms_lists_ids_and_parameters(command):
    assert "place-optimal" in command("algorithms").out
    assert "-p stability" in command("algorithms", "two-sided").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "twosided", RESIDENCY], 'Did you mean "two-sided"'),
        (["solve", "two-sided", RESIDENCY, "-a", "bostin"], 'Did you mean "boston"'),
        (["solve", "two-sided", RESIDENCY, "-p", "stabilty=weak"], 'Did you mean "stability"'),
        (["solve", "two-sided", RESIDENCY, "-p", "stability"], "NAME=VALUE"),
        (["solve", "two-sided", RESIDENCY, "--seed", "-1"], "at least 0"),
        (["solve", "two-sided", RESIDENCY, "--time-limit", "nan"], "a number"),
        (["solve", "two-sided", RESIDENCY, "--format", "xlsx"], "needs a file"),
        (["solve", "two-sided", RESIDENCY, "-o", RESIDENCY / "no" / "x.csv"], "x.csv"),
        (["solve", "two-sided", "absent.csv"], "absent.csv"),
        (["check", "two-sided", RESIDENCY], "--assignment"),
    ],
)
def test_bad_input_exits_2_with_its_cause(command, arguments, message):
    ran = command(*arguments)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_a_port_in_use_is_bad_input(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = command("--port", taken.getsockname()[1], "--no-browser")
    assert ran.code == 2
    assert "Cannot serve on 127.0.0.1" in ran.err


def test_every_command_has_an_example_that_runs(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MATCHBOARD_DATA", str(tmp_path))
    Path("study.toml").write_text('problem = "two-sided"\nalgorithms = ["boston"]')
    group = typer.main.get_command(app)
    names = ["generate", *group.commands, *(f"plans {n}" for n in group.commands["plans"].commands)]
    for name in dict.fromkeys(names):
        shown = command(*name.split(), "--help").out
        assert not re.search("<.*>|[{}]", shown), name
        lines = re.findall(rf"^ +matchboard ({name}\b.*)", shown, re.M)
        assert lines, name
        for line in lines:
            plans = json.loads(command("plans", "list", "--format", "json").out)
            ran = command(*shlex.split(line.replace("ID", plans[0]["id"]) if plans else line))
            assert ran.code == 0, (line, ran.err)


def test_a_result_leads_with_its_verdict_and_what_needs_attention(command):
    lines = command("solve", "two-sided", RESIDENCY, "-a", "boston").out.splitlines()
    assert lines[0] == "12 of 14 applicants placed, but 3 pairs would rather have each other."
    firsts = [line.partition(" ")[0] for line in lines]
    assert firsts.index("Does") < firsts.index("Nothing") < firsts.index("applicant")


def test_many_goals_are_compared_in_a_row_each(command):
    goals = ["boston", "max-size", "eadam", "median", "egalitarian", "place-optimal"]
    lines = command(
        "compare", "two-sided", RESIDENCY, *(f"-a{id}" for id in goals)
    ).out.splitlines()
    rows = [line.split() for line in lines if line.partition(" ")[0] in goals]
    assert [row[0] for row in rows] == goals
    assert rows[0][1:6] == ["First", "choices", "first", "12", "3"]


def test_a_rota_is_printed_as_a_week(command, tmp_path):
    (tmp_path / "people.csv").write_text("name,days,Mon,Tue\nAna,1,no,yes\n")
    (tmp_path / "rooms.csv").write_text("room,seats\nNook,1\n")
    rows = [line.split() for line in command("solve", "rota", tmp_path).out.splitlines()]
    assert ["Person", "Mon", "Tue", "Days"] in rows
    assert ["Ana", "·", "Nook", "1", "of", "1"] in rows


def test_help_and_the_home_page_import_no_solver():
    code = "import sys, dashboard.cli, dashboard.directory; sys.exit('solvers' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_any_name_goes_down_a_pipe_with_a_western_code_page(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    made = matchboard("generate", "two-sided", "-o", tmp_path / "李娜")
    assert (made.returncode, "李娜" in made.stdout) == (0, True)
    refused = matchboard("solve", "two-sided", tmp_path / "李娜" / "Ольга.csv")
    assert (refused.returncode, "Ольга" in refused.stderr) == (2, True)


def test_an_extreme_that_the_goal_does_not_aim_at_is_no_fault(command, tmp_path):
    values, mine = tmp_path / "values.csv", tmp_path / "mine.csv"
    values.write_text("buyer,seller,value\nAna,Barn,4\n", "utf-8")
    assert "Does not hold" not in command("solve", "payments", values).out
    checks = json.loads(command("solve", "payments", values, "--format", "json").out)["checks"]
    assert [c["id"] for c in checks if not c["holds"]] == ["buyer-optimal", "seller-optimal"]
    mine.write_text("buyer,seller,buyer_share\nAna,Barn,4\n", "utf-8")
    checked = command("check", "payments", values, "--assignment", mine).out
    assert "Does not hold: No stable shares are better for sellers" in checked


def test_amounts_are_rounded_for_the_terminal_and_names_are_not(command, tmp_path):
    values = tmp_path / "values.csv"
    values.write_text("buyer,seller,value\n1.234567,Barn,2.469134\n", "utf-8")
    printed = command("solve", "payments", values).out
    assert re.search(r"^1\.234567 +Barn +2\.4691 +1\.2346 +1\.2346$", printed, re.M)


def test_those_left_out_are_named_whichever_column_holds_them(command, tmp_path):
    swaps, values = tmp_path / "compatibility.csv", tmp_path / "values.csv"
    swaps.write_text("donor,patient\nAna,Ben\nBen,Ana\nCy,Ana\n", "utf-8")
    values.write_text("buyer,seller,value\nAna,Barn,5\nAna,Loft,8\n", "utf-8")
    assert "Nothing for Cy." in command("solve", "exchange", swaps).out
    assert "Nothing for Barn." in command("solve", "payments", values).out


def test_the_version_is_the_projects(command):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert command("--version") == (0, f"Matchboard {project['version']}\n", "")


def test_only_the_command_says_which_setting_to_type(command, tmp_path):
    (tmp_path / "applicants.csv").write_text("name,choice 1,choice 2\nA,Clay,Film\nB,Film,Clay")
    (tmp_path / "places.csv").write_text("name,minimum,capacity\nClay,2,3\nFilm,2,3")
    assert "takes nobody. Add -p may_close=true." in command("solve", "one-sided", tmp_path).out
    assert "=" not in solvers.solve(solvers.load("one-sided", tmp_path)).verdict
    closing = command("solve", "one-sided", tmp_path, "-p", "may_close=true")
    assert "2 of 2 applicants placed" in closing.out


def test_a_refusal_says_which_setting_to_type(command):
    market = ROOT / "sample_data" / "next-door"
    ran = command("solve", "two-sided", market, "-p", "stability=super")
    assert (ran.code, ran.err.endswith("Add -p stability=weak.\n")) == (2, True)


@pytest.mark.parametrize(
    ("text", "setting"),
    [
        ("name,A,B,C\nx,3,5,1\ny,2,2,4", "cells=rank"),
        ("Oda,Kelp,Moss,3\nPim,Moss,Kelp,7\nRuna,Kelp,Moss,9", "columns="),
    ],
)
def test_the_readers_questions_end_with_how_to_give_a_setting(command, tmp_path, text, setting):
    (tmp_path / "applicants.csv").write_text(text)
    first, rest = command("solve", "one-sided", tmp_path).err.split("\n", 1)
    assert setting in first
    assert "-p NAME=VALUE" in rest


def test_a_lottery_is_named_but_is_no_warning(command):
    ran = command("solve", "rota", ROOT / "sample_data" / "lab", "--seed", "7")
    assert ran.err == "Ties were broken by a lottery with seed 7.\n"


def test_a_terminal_rounds_what_an_export_keeps(command):
    arguments = "solve", "lottery", ROOT / "sample_data" / "parking-spaces"
    assert " 0.3333 " in command(*arguments).out
    assert "0.333333333333" in command(*arguments, "--format", "csv").out
