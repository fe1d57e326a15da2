"""What is only looked at: the wall and the calendar feeds."""

import datetime as dt

from starlette.responses import Response

from dashboard.web.pages import PRIVATE_HEADERS, page
from dashboard.web.visit import Visit, dead_link


def wall(visit: Visit) -> Response:
    """The week that was asked for, or else the first that is not over."""
    publication = visit.plan.publication
    if not publication:
        raise dead_link()
    weeks, today = publication["wall"], str(dt.date.today())
    ahead = (n for n, week in enumerate(weeks, 1) if (week["last"] or today) >= today)
    numbers = {str(number): number for number in range(1, len(weeks) + 1)}
    number = numbers.get(visit.request.query_params.get("week", "")) or next(ahead, len(weeks))
    live = "live" in visit.request.query_params
    return page("wall", publication=publication, number=number, weeks=weeks, live=live)


def feed(visit: Visit) -> Response:
    assert visit.person is not None
    calendar = visit.store.people.feed(visit.person.id) if visit.plan.publication else None
    if calendar is None:
        raise dead_link()
    return Response(calendar, headers=PRIVATE_HEADERS, media_type="text/calendar")
