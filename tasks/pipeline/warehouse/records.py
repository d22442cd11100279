"""Handing the warehouse's records to the analysis."""

from datetime import datetime
from pathlib import Path

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.warehouse.accounts import ACCOUNTS, make_tables
from wearout.tasks.pipeline.warehouse.asset_ids import AssetIds, Written, identify_assets
from wearout.tasks.pipeline.warehouse.store import attached, working_database

RECORDS = """register work_orders inspections meters lifetimes systems decisions corrections plans incomplete_systems
    loaded_files asset_numbers"""


def copy_records(db: Connection, site: Site, as_of: datetime, warehouse: Path | None = None) -> AssetIds:
    """Copy the records as they stood at `as_of` (UTC) into `db`, each asset under one ID, and close the warehouse."""
    path = warehouse or site.warehouse
    if not path.exists():
        raise WearoutError(f"{site.root} has loaded no records yet. Run it first: wearout run SITE")
    with attached(db, path, read_only=True):
        if not db.execute("select 1 from warehouse.mapping").fetchall():
            raise WearoutError(f"{path} has files waiting to be read again. Run the site first: wearout run SITE")
        ids = _identify_assets(db, as_of)
        make_tables(db, f"{ACCOUNTS} renamed_assets {RECORDS} quarantine rule_counts", as_of)
    return ids


def _identify_assets(db: Connection, as_of: datetime) -> AssetIds:
    """Make the table `asset_ids`."""
    import pyarrow as pa

    found = db.execute(query("warehouse/written_assets"), {"as_of": as_of}).fetchall()
    ids = identify_assets([Written(*row) for row in found])
    names = ("written", "site_id", "asset_id", "asset_number")
    columns = {name: pa.array([row[at] for row in ids.rows], pa.string()) for at, name in enumerate(names)}
    db.from_arrow(pa.table(columns)).create("asset_ids")
    return ids


def open_records(site: Site, as_of: datetime, warehouse: Path | None = None) -> Connection:
    """A working database with the records as they stood at `as_of` (UTC), and their counts as loading left them."""
    db = working_database(site)
    try:
        copy_records(db, site, as_of, warehouse)
        db.execute("create view source_files as from loaded_files; create view data_quality as from rule_counts")
    except BaseException:
        db.close()
        raise
    return db
