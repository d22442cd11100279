"""From work orders to component lives. The steps are the queries in sql/lives, in the order called here."""

from datetime import timedelta

from wearout.sql import query
from wearout.tasks.pipeline.analyse.context import Analysis
from wearout.tasks.pipeline.analyse.lives.clocks import clock_sql, wind_clocks
from wearout.tasks.pipeline.analyse.lives.groups import list_groups
from wearout.tasks.pipeline.analyse.lives.notices import warn_about_records
from wearout.tasks.pipeline.analyse.lives.observation import decide_observation
from wearout.tasks.pipeline.analyse.lives.spellings import unify_spellings

__all__ = ["clock_sql", "rebuild_lives", "settle_accounts"]


def rebuild_lives(analysis: Analysis) -> None:
    """Fill `assets`, `events`, `lives` and `components`, and the working tables of clocks and exposures."""
    db, site = analysis.db, analysis.settings.site
    # records_end is inclusive; a job at the very end of that day is the last to count.
    last = site.records_end and analysis.site.start_of(site.records_end + timedelta(days=1)) - timedelta(microseconds=1)
    db.execute("set variable zone = ?", [site.timezone])
    db.execute("set variable records_end = ?::TIMESTAMP", [last])
    db.execute(query("lives/macros"))
    unify_spellings(analysis)
    db.execute(query("lives/fleet"))
    list_groups(analysis)
    db.execute(query("lives/jobs"))
    db.execute(query("lives/events"))
    decide_observation(analysis)
    wind_clocks(analysis)
    db.execute(query("lives/lives"))
    db.execute(query("lives/components"))
    warn_about_records(analysis)


def settle_accounts(analysis: Analysis) -> None:
    """Count the rows that any stage set aside. Runs last."""
    analysis.db.execute(query("lives/accounts"))
