"""The pages behind links, over HTTP: what each does, and what each is refused."""

import html
import re
import socket
from types import SimpleNamespace

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

import solvers
from dashboard.plans import KeyKind, Store, StoreError
from dashboard.rounds.form import Option
from dashboard.rounds.publishing import Publication, publish
from dashboard.web import gate as gate_module
from dashboard.web import traffic
from dashboard.web.hosting import PREFIXES, Site, link_path
from dashboard.web.pages import LARGEST_BODY
from solvers.rota import handouts
from tests.support.rounds import collecting, dataset_with_answers, gate, ranking, request, week

SITE = Site(Store(), public_url="https://plans.example.org")
STORE = SITE.store
ANA = {"name": "Ana", "choice": ["West", "", "North"]}


@pytest.fixture(scope="module")
def port():
    with gate(SITE) as own:
        yield own


def form_of(plan):
    return link_path(KeyKind.ANSWER, STORE.keys.of(plan.id, KeyKind.ANSWER))


def answers(plan):
    return {person.name: person.answer for person in STORE.people.of(plan.id)}


def cookie(reply):
    return reply.headers["set-cookie"].partition(";")[0]


@pytest.fixture
def keys():
    """A published rota that still takes answers, and a key of each kind."""
    plan = collecting(STORE, "rota")
    ana = STORE.people.join(plan.id, "Ana", week(1, "Mon"), None)
    ben = STORE.people.join(plan.id, "Benedikt", week(2, "Mon Tue"), None)
    result = solvers.solve(dataset_with_answers(STORE, plan))
    publish(STORE, plan, plan.head, "Spring", Publication.of(result, handouts.next_monday()))
    personal = (KeyKind.PERSON, KeyKind.FEED)
    own = {k: STORE.keys.of(plan.id, k, ana.id if k in personal else None) for k in KeyKind}
    return SimpleNamespace(plan=plan, own=own, ana=ana, ben=ben)


def test_an_answer_is_stored_and_changed_by_its_own_link_until_the_round_closes(port):
    plan = collecting(STORE)
    sent = request(port, form_of(plan), ANA)
    assert (sent.status, answers(plan)) == (303, {"Ana": ranking("West", "North")})
    own = sent.headers["location"]
    assert "Your answer is saved" in request(port, own).text
    assert request(port, own, {"name": "Ana B", "choice": "East"}).status == 303
    STORE.plans.set_collecting(plan.id, False)
    for path in (own, form_of(plan)):
        late = request(port, path, {"name": "Cy", "choice": "North"})
        assert (late.status, "round is closed" in late.text) == (403, True)
        assert "<form" not in request(port, path).text
    assert answers(plan) == {"Ana B": ranking("East")}


def test_a_second_ana_replaces_nothing_and_a_double_tap_adds_nothing(port):
    plan = collecting(STORE)
    phone = cookie(request(port, form_of(plan)))
    first, again = (request(port, form_of(plan), ANA, Cookie=phone) for _ in range(2))
    assert first.headers["location"] == again.headers["location"]
    key = STORE.people.of(plan.id)[0].key
    assert key in request(port, form_of(plan), Cookie=phone).text
    for fields in (ANA, {"name": " ANA ", "choice": "East"}):
        second = request(port, form_of(plan), fields)
        assert (second.status, key in second.text) == (409, False)
    ben = request(port, form_of(plan), {"name": "Ben", "choice": "East"}).headers["location"]
    assert request(port, ben, {"name": "Ana", "choice": "East"}).status == 409
    assert answers(plan) == {"Ana": ranking("West", "North"), "Ben": ranking("East")}


def test_a_personal_link_answers_for_its_own_name_alone(port):
    plan = collecting(STORE, roster=["Ana", "Ben"], personal=True)
    assert STORE.keys.of(plan.id, KeyKind.ANSWER) is None
    own = link_path(KeyKind.PERSON, STORE.people.of(plan.id)[0].key)
    assert "Ben" not in request(port, own).text
    request(port, own, {"name": "Ben", "choice": "East"})
    assert answers(plan) == {"Ana": ranking("East"), "Ben": None}


def test_roommates_rank_the_roster_and_whoever_has_joined(port):
    plan = collecting(STORE, "roommates", roster=["Ana", "Ben"])
    assert request(port, form_of(plan), {"name": "Cy", "choice": "Ana"}).status == 303
    assert "This is you" in request(port, form_of(plan), {"name": "Ana", "choice": "Ana"}).text
    assert request(port, form_of(plan), {"name": "Ana", "choice": ["Cy", "Ben"]}).status == 303
    (pair,) = solvers.solve(dataset_with_answers(STORE, plan)).assignment
    assert {pair["person"], pair["roommate"]} == {"Ana", "Cy"}


@pytest.mark.parametrize(
    ("problem", "wrong", "field", "words"),
    [
        ("one-sided", {"name": " "}, "name", "Enter your name"),
        ("one-sided", {"name": "x" * 81}, "name", "up to 80"),
        ("one-sided", {"choice": ["West", "West"]}, "choice-1", "already your 1st choice"),
        ("one-sided", {"choice": ["West", "South"]}, "choice-1", "not on the list"),
        ("one-sided", {"choice": ["West", "East", "North"]}, "choice", "at most 2"),
        ("rota", {"days": "two"}, "days", "whole number"),
        ("rota", {"days": "2"}, "day", "have ticked 1"),
        ("rota", {"day": ["Mon", "Sun"]}, "day", "have changed"),
        ("rota", {"away_from": "2026-02-30"}, "away-0", "Write a date"),
        ("rota", {"away_from": "2026-03-09", "away_to": "2026-03-02"}, "away-0", "before the"),
    ],
)
def test_a_mistake_stands_beside_its_field_and_the_rest_is_kept(port, problem, wrong, field, words):
    plan = collecting(STORE, problem, most=2)
    fields = {"name": "Ana", "choice": "West", "days": "1", "day": "Mon"} | wrong
    reply = request(port, form_of(plan), fields)
    assert (reply.status, answers(plan)) == (422, {})
    assert re.search(f'id="{field}-mistake">[^<]*{words}', reply.text)
    assert re.search(f'id="{field}"[^>]* aria-describedby="{field}-mistake"', reply.text)
    assert f'name="name" value="{fields["name"]}"' in reply.text
    assert 'value="West" selected' in reply.text
    assert problem != "rota" or 'value="Mon" checked' in reply.text


def test_a_rotas_form_gives_its_dates_and_points_out_an_absence_outside_them(port):
    plan = collecting(STORE, "rota", settings={"start": "2027-01-04", "weeks": 2})
    assert "from Mon 4 Jan 2027 to Wed 13 Jan 2027." in request(port, form_of(plan)).text
    away = {"away_from": ["2026-01-05", "2026-12-30", "2027-01-13"], "away_to": ["", "2027-01-04"]}
    sent = request(port, form_of(plan), {"name": "Ana", "days": "1", "day": "Mon"} | away)
    assert "leaves out 2026-01-05." in request(port, sent.headers["location"]).text


def test_a_page_says_what_its_result_does_not_use(port, keys):
    own = link_path(KeyKind.PERSON, keys.ana.key)
    assert "is saved" not in request(port, own + "?saved").text
    notes = ("is saved", "does not use your latest answer", "no account of your absences")
    request(port, own, {"days": "1", "day": "Mon", "away_from": "2027-01-04"})
    assert all(note in request(port, own + "?saved").text for note in notes)


def test_an_answer_that_cannot_be_stored_is_not_acknowledged(port, monkeypatch):
    def fail(*_):
        raise StoreError("full")

    plan = collecting(STORE)
    monkeypatch.setattr(STORE.database, "check_room", fail)
    reply = request(port, form_of(plan), ANA)
    assert (reply.status, answers(plan)) == (503, {})
    assert "not saved" in reply.text
    assert 'value="West" selected' in reply.text


def test_what_people_type_stays_text(port):
    typed = '"><img src=x>{{7*7}}'
    plan = collecting(STORE, "rota", options=[Option("<i>A", 1, typed)], intro=typed)
    fields = {"name": typed, "days": "1", "day": "Mon"}
    own = request(port, form_of(plan), fields).headers["location"]
    result = solvers.solve(dataset_with_answers(STORE, plan))
    publish(STORE, plan, plan.head, typed, Publication.of(result, handouts.next_monday()))
    wall = link_path(KeyKind.WALL, STORE.keys.of(plan.id, KeyKind.WALL))
    mistaken = request(port, form_of(plan), fields | dict.fromkeys(("days", "away_from"), typed))
    for reply in (request(port, own), request(port, wall), mistaken):
        assert not re.search("<img|<i\\b", reply.text)
        assert typed in html.unescape(reply.text)
        assert "default-src 'none'" in reply.headers["content-security-policy"]


@pytest.mark.parametrize("page", PREFIXES)
def test_a_page_takes_its_own_kind_of_key_and_no_other(port, keys, page):
    before = answers(keys.plan)
    fields = {"name": "Cy", "days": "1", "day": "Wed"}
    for kind, key in [*keys.own.items(), (None, keys.plan.id), (None, "")]:
        path = link_path(page, key)
        assert request(port, path).status == (200 if kind is page else 404)
        if kind is not page or page in (KeyKind.WALL, KeyKind.FEED):
            assert request(port, path, fields).status in (404, 405)
        assert (STORE.plans.with_key(key) is not None) == (kind is KeyKind.ORGANISE)
    assert answers(keys.plan) == before


@pytest.mark.parametrize("page", PREFIXES)
def test_a_page_leads_to_no_other_key_and_stops_when_its_own_is_replaced(port, keys, page):
    path = link_path(page, keys.own[page])
    reply = request(port, path)
    shown = reply.text + str(reply.headers)
    allowed = {page, KeyKind.FEED} if page is KeyKind.PERSON else {page}
    assert {kind for kind, key in keys.own.items() if key in shown} <= allowed
    assert keys.ben.key not in shown
    assert ("Benedikt" in shown) == (page is KeyKind.WALL)
    assert reply.headers["referrer-policy"] == "no-referrer"
    assert reply.headers["cache-control"] == "no-store"
    assert len(keys.own[page]) >= 24
    if page in (KeyKind.PERSON, KeyKind.FEED):
        STORE.people.replace_links(keys.plan.id, keys.ana.id)
    else:
        STORE.keys.replace(keys.plan.id, page)
    assert request(port, path).status == 404
    assert request(port, link_path(KeyKind.PERSON, keys.ben.key)).status == 200


def test_withdrawing_hides_the_result_and_deleting_ends_every_link(port, keys):
    paths = [link_path(kind, keys.own[kind]) for kind in PREFIXES]
    STORE.plans.set_publication(keys.plan.id, None)
    assert [request(port, path).status for path in paths] == [200, 200, 404, 404]
    assert "that you wanted" not in request(port, paths[1]).text
    STORE.plans.delete(keys.plan.id)
    assert [request(port, path).status for path in paths] == [404] * 4


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "cross-site"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 400),
        ({"Host": "[", "Origin": "http://["}, 400),
        ({"Content_Type": "application/json"}, 415),
        ({"Host": "plans.example.org", "Origin": "https://plans.example.org"}, 303),
        ({"Host": "localhost:9", "Origin": "http://localhost:9"}, 303),
    ],
)
def test_host_and_origin_are_checked(port, headers, status):
    plan = collecting(STORE)
    assert request(port, form_of(plan), ANA, **headers).status == status
    assert bool(answers(plan)) == (status == 303)


def test_a_large_body_is_refused_with_or_without_a_length(port):
    plan, body = collecting(STORE), b"name=Ana&choice=West&x=" + b"x" * LARGEST_BODY
    for sent in (body, iter([body]), b"name=Ana&choice=West" + b"&x" * 3000):
        assert request(port, form_of(plan), body=sent).status == 413
    assert answers(plan) == {}


def test_the_rate_is_limited_for_each_address_behind_a_proxy(monkeypatch):
    monkeypatch.setattr(gate_module, "REQUESTS_AT_ONCE", 3)
    monkeypatch.setattr(gate_module, "REQUESTS_A_SECOND", 0)
    path = form_of(collecting(STORE))
    with gate(SITE) as port:
        statuses = [request(port, path, X_Forwarded_For=f"192.0.2.{n}").status for n in "11112"]
    assert statuses == [200, 200, 200, 429, 200]


def test_work_pauses_for_requests_and_keeps_a_share(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    clock.monotonic, clock.sleep = lambda: clock.now, lambda s: setattr(clock, "now", clock.now + s)
    monkeypatch.setattr(traffic, "time", clock)
    own = traffic.Traffic()

    def share_of_work():
        began = clock.now
        for _ in range(1000):
            own.give_way()
            clock.sleep(0.001)
        return 1 / (clock.now - began)

    assert share_of_work() == pytest.approx(1)
    with own.request():
        assert 0.19 < share_of_work() < 0.25
    assert share_of_work() > 0.99


def opens_a_socket(port, **headers):
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    try:
        with connect(address, additional_headers=headers, proxy=None):
            return True
    except InvalidStatus:
        return False


def test_the_password_guards_the_dashboard_even_on_loopback_and_no_link(keys):
    with gate(Site(STORE, password="sésame")) as port:
        address = f"/rota?plan={keys.own[KeyKind.ORGANISE]}"
        for path in (address, "/media/x.csv", "/_stcore/host-config", "/answer", "//me/x"):
            assert request(port, path).status == 401
        assert request(port, "/_stcore/upload_file/a/b", method="PUT", body=b"x").status == 401
        assert request(port, "/answer/../rota").status == 404
        assert {request(port, link_path(k, keys.own[k])).status for k in PREFIXES} == {200}
        assert request(port, address, {"password": "sesame"}).status == 401
        given = request(port, address, {"password": "sésame"})
        assert given.headers["location"] == address
        assert request(port, address, Cookie=cookie(given)).text == "the dashboard"
        assert request(port, address, Cookie=cookie(given).replace("=", "=9")).status == 401
        assert (opens_a_socket(port), opens_a_socket(port, Cookie=cookie(given))) == (False, True)
        assert not opens_a_socket(port, Cookie=cookie(given), Origin="https://other.example")
        assert 429 in [request(port, "/", {"password": n}).status for n in range(70)]
    for password, status in [("sésame", 200), ("changed", 401)]:
        with gate(Site(STORE, password=password)) as port:
            assert request(port, address, Cookie=cookie(given)).status == status


@pytest.mark.parametrize(
    ("site", "page", "base"),
    [
        ({}, "http://localhost:8501/rota", "http://localhost:8501"),
        ({"public_url": "https://a.example"}, "http://localhost:8501/", "https://a.example"),
        ({"host": "0.0.0.0"}, "http://127.0.0.1:8501/rota", "http://192.0.2.7:8501"),
        ({"host": "0.0.0.0"}, "http://192.0.2.9:8501/rota", "http://192.0.2.9:8501"),
        ({"host": "0.0.0.0"}, "http://unknown.example:8501/", "http://192.0.2.7:8501"),
    ],
)
def test_links_use_an_address_that_others_can_reach(monkeypatch, site, page, base):
    cards = {"lo": "127.0.0.1", "docker0": "192.0.2.1", "wlan0": "192.0.2.7"}
    addresses = {n: [SimpleNamespace(family=socket.AF_INET, address=a)] for n, a in cards.items()}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: addresses)
    monkeypatch.setattr(
        "psutil.net_if_stats", lambda: dict.fromkeys(cards, SimpleNamespace(isup=1))
    )
    assert Site(**site).base_of_links(page) == base
