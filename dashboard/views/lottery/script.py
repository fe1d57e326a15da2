"""The lotteries page."""

from dashboard.views.lottery.panels import MECHANISMS, graph, result, the_draw, trade_offs, why
from dashboard.workbench.layout import workbench
from dashboard.workbench.page import Page

workbench(
    Page(
        "lottery",
        "When several people want the same place, no one allocation is fair, but chances can be. "
        "Set everyone's chances from their rankings, then make a draw that anyone can repeat.",
        graph=graph,
        why=why,
        trade_off=("envy", "first_choices"),
        compared=MECHANISMS,
        result=result,
        more_tabs={"Draw": the_draw, "Trade-offs": trade_offs},
    )
)
