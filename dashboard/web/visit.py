"""One request to a link, with what its key opens."""

from dataclasses import dataclass

from starlette.requests import Request

from dashboard.plans import KeyKind, Person, Plan, Store
from dashboard.rounds.form import Fields
from dashboard.web.hosting import Site
from dashboard.web.pages import RefusalError


@dataclass(frozen=True)
class Visit:
    """`fields` is None unless a form was posted."""

    site: Site
    request: Request
    plan: Plan
    person: Person | None
    fields: Fields | None

    @classmethod
    def of(cls, site: Site, request: Request, kind: KeyKind, fields: Fields | None) -> "Visit":
        store = site.store
        with store.database.reading():
            if (access := store.keys.find(request.path_params["key"], kind)) is None:
                raise dead_link()
            person = None if access.person is None else store.people.get(access.person)
            return cls(site, request, store.plans.get(access.plan), person, fields)

    @property
    def store(self) -> Store:
        return self.site.store


def dead_link() -> RefusalError:
    advice = (
        "It may be cut short, or have been replaced or withdrawn. Ask the organiser for a new one."
    )
    return RefusalError(404, "This link does not work", advice)
