"""Telling a location from an asset. Either can carry work, but a CMMS imports them into different fields."""

from wearout.tasks.pipeline.ingest.grid import Layout
from wearout.tasks.pipeline.ingest.words import key, reference

SAP_OBJECT_TYPE, SAP_LOCATION = "techobjisequiporfuncnlloc", "EAMS_FL"


def is_location_sql(layout: Layout, asset_ids: list[str]) -> str:
    """SQL that is true for a row whose `asset_id` is a location's. `asset_ids` is the SQL of each choice of column."""
    for heading in layout.headings:
        if SAP_OBJECT_TYPE in heading.keys:
            return f"coalesce(trim(c{heading.index}) = '{SAP_LOCATION}', false)"
    locations = {key(name) for names in reference("headings")["any"]["asset_id"]["otherwise"] for name in names}
    choices = [
        f"when ({sql}) is not null then {not locations.isdisjoint(choice[0].keys)}"
        for choice, sql in zip(layout.mapping.columns.get("asset_id", []), asset_ids, strict=True)
    ]
    return f"case {' '.join(choices)} else false end" if choices else "false"
