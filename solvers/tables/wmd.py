"""PrefLib's .wmd files, which hold a kidney exchange's graph, to tables."""

import re
from collections.abc import Sequence

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.tables.limits import MOST_FAULTS, MOST_PAIRS, refuse_over
from solvers.tables.preflib import alternative_names

SUFFIX = ".wmd"

_SIGNATURE = re.compile(r"^# *DATA TYPE *: *wmd", re.M)
_ARC = re.compile(r"([0-9]{1,9}) *, *([0-9]{1,9}) *, *([^,\s]+)")
_EDGES = re.compile(r"^# *NUMBER EDGES *: *([0-9]{1,18})", re.M)
_ALTRUIST = re.compile(r"alt(ru|ur)ist", re.I)  # PrefLib's own files spell it "Alturist".


def is_wmd(name: str, text: str) -> bool:
    return name.lower().endswith(SUFFIX) or bool(_SIGNATURE.search(text[:4096]))


def wmd_tables(name: str, text: str, notes: Sequence[str]) -> list[Table]:
    """The arcs and the donors. A vertex's number names its donor, and its patient if it has one."""
    refuse_over(MOST_PAIRS, text.count("\n"), "arcs", name)
    lines = [line.strip() for line in text.splitlines()]
    vertices = alternative_names(name, text, lines)
    altruists = {number for number, title in vertices.items() if _ALTRUIST.match(title)}
    faults: list[Fault] = []
    rows, numbers, count = [], [], 0
    for row, line in enumerate(lines, 1):
        if not line or line.startswith("#") or len(faults) == MOST_FAULTS:
            continue
        count += 1
        if not (arc := _ARC.fullmatch(line)):
            faults.append(
                Fault('A line must be two vertices and a weight, as in "1,5,1.0".', name, row)
            )
        # Such an arc is there only to close a chain into a cycle.
        elif not (arc[2] in altruists and re.fullmatch(r"0+\.?0*", arc[3])):
            rows.append(list(arc.groups()))
            numbers.append(row)
    if faults:
        raise InputError(*faults)
    if (stated := _EDGES.search(text)) and int(stated[1]) != count:
        notes = [*notes, f"The header counts {int(stated[1]):,} arcs; there are {count:,}."]
    donors = [[number, "" if number in altruists else number] for number in vertices]
    header = ("donor", "patient", "weight")
    return [
        Table(name, header, rows, numbers, tuple(notes), role="compatibility", decimal="point"),
        Table(f"{name}: donors", header[:2], donors, role="donors"),
    ]
