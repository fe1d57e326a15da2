"""The declaration of matching with payments. Its instance is a market or a queue."""

from collections.abc import Sequence
from typing import Any

from solvers.core.audit import Audit, Row
from solvers.core.problem import Problem
from solvers.core.run import Run
from solvers.payments.audit import METRICS, audit_market
from solvers.payments.explain import why_share, why_turn
from solvers.payments.generate import generate
from solvers.payments.instance import Market, Queue
from solvers.payments.ledger import Ledger
from solvers.payments.queue_audit import QUEUE_METRICS, audit_queue, timetable_rows
from solvers.payments.read import instance_sentences, read_instance, write_instance
from solvers.payments.read_result import read_settlement, read_timetable
from solvers.payments.roles import ROLES, SALES, result_role
from solvers.tables.sheet import Sheet


def _audit(instance: Market | Queue, solution: Any) -> Audit:
    if isinstance(instance, Queue):
        return audit_queue(instance, solution)
    return audit_market(instance, solution)


def _rows(instance: Market | Queue, solution: Any) -> Sequence[Row]:
    if isinstance(instance, Queue):
        return timetable_rows(instance, solution)
    return Ledger(instance, solution).rows()


def _read_solution(instance: Market | Queue, sheet: Sheet) -> Any:
    if isinstance(instance, Queue):
        return read_timetable(instance, sheet)
    return read_settlement(instance, sheet)


def _why(instance: Market | Queue, solution: Any, name: str, run: Run) -> list[str]:
    if isinstance(instance, Queue):
        return why_turn(instance, solution, name)
    return why_share(instance, solution, name, run)


def _fitting(instance: Market | Queue) -> list[str]:
    return [each.id for each in PROBLEM.algorithms.values() if not each.misfit(instance)]


PROBLEM: Problem = Problem(
    id="payments",
    title="Payments",
    package="solvers.payments",
    roles=ROLES,
    read=read_instance,
    write=write_instance,
    read_back=instance_sentences,
    generate=generate,
    describe=lambda instance: instance.describe(),
    assignment=SALES,
    assignment_for=result_role,
    rows=_rows,
    read_solution=_read_solution,
    audit=_audit,
    metrics=(*METRICS, *QUEUE_METRICS),
    guarantees={
        "most-value": "No other deals are worth more.",
        "stable": "Nobody gains by another deal, or by none.",
        "buyer-optimal": "No stable shares give any buyer more.",
        "seller-optimal": "No stable shares give any seller more.",
        "midpoint": "Each gets the middle of their range of stable shares.",
        "least-waiting": "No other order has a lower total cost of waiting.",
        "pays-for-delay": "Each pays what their presence costs the others.",
        "balanced": "The payments add up to nothing.",
        "truthful": "Nobody gains by misstating their waiting cost.",
    },
    default_algorithm=lambda instance: _fitting(instance)[0],
    suited=_fitting,
    why=_why,
)
