"""What the records say, with no model."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("breakdowns", reads="corrected_orders planned_repairs", writes="breakdowns")
def count_breakdowns(work: Workspace) -> None:
    """Counting stops is apart from rebuilding lives: no window merges them, and no part need be named."""
    work.make("facts/breakdowns")


STAGES = (count_breakdowns,)
