"""From work orders to component lives. The queries are in sql/lives, sql/observation, sql/clocks and sql/stresses."""

from datetime import timedelta

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.lives.accounts import settle_accounts
from wearout.tasks.pipeline.analyse.lives.clocks import build_clocks, clock_sql
from wearout.tasks.pipeline.analyse.lives.follow_ups import find_followers
from wearout.tasks.pipeline.analyse.lives.gaps import observe_assets
from wearout.tasks.pipeline.analyse.lives.groups import list_groups
from wearout.tasks.pipeline.analyse.lives.notices import warn_about_records
from wearout.tasks.pipeline.analyse.lives.observation import decide_records_period
from wearout.tasks.pipeline.analyse.lives.scopes import list_events
from wearout.tasks.pipeline.analyse.lives.spellings import unify_spellings
from wearout.tasks.pipeline.analyse.lives.stresses import set_stressed_lives_apart
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["STAGES", "clock_sql", "rebuild_lives", "settle_accounts"]


@stage(
    "lives",
    reads="""register corrected_orders planned_repairs engineer_costs inspections meters lifetimes sheet_accounts
        not_understood""",
    writes="""assets events lives components records_period observed slots exposures failure_times
        asset_clock metered_assets asset_seasons asset_gaps routine_downtime named_inspections open_orders
        stress_notes accelerated_fits tested_lives test_estimates test_bands""",
    adds="quarantine",
)
def rebuild_lives(work: Workspace) -> None:
    """Order rows become jobs, jobs become events, and the stretches between a slot's events are its lives."""
    unify_spellings(work)
    _select_orders(work)
    list_groups(work)
    _orders_to_jobs(work)

    # Which jobs are one event, and when events were being recorded.
    find_followers(work)
    period = decide_records_period(work)
    list_events(work, period)
    work.drop("sorted_jobs", "followers")
    observe_assets(work, period)

    build_clocks(work, period.site_has_orders)
    _events_to_lives(work, period.site_has_orders)
    work.make("lives/booked_means", "lives/components", "lives/routine_downtime", "lives/open_orders")
    warn_about_records(work)
    set_stressed_lives_apart(work)


def _select_orders(work: Workspace) -> None:
    """The assets, and the order rows that end a life on them."""
    day = work.settings.site.records_end
    # records_end is inclusive; a job at the very end of that day is the last to count.
    last = day and work.site.start_of(day + timedelta(days=1)) - timedelta(microseconds=1)
    work.make("lives/typed_orders", view=True)
    work.make("lives/named_assets", "lives/fleet", "lives/renewing_rows", records_end=last)
    work.add("quarantine", "lives/misdated_orders")


def _orders_to_jobs(work: Workspace) -> None:
    """One job for each order and component, with a believable completion and a slot on its asset."""
    work.make("lives/merged_steps")
    work.make("lives/whole_orders", view=True)
    work.make("lives/repair_limits", "lives/named_positions", "lives/position_naming")
    work.make("lives/slots")
    work.make("lives/placed_jobs", view=True)
    work.make("lives/sorted_jobs")
    # A row number would cost far more than the rowid.
    work.db.execute("create view jobs as select *, rowid + 1 as job_no from sorted_jobs")
    work.drop("renewing_rows", "merged_steps")


def _events_to_lives(work: Workspace, site_has_orders: bool) -> None:
    """The lives that the fits use, and the exposures and failure times of MTBF and trends."""
    work.make("lives/slot_gaps")
    work.make("lives/group_units", "lives/slot_facts", "lives/lives", site_has_orders=site_has_orders)
    work.add("lives", "lives/lives_from_files")
    work.make("lives/exposures", "lives/failure_times")
    work.drop("slot_facts", "clocked_events")


STAGES = (rebuild_lives, settle_accounts)
