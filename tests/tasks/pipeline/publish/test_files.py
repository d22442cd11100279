import csv
import hashlib
import json
from datetime import datetime
from importlib.metadata import version

import pyarrow.parquet as pq
import pytest

from tests.support.analysis import given_tables
from tests.support.publishing import published_rows, whole_run
from tests.support.servers import wait_for
from tests.support.sites import write_site
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.database import ResultsDatabase
from wearout.tasks.pipeline.publish.files import Files

FORMULAS = ["=1+1", "+K1", "-P1", "@SUM(A1)", "\tx", "\rx", "  =1+1", "\uff1d1+1"]
PLAIN = ["007", "P-1", "Wälzlager", 'a "b", c\nd', " x", "'quoted"]
# Berlin's clocks went forward at 01:00 UTC on 31 March 2024, and back at 01:00 UTC on 27 October.
UTC_AND_BERLIN = [
    ("1975-07-01 12:00:00", "1975-07-01 13:00:00"),
    ("2024-03-31 00:59:59", "2024-03-31 01:59:59"),
    ("2024-03-31 01:00:00", "2024-03-31 03:00:00"),
    ("2024-10-27 00:59:59", "2024-10-27 02:59:59"),
    ("2024-10-27 01:00:00", "2024-10-27 02:00:00"),
    ("2090-07-01 12:00:00", "2090-07-01 14:00:00"),
]


@pytest.fixture(scope="module", params=["during the analysis", "at its end"])
def folder(request, tmp_path_factory):
    site = write_site(tmp_path_factory.mktemp("files") / "o'brien [1]", '[site]\ntimezone = "Europe/Berlin"')
    as_of = datetime(2024, 6, 30, 22)

    def fill(db):
        db.executemany(
            "insert into assets (asset_id, usage_per_hour) values (?, -1.5)", [[x] for x in FORMULAS + PLAIN]
        )
        db.executemany(
            "insert into events (event_id, reported_at, cost) values (?, ?, ?::DOUBLE)",
            [[-n, utc, ["nan", "inf", "-inf"][n % 3]] for n, (utc, _) in enumerate(reversed(UTC_AND_BERLIN))],
        )
        db.execute("alter table events add column private_note VARCHAR")
        db.execute("insert into lives (life_id) select if(n = 55000, -1, n) from range(60000) as numbers(n)")

    db = given_tables(site, as_of, fill).db
    run = {"site": site.name, "run_id": "run-1", "as_of": str(site.local(as_of))}
    files = Files(site.root, ["csv"], run)
    database = ResultsDatabase(db, site.root, site, run, files.write)
    if request.param == "during the analysis":
        database.add(["assets", "events", "lives"])
        wait_for((site.root / "lives.parquet").exists)
    files.write_the_rest(db, database.finish())
    return site.root


def parquet_rows(folder, table):
    with (folder / f"{table}.parquet").open("rb") as file:
        return pq.ParquetFile(file).read().to_pylist()


def test_every_table_has_its_declared_columns_and_comments(folder):
    with connect(folder / "results.duckdb", read_only=True) as db:
        found = db.execute(
            "select table_name, column_name, data_type, comment from duckdb_columns() "
            "where table_oid in (select table_oid from duckdb_tables()) order by table_name, column_index"
        ).fetchall()
    assert found == [
        (name, column.name, column.type, column.comment)
        for name in sorted(TABLES)
        for column in RUN_COLUMNS + TABLES[name].columns
    ]


def test_the_database_has_the_storage_format_of_duckdb_1_0(folder):
    header = (folder / "results.duckdb").read_bytes()[:20]
    assert (header[8:12], int.from_bytes(header[12:20], "little")) == (b"DUCK", 64)
    assert not list(folder.glob("*.wal"))


def test_times_are_on_the_sites_clock_in_key_order_and_unknown_numbers_are_null(folder):
    rows = parquet_rows(folder, "events")
    assert [str(row["reported_at"]) for row in rows] == [local for _, local in UTC_AND_BERLIN]
    assert {(row["site"], row["run_id"], row["as_of"], row["cost"]) for row in rows} == {
        ("o'brien [1]", "run-1", datetime(2024, 7, 1), None)
    }


def test_a_large_table_that_is_nearly_in_order_is_sorted(folder):
    with (folder / "lives.parquet").open("rb") as file:
        keys = pq.ParquetFile(file).read(["life_id"])["life_id"].to_pylist()
    assert keys == [-1, *range(55000), *range(55001, 60000)]


def test_csv_guards_formulas_and_parquet_holds_text_exactly(folder):
    with (folder / "assets.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["asset_id"] for row in rows} == {"'" + text for text in FORMULAS} | set(PLAIN)
    assert {row["usage_per_hour"] for row in rows} == {"-1.5"}
    assert {row["asset_id"] for row in parquet_rows(folder, "assets")} == {*FORMULAS, *PLAIN}


def test_only_a_csv_with_more_than_ascii_has_a_byte_order_mark(folder):
    assert (folder / "assets.csv").read_bytes().startswith(b"\xef\xbb\xbfsite,run_id,")
    assert (folder / "events.csv").read_bytes().startswith(b"site,run_id,")
    assert json.loads((folder / "work_list.json").read_text()) == []


def test_a_run_says_what_it_was_made_from(published_plant):
    run = current_run(published_plant)
    manifest = read_manifest(run)
    assert set(whole_run(run)) == set(TABLES)
    assert manifest["inputs"] == [
        {"name": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
        for file in sorted(published_plant.inbox.iterdir())
    ]
    assert (manifest["schema_version"], manifest["package_version"]) == (1, version("wearout"))
    assert (manifest["run_id"], manifest["as_of"]) == (run.name, "2024-01-01T00:00:00+01:00")
    assert manifest["settings"]["site"]["timezone"] == "Europe/Berlin"
    assert manifest["row_counts"]["assets"] == 6
    assert {"load", "lives", "fits", "decisions", "publish", "report"} <= set(manifest["stage_seconds"])
    assert json.loads((run / "validations.json").read_text())
    keys = [job["work_key"] for job in json.loads((run / "work_list.json").read_text())]
    assert keys == [row["work_key"] for row in published_rows(published_plant, "from work_list")] != []
