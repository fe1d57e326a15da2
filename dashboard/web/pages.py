"""Requests to fields, and templates to responses."""

import base64
import hashlib
import re
import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import HTMLResponse, Response

from dashboard.rounds.form import Fields, date_in_words, ordinal

LARGEST_BODY = 128 * 1024
_MOST_FIELDS = 2000
_COOKIE_SECONDS = 400 * 24 * 3600
_TOKEN = re.compile(r"[\w-]{32}", re.ASCII)

_FOLDER = Path(__file__).with_name("templates")
_STYLE = (_FOLDER / "style.css").read_text("utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
_POLICY = (
    f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; img-src data:; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
PRIVATE_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_TEMPLATES = Environment(
    loader=FileSystemLoader(_FOLDER),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals["style"] = Markup(_STYLE)
_TEMPLATES.filters |= {"ordinal": ordinal, "date": date_in_words}


class RefusalError(Exception):
    """Ends a request with a page that says why."""

    def __init__(self, status: int, title: str, text: str) -> None:
        self.status, self.title, self.text = status, title, text

    def response(self) -> Response:
        response = page("message", self.status, title=self.title, text=self.text)
        if self.status in (429, 503):
            response.headers["Retry-After"] = "60"
        return response


def page(template: str, status: int = 200, **values: Any) -> Response:
    html = _TEMPLATES.get_template(f"{template}.html").render(values)
    return HTMLResponse(html.encode(errors="replace"), status, PRIVATE_HEADERS)


async def posted_fields(request: Request) -> Fields:
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if kind not in ("", "application/x-www-form-urlencoded"):
        raise RefusalError(415, "Not saved", "This address takes only what its own form sends.")
    too_much = RefusalError(413, "Not saved", "That is more than this form can take.")
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > LARGEST_BODY:
                raise too_much
        return parse_qs(body.decode(errors="replace"), True, max_num_fields=_MOST_FIELDS)
    except ValueError as error:
        raise too_much from error
    except ClientDisconnect as error:
        raise RefusalError(400, "Not saved", "The answer was cut short.") from error


def token_in(cookies: Mapping[str, str], name: str) -> str | None:
    token = str(cookies.get(name))
    return token if _TOKEN.fullmatch(token) else None


def new_token() -> str:
    return secrets.token_urlsafe(24)


def set_cookie(
    response: Response,
    connection: HTTPConnection,
    name: str,
    value: str,
    path: str = "/",
    seconds: int = _COOKIE_SECONDS,
) -> None:
    secure = connection.scope["scheme"] == "https"
    response.set_cookie(name, value, seconds, path=path, secure=secure, httponly=True)
