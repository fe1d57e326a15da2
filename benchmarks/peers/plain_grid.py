"""The heaviest assignment of a grid of scores: `python plain_grid.py FOLDER scipy|lap`.

It prints the pairs as JSON, with the seconds of the solve alone. It checks and audits nothing.
"""

import json
import sys
import time
from pathlib import Path


def with_scipy(file: Path) -> tuple[list[tuple[str, str]], float]:
    import pandas as pd
    from scipy.optimize import linear_sum_assignment

    grid = pd.read_csv(file, index_col=0)
    started = time.process_time()
    rows, columns = linear_sum_assignment(grid.to_numpy(), maximize=True)
    seconds = time.process_time() - started
    return list(zip(grid.index[rows], grid.columns[columns], strict=True)), seconds


def with_lap(file: Path) -> tuple[list[tuple[str, str]], float]:
    import lap
    import numpy as np

    header, *lines = file.read_text("utf-8").splitlines()
    places = header.split(",")[1:]
    grid = np.loadtxt(lines, delimiter=",", usecols=range(1, len(places) + 1))
    started = time.process_time()
    _, columns, _ = lap.lapjv(-grid)
    seconds = time.process_time() - started
    names = [line.partition(",")[0] for line in lines]
    return [(name, places[at]) for name, at in zip(names, columns, strict=True)], seconds


if __name__ == "__main__":
    peer = {"scipy": with_scipy, "lap": with_lap}[sys.argv[2]]
    pairs, seconds = peer(Path(sys.argv[1], "scores.csv"))
    rows = [{"applicant": name, "place": place} for name, place in pairs]
    print(json.dumps({"assignment": rows, "seconds": seconds}))
