import dataclasses
import re
import secrets
import shutil
from pathlib import Path

import psycopg
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.support.pooler import pgbouncer
from tests.support.publishing import publish_site, published_rows
from tests.support.servers import free_port, postgres_server
from tests.support.sites import write_site
from tests.support.small_plant import with_settings
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.durable import write_json
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.service import postgres
from wearout.tasks.pipeline.service.database_copy import update_postgres
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.status import site_status

PASSWORD = "hunter2-in-the-environment"


@pytest.fixture(scope="module")
def url():
    with postgres_server(PASSWORD) as running:
        yield running


@pytest.fixture
def site(plant, url, monkeypatch):
    monkeypatch.setenv("WEAROUT_POSTGRES_URL", url)
    return with_settings(plant.root, tables=f"[postgres]\nschema_name = 'Plant \"{secrets.token_hex(4)}\" 5%'")


@pytest.fixture
def sql(site, url):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(
            "select set_config('search_path', quote_ident(%s), false)", [site.settings.postgres.schema_name]
        )
        yield connection.execute


def set_column(site, table, column, values):
    path = current_run(site) / f"{table}.parquet"
    rows = pq.read_table(path)
    pq.write_table(rows.set_column(rows.schema.get_field_index(column), column, pa.array(values)), path)


def test_the_tables_arrive_exactly_with_their_comments(site, sql):
    update_postgres(site)
    for table, count in read_manifest(current_run(site))["row_counts"].items():
        assert sql(f"select count(*) from {table}").fetchone() == (count,)
    for table, key in (("lives", "life_id"), ("work_list", "priority, work_key")):
        expected = [tuple(row.values()) for row in published_rows(site, f"from {table}")]
        assert sql(f"select * from {table} order by {key}").fetchall() == expected
    assert sql("select col_description('fits'::regclass, 1)").fetchone() == (RUN_COLUMNS[0].comment,)

    set_column(site, "assets", "description", ["", None, 'a "b",\n\\.\n', "\\N", "Wälzlager", "x\0"])
    update_postgres(site)
    found = [text for (text,) in sql("select description from assets order by asset_id")]
    assert found == ["", None, 'a "b",\n\\.\n', "\\N", "Wälzlager", "x\ufffd"]


def test_views_grants_and_other_sites_outlive_a_run_and_an_upgrade(site, sql, monkeypatch):
    update_postgres(site)
    sql("create view pumps as select asset_id from assets; create role dashboard; grant select on assets to dashboard")
    sql("insert into assets (site, asset_id) values ('other', 'X-1')")
    upgraded = dataclasses.replace(TABLES["assets"], columns=(*TABLES["assets"].columns, Column("new", "DATE", "New.")))
    monkeypatch.setitem(TABLES, "assets", upgraded)
    update_postgres(site)
    assert sql("select count(*), (select count(new) from assets) from pumps").fetchone() == (7, 0)
    assert sql("select has_table_privilege('dashboard', 'assets', 'select')").fetchone() == (True,)


def test_a_reader_in_a_transaction_holds_nothing_up_and_sees_one_run(site, sql):
    update_postgres(site)
    sql("begin isolation level repeatable read; select from assets")
    set_column(site, "assets", "description", ["new"] * 6)
    update_postgres(site)
    assert sql("select count(*), count(description) from assets").fetchone() == (6, 0)
    sql("commit")
    assert sql("select count(*), count(description) from assets").fetchone() == (6, 6)


def test_a_connection_dropped_mid_write_leaves_the_old_run(site, sql):
    update_postgres(site)
    sql(
        "create function hang_up() returns trigger language plpgsql as "
        "'begin perform pg_terminate_backend(pg_backend_pid()); return new; end';"
        "create trigger hang_up after insert on work_list for each row execute function hang_up()"
    )
    set_column(site, "assets", "description", ["new"] * 6)
    with pytest.raises(TransientError, match="catches up"):
        update_postgres(site)
    assert sql("select count(*), count(description) from assets").fetchone() == (6, 0)
    sql("drop trigger hang_up on work_list")
    update_postgres(site)
    assert sql("select count(*), count(description) from assets").fetchone() == (6, 6)


@pytest.mark.slow
def test_with_the_server_down_the_run_publishes_fails_and_the_next_catches_up(site, sql, monkeypatch):
    before = current_run(site)
    with monkeypatch.context() as outage, pytest.raises(TransientError, match="not copied to PostgreSQL"):
        outage.setenv("WEAROUT_POSTGRES_URL", f"postgresql://owner:{PASSWORD}@127.0.0.1:{free_port()}/postgres")
        publish_site(site, "2024-01-02")
    assert current_run(site) != before
    assert site_status(site, utc_now()).state == "failed"
    run = publish_site(site, "2024-01-03")
    assert sql("select run_id, count(*) from interval_history group by run_id").fetchall() == [(run.name, 3)]
    assert site_status(site, utc_now()).state == "ok"
    assert not [file for file in site.root.rglob("*") if file.is_file() and PASSWORD.encode() in file.read_bytes()]


def test_a_rolled_back_run_may_lack_a_newer_table(site, sql):
    update_postgres(site)
    manifest = read_manifest(current_run(site))
    del manifest["row_counts"]["lives"]
    write_json(current_run(site) / "manifest.json", manifest)
    update_postgres(site)
    assert sql("select count(*) from lives").fetchone() == (0,)


@pytest.mark.parametrize("password", ["hunter2", "hunter2@hunter2", "hunter2%zz"])
def test_a_wrong_password_is_neither_retried_nor_repeated(site, url, monkeypatch, password):
    monkeypatch.setenv("WEAROUT_POSTGRES_URL", url.replace(PASSWORD, password))
    with pytest.raises(WearoutError, match="WEAROUT_POSTGRES_URL") as refusal:
        update_postgres(site)
    assert not isinstance(refusal.value, TransientError)
    assert "hunter2" not in str(refusal.value)


def test_the_manuals_queries_run(site, sql):
    update_postgres(site)
    page = (Path(__file__).resolve().parents[4] / "docs" / "dashboards.md").read_text(encoding="utf-8")
    queries = re.findall(r"^```sql\n(.*?)^```", page, re.M | re.S)
    assert len(queries) == 2
    assert all(sql(query).fetchall() for query in queries)


def sites_in(sql):
    return dict(sql("select site, count(*) from assets group by site").fetchall())


@pytest.mark.slow
def test_a_namesake_is_refused_until_it_has_a_name_of_its_own(site, sql, tmp_path):
    update_postgres(site)
    schema = f"[postgres]\nschema_name = '{site.settings.postgres.schema_name}'"
    orders = "asset_id,work_type,reported_at\nX1,failure,2023-01-05\n"
    with pytest.raises(WearoutError, match=r"name plant belongs to another site.*under \[site\]"):
        publish_site(write_site(tmp_path / "south" / "plant", schema, orders=orders), "2024-01-01")
    assert sites_in(sql) == {"plant": 6}
    update_postgres(write_site(tmp_path / "south" / "plant", f'[site]\nname = "south"\n{schema}'))
    assert sites_in(sql) == {"plant": 6, "south": 1}


def test_a_renamed_or_restored_site_stays_itself_and_a_copy_does_not(site, sql, tmp_path):
    update_postgres(site)
    update_postgres(Site.open(site.root.rename(tmp_path / "north")))
    assert sites_in(sql) == {"north": 6}

    restored = shutil.copytree(tmp_path / "north", tmp_path / "new" / "north", ignore=lambda *_: [".wearout"])
    with pytest.raises(WearoutError, match="belongs to another site"):
        update_postgres(Site.open(restored))
    shutil.rmtree(tmp_path / "north")
    update_postgres(Site.open(restored))
    update_postgres(Site.open(shutil.copytree(restored, tmp_path / "trial")))
    assert sites_in(sql) == {"north": 6, "trial": 6}


def test_a_held_lock_is_given_up_on(site, sql, monkeypatch):
    monkeypatch.setattr(postgres, "LOCK_TIMEOUT", "200ms")
    sql("select pg_advisory_lock(hashtext(%s))", [f"wearout {site.settings.postgres.schema_name}"])
    with pytest.raises(TransientError, match="Another session held a lock"):
        update_postgres(site)


def test_tables_of_an_older_release_get_keys_and_can_be_replicated(site, sql):
    update_postgres(site)
    sql("alter table assets replica identity default, drop constraint assets_site_asset_id_key")
    sql("drop table wearout_sites; create publication everything for all tables")
    try:
        update_postgres(site)
        update_postgres(site)
    finally:
        sql("drop publication everything")
    with pytest.raises(psycopg.errors.UniqueViolation):
        sql("insert into assets select * from assets limit 1")


def test_copies_go_through_pgbouncer_in_transaction_mode(site, sql, url, monkeypatch):
    with pgbouncer(url) as pooled:
        monkeypatch.setenv("WEAROUT_POSTGRES_URL", pooled)
        for _ in range(3):
            update_postgres(site)
    assert sites_in(sql) == {"plant": 6}
