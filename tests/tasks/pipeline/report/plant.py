"""A small site with known answers, awkward names, and a group of every unusual sort."""

import csv
import io

from tests.support.sites import put_file, write_site

AS_OF = "2025-01-01"
ASSET = "</script><img src=x onerror=alert(1)>"
CLASS = "=cmd|'/c calc'!A1"
PARAMETER = '<a href="//127.0.0.1/">gap</a>'
SYSTEM = "<r>Feed & return/1</r>"

SETTINGS = f"""
[site]
currency = "<i>EUR</i>"
timezone = "America/Chicago"
records_start = 2024-01-01

[defaults]
failure_downtime_hours = 10

# The textbook case: the best age is 338.276, at 1.721005 an hour against 3.387176 for running to failure.
[classes.pump.components.seal]
fixed = {{ shape = 2.1, scale = 1000 }}
planned_cost = 300
failure_cost = 3000

[parameters.'{PARAMETER}']
component = "seal"
direction = "rising"
unit = "inch"
alarm = 5
failure = 10
assumed_mttf_hours = 2000

[classes.pump.parameters.'{PARAMETER}']
unit = "mm"

[parameters.leak]
component = "seal"
"""

FILES = {
    "assets": [
        ("asset_id", "asset_class", "installed_at", "description"),
        ("007", "pump", "2024-01-01", "=1+1"),
        (ASSET, "pump", "2024-01-01", "\x1b[31mred"),
    ],
    "orders": [
        ("work_order_id", "asset_id", "work_type", "reported_at", "component", "description"),
        ("WO-1", "007", "failure", "2024-01-11", "seal", "Seal leaking"),
        ("WO-2", "007", "failure", "2024-01-11 06:00", "seal", "Seal leaking still"),
        ("WO-3", "007", "failure", "2024-12-30", "seal", "<!--<script>"),
        ("WO-4", ASSET, "failure", "2024-11-01", "seal", "Seal leaking"),
        ("WO-5", "007", "failure", "<u>soon</u>", "seal", "Seal leaking"),
        *((f"R-{day}", "007", "ignore", f"2024-12-{day:02}", "", "Round") for day in range(1, 29)),
    ],
    "inspections": [
        ("asset_id", "inspected_at", "parameter", "value", "finding"),
        *((ASSET, f"2024-12-{day:02}", PARAMETER, value, "") for day, value in [(1, 3), (10, 4), (20, 6), (30, 8)]),
        ("stray", "2024-12-10", "leak", "", "ok"),
        ("stray", "2024-12-20", "leak", "", "fault"),
    ],
    "lifetimes": [
        ("asset_class", "age", "failed", "age_lower", "unit"),
        *((CLASS, age, 1, "", "cycles") for age in (200, 500, 800, 1100, 1400)),
        *(("never failed", age, 0, "", "hours") for age in (100, 200)),
        *(("inspected", age, 1, age / 10, "hours") for age in (10, 100, 1000)),
        *(("tied", 50, 1, "", "hours") for _ in range(3)),
    ],
    "systems": [
        ("system_id", "member", "structure"),
        (SYSTEM, "007", "parallel"),
        (SYSTEM, ASSET, "parallel"),
        ("Broken", "no such asset", "series"),
    ],
}


def write_plant(root, kinds=tuple(FILES)):
    site = write_site(root, SETTINGS)
    for kind in kinds:
        text = io.StringIO()
        csv.writer(text).writerows(FILES[kind])
        put_file(site.inbox / f"{kind}.csv", text.getvalue().encode())
    return site
