"""Systems, and the details of each."""

from reliability_core.thresholds import DOUBTED_OUTAGE_SHARE
from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    ASSET,
    COMPONENT,
    DOUBTED,
    POSITION,
    WHY,
    Field,
    Listing,
)

DOWNTIME = Field("expected_downtime_hours", "Downtime (hours)", "number")
LOST_PRODUCTION = Field("expected_lost_production", "Lost production", "money")

SYSTEMS = Listing(
    "Systems",
    "system_availability",
    query("report/systems").format(doubted=f"({DOUBTED})", share=DOUBTED_OUTAGE_SHARE),
    (
        Field("system_id", "System", links=True),
        Field(
            "outage_probability",
            "Chance of an outage",
            "percent",
            meaning="Of at least one in the mission, with repairs.",
        ),
        DOWNTIME,
        LOST_PRODUCTION,
        Field("simulated_availability", "Mission availability", "uptime"),
        Field("availability", "Long-run availability", "uptime"),
        Field("recorded_availability", "Recorded availability", "uptime"),
        Field("structure", "Structure"),
        Field("assets", "Assets", "count"),
        Field("is_part", "Part of another", "flag", meaning="Whether another system has it as a member."),
        WHY,
    ),
    600,
)

CAUSES = Listing(
    "Causes of outages",
    "system_components",
    "from system_components order by failure_share desc nulls last, system_id, asset_id, component, position",
    (
        ASSET,
        COMPONENT,
        POSITION,
        Field("age", "Age today", "age"),
        Field("repair_hours", "Repair (hours)", "number"),
        Field("failure_share", "Share of outages", "percent"),
        DOWNTIME,
    ),
    10_000,
)

DUTY_OPTIONS = Listing(
    "Ways of running the system",
    "duty_options",
    "from duty_options order by system_id, arrangement",
    (
        Field("arrangement", "Arrangement"),
        Field("is_current", "Today's", "flag"),
        Field("reliability_with_repair", "Chance of no outage", "percent"),
        Field("expected_repairs", "Repairs", "number"),
        DOWNTIME,
        LOST_PRODUCTION,
    ),
    2 * SYSTEMS.max_rows,
)

SPARE_TESTS = Listing(
    "Tests of idle spares",
    "spare_tests",
    "from spare_tests order by system_id, asset_id",
    (
        ASSET,
        Field("current_test_interval_days", "Today's interval (days)", "number"),
        Field("test_interval_days", "Advised interval (days)", "number"),
        WHY,
    ),
    2000,
)
