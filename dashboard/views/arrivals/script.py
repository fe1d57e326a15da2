"""The arrivals page."""

from dashboard.views.arrivals import panels
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "arrivals",
        "Who gets which task, when workers come and go and each needs an answer before leaving? "
        "Answering early is simple and honest; waiting gives better matches.",
        graph=panels.graph,
        why=panels.why,
        trade_off=("unstable_workers", "rank_efficiency"),
        compared=("roda", "apoda", "thoda", "boma", "offline", "offline-ranks"),
        result=panels.result,
        comparison=panels.comparison,
    )
)
