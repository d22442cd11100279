"""`booked_work`, the order rows that every total adds up, and `breakdowns`, the stops among them."""

from datetime import timedelta

from wearout.sql import query
from wearout.tasks.foundations.figures import counted
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

_DOUBTFUL_SHARE = 0.05
"""A count of breakdowns that may be overstated by this share gets a warning."""


@stage(
    "booked_work",
    reads="corrected_orders planned_repairs events assets sheet_accounts records_period",
    writes="booked_work breakdowns unbooked_orders periods",
)
def book_work(work: Workspace) -> None:
    """Counting stops is apart from rebuilding lives: no window merges them, and no part need be named."""
    last_day = work.settings.site.records_end
    cut = last_day and work.site.start_of(last_day + timedelta(days=1))
    work.store("cut_off", {"records_cut": [cut]}, records_cut="TIMESTAMP")
    work.make("facts/placed_orders", view=True)
    work.make("facts/corrective_work", "facts/booked_work", "facts/breakdowns", "facts/periods")
    work.db.execute("create table unbooked_orders as from placed_orders where outcome <> 'published' or is_open")
    _warn_of_same_day_orders(work)


def _warn_of_same_day_orders(work: Workspace) -> None:
    """One visit to the workshop may raise an order for each part, and dates alone cannot show it."""
    ((breakdowns, doubtful, most),) = work.db.execute(query("facts/same_day_breakdowns")).fetchall()
    if doubtful and doubtful >= _DOUBTFUL_SHARE * breakdowns:
        work.notice(
            "warning",
            "same_day_orders",
            f"Up to {doubtful:,} of the {counted(breakdowns, 'breakdown')} may be further orders for one stop. They "
            f"share a machine and a date with another (up to {most:,} on one day), and have no time or downtime. Each "
            "is counted, so MTBF may be too short and the breakdowns to expect too many. Export the time of day or "
            "the downtime, or give the orders of one stop the same work_order_id, such as their notification's.",
        )
