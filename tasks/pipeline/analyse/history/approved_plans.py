"""The approved intervals asset by asset, as a CMMS keeps its PM plans."""

from wearout.sql import query
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("approved_plans", reads="assets asset_numbers plans pm_intervals pm_schedule", writes="approved_plans")
def list_approved_plans(work: Workspace) -> None:
    """Fill `approved_plans`."""
    work.db.execute(query("history/macros"))
    names = work.arrays("from (select component from plans union select component from pm_intervals) where component > ''")
    columns = {"name": names["component"], "key": [name_key(name) for name in names["component"]]}
    work.store("name_keys", columns, name="VARCHAR", key="VARCHAR")
    work.make("history/approved_plans")
