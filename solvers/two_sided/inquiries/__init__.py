"""Questions about a market that are answered only on request, since each takes further work."""

from solvers.two_sided.inquiries.examining import can_examine, examined
from solvers.two_sided.inquiries.lies import place_lies
from solvers.two_sided.inquiries.popularity import popular_partners
from solvers.two_sided.inquiries.questions import doubts

__all__ = ["can_examine", "doubts", "examined", "place_lies", "popular_partners"]
