"""Small sites with systems, as of 2025-01-01."""

import textwrap
from datetime import datetime, timedelta

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site

AS_OF = "2025-01-01"

PUMPS = """
    [site]
    mission_hours = 1000
    [defaults]
    before_records = "original"
    [classes.pump]
    fixed = { shape = 1, scale = 2000 }
    failure_downtime_hours = 50
"""


def ago(hours):
    return f"{datetime.fromisoformat(AS_OF) - timedelta(hours=hours):%Y-%m-%d %H:%M}"


def register(ids="A B C D", hours=1000, asset_class="pump"):
    return "asset_id,asset_class,installed_at\n" + "".join(f"{id},{asset_class},{ago(hours)}\n" for id in ids.split())


def site_with(root, systems, settings=PUMPS, header="system_id,member,structure,required,crews", **files):
    listed = header + "\n" + textwrap.dedent(systems).strip() + "\n"
    return write_site(root, settings, systems=listed, **{"assets": register()} | files)


def run(root, systems, settings=PUMPS, **files):
    return analyse(site_with(root, systems, settings, **files), AS_OF)


def by_system(analysis):
    return {row["system_id"]: row for row in rows(analysis, "from system_availability")}
