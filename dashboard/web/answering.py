"""The shared form, and each person's own page."""

import logging
import time
from typing import Any

from starlette.responses import RedirectResponse, Response

from dashboard.plans import KeyKind, NameTakenError, Person, RoundClosedError, StoreError
from dashboard.rounds.earlier_terms import has_earlier_days_ahead
from dashboard.rounds.form import (
    LONGEST_NAME,
    MOST_ABSENCES,
    Entry,
    Fields,
    Form,
    absences_outside,
    absences_text,
    checked_entry,
    fields_of,
    in_words,
)
from dashboard.web.hosting import link_path
from dashboard.web.pages import RefusalError, new_token, page, set_cookie, token_in
from dashboard.web.visit import Visit, dead_link
from solvers.tables import fold

_DEVICE_COOKIE = "matchboard_device"
_JUST_SAVED_SECONDS = 600
_CHOICES_OFFERED = 30
_CLOSED = "This round is closed, so this answer is not saved. Ask the organiser."
_TAKEN = (
    "Somebody has this name already. If that is you, use your own link or ask the organiser for "
    "it. If not, add your surname or an initial."
)


def shared_form(visit: Visit) -> Response:
    """It only ever adds an answer. Changing one takes the link that its owner is then given."""
    request, people, form = visit.request, visit.store.people, _form_of(visit)
    if form is None:
        raise dead_link()
    device = token_in(request.cookies, _DEVICE_COOKIE)
    earlier = people.on_device(visit.plan.id, device) if device else None
    entry, status = Entry(""), 200
    if visit.fields is not None:
        entry = checked_entry(form, visit.fields)
        if earlier and (earlier.name, earlier.answer) == (entry.name, entry.answer):
            return _saved(earlier)  # The button was tapped twice.
        status, person = _stored(visit, entry, device)
        if person:
            return _saved(person)
    response = page(
        "answer",
        status,
        earlier=earlier and (earlier.name, link_path(KeyKind.PERSON, earlier.key)),
        **_form_values(visit, form, visit.fields or {}, entry),
    )
    set_cookie(response, request, _DEVICE_COOKIE, device or new_token(), request.url.path)
    return response


def own_page(visit: Visit) -> Response:
    plan, person, form = visit.plan, visit.person, _form_of(visit)
    assert person is not None
    entry, status = Entry(person.name), 200
    if visit.fields is not None:
        if form is None:
            raise RefusalError(403, "Not saved", "This plan takes no answers.")
        renames = "name" in visit.fields and not _name_is_fixed(form, person)
        entry = checked_entry(form, visit.fields, None if renames else person.name)
        status, saved = _stored(visit, entry, None)
        if saved:
            return _saved(saved)
    feed = visit.store.keys.of(plan.id, KeyKind.FEED, person.id) if plan.publication else None
    base = visit.site.public_url or f"{visit.request.url.scheme}://{visit.request.url.netloc}"
    # The address that says "saved" is the one that gets bookmarked.
    published = plan.publication["at"] if plan.publication else 0
    is_recent = (person.answered or 0) > max(time.time() - _JUST_SAVED_SECONDS, published)
    fields = visit.fields or fields_of(person.name, person.answer)
    return page(
        "person",
        status,
        person=person,
        publication=plan.publication,
        earlier_ahead=has_earlier_days_ahead(plan),
        said=person.answer and in_words(person.answer),
        outside=form and absences_text(absences_outside(form, person.answer or {})),
        saved="saved" in visit.request.query_params and is_recent and status == 200,
        link=base + link_path(KeyKind.PERSON, person.key),
        feed=feed and base + link_path(KeyKind.FEED, feed),
        **(_form_values(visit, form, fields, entry) if form else {"form": None, "mistakes": {}}),
    )


def _form_of(visit: Visit) -> Form | None:
    if visit.plan.form is None:
        return None
    form = Form.of(visit.plan.form)
    return form.with_people(visit.store.people.names(visit.plan.id)) if form.ranks_people else form


def _name_is_fixed(form: Form, person: Person) -> bool:
    """Others may have listed it, or it is on a published page."""
    return person.invited or form.ranks_people or person.notice is not None


def _stored(visit: Visit, entry: Entry, device: str | None) -> tuple[int, Person | None]:
    """The status, and the person if their answer is on the disk. If not, `entry` says why."""
    plan, person, people = visit.plan, visit.person, visit.store.people
    try:
        if not plan.collecting:
            raise RoundClosedError
        if entry.mistakes:
            return 422, None
        if person is None:
            return 303, people.join(plan.id, entry.name, entry.answer, device)
        people.answer(plan.id, person.id, entry.name, entry.answer)
        return 303, person
    except NameTakenError:
        entry.mistakes["name"] = _TAKEN
        return 409, None
    except RoundClosedError:
        entry.mistakes = {"form": _CLOSED}
        return 403, None
    except StoreError as error:
        logging.getLogger("matchboard").warning("%s", error)
        entry.mistakes["form"] = (
            "There is no way to store it just now. Try again, or tell the organiser."
        )
        return 503, None


def _saved(person: Person) -> Response:
    return RedirectResponse(link_path(KeyKind.PERSON, person.key) + "?saved", 303)


def _form_values(visit: Visit, form: Form, fields: Fields, entry: Entry) -> dict[str, Any]:
    """What the form's template shows, with everything that was entered."""
    person, chosen = visit.person, list(fields.get("choice", ()))[: len(form.options)]
    own = fold(person.name) if person and form.ranks_people else None
    options = [option for option in form.options if fold(option.name) != own]
    offered = min(
        form.most_choices, len(options), max(_CHOICES_OFFERED, form.least, form.most or 0)
    )
    firsts, lasts = (
        [*fields.get(end, ()), *[""] * MOST_ABSENCES] for end in ("away_from", "away_to")
    )
    spans = list(zip(firsts, lasts, strict=False))[:MOST_ABSENCES]
    filled = max((number for number, span in enumerate(spans, 1) if any(span)), default=0)
    return {
        "form": form,
        "collecting": visit.plan.collecting,
        "mistakes": entry.mistakes,
        "name": next(iter(fields.get("name", ())), entry.name),
        "name_is_fixed": person is not None and _name_is_fixed(form, person),
        "longest_name": LONGEST_NAME,
        "options": options,
        "chosen": chosen + [""] * (offered - len(chosen)),
        "wanted": next(iter(fields.get("days", ())), ""),
        "ticked": fields.get("day", ()),
        "spans": spans[: filled + 3],
        "spans_open": filled + 1,
    }
