"""Two-sided matching: applicants and places that rank each other."""

from solvers.two_sided.blocking import Stability
from solvers.two_sided.blocks import Blocks
from solvers.two_sided.explain import Explanation, explain_applicant, explain_place
from solvers.two_sided.frontier import FrontierPoint, trace_frontier
from solvers.two_sided.instance import Market, fills_alike, is_classic
from solvers.two_sided.lattice.browsing import Lattice, direct_precedences, rotation_rows
from solvers.two_sided.lattice.counting import MOST_ROTATIONS, MOST_STATES
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.one_way import one_way_warning
from solvers.two_sided.policy import Proposing
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.random_order import match_in_order
from solvers.two_sided.read import ruled
from solvers.two_sided.rules.costs import costs_of_rules
from solvers.two_sided.rules.kinds import KINDS
from solvers.two_sided.seats import intake_in_words, largest_intake
from solvers.two_sided.sides import Side, strict_sides
from solvers.two_sided.steps import MOST_NAMES, Pair, Step, walk_through

__all__ = [
    "KINDS",
    "MOST_NAMES",
    "MOST_ROTATIONS",
    "MOST_STATES",
    "Blocks",
    "Explanation",
    "FrontierPoint",
    "Lattice",
    "Market",
    "Pair",
    "Proposing",
    "Rotations",
    "Side",
    "Stability",
    "Step",
    "costs_of_rules",
    "deferred_acceptance",
    "direct_precedences",
    "explain_applicant",
    "explain_place",
    "fills_alike",
    "intake_in_words",
    "is_classic",
    "largest_intake",
    "match_in_order",
    "one_way_warning",
    "rotation_rows",
    "ruled",
    "strict_sides",
    "trace_frontier",
    "walk_through",
]
