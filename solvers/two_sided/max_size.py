"""The largest matching, stable or not."""

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.two_sided.instance import PLAIN, Market


@algorithm(
    "max-size",
    title="Most people placed",
    when="When filling seats matters more than stability.",
    method="Minimum-cost maximum flow",
    guarantees=("largest",),
    requires=PLAIN,
    order=60,
)
def max_size(market: Market, run: Run) -> Outcome[Matching]:
    """Among the largest matchings, one with the least sum of the applicants' ranks."""
    survey = market.survey
    # Nodes and arcs are laid out by lottery ticket, so that row order favours nobody.
    tickets, place_tickets = run.lottery(survey.applicants), run.lottery(survey.places)
    run.name_lottery()
    network = Network()
    applicants, places = network.add_nodes(len(tickets)), network.add_nodes(len(place_tickets))
    network.add_arcs(network.source, applicants, survey.applicant_capacities[sorted_by(tickets)])
    network.add_arcs(places, network.sink, survey.capacities[sorted_by(place_tickets)])
    tails, heads = applicants[tickets[market.applicant]], places[place_tickets[market.place]]
    order = sorted_by(tails, heads)
    arcs = network.add_arcs(tails[order], heads[order], 1, market.applicant_rank[order])
    flow = network.cheapest_maximum_flow()
    return Outcome(market.matching(order[flow.on_arcs[arcs] > 0]), "optimal", flow.value)
