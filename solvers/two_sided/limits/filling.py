"""Matchings within every limit and minimum, stable or not, as flows."""

import numpy as np

from solvers.core.algorithm import Outcome
from solvers.core.arrays import Flags, Ints, ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.engines.flows import Network
from solvers.two_sided.instance import Market
from solvers.two_sided.limits.supervisors import limits_of


class Filling:
    """Nodes and arcs are laid out by lottery ticket, so that row order favours nobody."""

    def __init__(self, market: Market, run: Run) -> None:
        survey = market.survey
        self.market = market
        self._tickets = run.lottery(survey.applicants)
        self._place_tickets = run.lottery(survey.places)
        self.order = sorted_by(self._tickets[market.applicant], self._place_tickets[market.place])
        self._supervisor, limits = limits_of(market)
        self._spare = limits.copy()
        np.subtract.at(self._spare, self._supervisor, survey.minimums)

    def impossible(self) -> Outcome[Matching] | None:
        """The proof that no matching at all meets the minimums, if that is so."""
        if not self.market.survey.minimums.any():
            return None
        reason = self._over_a_limit() or self._too_few_applicants()
        if reason is None:
            return None
        return Outcome(None, "none_exists", reason=f"No matching meets the minimums: {reason}.")

    def unfillable(self) -> Ints:
        """Places whose minimums no matching meets together; none if all can be met."""
        over = np.flatnonzero(self._spare < 0)
        if len(over):
            return np.flatnonzero((self._supervisor == over[0]) & (self.market.survey.minimums > 0))
        return self._rivals()[0]

    def cheapest(self, costs: Ints, unplaced_costs: Ints | None = None) -> Flags:
        """A cheapest matching that meets the minimums, which must be possible.

        It places the most people and has the most pairs, unless applicants may go without at
        `unplaced_costs`.
        """
        survey = self.market.survey
        dearest = int(costs.max(initial=0))
        for_a_first = (dearest + 1) * (len(survey.places) + 1) if unplaced_costs is None else 0
        network, applicants, places, arcs = self._network(costs, for_a_first)
        if unplaced_costs is not None:
            in_order = sorted_by(self._tickets)
            wanted = survey.applicant_capacities[in_order]
            network.add_arcs(applicants, network.sink, wanted, unplaced_costs[in_order])
            dearest = max(dearest, int(unplaced_costs.max(initial=0)))
        by_ticket = sorted_by(self._place_tickets)
        # No path saves as much as this, so a seat within a minimum is filled before any other.
        reward = (dearest + 1) * (len(places) + 1)
        network.add_arcs(places, network.sink, survey.minimums[by_ticket], -reward)
        known, first, number = np.unique(self._supervisor[by_ticket], True, True)
        supervisors = network.add_nodes(len(known))
        further = (survey.capacities - survey.minimums)[by_ticket]
        network.add_arcs(places, supervisors[np.argsort(np.argsort(first))[number]], further)
        network.add_arcs(supervisors, network.sink, self._spare[known[np.argsort(first)]])
        held = np.zeros(len(costs), bool)
        held[self.order] = network.cheapest_maximum_flow().on_arcs[arcs] > 0
        return held

    def _network(self, costs: Ints, for_a_first: int = 0) -> tuple[Network, Ints, Ints, slice]:
        """`for_a_first` is the reward for giving an applicant their first place."""
        market, network = self.market, Network()
        applicants = network.add_nodes(len(self._tickets))
        places = network.add_nodes(len(self._place_tickets))
        wanted = market.survey.applicant_capacities[sorted_by(self._tickets)]
        if for_a_first and (wanted > 1).any():
            network.add_arcs(network.source, applicants, wanted > 0, -for_a_first)
            wanted = wanted - (wanted > 0)
        network.add_arcs(network.source, applicants, wanted)
        tails = applicants[self._tickets[market.applicant[self.order]]]
        heads = places[self._place_tickets[market.place[self.order]]]
        return network, applicants, places, network.add_arcs(tails, heads, 1, costs[self.order])

    def _over_a_limit(self) -> str | None:
        survey = self.market.survey
        if supervisors := survey.supervisors:
            spare = self._spare[len(survey.places) :]
            for one in np.flatnonzero(spare < 0).tolist():
                limit = supervisors.capacities[one]
                return (
                    f"the places of {supervisors.names[one]} need {limit - spare[one]:,}, "
                    f"over a limit of {limit:,}"
                )
        return None

    def _too_few_applicants(self) -> str | None:
        survey, (short, missing) = self.market.survey, self._rivals()
        if not missing:
            return None
        names = [survey.places[place] for place in short]
        needed = int(survey.minimums[short].sum())
        return (
            f"{joined(names)} {'needs' if len(names) == 1 else 'together need'} {needed:,}, "
            f"and the acceptable applicants can fill only {needed - missing:,}"
        )

    def _rivals(self) -> tuple[Ints, int]:
        """The places that compete for too few applicants, and how many they lack."""
        survey = self.market.survey
        network, _, places, _ = self._network(np.zeros_like(self.market.place))
        network.add_arcs(places[self._place_tickets], network.sink, survey.minimums)
        flow = network.maximum_flow()
        if not (missing := int(survey.minimums.sum()) - flow.value):
            return ints([]), 0
        tails, heads, capacities, _ = network.arcs()
        # Seen from the sink, the cut holds just those places.
        mirror, swapped = Network(), ints([1, 0, *range(2, network.node_count)])
        mirror.add_nodes(network.node_count - 2)
        mirror.add_arcs(swapped[heads], swapped[tails], capacities)
        short = mirror.source_side(flow)[places[self._place_tickets]] & (survey.minimums > 0)
        return np.flatnonzero(short), missing
