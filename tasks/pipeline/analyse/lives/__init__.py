"""From work orders to component lives. The steps are the queries in sql/lives, in the order called here."""

from datetime import timedelta

from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.lives.clocks import clock_sql, wind_clocks
from wearout.tasks.pipeline.analyse.lives.groups import list_groups
from wearout.tasks.pipeline.analyse.lives.notices import warn_about_records
from wearout.tasks.pipeline.analyse.lives.observation import decide_observation
from wearout.tasks.pipeline.analyse.lives.spellings import unify_spellings
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["clock_sql", "rebuild_lives", "settle_accounts"]


@stage(
    "lives",
    reads="register work_orders inspections meters lifetimes sheet_accounts not_understood",
    writes="""assets events rebuilt_lives rebuilt_components records_period observed slots exposures failure_times
        asset_clock metered_assets routine_downtime named_inspections""",
    adds="quarantine",
)
def rebuild_lives(work: Workspace) -> None:
    """Fill `assets`, `events`, `lives` and `components`, and the working tables of clocks and exposures."""
    db, site = work.db, work.settings.site
    # records_end is inclusive; a job at the very end of that day is the last to count.
    last = site.records_end and work.site.start_of(site.records_end + timedelta(days=1)) - timedelta(microseconds=1)
    db.execute("set variable records_end = ?::TIMESTAMP", [last])
    unify_spellings(work)
    db.execute(query("lives/fleet"))
    list_groups(work)
    db.execute(query("lives/jobs"))
    db.execute(query("lives/events"))
    decide_observation(work)
    wind_clocks(work)
    db.execute(query("lives/lives"))
    db.execute(query("lives/components"))
    warn_about_records(work)
    db.execute("alter table lives rename to rebuilt_lives; alter table components rename to rebuilt_components")


@stage(
    "accounts",
    reads="loaded_files quarantine rule_counts",
    writes="source_files data_quality",
)
def settle_accounts(work: Workspace) -> None:
    """Count the rows that any stage set aside. Runs last."""
    work.db.execute(query("lives/accounts"))
