"""A stable matching as a capable user would script it: `python plain_stable.py FOLDER`.

It prints the pairs as JSON, with the seconds of the solve alone. It checks and audits nothing.
"""

import csv
import heapq
import json
import sys
import time
from pathlib import Path


def main(folder: Path) -> None:
    with (folder / "applicants.csv").open(encoding="utf-8-sig", newline="") as file:
        lists = {row["name"]: row["preferences"].split(" > ") for row in csv.DictReader(file)}
    with (folder / "places.csv").open(encoding="utf-8-sig", newline="") as file:
        places = list(csv.DictReader(file))
    seats = {row["name"]: int(row["capacity"]) for row in places}
    orders = {row["name"]: row["preferences"].split(" > ") for row in places}
    started = time.process_time()
    ranks = {place: {name: at for at, name in enumerate(order)} for place, order in orders.items()}
    held: dict[str, list[tuple[int, str]]] = {place: [] for place in seats}
    untried, free = {name: iter(own) for name, own in lists.items()}, list(lists)
    while free:
        name = free.pop()
        if (place := next(untried[name], None)) is not None:
            heapq.heappush(held[place], (-ranks[place][name], name))
            if len(held[place]) > seats[place]:
                free.append(heapq.heappop(held[place])[1])
    seconds = time.process_time() - started
    rows = [{"applicant": name, "place": place} for place in held for _, name in held[place]]
    print(json.dumps({"assignment": rows, "seconds": seconds}))


if __name__ == "__main__":
    csv.field_size_limit(sys.maxsize)
    main(Path(sys.argv[1]))
