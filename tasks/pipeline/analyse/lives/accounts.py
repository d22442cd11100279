"""The run's accounts of files and checks, once every stage has set its rows aside."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("accounts", reads="loaded_files quarantine rule_counts", writes="source_files data_quality")
def settle_accounts(work: Workspace) -> None:
    """Count the rows that any stage set aside."""
    work.make("accounts/source_files", "accounts/data_quality")
