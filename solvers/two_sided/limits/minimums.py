"""Meeting the places' minimums with as few blocking pairs as possible."""

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import Market, fills_alike
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.repair import Candidate, local_search
from solvers.two_sided.limits.shortfall import in_words, short_places

_MINIMUMS = Requirement("a place with a minimum", lambda market: market.survey.minimums.any())


@algorithm(
    "least-unstable",
    title="Meet the minimums",
    when="When places need a least number: stable if that can be, else as nearly as can be.",
    method="Deferred acceptance, local search, then an integer program",
    source="The problem is that of Hamada, Iwama and Miyazaki, 2016",
    guarantees=("fewest-blocking-pairs",),
    requires=(_MINIMUMS,),
    order=12,
)
def least_unstable(market: Market, run: Run) -> Outcome[Matching]:
    """NP-hard, so a search that is stopped returns its best with a lower bound."""
    stable = best_for_applicants(market, run)
    short = short_places(market, stable)
    if not short:
        return Outcome(market.matching(stable), "optimal", 0)
    filling = Filling(market, run)
    if proof := filling.impossible():
        return proof
    run.name_lottery()
    # Each missing applicant starts an alternating path of its own, on which some pair blocks.
    bound = sum(row["minimum"] - row["filled"] for row in short) if fills_alike(market) else 0
    best = local_search(filling, bound, run)
    if best.faults > bound:
        best, bound = _searched(filling, best, bound, run)
    if bound:
        which = "each" if fills_alike(market) else "the one that deferred acceptance finds"
        run.warn(
            f"No stable matching meets the minimums: {which} falls short at {in_words(short)}."
        )
    status: Status = "optimal" if best.faults == bound else "feasible"
    return Outcome(market.matching(best.held), status, bound, details={"short": short})


def _searched(filling: Filling, best: Candidate, bound: int, run: Run) -> tuple[Candidate, int]:
    from solvers.engines.programs import whole_bound
    from solvers.two_sided.limits.program import MOST_PROGRAM_PAIRS, StabilityProgram

    market, order = filling.market, filling.order
    if len(order) > MOST_PROGRAM_PAIRS:
        run.warn(
            f"With over {MOST_PROGRAM_PAIRS:,} pairs, no exact search for fewer blocking pairs "
            "is made."
        )
        return best, bound

    def report(blocking: float) -> None:
        run.report(None, f"exact search, {counted(round(blocking), 'blocking pair')} so far")

    report(best.faults)
    model = StabilityProgram(market, order, best.held, run)
    for place in dict.fromkeys(market.place[order].tolist()):
        if minimum := int(market.survey.minimums[place]):
            model.program.require(model.load(place) >= minimum)
    blocking = model.count_blocking()
    model.program.require(blocking >= bound)
    solved = model.program.solve(blocking, run, start=model.start, improved=report)
    if solved.values:
        best = min(best, Candidate.of(market, model.held(solved)), key=lambda each: each.faults)
    return best, bound if solved.bound is None else max(bound, whole_bound(solved.bound, False))
