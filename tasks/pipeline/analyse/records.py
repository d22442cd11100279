"""The first stage: the warehouse's records as they stood on the run's date."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.records import copy_records


@stage(
    "records",
    writes="""register work_orders inspections meters lifetimes systems incomplete_systems sheet_accounts loaded_files
        not_understood""",
    adds="quarantine rule_counts",
)
def read_records(work: Workspace) -> None:
    copy_records(work.db, work.site, work.as_of, work.warehouse)
