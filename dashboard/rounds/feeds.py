"""A person's calendar feed, which follows each publication."""

import datetime as dt

from icalendar import Calendar

_REFRESH = dt.timedelta(hours=1)


def followed(
    new: bytes | None, old: bytes | None, title: str, sequence: int, since: dt.date
) -> bytes:
    """The `new` calendar, with a cancellation for each `old` event that it lacks.

    Old events before `since` belong to an earlier term, and stand.
    """
    feed = Calendar()
    feed.add("prodid", "-//Matchboard//Office rota//EN")
    feed.add("version", "2.0")
    feed.add("x-wr-calname", title)
    feed.add("refresh-interval", _REFRESH, {"value": "DURATION"})
    events = {e["uid"]: e for e in (Calendar.from_ical(new).walk("VEVENT") if new else ())}
    for event in Calendar.from_ical(old).walk("VEVENT") if old else ():
        if events.setdefault(event["uid"], event) is not event or event["status"] == "CANCELLED":
            continue
        if "rrule" in event or event.decoded("dtstart") >= since:
            changes = {
                "status": "CANCELLED",
                "summary": f"Cancelled: {event['summary']}",
                "sequence": sequence,
                "dtstamp": dt.datetime.now(dt.UTC),
            }
            for name, value in changes.items():
                del event[name]
                event.add(name, value)
    for event in events.values():
        feed.add_component(event)
    return feed.to_ical()
