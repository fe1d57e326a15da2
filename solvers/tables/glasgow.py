"""The numeric text of the Glasgow tools and algmatch to tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.tables.limits import MOST_FAULTS, MOST_PAIRS, refuse_over
from solvers.tables.notation import list_text

_SIZES = re.compile(r"\s*[0-9]{1,9}(?:[ \t]+[0-9]{1,9}){0,2}[ \t]*[\r\n]")
_FOREIGN = re.compile(r"[^0-9\s():]")
_TIER = re.compile(r"\(([^()]*)\)|([0-9]+)|([()])")
_ID = re.compile(r"([0-9]+) *:?")
_MARKED_CAPACITY = re.compile(r"[0-9]+ *: *[0-9]+ *:")


@dataclass(frozen=True)
class _Agent:
    """`tiers` is all that follows the id, a capacity included."""

    line: int
    id: str
    tiers: list[list[str]]
    starts_with_number: bool
    marks_capacity: bool


def is_glasgow(text: str, headless: bool = False) -> bool:
    """In a file that is said to be `headless`, even two rows of equal length are a matrix."""
    if not _SIZES.match(text) or _FOREIGN.search(text):
        return False
    sizes, lines = _parts(text)
    even = all(len(line.split()) == len(sizes) for _, line in lines)
    matrix = even and (headless or len(lines) > 2)
    return sum(sizes) == len(lines) or (not matrix and any(" " in line for _, line in lines))


def glasgow_tables(
    name: str, text: str, notes: Sequence[str], capacities: bool | None = None
) -> list[Table]:
    """One table for roommates, two for a market, and three if there are supervisors."""
    refuse_over(2 * MOST_PAIRS, text.count(" "), "numbers", name)
    sizes, lines = _parts(text)
    if sum(sizes) != len(lines):
        message = f"The sizes at the top add up to {sum(sizes):,}, but {len(lines):,} lines follow."
        raise InputError(Fault(message, name, 1))
    agents = _agents(name, lines)
    first, *others = (agents[a:b] for a, b in pairwise([0, *accumulate(sizes)]))
    tables = [_table(name, "applicants", first, (), notes)]
    if len(others) == 2:
        tables.append(_table(name, "places", others[0], ("capacity", "supervisor")))
        tables.append(_table(name, "supervisors", others[1], ("capacity",)))
    elif others:
        if capacities is None:
            capacities = _has_capacities(name, first, others[0])
        tables.append(_table(name, "places", others[0], ("capacity",) * capacities))
    return tables


def _parts(text: str) -> tuple[list[int], list[tuple[int, str]]]:
    """The sides' sizes, and the other lines with their numbers."""
    lines = [(row, line.strip()) for row, line in enumerate(text.splitlines(), 1) if line.strip()]
    top = [line for _, line in lines[:3]]
    if len(top) == 3 and top[0] == "0" and all(line.isdigit() and len(line) < 10 for line in top):
        return [int(top[1]), int(top[2])], lines[3:]
    return [int(size) for size in top[0].split()], lines[1:]


def _agents(name: str, lines: list[tuple[int, str]]) -> list[_Agent]:
    agents, faults = [], []
    for row, line in lines:
        id = _ID.match(line)
        found = _TIER.findall(line, id.end()) if id else []
        if not id or any(stray for _, _, stray in found):
            message = "The round brackets do not pair up." if id else "A line starts with an id."
            faults.append(Fault(message, name, row))
            continue
        tiers = [(tied or single).replace(":", " ").split() for tied, single, _ in found]
        marked = bool(_MARKED_CAPACITY.match(line))
        agents.append(_Agent(row, id[1], tiers, bool(found and found[0][1]), marked))
    if faults:
        raise InputError(*faults[:MOST_FAULTS])
    return agents


def _has_capacities(name: str, applicants: list[_Agent], places: list[_Agent]) -> bool:
    """Whether the number after a place's id is its capacity: the reading that makes sense."""
    if not all(place.starts_with_number for place in places):
        return False
    if all(place.marks_capacity for place in places):
        return True
    ids = {applicant.id for applicant in applicants}
    asked = {(a.id, place) for a in applicants for tier in a.tiers for place in tier}
    whole = [(a, place.id) for place in places for tier in place.tiers for a in tier]
    if len(set(whole)) < len(whole) or any(p.tiers[0][0] not in ids for p in places):
        return True
    shorter = {(a, place.id) for place in places for tier in place.tiers[1:] for a in tier}
    fits_with, fits_without = shorter == asked or not shorter, set(whole) == asked
    if fits_with != fits_without:
        return fits_with
    message = "It is not clear whether the number after a place's id is its capacity."
    line, choices = places[0].line, ("yes", "no")
    raise InputError(Fault(message, name, line, parameter="with_capacities", choices=choices))


def _table(
    name: str, role: str, agents: list[_Agent], columns: tuple[str, ...], notes: Sequence[str] = ()
) -> Table:
    """`columns` are the numbers that come between an id and its list."""
    rows = []
    for agent in agents:
        leading = [" ".join(tier) for tier in agent.tiers[: len(columns)]]
        leading += [""] * (len(columns) - len(leading))
        rows.append([agent.id, *leading, list_text(agent.tiers[len(columns) :])])
    header = ("name", *columns, "preferences")
    if role != "applicants" and not any(row[-1] for row in rows):
        header, rows = header[:-1], [row[:-1] for row in rows]
    return Table(f"{name}: {role}", header, rows, [agent.line for agent in agents], tuple(notes))
