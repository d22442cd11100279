"""Handing the warehouse's records to the analysis."""

from datetime import datetime
from pathlib import Path

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.meaning.progress import is_out_of_service
from wearout.tasks.pipeline.warehouse.accounts import ACCOUNTS, make_tables
from wearout.tasks.pipeline.warehouse.asset_ids import AssetIds, Level, Written, examples, identify_assets, spelling_key
from wearout.tasks.pipeline.warehouse.ledger import AMOUNTS
from wearout.tasks.pipeline.warehouse.store import attached, working_database

RECORDS = """work_orders inspections meters register lifetimes systems decisions corrections plans incomplete_systems
    loaded_files asset_numbers former_ids glossary stock"""

DEPARTURES: dict[str, tuple[Level, str]] = {
    "status": ("info", "The register calls some assets out of service ({}). They get no work."),
    "unlisted": (
        "warning",
        "Some assets have left the register, and get no work ({}). If one was renumbered, say so under "
        "[renamed_assets]. If that file is not the whole register, set complete = false in its [[sources]] entry.",
    ),
    "noticed": (
        "warning",
        "Some assets' orders have moved to a new number, so they are taken as renumbered ({}). Confirm each under "
        "[renamed_assets], or give the old number itself there to keep them apart.",
    ),
    "unused": ("warning", "[renamed_assets] has old numbers that no record has ({}). Check their spelling."),
}


def copy_records(db: Connection, site: Site, as_of: datetime, warehouse: Path | None = None) -> AssetIds:
    """Copy the records as they stood at `as_of` (UTC) into `db`, each asset under one ID, and close the warehouse."""
    path = warehouse or site.warehouse
    if not path.exists():
        raise WearoutError(f"{site.root} has loaded no records yet. Run it first: wearout run SITE")
    with attached(db, path, read_only=True):
        if not db.execute("select 1 from warehouse.mapping").fetchall():
            raise WearoutError(f"{path} has files waiting to be read again. Run the site first: wearout run SITE")
        ids = _identify_assets(db, as_of)
        _list_retired_statuses(db, site)
        make_tables(db, f"{ACCOUNTS} renamed_assets {RECORDS} quarantine rule_counts", as_of)
        accounts = query("warehouse/order_accounts").format(amounts=AMOUNTS)
        db.execute(f"create table order_accounts as {accounts}", {"as_of": as_of})
        ids.notices += _departures(db, site)
    return ids


def _list_retired_statuses(db: Connection, site: Site) -> None:
    written = db.execute("select distinct status from warehouse.assets where status is not null").fetchall()
    db.execute("create table retired_statuses (status VARCHAR)")
    for (status,) in written:
        if is_out_of_service(status, site.settings.loading.retired_statuses):
            db.execute("insert into retired_statuses values (?)", [status])


def _departures(db: Connection, site: Site) -> list[tuple[Level, str]]:
    """Name the assets that have left service or changed their number."""
    found: dict[str, list[str]] = dict(db.execute(query("warehouse/departures")).fetchall())
    used = {spelling_key(old) for old in found.get("set", [])}
    renamed = site.settings.renamed_assets
    passed_through = {spelling_key(new) for new in renamed.values()}
    found["unused"] = [old for old in renamed if spelling_key(old) not in used | passed_through]
    return [(level, text.format(examples(found[why]))) for why, (level, text) in DEPARTURES.items() if found.get(why)]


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
