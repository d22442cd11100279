"""The published table of machines that are getting worse."""

from wearout.tasks.foundations.tables.declaration import ASSET_CLASS, ASSET_ID, Column, Table

ASSET_TRENDS = Table(
    "asset_trends",
    "asset in service with 60 days of use on record in each of two windows",
    ("asset_id",),
    (
        ASSET_ID,
        ASSET_CLASS,
        Column("earlier_start", "TIMESTAMP", "When the earlier window begins. It ends at `recent_start`."),
        Column("recent_start", "TIMESTAMP", "Twelve months before the records end, or halfway through shorter ones."),
        Column("earlier_breakdowns", "BIGINT", "Breakdowns in the earlier window."),
        Column("recent_breakdowns", "BIGINT", "Breakdowns since."),
        Column("earlier_hours", "DOUBLE", "Calendar hours for which it was observed in the earlier window."),
        Column("recent_hours", "DOUBLE", "And since."),
        Column("extra_breakdowns", "DOUBLE", "Recent breakdowns beyond those that the earlier rate would have given."),
        Column("p_value", "DOUBLE", "The chance of such a rise at a steady rate, allowing for bursts of breakdowns."),
        Column(
            "worsening", "BOOLEAN", "Whether the rise is beyond chance. One in twenty so marked may still be chance."
        ),
    ),
)

TABLES = (ASSET_TRENDS,)
