"""The fewest blocking pairs, among all pairings or among the largest."""

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.roommates.augment import enlarged, pair_the_rest
from solvers.roommates.exact import search_below
from solvers.roommates.instance import Group, Pairing
from solvers.roommates.partition import Partition
from solvers.roommates.search import (
    first_partition,
    leave_one_alone,
    merged,
    parts_of,
    redraw_ties,
    strike_pairs,
)


@algorithm(
    "almost-stable",
    title="As stable as possible",
    when="The usual choice: always gives pairs, and stable ones whenever that can be done.",
    method="Irving's algorithm, local search, then exact search",
    source="After Abraham, Biró and Manlove, 2005",
    guarantees=("fewest-blocking", "maximal"),
    proves="No pairing has fewer blocking pairs. One may leave fewer people alone.",
    order=10,
)
def almost_stable(group: Group, run: Run) -> Outcome[Pairing]:
    """Find the pairing with the fewest blocking pairs, which is a stable one if any exists.

    Irving's algorithm comes first. With strict lists it settles a group that has a stable pairing,
    in time linear in the lists. Each connected part that is still blocked gets a local search, and
    then CP-SAT. That can take exponential time. If stopped, it returns its best and a lower bound.
    """
    partition = first_partition(group, run)
    return _proved(partition, _nearly_stable(partition, run), run, keep_size=False)


@algorithm(
    "most-pairs",
    title="As few people alone as possible",
    when="When rooms are short: the most pairs first, and then as stable as that allows.",
    method="Blossom algorithm, then exact search",
    source="Edmonds, 1965",
    guarantees=("largest", "fewest-blocking-of-largest"),
    proves="No pairing has more pairs, and none as large has fewer blocking pairs.",
    order=30,
)
def most_pairs(group: Group, run: Run) -> Outcome[Pairing]:
    """Make the most pairs, and among such pairings have the fewest blocking pairs.

    It starts from a nearly stable pairing, and enlarges it with one blossom search for each person
    left alone. CP-SAT then lowers the blocking pairs at that size. Only this last step can take
    exponential time. If stopped, it returns its best.
    """
    partition = first_partition(group, run)
    mates = enlarged(partition.graph, _nearly_stable(partition, run), run)
    if run.stopped:
        return Outcome(partition.graph.pairing(mates))
    outcome = _proved(partition, mates, run, keep_size=True)
    # The bound is on blocking pairs, and would be misread as one on the number of pairs.
    return Outcome(outcome.solution, outcome.status, details={"blocking_floor": outcome.bound})


def _nearly_stable(partition: Partition, run: Run) -> Ints:
    mates = pair_the_rest(partition.graph, partition.mates())
    parts = parts_of(partition, mates, partition.in_cycles)
    for done, part in enumerate(parts):
        run.report(done / len(parts), "breaking up odd cycles")
        redraw_ties(part, run)
        strike_pairs(part, run)
        leave_one_alone(part, run)
    return merged(mates, parts)


def _proved(partition: Partition, mates: Ints, run: Run, keep_size: bool) -> Outcome[Pairing]:
    """Search each part whose matching is not yet known to be its best."""
    graph = partition.graph
    parts = parts_of(partition, mates, graph.owner[::2][graph.blocking(mates)])
    for done, part in enumerate(parts):
        if part.blocking > part.floor and not run.should_stop():
            fewer = counted(part.blocking, "blocking pair")
            run.report(done / len(parts), f"looking for fewer than {fewer}")
            search_below(part, part.blocking, run, keep_size)
    proved = all(part.blocking == part.floor for part in parts)
    floor = sum(part.floor for part in parts)
    pairing = graph.pairing(merged(mates, parts))
    return Outcome(pairing, "optimal" if proved else "feasible", floor)
