"""`booked_work`, the order rows that every total adds up, and `breakdowns`, the stops among them."""

from datetime import timedelta

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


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
