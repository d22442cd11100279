import dataclasses
import secrets

import psycopg
import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.servers import postgres_server
from tests.support.small_plant import with_settings
from wearout.sql import query
from wearout.tasks.foundations.database import connect, literal
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import Column
from wearout.tasks.foundations.tables.views import VIEWS
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.service import postgres_views
from wearout.tasks.pipeline.service.database_copy import update_postgres
from wearout.tasks.pipeline.service.postgres import POSTGRES_TYPES


@pytest.fixture(scope="module")
def url():
    with postgres_server("views") as running:
        yield running


@pytest.fixture
def site(plant, url, monkeypatch):
    monkeypatch.setenv("WEAROUT_POSTGRES_URL", url)
    return with_settings(plant.root, tables=f"[postgres]\nschema_name = 'Plant \"{secrets.token_hex(4)}\" 5%'")


@pytest.fixture
def sql(site, url):
    schema = site.settings.postgres.schema_name
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("select set_config('search_path', quote_ident(%s), false)", [schema])
        yield connection.execute


@pytest.mark.slow
def test_both_databases_give_the_declared_columns_and_the_same_rows(site, sql):
    settings = site.root / "wearout.toml"
    settings.write_text(settings.read_text() + "[defaults]\ncrew = 'fitters'\n[crews.fitters]\nhours_per_week = 40\n")
    publish_site(site := Site.open(site.root), "2024-01-02")
    update_postgres(site)
    for view in VIEWS:
        declared = [(column.name, column.type, column.comment) for column in view.columns]
        listed = f"select column_name, data_type, comment from duckdb_columns() where table_name = '{view.name}'"
        assert [tuple(row.values()) for row in published_rows(site, listed)] == declared
        described = sql(
            "select attname, replace(format_type(atttypid, null), ' without time zone', ''), "
            f"col_description(attrelid, attnum) from pg_attribute where attrelid = '{view.name}'::regclass "
            "order by attnum"
        )
        assert described.fetchall() == [
            (name, POSTGRES_TYPES.get(kind, kind).lower(), comment) for name, kind, comment in declared
        ]
        order = ", ".join(str(place + 1) for place in range(len(declared)))
        expected = [tuple(row.values()) for row in published_rows(site, f"from {view.name} order by all")]
        found = sql(f"select * from {view.name} order by {order}").fetchall()
        assert expected, view.name
        assert [list(map(_rounded, row)) for row in found] == [list(map(_rounded, row)) for row in expected]


def _rounded(value):
    """Sums of floats depend on the order of their terms."""
    return f"{value:.9g}" if isinstance(value, float) else value


def test_the_views_work_in_a_file_attached_under_any_name(plant):
    with connect(":memory:") as db:
        db.execute(f"attach {literal(current_run(plant) / 'results.duckdb')} as north (read_only)")
        assert db.execute("select count(*) from north.v_asset_risk").fetchone() == (6,)


def test_an_upgrade_keeps_users_views_and_an_older_site_does_not_undo_it(site, sql, monkeypatch):
    update_postgres(site)
    sql("create view mine as select * from v_systems; create role reader; grant select on v_systems to reader")
    [old] = [view for view in VIEWS if view.name == "v_systems"]
    new = dataclasses.replace(old, columns=(*old.columns, Column("crews", "BIGINT", "Crews.")), version=old.version + 1)
    with monkeypatch.context() as upgraded:
        upgraded.setattr(postgres_views, "VIEWS", [new])
        upgraded.setattr(postgres_views, "query", lambda name: query(name).replace("\nfrom ", ", crews\nfrom "))
        update_postgres(site)
    update_postgres(site)
    assert sql("select count(*) from mine").fetchone() == sql("select count(*) from v_systems").fetchone() != (0,)
    assert sql("select * from v_systems").description[-1].name == "crews"
    assert sql("select has_table_privilege('reader', 'v_systems', 'select')").fetchone() == (True,)


def test_a_reader_of_a_view_holds_nothing_up_and_a_users_namesake_is_left_alone(site, sql):
    update_postgres(site)
    sql("drop view v_intervals; create view v_intervals as select 'mine' as owner")
    sql("begin; select from v_work_today, v_freshness")
    update_postgres(site)
    sql("commit")
    assert sql("select * from v_intervals").fetchall() == [("mine",)]
    assert sql("select to_regclass('work_list_site_status_index') is not null").fetchone() == (True,)
