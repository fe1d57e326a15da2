import csv

from solvers.experiments import Experiment


def test_an_experiment_runs_and_the_page_writes_its_file_and_its_table(visitor):
    visitor.open("experiments").fill("Cases at each setting", 2)
    visitor.fill("Values: choices an applicant lists", "2, none").sees("must be a whole number")
    visitor.fill("Values: choices an applicant lists", "2, 4").click("Run")
    visitor.sees("Results: 4 of 4 instances").sees("95% confidence intervals")
    experiment = Experiment.from_toml(visitor.download("Download its file"), "experiment.toml")
    rows = list(csv.DictReader(visitor.download("Download CSV").decode("utf-8-sig").splitlines()))
    assert experiment.sweep == {"list_length": (2, 4)}
    assert [row["experiment"] for row in rows] == [experiment.fingerprint] * 12


def test_partial_results_show_while_it_runs_and_stay_after_cancel(visitor):
    visitor.open("experiments").fill("Cases at each setting", 1000)
    visitor.page.get_by_role("button", name="Run", exact=True).click()
    visitor.sees("cases done").sees("95% confidence intervals")
    visitor.page.get_by_role("button", name="Cancel").click()
    visitor.sees("Cancelled").sees("of 6,000 instances so far")
