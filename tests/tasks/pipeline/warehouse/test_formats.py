"""The warehouse's format versions. `formats/N.tar.xz` is a site as the release that brought format N left it."""

import tarfile
from pathlib import Path

import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.sites import write_site
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.warehouse import load_inbox, store

FORMATS = Path(__file__).with_name("formats")
ORDERS = "asset_id,work_type,reported_at\nP1,failure,2024-01-05\n"


def stored_site(version, folder):
    """The small plant, run as of 2024-01-01. Its exports have since left the inbox."""
    with tarfile.open(FORMATS / f"{version}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return Site.open(folder / "plant")


def in_warehouse(site, sql):
    with connect(site.warehouse) as db:
        return db.execute(sql).fetchall()


@pytest.mark.parametrize("version", sorted(int(path.name.split(".")[0]) for path in FORMATS.iterdir()))
@pytest.mark.parametrize("read_again", [False, True])
@pytest.mark.slow
def test_a_site_of_every_format_opens_whole(tmp_path, version, read_again):
    site = stored_site(version, tmp_path)
    kept = {
        "events": "select work_order_id, asset_id, reported_at from events order by all",
        "faults": "select asset_id, detected_at from risk_ranking",
        "members": "select system_id, member from system_members order by all",
    }
    before = {name: published_rows(site, sql) for name, sql in kept.items()}
    assert all(before.values())
    if read_again:
        in_warehouse(site, "delete from mapping")
    publish_site(site, "2024-01-02")
    assert {name: published_rows(site, sql) for name, sql in kept.items()} == before
    history = published_rows(site, "select recorded_on::VARCHAR as day from interval_history order by all")
    assert [row["day"] for row in history] == ["2024-01-01", "2024-01-02"]


def test_a_migration_is_applied_once_and_whole_or_not_at_all(tmp_path, monkeypatch):
    site, known = write_site(tmp_path, orders=ORDERS), store.migrations()
    load_inbox(site)
    step = "create table added as select count(*) as orders from work_orders;"
    monkeypatch.setattr(store, "migrations", lambda: [*known, step + "select error('cut short')"])
    with pytest.raises(Exception, match="cut short"):
        load_inbox(site)
    assert in_warehouse(site, "from format_version") == [(len(known),)]
    monkeypatch.setattr(store, "migrations", lambda: [*known, step])
    load_inbox(site)
    load_inbox(site)
    assert in_warehouse(site, "from format_version, added") == [(len(known) + 1, 1)]


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    site = write_site(tmp_path, orders=ORDERS)
    load_inbox(site)
    in_warehouse(site, "update format_version set version = 99")
    before = site.warehouse.read_bytes()
    with pytest.raises(WearoutError, match=r"format 99, from a newer Wearout.*Upgrade"):
        load_inbox(site)
    assert site.warehouse.read_bytes() == before


def test_another_programs_database_is_refused(tmp_path):
    site = write_site(tmp_path, orders=ORDERS)
    in_warehouse(site, "create table invoices (amount double)")
    with pytest.raises(WearoutError, match="not a Wearout warehouse"):
        load_inbox(site)
