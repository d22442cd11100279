"""The published spelling of a name or an ID may change with the records. What it names is still the same."""

from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.asset_ids import NAME_AND_CODE, spelling_key


def store_name_keys(work: Workspace, tables: str, columns: str = "component") -> None:
    """Make `name_keys`: the `key` of each `name` in these columns of these tables."""
    written = " union ".join(
        f"select {column} as name from {table}" for table in tables.split() for column in columns.split()
    )
    names = work.arrays(f"select distinct name from ({written}) where name is not null")["name"]
    work.store("name_keys", {"name": names, "key": [name_key(name) for name in names]}, name="VARCHAR", key="VARCHAR")


def store_asset_keys(work: Workspace) -> None:
    """Make `asset_keys`: the `key` of each `asset_id` of a job is the asset's ID in this run."""
    current = set(work.arrays("select asset_id from assets union select asset_id from needed_work")["asset_id"])
    gone = set(work.arrays("select distinct asset_id from issued_jobs")["asset_id"]) - current
    keys = {asset_id: asset_id for asset_id in current | gone} | _respelt(gone, current)
    keys |= {old: new for old, new in work.db.execute("from former_ids").fetchall() if old in gone}
    columns = {"asset_id": list(keys), "key": list(keys.values())}
    work.store("asset_keys", columns, asset_id="VARCHAR", key="VARCHAR")


def _respelt(gone: set[str], current: set[str]) -> dict[str, str]:
    """Today's ID of each asset whose ID has gone, where just one fits."""
    if not gone:
        return {}
    by_spelling: dict[str, list[str]] = {}
    for asset_id in current:
        by_spelling.setdefault(_plain_id(asset_id), []).append(asset_id)
    return {old: found[0] for old in gone if len(found := by_spelling.get(_plain_id(old), [])) == 1}


def _plain_id(asset_id: str) -> str:
    with_code = NAME_AND_CODE.fullmatch(asset_id)
    return spelling_key(with_code[1] if with_code else asset_id)
