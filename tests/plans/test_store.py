"""The store keeps what it is given, and leaves alone a file that it cannot use."""

import os
import sqlite3
import time
from contextlib import closing

import pytest

from dashboard.plans import (
    KeyKind,
    Limits,
    NoSuchPlanError,
    Store,
    StoreError,
    StoreFullError,
    data_folder,
    database,
    schema,
)
from dashboard.plans.versions import VERSIONS_KEPT
from dashboard.rounds.intake import exported
from tests.support import ROOT
from tests.support.rounds import collecting, dataset_with_answers, ranking

DAY = 24 * 3600


def saved(store, text="first", name=""):
    plan = store.plans.create("rota")
    store.versions.save(plan.id, {"tables": text.encode()}, "a.csv", "New data", 0)
    store.plans.rename(plan.id, name)
    return store.plans.get(plan.id)


def all_bytes(folder):
    return b"".join(path.read_bytes() for path in sorted(folder.iterdir()))


def change(folder, script):
    with closing(sqlite3.connect(folder / "plans.sqlite")) as connection:
        connection.executescript(script)


@pytest.fixture
def version_1(tmp_path):
    change(tmp_path, (ROOT / "tests" / "fixtures" / "store-version-1.sql").read_text("utf-8"))
    return tmp_path


def test_the_folder_is_the_flag_or_the_variable_or_the_users_own(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "own")
    monkeypatch.setenv("MATCHBOARD_DATA", str(tmp_path / "variable"))
    assert [data_folder(tmp_path / "flag").name, data_folder(None).name] == ["flag", "variable"]
    monkeypatch.delenv("MATCHBOARD_DATA")
    assert data_folder(None).name == "own"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_only_its_owner_can_read_the_store_or_a_backup(tmp_path):
    store = Store(tmp_path / "new")
    saved(store)
    store.database.back_up(tmp_path / "copy")
    paths = list(tmp_path.rglob("*"))
    assert len(paths) == 5
    assert [path.name for path in paths if path.stat().st_mode & 0o077] == []


def test_a_store_of_schema_version_1_opens_whole(version_1):
    store = Store(version_1)
    (plan,) = store.plans.of_browser("browser")
    assert (plan.name, plan.collecting, plan.publication["version"]) == ("Spring", True, 2)
    assert dataset_with_answers(store, plan).instance.survey.people == ("Ana", "Ben")
    assert exported(store, plan).settings["start"] == "2026-03-02"
    ana, _ = store.people.of(plan.id)
    assert store.keys.find(ana.key, KeyKind.PERSON) == (plan.id, ana.id)
    assert ana.notice["gets"][0].startswith("Mon 2 Mar 2026")
    assert b"DTSTART;VALUE=DATE:20260302" in store.people.feed(ana.id)


def test_the_newest_stored_example_has_the_current_schema(tmp_path):
    def schema_of(store):
        with store.database.reading() as sql:
            return sorted(row[0] or "" for row in sql.execute("SELECT sql FROM sqlite_master"))

    example = ROOT / "tests" / "fixtures" / f"store-version-{len(schema.STEPS)}.sql"
    change(tmp_path, example.read_text("utf-8"))
    assert schema_of(Store(tmp_path)) == schema_of(Store())


def test_a_migration_is_made_whole_or_not_at_all(version_1, monkeypatch):
    steps, step = schema.STEPS, "CREATE TABLE later (x); UPDATE plans SET name = name || '!'"
    monkeypatch.setattr(schema, "STEPS", [*steps, f"{step}; SELECT * FROM nowhere"])
    with pytest.raises(StoreError, match="nowhere"):
        Store(version_1).plans.all()
    monkeypatch.setattr(schema, "STEPS", [*steps, step])
    for _ in range(2):
        assert [plan.name for plan in Store(version_1).plans.all()] == ["Spring!"]


def overwrite_a_page(folder):
    with (folder / "plans.sqlite").open("r+b") as file:
        file.seek(3 * 4096)
        file.write(b"\xff" * 4096)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda folder: change(folder, "PRAGMA user_version = 99"), "newer Matchboard"),
        (lambda folder: change(folder, "PRAGMA application_id = 7"), "some other file"),
        (lambda folder: (folder / "plans.sqlite").write_text("name,days\n" * 99), "damaged"),
        (lambda folder: os.truncate(folder / "plans.sqlite", 9000), "damaged"),
        (overwrite_a_page, "damaged"),
    ],
)
def test_a_store_that_cannot_be_used_is_never_written_to(version_1, spoil, message):
    spoil(version_1)
    before = all_bytes(version_1)
    with pytest.raises(StoreError, match=message):
        saved(Store(version_1))
    assert all_bytes(version_1) == before


def test_a_store_that_is_upgraded_under_a_running_server_is_left_alone(tmp_path):
    saved(store := Store(tmp_path))
    change(tmp_path, "PRAGMA user_version = 99")
    with pytest.raises(StoreError, match="newer"):
        saved(store)


def test_a_locked_store_says_so_and_recovers(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_SECONDS", 0.02)
    saved(store := Store(tmp_path))
    with closing(sqlite3.connect(tmp_path / "plans.sqlite")) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="locked by another program"):
            saved(store)
    saved(store)
    assert len(store.plans.all()) == 2


def test_a_full_disk_loses_nothing(tmp_path):
    plan = saved(store := Store(tmp_path))
    with store.database.writing() as sql:
        sql.execute("PRAGMA max_page_count = 40")
    with pytest.raises(StoreFullError, match="disk is full"):
        store.versions.save(plan.id, {"tables": os.urandom(2**20)}, "", "", 1)
    assert store.versions.parts(plan.id, store.plans.get(plan.id).head) == {"tables": b"first"}


def test_limits_hold_and_answers_still_fit_when_versions_do_not():
    store = Store(limits=Limits(plans=1, answers=1, megabytes=1))
    plan = collecting(store)
    with pytest.raises(StoreFullError, match="MATCHBOARD_MAX_PLANS"):
        saved(store)
    with pytest.raises(StoreFullError, match="MATCHBOARD_MAX_MEGABYTES"):
        store.versions.save(plan.id, {"tables": os.urandom(900_000)}, "", "", 1)
    store.people.join(plan.id, "Ana", ranking("North"), None)
    with pytest.raises(StoreFullError, match="MATCHBOARD_MAX_ANSWERS"):
        store.people.join(plan.id, "Ben", ranking("North"), None)


def test_of_two_changes_to_one_version_the_second_is_kept_aside(store):
    id = saved(store).id
    assert store.versions.save(id, {"tables": b"mine"}, "", "", 1) == (2, True)
    assert store.versions.save(id, {"tables": b"mine"}, "", "", 1) == (2, True)
    assert store.versions.save(id, {"tables": b"yours"}, "", "", 1) == (3, False)
    assert store.plans.get(id).head == 2
    assert [store.versions.parts(id, n)["tables"] for n in (2, 3)] == [b"mine", b"yours"]


def test_old_versions_go_unless_published_or_the_last_of_their_data(store):
    id, last = saved(store).id, VERSIONS_KEPT + 10
    for number in range(2, last + 1):
        store.versions.save(id, {"tables": b"%d" % number}, "b.csv", "", number - 1)
        store.versions.mark_published(id, 4)
    assert [v.number for v in store.versions.of(id)] == [*range(last, 10, -1), 4, 1]
    assert store.versions.parts(id, 1) == {"tables": b"first"}


def test_only_unnamed_idle_plans_expire(store, monkeypatch):
    idle, used, named, asked, published = (saved(store, name=n) for n in ("", "", "x", "", ""))
    store.plans.set_collecting(asked.id, True)
    store.plans.set_publication(published.id, {"version": 1})
    start = time.time()
    for days, gone in [(29, []), (31, [idle]), (62, [idle, used])]:
        monkeypatch.setattr(time, "time", lambda days=days: start + days * DAY)
        store.plans.expire()
        kept = {plan.id for plan in (idle, used, named, asked, published) if plan not in gone}
        assert {plan.id for plan in store.plans.all()} == kept
        store.plans.note_use(used, None)


def test_deleting_leaves_no_trace_in_the_files(tmp_path):
    store = Store(tmp_path)
    other, plan = saved(store), collecting(store)
    person = store.people.join(plan.id, "Zebedee", ranking("North"), None)
    traces = [text.encode() for text in ("Zebedee", plan.id, plan.key, person.key, "By the sea")]
    assert all(trace in all_bytes(tmp_path) for trace in traces)
    store.plans.delete(plan.id)
    assert not any(trace in all_bytes(tmp_path) for trace in traces)
    assert store.plans.all() == [other]
    with pytest.raises(NoSuchPlanError):
        store.plans.delete(plan.id)


def test_a_browser_lists_its_own_plans_until_their_address_is_replaced(store):
    plan = saved(store)
    for browser in ("mine", "shared with"):
        store.plans.note_use(plan, browser)
    assert (len(store.plans.of_browser("shared with")), store.plans.of_browser("other")) == (1, [])
    key = store.plans.replace_key(plan.id, "mine")
    assert [each.key for each in store.plans.of_browser("mine")] == [key]
    assert (store.plans.of_browser("shared with"), store.plans.with_key(plan.key)) == ([], None)
