"""The first stage: the warehouse's records as they stood on the run's date."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.records import RECORDS, copy_records


@stage("records", writes=f"{RECORDS} sheet_accounts order_accounts not_understood", adds="quarantine rule_counts")
def read_records(work: Workspace) -> None:
    for level, message in copy_records(work.db, work.site, work.as_of, work.warehouse).notices:
        work.notice(level, "asset_ids", message)
    if work.site.has_stopped_by(work.as_of):
        _note_records_end(work)


def _note_records_end(work: Workspace) -> None:
    last_day = work.settings.site.records_end
    work.notice("info", "records_end", f"The results are as of {last_day}, when the records end. No work is issued.")
    later = "select source_file, newest_record_at from sheet_accounts where newest_record_at > as_of() order by 2 desc"
    if newest := work.db.execute(later).fetchone():
        work.notice(
            "warning",
            "records_end",
            f"{newest[0]} has records up to {work.site.day(newest[1])}, but records_end is {last_day}, so later ones "
            "are left out and no work is issued. If the exports go on, remove records_end from wearout.toml.",
        )


STAGES = (read_records,)
