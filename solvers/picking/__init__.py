"""Taking turns: people pick items in the order that a policy gives."""

from solvers.picking.draft import PASS, POLICY_TITLES, Draft
from solvers.picking.explain import MODES, ask_every_class, explain_turns
from solvers.picking.questions import KIND_TITLES
from solvers.picking.typed import written, written_assignment

__all__ = [
    "KIND_TITLES",
    "MODES",
    "PASS",
    "POLICY_TITLES",
    "Draft",
    "ask_every_class",
    "explain_turns",
    "written",
    "written_assignment",
]
