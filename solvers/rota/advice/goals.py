"""The three goals that count people who get all their days."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.rota.access import Rota, days_given
from solvers.rota.advice.annealing import Annealing
from solvers.rota.advice.exact import Proof
from solvers.rota.advice.offers import Offers
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import Claims
from solvers.rota.instance import Office
from solvers.rota.needs import total_cost
from solvers.rota.search.goals import serving_goal
from solvers.rota.shares import SOURCE
from solvers.rota.tidy import Tidy, plan
from solvers.rota.under_rules import under_rules
from solvers.rota.unmet import concessions_in

_EFFORT = Option(
    "Moves for each person", "Up to 500 people count. More moves may find more.", 1, 10**6, True
)
_PLAIN = Requirement(
    "a single week without rules or history, which it cannot keep; the goal advice can",
    lambda office: office.is_plain,
)
_SMALL_OFFICE = 40
_PEOPLE_COUNTED = 500
_MOVES_BEFORE_A_PROOF = 30
_MOST_MOVES_BEFORE_A_PROOF = 30_000


@algorithm(
    "most-satisfied",
    title="Most people fully served",
    when="When a part of someone's days is of little use to them.",
    method="Integer program",
    source=SOURCE,
    guarantees=("needs-met", "most-days", "most-satisfied", "most-wishes"),
    proves="No rota that meets every need and rule serves more people in full.",
    order=40,
)
def most_satisfied(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    """Give as many people as possible all their days, with nobody giving up a need.

    A quick search finds a good rota, and a flow bounds the number served. If the two differ, an
    integer program closes the gap. The seats that are left are then shared as fairly as possible.
    Under rules or over a term, CP-SAT does the search.

    The proof can take exponential time. If stopped, it returns its best rota and a bound.
    """
    return _exact(DrawnOffice.of(office, run), run, concede=False, tidy=tidy)


@algorithm(
    "advice",
    title="Advice: whom to ask for what",
    when="When people might give up a need: serves the most in full, and asks the least for it.",
    method="Integer program, started from a search",
    source=SOURCE,
    guarantees=("most-days", "best-advice", "most-wishes"),
    proves=(
        "No rota within the budgets and rules serves more people in full, or as many at a lower "
        "cost."
    ),
    order=50,
)
def advice(office: Office, run: Run, *, tidy: Tidy = True) -> Outcome[Rota]:
    """Serve the most people in full by asking some to give up a need, at the least total cost.

    Nobody is asked for more than their budget. As in `most_satisfied`, a search and then an integer
    program settle the number served. A second stage settles the cost, and the seats that are left
    are shared fairly.

    Each proof can take exponential time. If stopped, it returns its best advice and a bound.
    """
    return _exact(DrawnOffice.of(office, run), run, concede=True, tidy=tidy)


@algorithm(
    "advice-search",
    title="Advice for a large office",
    when="When exact advice takes too long: nearly as good, and usually without a proof.",
    method="Simulated annealing over pruned sets of concessions",
    source=SOURCE,
    guarantees=("most-days",),
    requires=(_PLAIN,),
    order=60,
)
def advice_search(
    office: Office, run: Run, *, effort: Annotated[int, _EFFORT] = 200, tidy: Tidy = True
) -> Outcome[Rota]:
    """Look for good advice by simulated annealing, without proving that it is the best.

    It first tries to serve more people within their budgets, and then to ask less of them. Each of
    the two stages makes `effort` moves a person, counting at most 500 people. A move mends the
    present rota instead of solving again.
    """
    draw = DrawnOffice.of(office, run)
    offers = Offers.of(draw.office, True, run)
    search = offers and Annealing.of(offers, run)
    if not offers or not search:
        return _settled(draw, None, run, tidy)
    moves = effort * min(len(offers.each), _PEOPLE_COUNTED)
    search.serve_more(moves)
    search.ask_less(moves)
    return _settled(draw, Proof(offers, search.compromise(), run), run, tidy)


def prove_count(
    office: Office, run: Run, concede: bool = True
) -> tuple[Proof, Annealing | None] | None:
    """The first stage of the exact method. None if the run was stopped before it had an answer."""
    if not (offers := Offers.of(office, concede, run)):
        return None
    # The program settles a small office sooner than the search can be compiled.
    search = Annealing.of(offers, run) if len(offers.each) > _SMALL_OFFICE else None
    if search:
        search.serve_more(_opening_moves(office))
    proof = Proof(offers, search.compromise() if search else offers.greedy_compromise(), run)
    proof.prove_count()
    return proof, search


def _opening_moves(office: Office) -> int:
    return min(_MOVES_BEFORE_A_PROOF * len(office.survey.people), _MOST_MOVES_BEFORE_A_PROOF)


def _exact(draw: DrawnOffice, run: Run, concede: bool, tidy: bool) -> Outcome[Rota]:
    if not draw.office.is_plain:
        return _searched(draw, run, concede, tidy)
    if not (found := prove_count(draw.office, run, concede)):
        return _settled(draw, None, run, tidy)
    proof, search = found
    if search and not proof.complete and search.adopt(proof.compromise):
        search.ask_less(_opening_moves(draw.office))
        proof.compromise = max(
            proof.compromise,
            search.compromise(),
            key=lambda compromise: (compromise.count, -compromise.cost),
        )
    proof.prove_cost()
    proof.choose_among_equals(tidy)
    outcome = _settled(draw, proof, run, tidy)
    if proof.out_of_time:
        run.stopped = run.stopped or "time-limit"
    return outcome


def _searched(draw: DrawnOffice, run: Run, concede: bool, tidy: bool) -> Outcome[Rota]:
    """Under rules, or over a term."""
    if not (offers := Offers.of(draw.office, concede, run)):
        return Outcome(None, "timeout")
    outcome, found = under_rules(draw, serving_goal, run, tidy, offers)
    if found.draft is None:
        return outcome
    served = int((found.draft.given >= draw.office.wanted).sum())
    made = concessions_in(draw.office, Rota.of(found.draft.grid)).values()
    cost = round(sum(map(total_cost, made)), 6) if found.proved > 1 else 0
    details = {**outcome.details, "served_proved": found.proved > 0, "cost_bound": cost}
    return replace(outcome, bound=served if found.proved else offers.most_served, details=details)


def _settled(draw: DrawnOffice, proof: Proof | None, run: Run, tidy: bool) -> Outcome[Rota]:
    """Seat those who are served, and share the other seats fairly at no further concession."""
    office = draw.office
    access = office.access_after(proof.compromise.concessions if proof else {})
    floors = np.where(proof.compromise.served if proof else False, access.wanted, 0)
    grid = plan(office, access, Claims.fair(access).after(floors), run, tidy)
    if (days_given(grid) < access.reachable).any():
        run.name_lottery()
    if proof is None:
        return Outcome(draw.rota(grid))
    proof.compromise = proof.offers.compromise(grid)
    if proof.count_proved and not proof.complete:
        run.warn(
            f"No rota serves more people. It was not proved that a cost of "
            f"{proof.compromise.cost:,.6g} "
            f"is the least; none is below {proof.least_cost:,.6g}."
        )
    details = {"served_proved": proof.count_proved, "cost_bound": round(proof.least_cost, 6)}
    status: Status = "optimal" if proof.complete else "feasible"
    return Outcome(draw.rota(grid), status, proof.most_served, details=details)
