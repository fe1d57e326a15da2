"""Installed outside the checkout, as a user would."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.support.browser import Visitor, serving

UV = os.environ.get("UV") or shutil.which("uv") or "uv"


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("elsewhere")
    run(UV, "venv", "--python", sys.executable, folder=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_command_solves_and_serves_its_samples_and_forms(browser, home, source):
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(UV, "build", "--wheel", "--out-dir", home / "dist", ROOT, folder=home)
        (requirement,) = (home / "dist").glob("*.whl")
    install = ["pip", "install", "--python", home / ".venv", "--reinstall-package", "matchboard"]
    run(UV, *install, requirement, folder=home)
    matchboard = home / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "matchboard"

    (home / "applicants.csv").write_text("name,preferences\nAna,North\n")
    solve = ["solve", "two-sided", "applicants.csv", "--format", "json"]
    assert json.loads(run(matchboard, *solve, folder=home))["metrics"]["matched"] == 1
    (home / "places.csv").write_text("name,capacity\nNorth,1\nEast,1\n")
    add = ["plans", "add", "one-sided", "places.csv", "--collect", "--format", "json"]
    plan = json.loads(run(matchboard, *add, "--data-dir", "plans", folder=home))
    with serving([matchboard], home, data=home / "plans") as url:
        form = Visitor(browser, url)
        form.page.goto(url + plan["answer_path"])
        form.page.get_by_label("Your name").fill("Ana")
        form.page.get_by_label("1st choice").select_option("East")
        form.page.get_by_role("button").click()
        form.sees("Change my answer").context.close()
        visitor = Visitor(browser, url).open("two-sided").sees("13 of 14 applicants placed")
        visitor.context.close()
    assert visitor.outside_requests == form.outside_requests == []
