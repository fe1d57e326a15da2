"""Matching with money: buyers and sellers, fixtures, three sides, and queues."""

from solvers.payments.instance import Market, Queue, Settlement, Timetable
from solvers.payments.ledger import Ledger

__all__ = ["Ledger", "Market", "Queue", "Settlement", "Timetable"]
