"""Published tables of the spares to hold and to order."""

from wearout.tasks.foundations.tables.declaration import (
    ASSET_CLASS,
    ASSET_ID,
    COMPONENT,
    POSITION,
    REASON,
    Column,
    Table,
)

STOCK_LEVELS = Table(
    "stock_levels",
    "part in the stock list, or with no such list each named component of a class",
    ("part_number",),
    (
        Column("part_number", "VARCHAR", "The part. With no stock list it is `class / component`."),
        Column("fits", "VARCHAR", "The classes and components that it serves."),
        Column("demand_per_year", "DOUBLE", "Parts that failures and planned work will use in a year."),
        Column("planned_per_year", "DOUBLE", "Those of them for planned work, which are ordered for their dates."),
        Column("lead_time_days", "DOUBLE", "Days from order to shelf, as listed, set or assumed."),
        Column(
            "stock_level",
            "BIGINT",
            "The least stock, on hand and on order, that serves failures from the shelf at `spares_service_level`, if"
            " each part used is reordered at once. Where `hold_pays` is given, that decides it.",
        ),
        Column("fill_rate", "DOUBLE", "The share of failures served from the shelf at that level."),
        Column("on_hand", "DOUBLE", "As listed."),
        Column("on_order", "DOUBLE", "As listed."),
        Column("reserved", "BIGINT", "Parts for planned jobs and open faults that cannot wait for a later order."),
        Column("order_now", "BIGINT", "The level and `reserved`, less today's holding; NULL where that is unknown."),
        Column("unit_cost", "DOUBLE", "As listed."),
        Column("order_cost", "DOUBLE", "The cost of `order_now`."),
        Column("current_fill_rate", "DOUBLE", "The fill rate if today's holding, less `reserved`, were the level."),
        Column("stock_value_change", "DOUBLE", "The value of the level and `reserved`, less that of today's holding."),
        Column("hold_pays", "BOOLEAN", "For a dear part that has never failed: whether to hold a spare."),
        Column("holding_cost_per_year", "DOUBLE", "For such a part, what holding one spare costs."),
        Column("waiting_cost_per_year", "DOUBLE", "For such a part, the cost of waiting that one spare would save."),
        REASON,
    ),
)

LATE_PARTS = Table(
    "late_parts",
    "replacement or repair, and part that cannot arrive by the day on which it is due",
    ("asset_id", "component", "position", "part_number"),
    (
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("part_number", "VARCHAR", "The part, of which earlier jobs take all that is on hand."),
        Column("needed_on", "DATE", "The day on which the job is due, or today if that has passed."),
        Column("arrives_on", "DATE", "When the part arrives if it is ordered today. One on order may come sooner."),
        REASON,
    ),
    order=("needed_on",),
)

TABLES = (STOCK_LEVELS, LATE_PARTS)
