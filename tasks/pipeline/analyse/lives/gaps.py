"""Finding the stretches in which a site or a class kept no records, which are not survival."""

from wearout.tasks.pipeline.analyse.lives.observation import RecordsPeriod
from wearout.tasks.pipeline.analyse.workspace import Workspace

PACE_DAYS = 20
"""The usual wait between days with orders is measured over this many of them, on each side of a quiet stretch."""
LEAST_PACES = 15
"""A gap lasts this many usual waits. Orders that come at random leave one about once in 100,000 waits."""
LEAST_HOURS = 90 * 24
"""A quiet quarter is too common to be evidence of anything."""
MOST_WARNINGS = 10

_WARNINGS = {
    "within": "{who} has no work orders between {start} and {end}, though it has many before and some after. "
    "That time is not counted as survival. If an export is missing, add it to the inbox.",
    "before": "{who} has no work orders until {end}, though other classes have them from {start}. It is taken to have "
    "joined the records then. If an export is missing, add it to the inbox.",
    "after": "{who} has no work orders after {start}, though other classes do. The time since is not counted as "
    "survival. Load a newer export, or give retired_at for assets that have left service.",
}


def observe_assets(work: Workspace, period: RecordsPeriod) -> None:
    """Make `observed` and `asset_gaps`, and warn of each gap."""
    work.make("observation/first_observed", **vars(period))
    work.make(
        "observation/record_gaps", pace_days=PACE_DAYS, least_paces=LEAST_PACES, least_hours=LEAST_HOURS, **vars(period)
    )
    work.make("observation/observed", "observation/asset_gaps")
    gaps = work.db.execute("""
        select asset_class, kind, gap_from, gap_until from record_gaps where not (is_of_site and kind = 'within')
        order by asset_class is not null, gap_from - gap_until, asset_class, gap_from""").fetchall()
    for asset_class, kind, start, end in gaps[:MOST_WARNINGS]:
        who = f"The class {asset_class}" if asset_class else "The site"
        message = _WARNINGS[kind].format(who=who, start=work.site.day(start), end=work.site.day(end))
        work.notice("warning", "records_gap", message)
    if len(gaps) > MOST_WARNINGS:
        message = f"The records of single classes have {len(gaps) - MOST_WARNINGS:,} shorter gaps, treated likewise."
        work.notice("warning", "records_gap", message)
