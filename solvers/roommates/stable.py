"""A stable pairing, or the odd cycles that rule one out."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.roommates.audit import is_stable_partition
from solvers.roommates.exact import search_below
from solvers.roommates.instance import Group, Pairing
from solvers.roommates.pair_graph import ALONE
from solvers.roommates.partition import Partition
from solvers.roommates.search import Part, first_partition, merged, parts_of, redraw_ties


@algorithm(
    "stable",
    title="Stable, or proof that it cannot be",
    when="When only a pairing that nobody would leave will do. There may be none.",
    method="Irving's algorithm, with Tan's stable partition as the proof",
    source="Irving, 1985; Tan, 1991",
    guarantees=("stable",),
    proves=(
        "No two people would both rather share with each other. Other pairings may be stable too."
    ),
    order=20,
)
def stable(group: Group, run: Run) -> Outcome[Pairing]:
    """Find a stable pairing, or prove that there is none.

    Irving's algorithm, in Tan's form, ends with pairs, singles and odd cycles. With strict lists an
    odd cycle proves that no pairing is stable, and the time is linear in the lists. With ties it
    proves nothing, so other tie-breaks are tried and then CP-SAT, which can take exponential time.
    """
    partition = first_partition(group, run)
    mates = partition.mates()
    parts = parts_of(partition, mates, partition.in_cycles)
    if hopeless := [part for part in parts if part.floor]:
        return _none_exists(group, partition, hopeless)
    undecided = False
    for done, part in enumerate(parts):
        run.report(done / len(parts), "trying the ways to break the ties")
        redraw_ties(part, run)
        if part.blocking and search_below(part, 1, run) == "none_exists":
            return _none_exists(group, partition, [part])
        undecided |= part.blocking > 0
    if undecided:
        reason = "No stable pairing was found, but with these ties one may still exist."
        return Outcome(None, "timeout", reason=reason)
    return Outcome(partition.graph.pairing(merged(mates, parts)), "optimal", 0)


def _none_exists(group: Group, partition: Partition, parts: list[Part]) -> Outcome[Pairing]:
    people, pointing = partition.graph.people, partition.ends != ALONE
    if not is_stable_partition(group, people[pointing], people[partition.successors[pointing]]):
        raise AssertionError("stable failed its audit: the odd cycles prove nothing")
    blamed = set(np.concatenate([part.nodes for part in parts]).tolist())
    cycles = [
        [group.names[person] for person in people[cycle]]
        for cycle in sorted(partition.cycles, key=len)
        if cycle[0] in blamed
    ]
    however = ", however the ties are broken" if parts[0].graph.has_ties else ""
    more = f" (and {counted(len(cycles) - 1, 'more such cycle')})" if len(cycles) > 1 else ""
    reason = (
        f"No stable pairing exists{however}: {joined(cycles[0])} "
        f"each want the next, round an odd cycle{more}."
    )
    return Outcome(None, "none_exists", reason=reason, details={"odd_cycles": cycles})
