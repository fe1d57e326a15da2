"""What stays of a published rota when the weeks after it are published."""

import datetime as dt
from typing import Any

from dashboard.plans import Plan


def has_earlier_days_ahead(plan: Plan) -> bool:
    """Whether the term before the published one is not over yet."""
    return ((plan.publication or {}).get("earlier_end") or "") >= str(dt.date.today())


def last_day(publication: dict[str, Any]) -> str | None:
    return publication["wall"][-1]["last"] if publication.get("wall") else None


def weeks_ahead(plan: Plan, end: str | None) -> list[dict[str, Any]]:
    """The wall's weeks from today to the `end` of the earlier terms."""
    weeks, today = (plan.publication or {}).get("wall", ()), str(dt.date.today())
    return [week for week in weeks if end and today <= (week["last"] or "") <= end]


def earlier_days(plan: Plan, notice: dict[str, Any], follows: bool) -> list[str]:
    """For a person's page. If the new rota `follows` the published one, its days join them."""
    kept = notice.get("earlier", []) if has_earlier_days_ahead(plan) else []
    return [*kept, *notice["gets"]] if follows else kept
