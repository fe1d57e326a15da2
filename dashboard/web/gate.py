"""What every request passes first: host, origin, rate and password."""

from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dashboard.web.hosting import PREFIXES, Site, host_name, is_loopback
from dashboard.web.pages import RefusalError, new_token, set_cookie, token_in
from dashboard.web.password import Password
from dashboard.web.rates import RateLimit
from dashboard.web.routes import link_pages

BROWSER_COOKIE = "matchboard_browser"
# A hall of a thousand behind one address opens the form, sends it, and mends a mistake.
REQUESTS_AT_ONCE, REQUESTS_A_SECOND = 6000, 100
_HEALTH = "/_stcore/health"
_POLICY_VIOLATION = 1008


class Gate:
    """Serves the links' pages itself, and hands the rest to the dashboard.

    Where a request comes from never counts in its favour: behind a proxy, all come from loopback.
    """

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._dashboard, self._site, self._links = app, site, link_pages(site)
        self._rate = RateLimit(REQUESTS_AT_ONCE, REQUESTS_A_SECOND)
        self._password = Password(site.password, site.store) if site.password else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await self._request(Request(scope, receive), send)
        elif scope["type"] == "websocket" and not self._admits_socket(HTTPConnection(scope)):
            await send({"type": "websocket.close", "code": _POLICY_VIOLATION})
        else:
            await self._dashboard(scope, receive, send)

    async def _request(self, request: Request, send: Send) -> None:
        try:
            app = await self._app_for(request)
        except RefusalError as refusal:
            app = refusal.response()

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Referrer-Policy"] = "no-referrer"
                if app is self._dashboard and "text/html" in request.headers.get("accept", ""):
                    headers.append("Set-Cookie", _browser_cookie(request))
            await send(message)

        await app(request.scope, request.receive, with_headers)

    async def _app_for(self, request: Request) -> ASGIApp:
        path = request.scope["path"]
        if path.startswith(tuple(PREFIXES.values())):
            if not self._rate.allows(request.client.host if request.client else ""):
                raise RefusalError(429, "Too many requests", "Wait a minute, and try again.")
            self._check_host(request)
            self._check_origin(request)
            return self._links
        if self._password and path != _HEALTH and not self._password.admits(request):
            self._check_host(request)
            self._check_origin(request)
            return await self._password.ask(request)
        return self._dashboard

    def _admits_socket(self, connection: HTTPConnection) -> bool:
        """A proxy on this computer may send loopback names, with any port, for both headers."""
        names = host_name(connection.headers.get("origin", "")), _host_of(connection)
        own = self._is_own_origin(connection) or all(map(is_loopback, names))
        return own and (self._password is None or self._password.admits(connection))

    def _check_host(self, request: Request) -> None:
        if not self._site.knows(_host_of(request)):
            advice = "To serve under this name, start Matchboard with --public-url."
            raise RefusalError(400, "Unknown address", advice)

    def _check_origin(self, request: Request) -> None:
        if request.method not in ("GET", "HEAD") and not self._is_own_origin(request):
            advice = "This came from another site's page. Open your link, and send it from there."
            raise RefusalError(403, "Not saved", advice)

    def _is_own_origin(self, connection: HTTPConnection) -> bool:
        """Browsers always say where a form was. A program that does not has no victim's cookies."""
        origin, host = connection.headers.get("origin"), connection.headers.get("host", "")
        if origin is None:
            return connection.headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        if origin == self._site.public_url:
            return True
        return bool(host_name(origin)) and urlsplit(origin).netloc.lower() == host.lower()


def _host_of(connection: HTTPConnection) -> str:
    return host_name("//" + connection.headers.get("host", ""))


def _browser_cookie(request: Request) -> str:
    """It finds this browser's plans for the home page. Each visit renews it."""
    carrier = Response()
    set_cookie(
        carrier, request, BROWSER_COOKIE, token_in(request.cookies, BROWSER_COOKIE) or new_token()
    )
    return carrier.headers["set-cookie"]
