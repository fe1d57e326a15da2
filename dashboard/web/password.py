"""The dashboard's password, and the cookie that shows that it was given."""

import hmac
import secrets
import time
from functools import cached_property

from starlette.requests import HTTPConnection, Request
from starlette.responses import RedirectResponse, Response

from dashboard.plans import Store, StoreError
from dashboard.web.pages import RefusalError, page, posted_fields, set_cookie
from dashboard.web.rates import RateLimit

_COOKIE = "matchboard_signed_in"
_SIGNED_IN_SECONDS = 14 * 24 * 3600


class Password:
    def __init__(self, password: str, store: Store) -> None:
        self._password, self._store = password.encode(errors="replace"), store
        self._tries = RateLimit(burst=60, per_second=0.2)

    def admits(self, connection: HTTPConnection) -> bool:
        until, _, signature = connection.cookies.get(_COOKIE, "").partition(".")
        genuine = hmac.compare_digest(signature.encode(), self._signature(until).encode())
        return genuine and int(until) > time.time()

    async def ask(self, request: Request) -> Response:
        """The form stands at the address that was asked for, so a plan's link survives it."""
        if request.method != "POST" or request.url.path.startswith("/_stcore/"):
            return page("sign_in", 401, wrong=False)
        if not self._tries.allows(request.client.host if request.client else ""):
            raise RefusalError(429, "Too many tries", "Wait a minute, and try again.")
        given = next(iter((await posted_fields(request)).get("password", ())), "")
        if not hmac.compare_digest(given.encode(errors="replace"), self._password):
            return page("sign_in", 401, wrong=True)
        address = "/" + request.url.path.lstrip("/\\") + f"?{request.url.query}".rstrip("?")
        response, until = RedirectResponse(address, 303), int(time.time()) + _SIGNED_IN_SECONDS
        value = f"{until}.{self._signature(str(until))}"
        set_cookie(response, request, _COOKIE, value, seconds=_SIGNED_IN_SECONDS)
        return response

    def _signature(self, until: str) -> str:
        """It covers the password, so that changing that signs everyone out."""
        return hmac.new(self._secret, f"{until}.".encode() + self._password, "sha256").hexdigest()

    @cached_property
    def _secret(self) -> bytes:
        try:
            return self._store.keys.secret("sign-in").encode()
        except StoreError:  # Then a restart signs everyone out.
            return secrets.token_bytes()
