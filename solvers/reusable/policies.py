"""The online policies. None sees a request before its time, or a duration before it ends."""

from typing import Annotated

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.reusable.instance import Fleet, Loans
from solvers.reusable.replicate import Rule
from solvers.reusable.simulate import simulate

Replicates = Annotated[
    int, Option("Simulated runs", "How often the requests are played, with new luck.", 1, 100_000)
]
ExactBound = Annotated[
    bool,
    Option(
        "Solve the bound exactly at any size",
        "Otherwise thousands of requests get a quicker bound that is a little higher.",
        advanced=True,
    ),
]
Damping = Annotated[
    float,
    Option(
        "Damping",
        "With c units, the guide's shares are divided by 1 + √(damping × ln c ÷ c).",
        0,
        100,
        advanced=True,
    ),
]
_PAPER = "Goyal, Iyengar and Udwani"


@algorithm(
    "greedy",
    title="Best reward first",
    when="The simplest rule: give the best that is free, and keep nothing back.",
    method="Greedy",
    source="Gong and others, 2019",
    guarantees=("online", "never-idle", "half"),
    order=10,
)
def greedy(
    fleet: Fleet, run: Run, *, replicates: Replicates = 100, exact_bound: ExactBound = False
) -> Outcome[Loans]:
    """Offer each request the free resources that earn most now.

    On average it earns at least half of what a policy that knows all the requests could. Without
    customer choice, a replicate is one pass over the requests' lists, with a heap of the units on
    loan. The upper bound is worked out once, by a linear program or a quicker estimate.
    """
    return simulate(fleet, run, Rule.GREEDY, replicates, exact_bound)


@algorithm(
    "inventory-balancing",
    title="Spare what is running low",
    when="When later requests may need what is scarce now, and loans last about equally long.",
    method="Inventory balancing",
    source="Golrezaei, Nazerzadeh and Rusmevichientong, 2014",
    guarantees=("online", "never-idle"),
    order=20,
)
def inventory_balancing(
    fleet: Fleet, run: Run, *, replicates: Replicates = 100, exact_bound: ExactBound = False
) -> Outcome[Loans]:
    """Act as `greedy` does, but discount a resource as its units run low.

    A resource counts as its reward times 1 − exp(−free units / all units). A request is never
    refused while something useful is free. No share of the best is promised for random loan
    lengths. It costs what `greedy` does.
    """
    return simulate(fleet, run, Rule.BALANCE, replicates, exact_bound)


@algorithm(
    "rank-based",
    title="Spare what is slow to come back",
    when="The usual choice: it protects a scarce resource less if its units return quickly.",
    method="Rank-based allocation",
    source=f"{_PAPER}, 2020",
    guarantees=("online", "never-idle"),
    order=30,
)
def rank_based(
    fleet: Fleet, run: Run, *, replicates: Replicates = 100, exact_bound: ExactBound = False
) -> Outcome[Loans]:
    """Discount a resource by how deep into its stock the loans have reached.

    Units are numbered, and the highest free one is always lent. That number stands in for the count
    of free units in `inventory_balancing`, so a resource whose units return quickly is discounted
    less. A request is never refused while something useful is free. It costs what `greedy` does.
    """
    return simulate(fleet, run, Rule.RANK, replicates, exact_bound)


@algorithm(
    "fluid-guided",
    title="Follow the average case",
    when="For thousands of units: it tends to 63% of the bound or more, in any order of requests.",
    method="Randomised rounding of a fluid guide",
    source=_PAPER,
    guarantees=("online",),
    order=40,
)
def fluid_guided(
    fleet: Fleet,
    run: Run,
    *,
    replicates: Replicates = 100,
    damping: Damping = 2.0,
    exact_bound: ExactBound = False,
) -> Outcome[Loans]:
    """Follow an ideal fractional policy at random, holding a little back.

    The guide lends fractions of units, which return exactly as expected. This policy draws a
    resource by the guide's shares, reduced by `damping`, and refuses if it draws none that is free.
    As stocks grow it tends to at least 1 − 1/e of the best, but with few units it refuses often.

    The guide is worked out once. For each request it may touch every unit of the listed resources,
    and with lognormal durations their earlier loans too. Replicates then cost what `greedy`'s do.
    """
    return simulate(fleet, run, Rule.NONE, replicates, exact_bound, damping)


@algorithm(
    "fluid-fallback",
    title="Follow the average case, refuse nobody",
    when="To follow the guide with few units, where its refusals cost much. No ratio is proved.",
    method="The fluid guide, falling back on rank-based allocation",
    guarantees=("online", "never-idle"),
    order=41,
)
def fluid_fallback(
    fleet: Fleet,
    run: Run,
    *,
    replicates: Replicates = 100,
    damping: Damping = 2.0,
    exact_bound: ExactBound = False,
) -> Outcome[Loans]:
    """Act as `fluid_guided` does, but use `rank_based` wherever that would refuse.

    A request is never refused while something useful is free. No share of the best is proved. It
    costs what `fluid_guided` does.
    """
    return simulate(fleet, run, Rule.RANK, replicates, exact_bound, damping)
