"""The arrivals page."""

from dashboard.panels import arrivals
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "arrivals",
        "Who gets which task, when workers come and go and each needs an answer before leaving? "
        "Answering early is simple and honest; waiting gives better matches.",
        graph=arrivals.graph,
        why=arrivals.why,
        trade_off=("unstable_workers", "rank_efficiency"),
        compared=("roda", "apoda", "thoda", "boma", "offline", "offline-ranks"),
        result=arrivals.result,
        comparison=arrivals.comparison,
    )
)
