"""Q-stable pairings: as much stability as a group without a stable pairing allows."""

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.run import Run
from solvers.roommates.augment import pair_the_rest
from solvers.roommates.instance import Group, Pairing
from solvers.roommates.search import first_partition


@algorithm(
    "q-stable",
    title="Keep the pairs that would last",
    when="When nothing is stable, and pairs that nobody could break up matter most.",
    method="A Q-stable pairing, along the rings of a stable partition",
    source="The idea is from Biró, Iñarra and Molis, 2015",
    guarantees=("q-stable", "maximal"),
    proves=(
        "No pairing has more pairs that nobody could break up, and none has more pairs that are "
        "stable among themselves. Another may have fewer blocking pairs."
    ),
    requires=(Requirement("lists without ties", lambda group: not group.lists.has_ties),),
    order=40,
    offered="on request",
)
def q_stable(group: Group, run: Run) -> Outcome[Pairing]:
    """Keep as many lasting pairs as possible, even where no pairing is stable.

    The result has the most pairs that nobody could break up, and the most that are stable among
    themselves. It takes the stable partition that `stable` finds, and leaves one person out of each
    odd cycle. Those who are then alone pair up where they can. After sorting, the time is linear in
    the lists.
    """
    partition = first_partition(group, run)
    if partition.cycles:
        run.name_lottery("Who is left out of an odd cycle was decided")
    mates = pair_the_rest(partition.graph, partition.mates())
    return Outcome(partition.graph.pairing(mates), "optimal")
