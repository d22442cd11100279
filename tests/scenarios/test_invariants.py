"""What holds of every run, on seeded random plants."""

import math
from datetime import datetime, timedelta
from random import Random

import pyarrow.parquet as pq
import pytest

from tests.support.publishing import publish_site
from tests.support.random_plant import END, SETTINGS, START, as_csv, random_plant
from tests.support.sites import write_site
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.warehouse import load_inbox

pytestmark = pytest.mark.slow

AS_OF = END.date().isoformat()
DATED_BY = {"orders": "reported_at", "meters": "read_at", "inspections": "inspected_at"}
ABOUT_FILES = {"source_files", "data_quality", "quarantine", "reconciliation"}
# An order with no number is named in `merged_orders` by its file and row.
PROVENANCE = {"site", "run_id", "source_file", "source_row", "merged_orders"}


def site_with(root, files):
    return write_site(root, SETTINGS, **{name: as_csv(rows) for name, rows in files.items()})


def publish(root, files, as_of=AS_OF):
    """Add files of rows to a site, run it, and return every table."""
    folder = publish_site(site_with(root, files), as_of)
    return {name: pq.read_table(folder / f"{name}.parquet").to_pylist() for name in TABLES}


def assert_same_results(first, second):
    for name in sorted(TABLES.keys() - ABOUT_FILES):
        assert without_provenance(first[name]) == without_provenance(second[name]), name
    assert published_totals(first) == published_totals(second) != {}


def published_totals(tables):
    return {row["measure"]: row["amount"] for row in tables["reconciliation"] if row["outcome"] == "published"}


def without_provenance(rows):
    return [{column: value for column, value in row.items() if column not in PROVENANCE} for row in rows]


def exported_on(day, plant, since=datetime.min):
    """The files that the CMMS would have given at that time: an order completed later was still open."""
    files = dict(plant)
    for kind, column in DATED_BY.items():
        files[kind] = [row for row in plant[kind] if since <= row[column] <= day]
    files["orders"] = [
        order | {"completed_at": "", "status": "open", "cost": ""} if is_open(order, day) else order
        for order in files["orders"]
    ]
    return files


def is_open(order, day):
    return order["completed_at"] and order["completed_at"] > day and order["status"] != "cancelled"


@pytest.fixture(scope="module", params=range(1, 6))
def seed(request):
    return request.param


@pytest.fixture(scope="module")
def tables(seed, tmp_path_factory):
    return publish(tmp_path_factory.mktemp("whole"), random_plant(seed))


def test_every_key_is_unique(tables):
    assert all(tables[name] for name in ("lives", "pm_schedule", "ttfe_history", "system_availability", "quarantine"))
    for name, rows in tables.items():
        assert len({tuple(row[column] for column in TABLES[name].key) for row in rows}) == len(rows), name


def test_every_number_is_finite_and_every_word_is_declared(tables):
    for name, rows in tables.items():
        for column in TABLES[name].columns:
            values = {row[column.name] for row in rows} - {None}
            assert column.type != "DOUBLE" or all(map(math.isfinite, values)), (name, column.name)
            assert not column.values or values <= set(column.values), (name, column.name)


def test_every_row_is_accounted_for(seed, tables):
    for kind, rows in random_plant(seed).items():
        (file,) = [file for file in tables["source_files"] if file["source_file"] == f"{kind}.csv"]
        set_aside = [row for row in tables["quarantine"] if row["source_file"] == file["source_file"]]
        sound = [tuple(row.values()) for row in rows if row.get("cost") != "to follow"]
        assert file["rows_set_aside"] == len(set_aside)
        assert file["rows_duplicate"] == (0 if kind == "lifetimes" else len(sound) - len(set(sound)))
        assert len(rows) == file["rows_read"] == file["rows_loaded"] + file["rows_duplicate"] + len(set_aside)


def test_the_order_of_rows_and_files_changes_nothing(seed, tables, tmp_path):
    draw, files = Random(seed), {}
    for kind, rows in random_plant(seed).items():
        draw.shuffle(rows)
        pieces = 1 if kind in ("lifetimes", "systems") else 2
        files |= {f"{draw.randrange(1000)} {kind} {piece}": rows[piece::pieces] for piece in range(pieces)}
    assert_same_results(publish(tmp_path, files), tables)


def test_overlapping_nightly_exports_add_up_to_one_load(seed, tmp_path):
    plant = random_plant(seed)
    # Without a number, an order that was open and is now closed cannot be known for the same one.
    plant["orders"] = [order for order in plant["orders"] if order["work_order_id"]]
    whole = publish(tmp_path / "whole", exported_on(END, plant))
    for day in (START + timedelta(400), START + timedelta(750), END):
        load_inbox(site_with(tmp_path / "nightly", exported_on(day, plant, since=day - timedelta(500))))
    assert_same_results(publish(tmp_path / "nightly", {}), whole)


def test_as_of_gives_what_a_run_on_that_day_would_have(seed, tmp_path):
    plant, day = random_plant(seed), datetime(2023, 2, 1)
    plant["orders"] = [order for order in plant["orders"] if order["cost"] != "to follow"]
    then = publish(tmp_path / "then", exported_on(day, plant), "2023-02-01")
    assert_same_results(publish(tmp_path / "now", plant, "2023-02-01"), then)
