"""The pages behind links. Each takes one kind of key, and treats any other as unknown."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp

from dashboard.plans import KeyKind, NoSuchPlanError, StoreError
from dashboard.web.answering import own_page, shared_form
from dashboard.web.hosting import Site, link_path
from dashboard.web.pages import RefusalError, posted_fields
from dashboard.web.traffic import LINK_TRAFFIC
from dashboard.web.viewing import feed, wall
from dashboard.web.visit import Visit, dead_link

# The store serves one thread at a time. More would only compete for the interpreter.
_THREADS = 2
_LOG = logging.getLogger("matchboard")


def link_pages(site: Site) -> ASGIApp:
    threads = ThreadPoolExecutor(_THREADS)

    def route(kind: KeyKind, show: Callable[[Visit], Response], *methods: str) -> Route:
        async def endpoint(request: Request) -> Response:
            try:
                fields = await posted_fields(request) if request.method == "POST" else None
                with LINK_TRAFFIC.request():
                    return await asyncio.get_running_loop().run_in_executor(
                        threads, lambda: show(Visit.of(site, request, kind, fields))
                    )
            except RefusalError as refusal:
                return refusal.response()
            except NoSuchPlanError:
                return dead_link().response()
            except StoreError as error:
                _LOG.warning("%s", error)
                unsaved = "Your answer is not saved. " * (request.method == "POST")
                advice = f"{unsaved}Try again in a minute, or tell the organiser."
                return RefusalError(503, "Not available just now", advice).response()

        return Route(link_path(kind, "{key}"), endpoint, methods=["GET", *methods])

    routes = [
        route(KeyKind.ANSWER, shared_form, "POST"),
        route(KeyKind.PERSON, own_page, "POST"),
        route(KeyKind.WALL, wall),
        route(KeyKind.FEED, feed),
    ]
    app = Starlette(routes=routes, exception_handlers={404: lambda *_: dead_link().response()})
    app.router.redirect_slashes = False
    return app
