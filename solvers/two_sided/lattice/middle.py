"""The stable matchings that lie midway between the two sides' best."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import CLASSIC, NO_SUPERVISORS, STRICT, Market
from solvers.two_sided.lattice.counting import Census
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.limits.shortfall import unless_short


@algorithm(
    "sex-equal",
    title="Balanced between the sides",
    when="When neither side should fare better: the two sums of ranks as close as can be.",
    method="Sex-equal stable matching, by an integer program over the rotations",
    source="The problem is that of Gusfield and Irving, 1989",
    guarantees=("stable", "sex-equal"),
    requires=(STRICT, NO_SUPERVISORS, *CLASSIC),
    order=32,
)
def sex_equal(market: Market, run: Run) -> Outcome[Matching]:
    """Find the stable matching in which the two sides' sums of ranks are closest.

    It walks one path of rotations from the applicants' best matching to the places', in time linear
    in the listed pairs. If that does not settle it, an integer program with a variable for each
    rotation follows. That can take exponential time, and returns its best if stopped.
    """
    rotations = Rotations.of(market, run)
    lead = market.applicant_rank - market.place_rank
    start, changes = int(lead[rotations.first].sum()), rotations.changes(lead)
    # Every rotation raises the applicants' sum against the places', so the gap changes sign once.
    gaps = start + np.append(0, np.cumsum(changes))
    taken = np.arange(len(rotations)) < np.abs(gaps).argmin()
    proved = bool(gaps[0] >= 0 or gaps[-1] <= 0 or 0 in gaps)
    if not proved:
        taken, proved = _closest(rotations, start, changes, taken, run)
    return unless_short(market, rotations.held(taken), "optimal" if proved else "feasible")


@algorithm(
    "median",
    title="Stable, the middle way",
    when="As a compromise: everyone gets the middle one of their outcomes in all stable matchings.",
    method="Median stable matching, by counting",
    source="Teo and Sethuraman, 1998; Cheng, 2010",
    guarantees=("stable", "median"),
    requires=(STRICT, NO_SUPERVISORS, *CLASSIC),
    order=33,
)
def median(market: Market, run: Run) -> Outcome[Matching]:
    """Give each applicant the middle one of their places over all the stable matchings.

    That is itself a stable matching: it takes each rotation that more than half of the stable
    matchings take. With an even number of them, it is the median that is better for applicants.

    Counting them can take exponential time, so it gives up at 10,000 rotations or about 500,000
    states. It then warns, and returns a stable matching halfway along the rotations.
    """
    rotations = Rotations.of(market, run)
    census = Census.of(rotations, run)
    if census.is_whole:
        taken = np.array([2 * count > census.count for count in census.matchings_with()], bool)
        return unless_short(market, rotations.held(taken), "optimal")
    run.warn(
        f"The stable matchings, {census.count_in_words()}, could not all be counted. This one is "
        "half of the rotations away from each side's best, and may not be the median."
    )
    return unless_short(market, rotations.held(np.arange(len(rotations)) < len(rotations) // 2))


def _closest(
    rotations: Rotations, start: int, changes: Ints, known: Flags, run: Run
) -> tuple[Flags, bool]:
    from solvers.engines.programs import Program, total

    def gap_of(taken: Flags) -> int:
        return abs(start + int(changes[taken].sum()))

    program = Program()
    chosen = [program.variable() for _ in changes]
    for earlier, later in rotations.arcs:
        if run.should_stop():
            return known, False
        program.require(chosen[later] <= chosen[earlier])
    # Without this bound the solver would try every subset to learn that, say, an odd gap stays odd.
    step = int(np.gcd.reduce(changes))
    gap = program.variable(min(start % step, -start % step), None)
    lead = start + total(change * x for change, x in zip(changes.tolist(), chosen, strict=True))
    program.require(gap >= lead)
    program.require(gap >= -lead)
    solved = program.solve(
        gap,
        run,
        start=dict(zip([*chosen, gap], [*known.tolist(), gap_of(known)], strict=True)),
        improved=lambda value: run.report(None, f"a gap of {value:,.0f} so far"),
    )
    found = np.array([solved.chosen(x) for x in chosen]) if solved.values else known
    return min(known, found, key=gap_of), solved.status == "optimal"
