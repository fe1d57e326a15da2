"""Installed outside the checkout, as a user would, and then used with no network."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.support.browser import Visitor, chromium, serving
from tests.support.offline import run_offline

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
def test_with_no_network_the_command_solves_and_serves_its_samples_and_forms(home, source):
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(UV, "build", "--wheel", "--out-dir", home / "dist", ROOT, folder=home)
        (requirement,) = (home / "dist").glob("*.whl")
    install = ["pip", "install", "--python", home / ".venv", "--reinstall-package", "matchboard"]
    run(UV, *install, requirement, folder=home)
    run_offline(first_use, home)


def first_use(folder):
    home = Path(folder)
    matchboard = home / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "matchboard"
    (home / "applicants.csv").write_text("name,preferences\nAna,North\n")
    solve = ["solve", "two-sided", "applicants.csv", "--format", "json"]
    assert json.loads(run(matchboard, *solve, folder=home))["metrics"]["matched"] == 1
    (home / "places.csv").write_text("name,capacity\nNorth,1\nEast,1\n")
    add = ["plans", "add", "one-sided", "places.csv", "--collect", "--format", "json"]
    plan = json.loads(run(matchboard, *add, "--data-dir", "plans", folder=home))
    with serving([matchboard], home, data=home / "plans") as url, chromium() as browser:
        form = Visitor(browser, url)
        form.page.goto(url + plan["answer_path"])
        form.page.get_by_label("Your name").fill("Ana")
        form.page.get_by_label("1st choice").select_option("East")
        form.page.get_by_role("button").click()
        form.sees("Change my answer")
        visitor = Visitor(browser, url).open("two-sided").sees("13 of 14 applicants placed")
        visitor.page.locator(".js-plotly-plot .main-svg").first.wait_for()
    assert visitor.outside_requests == form.outside_requests == []
