"""The first stage: the warehouse's records as they stood on the run's date."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.records import RECORDS, copy_records


@stage("records", writes=f"{RECORDS} sheet_accounts not_understood", adds="quarantine rule_counts")
def read_records(work: Workspace) -> None:
    for level, message in copy_records(work.db, work.site, work.as_of, work.warehouse).notices:
        work.notice(level, "asset_ids", message)


STAGES = (read_records,)
