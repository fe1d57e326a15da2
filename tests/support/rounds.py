"""Plans that collect answers, and a server for their links alone."""

import http.client
import socket
import threading
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlencode

import uvicorn
from starlette.responses import PlainTextResponse

from dashboard.rounds.asking import following, open_round
from dashboard.rounds.draft import Draft, new_plan
from dashboard.rounds.form import Form, Option
from dashboard.rounds.intake import exported, ready_for_answers, with_names
from dashboard.rounds.people_table import read_with_roster
from dashboard.web.gate import Gate
from solvers.tables import Workspace

OPTIONS = [Option("North", 1, "By the sea"), Option("East", 1), Option("West", 2)]
DAYS = ("Mon", "Tue", "Wed")


def collecting(store, problem="one-sided", tables=(), roster=(), settings=None, **asked):
    """A plan whose round is open."""
    options = [] if tables or problem == "roommates" else OPTIONS
    form = Form(
        problem, "Spring", **{"options": options, "days": DAYS * (problem == "rota")} | asked
    )
    draft = Draft(Workspace(problem, tables, "test", settings=settings or {}))
    draft = with_names(ready_for_answers(draft, form, assume=True), dict.fromkeys(roster, ""))
    plan = new_plan(store, problem, draft.parts(), "test", None)
    open_round(store, plan.id, following(form, *read_with_roster(draft.workspace)), draft)
    return store.plans.get(plan.id)


def dataset_with_answers(store, plan):
    return read_with_roster(exported(store, store.plans.get(plan.id)))[1]


def ranking(*choices):
    return {"choices": list(choices)}


def week(days, can_come, away=(), rooms=()):
    return {"days": days, "can_come": can_come.split(), "away": list(away), "choices": list(rooms)}


def lists_of(dataset):
    """Each name's tiers of names."""
    survey = dataset.instance.survey
    return {
        name: [[survey.places[p] for p in tier] for tier in survey.applicant_lists.tiers(number)]
        for number, name in enumerate(survey.applicants)
    }


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str


def request(port, path, fields=None, method=None, body=None, **headers):
    """With `fields`, a form is posted. Redirects are not followed."""
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    if fields is not None:
        body = urlencode(fields, doseq=True)
        headers.setdefault("Content-Type", "application/x-www-form-urlencoded")
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request(method or ("GET" if body is None else "POST"), path, body, headers)
        reply = connection.getresponse()
        return Reply(reply.status, reply.headers, reply.read().decode())
    finally:
        connection.close()


async def _stand_in_for_the_dashboard(scope, receive, send):
    if scope["type"] == "http":
        await PlainTextResponse("the dashboard")(scope, receive, send)
    else:
        await send({"type": "websocket.accept"})
        await send({"type": "websocket.close"})


@contextmanager
def gate(site):
    """Serve the site's links on a loopback port, and give that."""
    app = Gate(_stand_in_for_the_dashboard, site)
    server = uvicorn.Server(uvicorn.Config(app, lifespan="off", log_config=None, access_log=False))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            server.should_exit = server.force_exit = True
            thread.join()
